//! The model predictive scheduler (section 2.5 of the paper).

mod backup;
mod budget;
mod dead_ends;
mod explain;
mod look_ahead;
mod outline;
mod search;
#[cfg(test)]
mod tests;
mod trace;
mod tree;

use self::budget::{Budget, Stop};
pub use self::explain::{Explainer, NO_TARGET};
pub use self::look_ahead::LookAhead;
use self::search::{Search, Status};
pub use self::trace::{Fate, TreeNode};
use self::tree::{Closed, Ground, Tree};
use super::{DeadEnd, Options, Outcome, Schedule, SearchProgress};
use crate::analysis::{Estimator, Obstacle, ReplayError, Trajectory, Walker};
use crate::net::{Net, Time};
use crate::timed::{Deadline, Model, Overflow, PlaceIx, TimedState, TransitionIx};

pub fn schedule(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let deadline = Deadline::after(options.time_limit);
    let plan = Planner::new(model, options.clone()).plan(start, deadline, progress)?;
    // In robust mode the planner's own estimate leaves some transitions out.
    let estimate = if options.robust && !model.target.is_empty() {
        let mut estimator = Estimator::new(model, &model.controllable, Deadline::after(options.time_limit));
        estimator.reset(&start.marking).ok().and_then(|()| estimator.value())
    } else {
        plan.estimate
    };
    let outcome = match plan.sequence.map(|sequence| Trajectory::replay(model, start, &sequence)) {
        Ok(Ok(trajectory)) => Outcome::Reached(trajectory),
        Ok(Err(ReplayError::Overflow(overflow))) => return Err(overflow),
        Ok(Err(error)) => Outcome::Undecided(format!("The schedule failed its check. {}", error.explain(net))),
        Err(why) => {
            let text = Explainer { net, model, marking: &start.marking, options }.explain(&why);
            if why.is_proof() { Outcome::Unreachable(text) } else { Outcome::Undecided(text) }
        }
    };
    let mut schedule = Schedule { outcome, estimate, lower_bound: None, optimal: false, dead_ends: plan.dead_ends };
    schedule.lower_bound = schedule.trajectory().filter(|_| plan.optimal).map(|trajectory| trajectory.makespan);
    schedule.optimal = schedule.lower_bound.is_some();
    Ok(schedule)
}

/// Why the scheduler has no sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoPlan {
    NoTarget,
    /// With the places behind `Obstacle::Unbalanced`.
    AtStart(Obstacle, Vec<PlaceIx>),
    Exhausted,
    Time,
    Memory,
}

impl NoPlan {
    pub fn is_proof(&self) -> bool {
        matches!(self, Self::AtStart(..) | Self::Exhausted)
    }
}

pub struct Plan {
    pub sequence: Result<Vec<TransitionIx>, NoPlan>,
    /// The date of its last firing.
    pub ends: Time,
    /// J_FC at the start.
    pub estimate: Option<Time>,
    pub optimal: bool,
    pub dead_ends: Vec<DeadEnd>,
}

/// Plans from one state after another, and keeps what it has solved and proven.
pub struct Planner<'a> {
    walker: Walker<'a>,
    options: Options,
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
                return Ok(Plan {
                    sequence: Err(why),
                    ends: start.now,
                    estimate,
                    optimal: false,
                    dead_ends: Vec::new(),
                });
            }
        };
        let estimate = search.ground.walker.estimator.value();
        let sequence = Stop::settle(search.finish())?.and_then(|status| match status {
            Status::Reached => Ok(search.path().to_vec()),
            _ => Err(NoPlan::Exhausted),
        });
        let ends = search.ground.walker.stepper.now();
        let mut dead_ends = search.dead_ends.0;
        dead_ends.retain(|end| sequence.is_ok() || end.from == 0);
        Ok(Plan { sequence, ends, estimate, optimal: search.optimal, dead_ends })
    }

    fn begin<'s, 'p>(
        &'s mut self,
        start: &TimedState,
        budget: &'s mut Budget<'p>,
    ) -> Result<Search<'s, 'a, 'p>, NoPlan> {
        if self.walker.model.target.is_empty() {
            return Err(NoPlan::NoTarget);
        }
        self.walker.estimator.set_deadline(budget.deadline);
        if let Some(obstacle) = self.walker.reset(start) {
            return Err(NoPlan::AtStart(obstacle, std::mem::take(&mut self.walker.unbalanced)));
        }
        let ground = Ground { walker: &mut self.walker, closed: &mut self.closed, budget };
        Ok(Search::new(ground, &mut self.tree, &self.options))
    }
}
