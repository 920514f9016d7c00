//! Finding trajectories: the MPC scheduler, the search for the best one, and runs under disturbance.

pub mod best;
pub mod branches;
pub mod closed_loop;
pub mod mpc;
mod options;
mod outcome;
pub mod sweep;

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
    let method = if options.uses_mpc() { mpc::schedule } else { best::schedule };
    method(net, model, start, options, progress)
}
