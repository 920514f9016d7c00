//! Lets the searches take turns (an algorithm portfolio; Gomes and Selman, 2001).
//! Turns are counted in work and threads meet after each round, so a search that ends
//! before its time limit ends the same way on every run.

use super::beam::{BeamSearch, BeamSetup};
use super::ranking::Ranking;
use super::standings::{Goal, Solver, Standings};
use super::structure::Recognition;
use super::turn::WorkTurn;
use crate::timed::{Deadline, Overflow};

const FIRST_ROUND: i64 = 200_000;
const LONGEST_ROUND: i64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Duty {
    /// Finds schedules, and proves nothing.
    Finder,
    /// The likeliest to give a proof.
    Prover,
    /// Has a better-suited search beside it for each of its tasks.
    Spare,
}

struct Member<'a> {
    /// The last has the turns, until it gives up.
    solvers: Vec<Box<dyn Solver + 'a>>,
    role: Duty,
    /// Work that it may still do; negative after a long step.
    credit: i64,
}

impl Member<'_> {
    fn is_last_resort(&self) -> bool {
        self.role == Duty::Finder && self.solvers.len() == 1
    }
}

/// The searches of one thread.
#[derive(Default)]
struct Lane<'a> {
    members: Vec<Member<'a>>,
    work: i64,
    /// When a local search last found the fastest trajectory; `None` if the beam search holds it.
    local_lead: Option<i64>,
    /// What the local search keeps when it no longer gains.
    least_share: i64,
}

pub struct Portfolio<'a> {
    lanes: Vec<Lane<'a>>,
    round: i64,
}

impl<'a> Portfolio<'a> {
    pub fn new(setup: &'a BeamSetup, structure: &'a Recognition, goal: Goal, seed: u64, threads: usize) -> Self {
        let lane = |index: usize| {
            let seed = seed.wrapping_add(index as u64);
            let mut members = Vec::new();
            let mut add = |solvers, role| members.push(Member { solvers, role, credit: 0 });
            if setup.shortcuts.local_search {
                add(structure.local_searches(setup.problem, seed), Duty::Finder);
            }
            if let Some(tasks) = structure.tasks.as_ref().filter(|_| index == 0) {
                add(vec![Box::new(Ranking::new(tasks))], Duty::Prover);
            }
            if index == 0 || !structure.is_project() {
                let role = if structure.is_beam_spare() { Duty::Spare } else { Duty::Prover };
                add(vec![Box::new(BeamSearch::new(setup, false, seed))], role);
            }
            if goal != Goal::Fastest {
                add(vec![Box::new(BeamSearch::new(setup, true, seed))], Duty::Prover);
            }
            // In a project that is no plain job shop, a late gain is likelier than a proof.
            let least_share = if structure.is_project() && !structure.is_beam_spare() { 16 } else { 3 };
            Lane { members, least_share, ..Lane::default() }
        };
        Self { lanes: (0..threads).map(lane).collect(), round: FIRST_ROUND }
    }

    /// Whether every search has filled its memory, has nothing left to do, or waits for a first trajectory.
    pub fn is_spent(&self, standings: &Standings) -> bool {
        let waits = |member: &Member| member.is_last_resort() && standings.front.is_empty();
        self.lanes.iter().all(|lane| lane.members.iter().all(waits))
    }

    pub fn has_local_search(&self) -> bool {
        self.lanes[0].members.iter().any(|member| member.role == Duty::Finder && !member.is_last_resort())
    }

    pub fn work(&self) -> i64 {
        self.lanes[0].work
    }

    pub fn play_round(&mut self, standings: &mut Standings, deadline: Deadline) -> Result<(), Overflow> {
        let round = self.round;
        self.round = (round + round / 4).min(LONGEST_ROUND);
        if let [lane] = &mut self.lanes[..] {
            return lane.play(standings, round, deadline);
        }
        let mut copies = vec![Standings { states: 0, ..standings.clone() }; self.lanes.len()];
        let mut plays: Vec<_> = self.lanes.iter_mut().zip(&mut copies).collect();
        side_by_side(&mut plays, |(lane, standings)| lane.play(standings, round, deadline))?;
        copies.into_iter().for_each(|own| standings.merge(own));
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
    fn play(&mut self, standings: &mut Standings, round: i64, deadline: Deadline) -> Result<(), Overflow> {
        // A local search gets most of the time for as long as it earns it. After that a proof is likelier than a gain.
        let stall = self.local_lead.filter(|_| standings.goal == Goal::Fastest).map(|lead| self.work / lead.max(1));
        let least_share = self.least_share;
        let share = |member: &Member| match (member.role, stall) {
            (Duty::Finder, Some(0..4)) => 64,
            (Duty::Finder, Some(4..16)) => 16,
            (Duty::Finder, _) => least_share,
            (Duty::Prover, _) => 8,
            (Duty::Spare, _) => 1,
        };
        let shares: i64 = self.members.iter().map(share).sum();
        self.work += round;
        let mut index = 0;
        while let Some(member) = self.members.get_mut(index).filter(|_| !standings.is_solved()) {
            let (mut turn, fastest) =
                (WorkTurn::new(member.credit + round * share(member) / shares, deadline), standings.fastest());
            if let Some(solver) = member.solvers.last_mut()
                && !solver.advance(standings, &mut turn)?
            {
                member.solvers.pop();
            }
            member.credit = turn.left().min(0);
            if standings.fastest() < fastest {
                self.local_lead = (member.role == Duty::Finder).then_some(self.work - member.credit);
            }
            if !member.solvers.is_empty() {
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
