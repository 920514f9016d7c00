//! Improves a plan for a fixed amount of work, by the objective of the options.

use super::run::Gain;
use crate::analysis::{DueDates, Trajectory};
use crate::net::Time;
use crate::schedule::lateness::Tails;
use crate::schedule::{Improver, Options};
use crate::timed::{Firing, Model, TimedState, TransitionIx};

/// The work of one improvement, in about nanoseconds: so much for each pair of firings, up to so much for each
/// firing, up to so much in all.
const WORK_PER_PAIR: u64 = 600;
const WORK_PER_FIRING: u64 = 30_000;
const MOST_WORK: u64 = 20_000_000;

/// What it takes to minimise the worst lateness.
#[derive(Clone, Copy)]
pub struct Punctuality<'a> {
    pub dates: &'a DueDates,
    pub tails: &'a Tails,
    /// The net with its tails, obedient if the plain one is.
    pub model: &'a Model,
}

/// Works on the net as it is, or as a repair sees it.
pub struct Polisher<'a> {
    model: &'a Model,
    punctuality: Option<Punctuality<'a>>,
    /// Compiled when it is first needed.
    improver: Option<Improver<'a>>,
}

impl<'a> Polisher<'a> {
    pub fn new(model: &'a Model, punctuality: Option<Punctuality<'a>>) -> Self {
        Self { model, punctuality, improver: None }
    }

    /// A better legal sequence, if the usual work times `effort` finds one.
    pub fn improve(&mut self, state: &TimedState, way: &[TransitionIx], effort: u64) -> Option<Vec<TransitionIx>> {
        let firings = way.len() as u64;
        let work = ((firings * WORK_PER_FIRING.min(firings * WORK_PER_PAIR)).min(MOST_WORK) * effort) as u32;
        let searched = self.punctuality.map_or(self.model, |punctuality| punctuality.model);
        let improver = self.improver.get_or_insert_with(|| Improver::new(searched, false));
        let Some(Punctuality { tails, .. }) = self.punctuality else { return improver.improve(state, way, work) };
        let old = Trajectory::replay(self.model, state, way).ok()?;
        let found = tails.strip(improver.improve(&tails.state(state), &tails.extend(&old.firings), work)?);
        let new = Options::default().admit(self.model, state, &found)?;
        (self.score(&new) < self.score(&old)).then(|| new.sequence())
    }

    /// `None` unless both are legal.
    pub fn gain(&self, state: &TimedState, old: &[TransitionIx], new: &[TransitionIx]) -> Option<Gain> {
        let score = |way| Trajectory::replay(self.model, state, way).ok().map(|way| self.score(&way));
        Some(match (score(old)?, score(new)?) {
            ((Some(was), _), (Some(is), _)) if is < was => Gain::LessLate(was - is),
            ((_, was), (_, is)) => Gain::Sooner(was - is),
        })
    }

    /// The worst lateness still to come, if that is the objective, and the end.
    fn score(&self, way: &Trajectory) -> (Option<Time>, Time) {
        let lateness = |firing: &Firing| Some(firing.at - self.punctuality?.dates.of_transition(firing.transition)?);
        (way.firings.iter().filter_map(lateness).max(), way.makespan)
    }
}
