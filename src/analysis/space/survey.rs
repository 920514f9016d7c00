use super::classes::{ClassTable, Standing, standings};
use super::explore::{Cutoff, Limits, Space};
use super::pace::{Pace, Progress};
use crate::analysis::Class;
use crate::timed::{Deadline, Model, Overflow};

/// An explored state space with the classes of its markings.
pub struct Survey<'a> {
    pub(super) space: Space<'a>,
    /// `None` for a net without a target.
    pub(super) standings: Option<ClassTable>,
}

impl<'a> Survey<'a> {
    /// Explores up to `limit` markings. `time_limit` is in seconds.
    pub fn new(
        model: &'a Model,
        limit: u32,
        time_limit: Option<f64>,
        report: &mut dyn FnMut(Progress),
    ) -> Result<Self, Overflow> {
        // Classing must fit in the time as well.
        let exploring_share = if model.target.is_empty() { 0.95 } else { 0.7 };
        let after = |share: f64| time_limit.map_or(Deadline::NEVER, |seconds| Deadline::after(seconds * share));
        let end = after(0.95);
        let mut pace = Pace::new(after(exploring_share), report);
        let space = Space::explore(model, Limits::of(limit), &mut pace)?;
        pace.deadline = end;
        let standings = (!model.target.is_empty()).then(|| standings(&space, &mut pace));
        Ok(Self { space, standings })
    }

    pub(super) fn cutoff(&self) -> Option<Cutoff> {
        let interrupted = self.standings.as_ref().is_some_and(|standings| standings.interrupted);
        interrupted.then_some(Cutoff::Time).or(self.space.cutoff)
    }

    pub(super) fn standing(&self, marking: &[u32]) -> Standing {
        let known = self.standings.as_ref().zip(self.space.find(marking));
        known.map_or(Standing::Unknown, |(standings, index)| standings.by_marking[index])
    }

    /// In a net with a target. A marking that was not explored is unknown, unless it shows its class by itself.
    pub(super) fn class(&self, marking: &[u32]) -> Class {
        let model = self.space.model;
        match self.standing(marking) {
            Standing::StronglyRobust | Standing::Robust => Class::Robust,
            Standing::Dangerous => Class::Dangerous,
            Standing::Forbidden => Class::of_illegal(model, marking),
            Standing::Unknown if model.broken_rule(marking).is_some() => Class::of_illegal(model, marking),
            Standing::Unknown if model.at_target(marking) => Class::of_legal(model, marking),
            Standing::Unknown if model.controllable.iter().any(|&t| model.is_enabled(t, marking)) => Class::Unknown,
            Standing::Unknown => Class::of_illegal(model, marking),
        }
    }
}
