//! Finding trajectories: the MPC scheduler, its refinement, the search for the best one, and runs under disturbance.

pub mod best;
pub mod branches;
pub mod closed_loop;
mod lateness;
pub mod mpc;
mod options;
mod outcome;
pub mod refined;
pub mod sweep;

pub use best::Improver;
pub use options::{Method, Objective, Options};
pub use outcome::{DeadEnd, Outcome, Schedule, SearchProgress};

use crate::net::Net;
use crate::timed::{Model, Overflow, TimedState, TransitionIx};

/// Plans from `start` by the method that the options name.
pub fn schedule(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    schedule_from(net, model, start, options, &[], progress)
}

/// With `refined`, the result is no worse than `known`, if that is a legal sequence from `start`.
pub fn schedule_from(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    known: &[TransitionIx],
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let mut found = match options.method_used() {
        _ if options.objective == Objective::Lateness && net.has_due_dates() => {
            return lateness::schedule_from(net, model, start, options, known, progress);
        }
        Method::Mpc => return mpc::schedule(net, model, start, options, &mut { u64::MAX }, progress),
        Method::Refined => refined::schedule_from(net, model, start, options, known, progress)?,
        Method::Best => best::schedule(net, model, start, options, progress)?,
    };
    let may_be_mpcs = options.method == Method::Refined && found.beaten_mpc.is_none();
    if let Outcome::Reached(plan) = &mut found.outcome
        && net.has_due_dates()
        && !may_be_mpcs
    {
        *plan = lateness::prompt(model, start, options, plan.clone());
        found.optimal |= found.lower_bound == Some(plan.makespan);
    }
    Ok(found)
}
