//! Moves through allowed markings with the estimate at hand, and applies the cheap proofs of F on the way.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::estimate::{Estimator, Unbalanced};
use super::potential::Potential;
use crate::timed::{Deadline, Fingerprint, Model, Overflow, PlaceIx, Stepper, TimedState, TransitionIx};

/// Why no trajectory passes through a marking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Obstacle {
    BreaksRule(usize),
    /// In robust mode: an uncontrollable transition is enabled.
    Dangerous,
    /// The state equation has no solution.
    Unbalanced,
    NothingEnabled,
    /// This place of the target can never gain, or never lose, the tokens that it must.
    Stuck(PlaceIx),
    /// Every solution of the state equation needs a transition that can never fire.
    NeedsImpossible,
}

const REMEMBERED_VERDICTS: usize = 200_000;

#[derive(Clone)]
pub struct Walker<'a> {
    pub model: &'a Model,
    pub stepper: Stepper<'a>,
    pub estimator: Estimator<'a>,
    potential: Potential<'a>,
    robust: bool,
    /// By transition, how far it lies from the net's start.
    stage: Vec<u32>,
    verdicts: FxHashMap<Fingerprint, Option<Obstacle>>,
    /// The places behind the last `Obstacle::Unbalanced` from `reset`.
    pub unbalanced: Vec<PlaceIx>,
}

impl<'a> Walker<'a> {
    /// Call `reset` before anything else.
    pub fn new(model: &'a Model, robust: bool, deadline: Deadline) -> Self {
        let usable: Vec<TransitionIx> = model
            .controllable
            .iter()
            .copied()
            .filter(|&t| !(robust && model.always_endangers(t, |place| model.goal(place))))
            .collect();
        let estimator = Estimator::new(model, &usable, deadline);
        let mut potential = Potential::new(model, usable);
        potential.explore(&model.initial);
        let mut stage = vec![u32::MAX; model.steps.len()];
        for (transition, position) in potential.order.iter().zip(0..) {
            stage[*transition] = position;
        }
        let stepper = Stepper::new(model, &TimedState::initial(model));
        Self { model, stepper, estimator, potential, robust, stage, verdicts: Default::default(), unbalanced: vec![] }
    }

    /// Moves to `start`, and tries every cheap proof on it.
    pub fn reset(&mut self, start: &TimedState) -> Option<Obstacle> {
        self.stepper.reset(start);
        let balanced = self.estimator.reset(&start.marking);
        self.forbidden().or_else(|| match balanced {
            Ok(()) => self.obstacle_ahead(),
            Err(Unbalanced(places)) => {
                self.unbalanced = places;
                Some(self.potential.explore(&start.marking).map_or(Obstacle::Unbalanced, Obstacle::Stuck))
            }
        })
    }

    /// Fires an enabled transition, unless a proof that costs next to nothing rules the new marking out.
    pub fn enter(&mut self, transition: TransitionIx) -> Result<Option<Obstacle>, Overflow> {
        let readers = self.model.step(transition).effect.iter().map(|change| self.model.readers[change.0].len());
        self.estimator.allowance().spend((100 + 6 * self.stepper.enabled().len() + 4 * readers.sum::<usize>()) as u64);
        self.stepper.fire(transition)?;
        if let Some(obstacle) = self.forbidden() {
            self.stepper.undo();
            return Ok(Some(obstacle));
        }
        let obstacle = if self.stepper.enabled().is_empty() && !self.stepper.at_target() {
            self.stepper.undo();
            Some(Obstacle::NothingEnabled)
        } else if self.estimator.fired(transition, self.stepper.marking()) {
            None
        } else {
            self.leave();
            Some(Obstacle::Unbalanced)
        };
        Ok(obstacle)
    }

    /// Takes back the last firing, and names it.
    pub fn leave(&mut self) -> Option<TransitionIx> {
        let transition = self.stepper.undo()?;
        self.estimator.undo();
        Some(transition)
    }

    /// Takes back all but the first `firings`.
    pub fn return_to(&mut self, firings: usize) {
        while self.stepper.path().len() > firings {
            self.leave();
        }
    }

    /// The proof that costs a pass over the net. What it rules out, it rules out for every later marking too.
    pub fn obstacle_ahead(&mut self) -> Option<Obstacle> {
        let fingerprint = self.stepper.fingerprint();
        if let Some(&verdict) = self.verdicts.get(&fingerprint) {
            return verdict;
        }
        self.estimator.allowance().spend(15 * self.model.steps.len() as u64);
        let marking = self.stepper.marking();
        let verdict = self.potential.explore(marking).map(Obstacle::Stuck).or_else(|| {
            self.estimator.needs_more_than(&self.potential.possible, marking).then_some(Obstacle::NeedsImpossible)
        });
        if self.verdicts.len() >= REMEMBERED_VERDICTS {
            self.verdicts.clear();
        }
        self.verdicts.insert(fingerprint, verdict);
        verdict
    }

    pub fn stage(&self, transition: TransitionIx) -> u32 {
        self.stage[transition]
    }

    fn forbidden(&self) -> Option<Obstacle> {
        let dangerous = self.robust && self.stepper.is_threatened() && !self.stepper.at_target();
        let broken = self.model.broken_rule(self.stepper.marking());
        broken.map(Obstacle::BreaksRule).or(dangerous.then_some(Obstacle::Dangerous))
    }
}
