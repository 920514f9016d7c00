//! The class of single markings, without the whole state space.

use rustc_hash::FxHashSet;

use super::walker::Walker;
use super::witness::{Witness, WitnessSearch};
use super::{Class, Reason, Risk, Trajectory};
use crate::net::Time;
use crate::timed::{Deadline, Fingerprint, FireError, Firing, Model, TimedState, TransitionIx};

/// Markings to try for one answer, beyond those on a direct way to the target.
const EFFORT: u64 = 100_000;
/// All answers together may try this many; after that each gets `LEAST_EFFORT`.
const TOTAL_EFFORT: u64 = 2_000_000;
const LEAST_EFFORT: u64 = 500;

/// Legal needs a witness and F a proof. Its effort is a count and never a time, so answers repeat.
pub struct Classifier<'a> {
    walker: Walker<'a>,
    legal: FxHashSet<Fingerprint>,
    forbidden: FxHashSet<Fingerprint>,
    effort_left: u64,
}

impl<'a> Classifier<'a> {
    pub fn new(model: &'a Model) -> Self {
        let walker = Walker::new(model, false, Deadline::NEVER);
        Self { walker, legal: Default::default(), forbidden: Default::default(), effort_left: TOTAL_EFFORT }
    }

    pub fn class(&mut self, marking: &[u32]) -> Class {
        let model = self.walker.model;
        if model.target.is_empty() {
            return Class::Unknown;
        }
        match self.witness(marking) {
            Witness::Found(sequence) => {
                self.remember_legal(marking, &sequence);
                Class::of_legal(model, marking)
            }
            Witness::Impossible => {
                self.forbidden.insert(Fingerprint::of(marking));
                Class::of_illegal(model, marking)
            }
            Witness::Unknown => Class::Unknown,
        }
    }

    /// Dates a run from the net's start by the plain rules, and classes its markings. It may be disturbed, and may
    /// end anywhere.
    pub fn trajectory(&mut self, run: &[Firing]) -> Result<Trajectory, FireError> {
        let model = self.walker.model;
        let mut state = TimedState::initial(model);
        let firings = run.iter().map(|firing| state.replay(model, firing));
        let firings = firings.collect::<Result<Vec<Firing>, _>>()?;
        // Backwards, since the rest of the run is a witness as long as it is controllable.
        let mut marking = state.marking;
        let mut class = self.class(&marking);
        let mut classes = vec![class];
        for step in firings.iter().rev().map(|firing| model.step(firing.transition)) {
            for &(place, change) in &step.effect {
                marking[place] = (i64::from(marking[place]) - change) as u32;
            }
            class = match model.broken_rule(&marking) {
                Some(rule) => Class::Forbidden(Reason::BreaksRule(rule)),
                None if step.controllable && class.is_legal() => Class::of_legal(model, &marking),
                None => self.class(&marking),
            };
            classes.push(class);
        }
        classes.reverse();
        let mut trajectory = Trajectory { firings, classes, makespan: state.now, risk: Risk::of(&[]) };
        trajectory.risk = Risk::of(&trajectory.exposures(model));
        Ok(trajectory)
    }

    fn witness(&mut self, marking: &[u32]) -> Witness {
        let start = TimedState { marking: marking.to_vec(), now: Time::ZERO, clocks: Vec::new() };
        if self.walker.reset(&start).is_some() {
            return Witness::Impossible;
        }
        let direct = self.walker.estimator.firings().saturating_mul(2).min(self.effort_left);
        let effort = direct + self.effort_left.clamp(LEAST_EFFORT, EFFORT);
        let mut search = WitnessSearch {
            effort,
            setbacks: effort,
            deadline: Deadline::NEVER,
            avoid: &|fingerprint| self.forbidden.contains(&fingerprint),
            suffices: &|fingerprint| self.legal.contains(&fingerprint),
        };
        let witness = search.run(&mut self.walker).unwrap_or(Witness::Unknown);
        self.effort_left = self.effort_left.saturating_sub(effort - search.effort);
        witness
    }

    fn remember_legal(&mut self, marking: &[u32], sequence: &[TransitionIx]) {
        self.legal.insert(Fingerprint::of(marking));
        let stepper = &mut self.walker.stepper;
        for &transition in sequence {
            if stepper.fire(transition).is_ok() {
                self.legal.insert(stepper.fingerprint());
            }
        }
    }
}
