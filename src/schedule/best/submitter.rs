//! Hands a local search's best schedule to the standings, which check it against the net.

use super::problem::SearchProblem;
use super::standings::Standings;
use super::turn::{NEVER, Ticks, WorkTurn};
use crate::timed::{Overflow, TransitionIx};

pub struct Submitter<'a> {
    problem: &'a SearchProblem,
    /// The makespan of the last schedule that was handed in, by the search's own dates.
    pub handed: Ticks,
    /// How much longer its trajectory was, with what the search does not see.
    extra: Ticks,
}

impl<'a> Submitter<'a> {
    pub fn new(problem: &'a SearchProblem) -> Self {
        Self { problem, handed: NEVER, extra: 0 }
    }

    /// Whether a schedule with this makespan is worth handing in at once, since it may leave nothing to gain.
    pub fn may_suffice(&self, makespan: Ticks, standings: &Standings) -> bool {
        makespan < self.handed && (self.handed == NEVER || makespan + self.extra <= standings.lower)
    }

    /// Whether another search has found a faster trajectory.
    pub fn is_behind(&self, standings: &Standings) -> bool {
        standings.fastest() < self.handed.saturating_add(self.extra)
    }

    /// False if the net refuses the sequence: it has a rule or an inhibitor arc that the search does not see.
    pub fn hand_in(
        &mut self,
        sequence: Vec<TransitionIx>,
        makespan: Ticks,
        standings: &mut Standings,
        turn: &mut WorkTurn,
    ) -> Result<bool, Overflow> {
        turn.spend(self.problem.dating_work(sequence.len()));
        let Some(real) = standings.offer(self.problem, sequence)? else { return Ok(false) };
        (self.handed, self.extra) = (makespan, real - makespan);
        Ok(true)
    }
}
