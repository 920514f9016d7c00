//! Lets the searches take turns. Turns are counted in work and threads meet after each round, so a search that ends
//! before its time limit ends the same way on every run.

use super::board::{Board, Goal, Search, Turn};
use super::insertion::{Insertion, Routes};
use super::layers::{Layers, Setup};
use super::order::{Clerk, Order};
use super::tabu::{Shop, Tabu};
use crate::timed::{Deadline, Overflow};

const FIRST_ROUND: i64 = 200_000;
const LONGEST_ROUND: i64 = 20_000_000;

/// The local search that suits a plant.
pub enum Local {
    Shop(Shop),
    Routes(Routes),
}

struct Member<'a> {
    search: Box<dyn Search + 'a>,
    is_local: bool,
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
    pub fn new(setup: &'a Setup, local: Option<&'a (Order, Local)>, goal: Goal, seed: u64, threads: usize) -> Self {
        let lane = |index: usize| {
            let seed = seed.wrapping_add(index as u64);
            let mut members = Vec::new();
            let mut add = |search, is_local| members.push(Member { search, is_local, credit: 0 });
            if let Some((order, local)) = local {
                let clerk = Clerk::new(setup.problem, order);
                let search: Box<dyn Search> = match local {
                    Local::Shop(shop) => Box::new(Tabu::new(shop, clerk, seed)),
                    Local::Routes(routes) => Box::new(Insertion::new(routes, clerk, seed)),
                };
                add(search, true);
            }
            if index == 0 || !matches!(local, Some((_, Local::Shop(_)))) {
                add(Box::new(Layers::new(setup, false, seed)), false);
            }
            if goal != Goal::Fastest {
                add(Box::new(Layers::new(setup, true, seed)), false);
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
        self.lanes[0].members.iter().any(|member| member.is_local)
    }

    pub fn work(&self) -> i64 {
        self.lanes[0].work
    }

    pub fn play_round(&mut self, board: &mut Board, deadline: Deadline) -> Result<(), Overflow> {
        let round = self.round;
        self.round = (round + round / 4).min(LONGEST_ROUND);
        match &mut self.lanes[..] {
            #[cfg(not(target_arch = "wasm32"))]
            [first, others @ ..] if !others.is_empty() => std::thread::scope(|scope| {
                let threads: Vec<_> = (others.iter_mut().map(|lane| (lane, Board { states: 0, ..board.clone() })))
                    .map(|(lane, mut own)| scope.spawn(move || lane.play(&mut own, round, deadline).map(|()| own)))
                    .collect();
                first.play(board, round, deadline)?;
                for thread in threads {
                    board.merge(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
                }
                Ok(())
            }),
            lanes => lanes.iter_mut().try_for_each(|lane| lane.play(board, round, deadline)),
        }
    }
}

impl Lane<'_> {
    fn play(&mut self, board: &mut Board, round: i64, deadline: Deadline) -> Result<(), Overflow> {
        // A local search gets most of the time for as long as it earns it. After that a proof is as likely as a gain.
        let is_earning = board.goal == Goal::Fastest && self.local_lead.is_some_and(|lead| self.work < 8 * lead);
        let share = |member: &Member| if member.is_local && is_earning { 9 } else { 1 };
        let shares: i64 = self.members.iter().map(share).sum();
        self.work += round;
        let mut index = 0;
        while let Some(member) = self.members.get_mut(index).filter(|_| !board.is_solved()) {
            let (mut turn, fastest) =
                (Turn::new(member.credit + round * share(member) / shares, deadline), board.fastest());
            let goes_on = member.search.advance(board, &mut turn)?;
            member.credit = turn.left().min(0);
            if board.fastest() < fastest {
                self.local_lead = member.is_local.then_some(self.work - member.credit);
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
