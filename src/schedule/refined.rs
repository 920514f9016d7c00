//! The method `refined`: MPC, and then the searches of `best`, each for a fixed amount of work.

use super::best::{self, Refinement};
use super::{Options, Outcome, Schedule, SearchProgress, mpc};
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::timed::{Deadline, Model, Overflow, TimedState, TransitionIx};

/// Work is counted in units of about a nanosecond. Each share is the least, or so much for each transition
/// or firing.
const MPC_WORK: (u64, u64) = (250_000_000, 60_000);
const SEARCH_WORK: (u64, u64) = (180_000_000, 150_000);
/// Past this size the shares grow no more, so that they fit into the usual time limit.
const LARGEST_SIZE: u64 = 10_000;
/// Whoever sets a horizon wants to see that MPC, and can wait for it.
const PATIENCE_WITH_A_HORIZON: u64 = 8;

/// The result is no slower than MPC's trajectory, nor than `known` if that is a legal sequence from `start`.
pub fn schedule_from(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    known: &[TransitionIx],
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let deadline = Deadline::after(options.time_limit);
    let share = |(least, each): (u64, u64), size: usize| least.max(each * LARGEST_SIZE.min(size as u64));
    let mpc_share = share(MPC_WORK, model.steps.len());
    let patience = if options.horizon.is_some() { PATIENCE_WITH_A_HORIZON } else { 1 };
    let hurried = Options { time_limit: options.time_limit / 2.0, ..options.clone() };
    let mut left = patience * mpc_share;
    let first = mpc::schedule(net, model, start, &hurried, &mut left, progress)?;
    let own = first.trajectory().filter(|found| options.allows_risk_of(found));
    if model.target.is_empty() || matches!(first.outcome, Outcome::Unreachable(_)) || first.optimal && own.is_some() {
        return Ok(first);
    }
    if let Some(own) = own {
        progress(SearchProgress { improved: Some(own.clone()), ..SearchProgress::default() });
    }

    let known = own.map(Trajectory::sequence).into_iter().chain([known.to_vec()]).collect();
    // A slow MPC takes a little from the searches, so that the whole stays quick.
    let size = model.steps.len().max(first.trajectory().map_or(0, |found| found.firings.len()));
    let work = share(SEARCH_WORK, size) - (mpc_share - left / patience) / 4;
    let refinement = Refinement { known, work: work as i64, deadline };
    // More threads would search more, and the result must not depend on the machine.
    let options = &Options { threads: 1, ..options.clone() };
    let found = best::refine(net, model, start, options, refinement, progress)?;
    Ok(match own {
        Some(own) if found.trajectory().is_none_or(|found| found.makespan >= own.makespan) => {
            Schedule { lower_bound: found.lower_bound, optimal: found.lower_bound == Some(own.makespan), ..first }
        }
        _ => Schedule { estimate: first.estimate, beaten_mpc: own.cloned().map(Box::new), ..found },
    })
}
