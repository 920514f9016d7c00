//! Runs under disturbance: planning again, waiting for repairs, and simulation.

mod controller;
mod random_run;
mod repair;
mod simulation;
mod tally;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use self::controller::{Controller, Plant};
pub use self::simulation::{PolicyReport, seed_of_run, simulate};
pub use self::tally::{Share, Tally, rounded};
use crate::analysis::Trajectory;
use crate::timed::TransitionIx;

/// A run from the net's start, which may hold uncontrollable firings and F markings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub trajectory: Trajectory,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Reached,
    /// In an F marking, until one of these enabled uncontrollable transitions fires.
    Waiting {
        repairs: Vec<TransitionIx>,
    },
    /// Proven: a rule is broken, or no firings of any kind lead to the target.
    Failed(String),
    /// Cut off, with no proof either way.
    Undecided(String),
}
