//! The method `best`: an anytime search for the fastest trajectory, and for the trade-off between time and risk.
//!
//! Local searches only propose sequences: `project` where no part waits while it holds a resource, `insertion` for a
//! resource `system` where some do, and `annealing` for any other net. Bounds and proofs come from `bounds` and `beam`,
//! which hold for any net, and from `ranking` where routes are fixed.

mod acyclic;
mod annealing;
mod beam;
mod bounds;
mod deadlock;
mod expander;
mod improver;
mod insertion;
mod portfolio;
mod problem;
mod project;
mod random;
mod ranking;
mod replays;
mod run;
mod shortcuts;
mod standings;
mod state;
mod structure;
mod submitter;
mod system;
#[cfg(test)]
mod tests;
mod turn;
mod workload;

use serde::{Deserialize, Serialize};

use super::{Options, Outcome, Schedule, SearchProgress};
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::net::words::percent;
use crate::timed::{Model, Overflow, TimedState, TransitionIx};
pub use improver::Improver;
pub use run::Refinement;
use run::{BestSearch, SearchFindings};
use shortcuts::Shortcuts;
use standings::Goal;

/// The trajectories that no other beats on both makespan and `exact` risk.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tradeoff {
    /// Fastest first.
    pub points: Vec<Trajectory>,
    /// True only with a proof that no point is missing or beaten.
    pub complete: bool,
    /// Why there is no point.
    pub reason: Option<String>,
    /// An uncontrollable transition without a rate that was met. Trajectories that enable it are left out.
    pub unrated: Option<TransitionIx>,
}

pub fn schedule(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    schedule_by(&BestSearch::new(net, model, start, options, Shortcuts::ALL), progress)
}

/// As `schedule`, after MPC has found no obstacle at the start. It gives no estimate, and reports no trajectory.
pub fn refine(
    net: &Net,
    model: &Model,
    start: &TimedState,
    options: &Options,
    refinement: Refinement,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Schedule, Overflow> {
    let mut run = BestSearch::new(net, model, start, options, Shortcuts::ALL);
    (run.deadline, run.refinement) = (refinement.deadline, Some(refinement));
    schedule_by(&run, progress)
}

fn schedule_by(run: &BestSearch, progress: &mut dyn FnMut(SearchProgress)) -> Result<Schedule, Overflow> {
    let BestSearch { net, options, .. } = *run;
    let goal = options.max_risk.map_or(Goal::Fastest, |risk| Goal::FastestWithin(hazard_of(risk)));
    let mut found = run.search(goal, &mut |SearchFindings { mut trajectories, lower_bound, states, .. }| {
        progress(SearchProgress { firings: 0, states, lower_bound, improved: trajectories.pop() });
    })?;
    let optimal = found.trajectories.first().is_some_and(|best| Some(best.makespan) == found.lower_bound);
    let outcome = match (found.trajectories.pop(), options.max_risk) {
        (Some(trajectory), _) => Outcome::Reached(trajectory),
        (None, Some(risk)) if found.is_reachable => {
            let unrated = found.unrated.map(|threat| format!(" {}", unrated_warning(net, threat))).unwrap_or_default();
            let limit = format!("an exact risk of at most {}", percent(risk));
            match found.is_complete {
                true => Outcome::Unreachable(format!("No trajectory has {limit}. Accept a higher risk.{unrated}")),
                false => Outcome::Undecided(format!(
                    "No trajectory with {limit} was found. Accept a higher risk, or allow more time.{unrated}"
                )),
            }
        }
        (None, _) if found.is_complete => Outcome::Unreachable(found.reason),
        (None, _) => Outcome::Undecided(found.reason),
    };
    let (estimate, lower_bound) = (found.estimate, found.lower_bound);
    Ok(Schedule {
        outcome,
        estimate,
        lower_bound,
        optimal,
        dead_ends: Vec::new(),
        lateness_bound: None,
        beaten_mpc: None,
    })
}

/// Reports the front each time that it has changed.
pub fn tradeoff(
    net: &Net,
    model: &Model,
    options: &Options,
    progress: &mut dyn FnMut(Tradeoff),
) -> Result<Tradeoff, Overflow> {
    tradeoff_by(&BestSearch::new(net, model, &TimedState::initial(model), options, Shortcuts::ALL), progress)
}

fn tradeoff_by(run: &BestSearch, progress: &mut dyn FnMut(Tradeoff)) -> Result<Tradeoff, Overflow> {
    let as_front = |found: SearchFindings| Tradeoff {
        complete: found.is_complete && found.unrated.is_none(),
        reason: found.trajectories.is_empty().then(|| match found.unrated {
            Some(threat) if found.is_reachable => unrated_warning(run.net, threat),
            _ => found.reason,
        }),
        points: found.trajectories,
        unrated: found.unrated,
    };
    let found = run.search(Goal::Front, &mut |found| {
        if !found.trajectories.is_empty() {
            progress(as_front(found));
        }
    })?;
    Ok(as_front(found))
}

pub fn unrated_warning(net: &Net, threat: TransitionIx) -> String {
    let name = net.transitions[threat].name();
    format!(
        "“{name}” has no rate, so trajectories that let it fire have no known risk and are left out. Give it a rate."
    )
}

fn hazard_of(risk: f64) -> f64 {
    (-(-risk.clamp(0.0, 1.0)).ln_1p()).clamp(0.0, f64::MAX / 2.0)
}
