use serde::{Deserialize, Serialize};

use crate::analysis::Trajectory;
use crate::net::Time;
use crate::timed::TransitionIx;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub outcome: Outcome,
    /// J_FC at the start.
    pub estimate: Option<Time>,
    /// On the makespan.
    pub lower_bound: Option<Time>,
    /// On the worst lateness, if that was the objective.
    pub lateness_bound: Option<Time>,
    /// For the objective, and only with a proof.
    pub optimal: bool,
    /// A bounded sample of the dead ends that the search backed out of.
    pub dead_ends: Vec<DeadEnd>,
    /// MPC's own trajectory, where the method `refined` found a faster one.
    pub beaten_mpc: Option<Box<Trajectory>>,
}

/// Without a trajectory, the text says why in the user's terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Reached(Trajectory),
    /// Proven.
    Unreachable(String),
    /// Out of time or memory.
    Undecided(String),
}

/// Firings that left the trajectory at its marking number `from`, and were taken back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeadEnd {
    pub from: usize,
    pub sequence: Vec<TransitionIx>,
}

/// Sent a few times a second.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchProgress {
    /// On the current path.
    pub firings: usize,
    /// Timed states looked at.
    pub states: u64,
    pub lower_bound: Option<Time>,
    /// Set when a better trajectory was found since the last report. The method `refined` reports only MPC's.
    pub improved: Option<Trajectory>,
}

/// With nothing known beside it.
impl From<Outcome> for Schedule {
    fn from(outcome: Outcome) -> Self {
        let (estimate, lower_bound, lateness_bound) = (None, None, None);
        Self { outcome, estimate, lower_bound, lateness_bound, optimal: false, dead_ends: Vec::new(), beaten_mpc: None }
    }
}

impl Schedule {
    /// On the objective.
    pub fn bound(&self) -> Option<Time> {
        let proven = || self.trajectory().filter(|_| self.optimal).map(|trajectory| trajectory.makespan);
        self.lateness_bound.or_else(proven).or(self.lower_bound)
    }

    pub fn trajectory(&self) -> Option<&Trajectory> {
        match &self.outcome {
            Outcome::Reached(trajectory) => Some(trajectory),
            Outcome::Unreachable(_) | Outcome::Undecided(_) => None,
        }
    }
}
