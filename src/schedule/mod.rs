//! Finding trajectories: the MPC scheduler, its refinement, the search for the best one, and runs under disturbance.

pub mod best;
pub mod branches;
pub mod closed_loop;
mod improver;
pub mod mpc;
mod options;
mod outcome;
pub mod refined;
pub mod sweep;

#[allow(unused_imports)]
pub use improver::Improver;
pub use options::{Method, Options};
pub use outcome::{DeadEnd, Outcome, Schedule, SearchProgress};

use crate::net::Net;
use crate::timed::{Model, Overflow, TimedState};

/// Plans from `start` by the method that the options name.
pub fn schedule(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    match options.method {
        Method::Refined => refined::schedule_from(net, model, start, options, &[], progress),
        _ if options.uses_mpc() => mpc::schedule(net, model, start, options, u64::MAX, progress),
        _ => best::schedule(net, model, start, options, progress),
    }
}
