use crate::analysis::space::Census;
use crate::analysis::{Lateness, Trajectory};
use crate::net::{Net, Time};
use crate::schedule::Objective;
use crate::timed::Model;

/// A net with one of its trajectories.
pub struct Design<'a> {
    pub name: &'a str,
    /// How the trajectory was found, in words.
    pub method: &'a str,
    pub net: &'a Net,
    pub model: Model,
    pub trajectory: Trajectory,
    pub lateness: Option<Lateness>,
    pub objective: Objective,
    /// No trajectory has a lower `figure`, within the limits on risk that this one was found under.
    pub bound: Option<Time>,
    pub census: Census,
}

impl Design<'_> {
    pub fn minds_lateness(&self) -> bool {
        self.objective == Objective::Lateness && self.lateness.is_some()
    }

    /// What its search made as small as it could.
    pub fn figure(&self) -> Time {
        self.lateness.as_ref().filter(|_| self.minds_lateness()).map_or(self.trajectory.makespan, |it| it.worst)
    }

    pub fn is_proven(&self) -> bool {
        self.bound == Some(self.figure())
    }
}
