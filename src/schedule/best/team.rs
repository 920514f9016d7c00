//! Lets the searches take turns. Turns are counted in work and threads meet after each round, so a search that ends
//! before its time limit ends the same way on every run.

use super::board::{Board, Goal, Search, Turn};
use super::insertion::{Insertion, Routes};
use super::layers::{Layers, Setup};
use super::order::{Clerk, Order};
use super::plant::Plant;
use super::problem::Problem;
use super::ranking::{Ranking, Tasks};
use super::tabu::{Shop, Tabu};
use crate::timed::{Deadline, Overflow};

const FIRST_ROUND: i64 = 200_000;
const LONGEST_ROUND: i64 = 20_000_000;

/// A plant in the forms that its searches need.
pub struct Local {
    order: Order,
    shop: Option<Shop>,
    routes: Option<Routes>,
    tasks: Option<Tasks>,
}

impl Local {
    pub fn new(problem: &Problem, plant: &Plant) -> Option<Self> {
        let order = Order::new(problem, plant)?;
        let (shop, routes) = (Shop::recognise(plant, &order), Routes::new(problem, plant, &order));
        let tasks = routes.as_ref().and_then(|routes| Tasks::new(problem, &order, routes));
        Some(Self { order, shop, routes, tasks })
    }

    fn search<'a>(&'a self, problem: &'a Problem, seed: u64) -> Option<Box<dyn Search + 'a>> {
        let clerk = Clerk::new(problem, &self.order);
        match (&self.shop, &self.routes) {
            (Some(shop), _) => Some(Box::new(Tabu::new(shop, clerk, seed))),
            (None, Some(routes)) => Some(Box::new(Insertion::new(routes, clerk, seed))),
            (None, None) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Finds schedules, and proves nothing.
    Improver,
    /// The likeliest to give a proof.
    Prover,
    /// Has a better-suited search beside it for each of its tasks.
    Spare,
}

struct Member<'a> {
    search: Box<dyn Search + 'a>,
    role: Role,
    /// Work that it may still do; negative after a long step.
    credit: i64,
}

/// The searches of one thread.
#[derive(Default)]
struct Lane<'a> {
    members: Vec<Member<'a>>,
    work: i64,
    /// When a local search last found the fastest trajectory; `None` if the search in layers holds it.
    local_lead: Option<i64>,
}

pub struct Team<'a> {
    lanes: Vec<Lane<'a>>,
    round: i64,
}

impl<'a> Team<'a> {
    pub fn new(setup: &'a Setup, local: Option<&'a Local>, goal: Goal, seed: u64, threads: usize) -> Self {
        let lane = |index: usize| {
            let seed = seed.wrapping_add(index as u64);
            let mut members = Vec::new();
            let mut add = |search, role| members.push(Member { search, role, credit: 0 });
            if let Some(search) = local.and_then(|local| local.search(setup.problem, seed)) {
                add(search, Role::Improver);
            }
            let tasks = local.and_then(|local| local.tasks.as_ref());
            if let Some(tasks) = tasks.filter(|_| index == 0) {
                add(Box::new(Ranking::new(tasks)), Role::Prover);
            }
            if index == 0 || local.is_none_or(|local| local.shop.is_none()) {
                let role = if tasks.is_some_and(Tasks::is_all_there_is) { Role::Spare } else { Role::Prover };
                add(Box::new(Layers::new(setup, false, seed)), role);
            }
            if goal != Goal::Fastest {
                add(Box::new(Layers::new(setup, true, seed)), Role::Prover);
            }
            Lane { members, ..Lane::default() }
        };
        Self { lanes: (0..threads).map(lane).collect(), round: FIRST_ROUND }
    }

    /// Whether every search has filled its memory or has nothing left to do.
    pub fn is_spent(&self) -> bool {
        self.lanes.iter().all(|lane| lane.members.is_empty())
    }

    pub fn has_local_search(&self) -> bool {
        self.lanes[0].members.iter().any(|member| member.role == Role::Improver)
    }

    pub fn work(&self) -> i64 {
        self.lanes[0].work
    }

    pub fn play_round(&mut self, board: &mut Board, deadline: Deadline) -> Result<(), Overflow> {
        let round = self.round;
        self.round = (round + round / 4).min(LONGEST_ROUND);
        if let [lane] = &mut self.lanes[..] {
            return lane.play(board, round, deadline);
        }
        let mut boards = vec![Board { states: 0, ..board.clone() }; self.lanes.len()];
        let mut plays: Vec<_> = self.lanes.iter_mut().zip(&mut boards).collect();
        side_by_side(&mut plays, |(lane, board)| lane.play(board, round, deadline))?;
        boards.into_iter().for_each(|own| board.merge(own));
        Ok(())
    }
}

/// On at most one thread per core.
#[cfg(not(target_arch = "wasm32"))]
fn side_by_side<T: Send>(
    items: &mut [T],
    work: impl Fn(&mut T) -> Result<(), Overflow> + Sync,
) -> Result<(), Overflow> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let shares = items.chunks_mut(items.len().div_ceil(cores));
        let threads: Vec<_> = shares.map(|share| scope.spawn(|| share.iter_mut().try_for_each(&work))).collect();
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// A browser's worker has no threads.
#[cfg(target_arch = "wasm32")]
fn side_by_side<T>(items: &mut [T], work: impl Fn(&mut T) -> Result<(), Overflow>) -> Result<(), Overflow> {
    items.iter_mut().try_for_each(work)
}

impl Lane<'_> {
    fn play(&mut self, board: &mut Board, round: i64, deadline: Deadline) -> Result<(), Overflow> {
        // A local search gets most of the time for as long as it earns it. After that a proof is likelier than a gain.
        let stall = self.local_lead.filter(|_| board.goal == Goal::Fastest).map(|lead| self.work / lead.max(1));
        let share = |member: &Member| match (member.role, stall) {
            (Role::Improver, Some(0..4)) => 64,
            (Role::Improver, Some(4..16)) => 16,
            (Role::Improver, _) => 3,
            (Role::Prover, _) => 8,
            (Role::Spare, _) => 1,
        };
        let shares: i64 = self.members.iter().map(share).sum();
        self.work += round;
        let mut index = 0;
        while let Some(member) = self.members.get_mut(index).filter(|_| !board.is_solved()) {
            let (mut turn, fastest) =
                (Turn::new(member.credit + round * share(member) / shares, deadline), board.fastest());
            let goes_on = member.search.advance(board, &mut turn)?;
            member.credit = turn.left().min(0);
            if board.fastest() < fastest {
                self.local_lead = (member.role == Role::Improver).then_some(self.work - member.credit);
            }
            if goes_on {
                index += 1
            } else {
                drop(self.members.remove(index))
            }
            if turn.is_late() {
                break;
            }
        }
        Ok(())
    }
}
