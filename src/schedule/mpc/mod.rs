//! The model predictive scheduler (section 2.5 of the paper).

mod backup;
mod budget;
mod dead_ends;
mod explain;
mod look_ahead;
mod no_plan;
mod outline;
mod planner;
mod search;
#[cfg(test)]
mod tests;
mod trace;
mod tree;

pub use self::explain::{Explainer, NO_TARGET};
pub use self::look_ahead::LookAhead;
pub use self::no_plan::NoPlan;
pub use self::planner::Planner;
pub use self::trace::{Fate, TreeNode};
use super::{Options, Outcome, Schedule, SearchProgress};
use crate::analysis::{Estimator, ReplayError, Trajectory};
use crate::net::Net;
use crate::timed::{Deadline, Model, Overflow, TimedState};

/// Gives up after `work`, in units of about a nanosecond, and lowers it by what it has spent.
pub fn schedule(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    work: &mut u64,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let deadline = Deadline::after(options.time_limit);
    let mut planner = Planner::new(model, options.clone());
    planner.walker.estimator.allow(*work);
    // In robust mode the planner's own estimate leaves some transitions out.
    let whole = (options.robust && !model.target.is_empty()).then(|| {
        let mut estimator = Estimator::new(model, &model.controllable, Deadline::after(options.time_limit / 2.0));
        estimator.allow(*work);
        estimator.reset(&start.marking).ok().and_then(|()| estimator.value())
    });
    let plan = planner.plan(start, deadline, progress)?;
    *work = work.saturating_sub(planner.walker.estimator.allowance().spent());
    drop(planner);
    let estimate = whole.unwrap_or(plan.estimate);
    let outcome = match plan.sequence.map(|sequence| Trajectory::replay(model, start, &sequence)) {
        Ok(Ok(trajectory)) => Outcome::Reached(trajectory),
        Ok(Err(ReplayError::Overflow(overflow))) => return Err(overflow),
        Ok(Err(error)) => Outcome::Undecided(format!("The schedule failed its check. {}", error.explain(net))),
        Err(why) => {
            let text = Explainer { net, model, marking: &start.marking, options }.explain(&why);
            if why.is_proof() { Outcome::Unreachable(text) } else { Outcome::Undecided(text) }
        }
    };
    let mut schedule = Schedule {
        outcome,
        estimate,
        lower_bound: None,
        optimal: false,
        dead_ends: plan.dead_ends,
        lateness_bound: None,
        beaten_mpc: None,
    };
    schedule.lower_bound = schedule.trajectory().filter(|_| plan.optimal).map(|trajectory| trajectory.makespan);
    schedule.optimal = schedule.lower_bound.is_some();
    Ok(schedule)
}
