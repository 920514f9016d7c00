use super::budget::{Budget, Stop};
use super::no_plan::NoPlan;
use super::search::{MpcSearch, MpcStatus};
use super::tree::{Closed, Ground, Tree};
use crate::analysis::Walker;
use crate::net::Time;
use crate::schedule::{DeadEnd, Options, SearchProgress};
use crate::timed::{Deadline, Model, Overflow, TimedState, TransitionIx};

pub struct Plan {
    pub sequence: Result<Vec<TransitionIx>, NoPlan>,
    /// J_FC at the start.
    pub estimate: Option<Time>,
    pub optimal: bool,
    pub dead_ends: Vec<DeadEnd>,
}

/// Plans from one state after another, and keeps what it has solved and proven.
pub struct Planner<'a> {
    pub(super) walker: Walker<'a>,
    pub(super) options: Options,
    tree: Tree,
    closed: Closed,
}

impl<'a> Planner<'a> {
    pub fn new(model: &'a Model, options: Options) -> Self {
        let walker = Walker::new(model, options.robust, Deadline::NEVER);
        Self { walker, options, tree: Tree::default(), closed: Closed::default() }
    }

    pub fn plan(
        &mut self,
        start: &TimedState,
        deadline: Deadline,
        progress: &mut dyn FnMut(SearchProgress),
    ) -> Result<Plan, Overflow> {
        let mut budget = Budget::new(deadline, progress);
        let mut search = match self.begin(start, &mut budget) {
            Ok(search) => search,
            Err(why) => {
                let estimate = self.walker.estimator.value().filter(|_| why != NoPlan::NoTarget);
                return Ok(Plan { sequence: Err(why), estimate, optimal: false, dead_ends: Vec::new() });
            }
        };
        let estimate = search.ground.walker.estimator.value();
        let sequence = Stop::settle(search.finish())?.and_then(|status| match status {
            MpcStatus::Reached => Ok(search.path().to_vec()),
            _ => Err(NoPlan::Exhausted),
        });
        let mut dead_ends = search.dead_ends.0;
        dead_ends.retain(|end| sequence.is_ok() || end.from == 0);
        Ok(Plan { sequence, estimate, optimal: search.optimal, dead_ends })
    }

    pub(super) fn begin<'s, 'p>(
        &'s mut self,
        start: &TimedState,
        budget: &'s mut Budget<'p>,
    ) -> Result<MpcSearch<'s, 'a, 'p>, NoPlan> {
        if self.walker.model.target.is_empty() {
            return Err(NoPlan::NoTarget);
        }
        self.walker.estimator.set_deadline(budget.deadline);
        if let Some(obstacle) = self.walker.reset(start) {
            return Err(NoPlan::AtStart(obstacle, std::mem::take(&mut self.walker.unbalanced)));
        }
        let ground = Ground { walker: &mut self.walker, closed: &mut self.closed, budget };
        Ok(MpcSearch::new(ground, &mut self.tree, &self.options))
    }
}
