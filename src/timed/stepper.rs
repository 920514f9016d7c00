//! Firing and taking back, for searches. A firing costs its neighbourhood, and reuses the memory of earlier ones.

mod clocks;
#[cfg(test)]
mod tests;

use self::clocks::Clocks;
use super::enabling::Enabling;
use super::{Clock, Fingerprint, Model, Overflow, PlaceIx, TimedState, TransitionIx};
use crate::net::Time;

/// Gives the dates of `TimedState`. It keeps no clocks for transitions without a delay, which are always due.
#[derive(Clone)]
pub struct Stepper<'a> {
    model: &'a Model,
    tokens: Enabling,
    clocks: Clocks,
    now: Time,
    fingerprint: Fingerprint,
    /// By transition, what it adds to the fingerprint.
    effects: Vec<Fingerprint>,
    /// By place, the transitions with clocks whose degree depends on it.
    timed_readers: Vec<Vec<TransitionIx>>,
    path: Vec<TransitionIx>,
    trail: Vec<Before>,
}

#[derive(Clone, Copy)]
struct Before {
    now: Time,
    clock_changes: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(model: &'a Model, start: &TimedState) -> Self {
        let timed = |readers: &Vec<TransitionIx>| readers.iter().copied().filter(|&t| has_clocks(model, t)).collect();
        let mut stepper = Self {
            model,
            tokens: Enabling::of(model, &start.marking, model.transitions()),
            clocks: Clocks::default(),
            now: Time::ZERO,
            fingerprint: Fingerprint::default(),
            effects: model.transitions().map(|t| Fingerprint::of_effect(model, t)).collect(),
            timed_readers: model.readers.iter().map(timed).collect(),
            path: Vec::new(),
            trail: Vec::new(),
        };
        stepper.reset(start);
        stepper
    }

    /// Forgets the path. Clocks that `start` lacks begin at its date.
    pub fn reset(&mut self, start: &TimedState) {
        let model = self.model;
        for (&tokens, place) in start.marking.iter().zip(0..) {
            self.tokens.set(PlaceIx(place), tokens);
        }
        self.now = start.now;
        self.fingerprint = Fingerprint::of(&start.marking);
        self.path.clear();
        self.trail.clear();
        self.clocks.clear(model.steps.len());
        for &clock in start.clocks.iter().filter(|clock| has_clocks(model, clock.transition)) {
            self.clocks.start(clock);
        }
        for transition in model.transitions().filter(|&t| has_clocks(model, t)) {
            renew(model, &self.tokens, &mut self.clocks, transition, self.now);
        }
    }

    pub fn marking(&self) -> &[u32] {
        &self.tokens.marking
    }

    pub fn now(&self) -> Time {
        self.now
    }

    /// The firings that `undo` can take back.
    pub fn path(&self) -> &[TransitionIx] {
        &self.path
    }

    /// The enabled controllable transitions, in an order that depends on earlier firings.
    pub fn enabled(&self) -> &[TransitionIx] {
        &self.tokens.enabled[0]
    }

    pub fn is_enabled(&self, transition: TransitionIx) -> bool {
        self.tokens.is_enabled(transition)
    }

    /// Whether an uncontrollable transition is enabled.
    pub fn is_threatened(&self) -> bool {
        !self.tokens.enabled[1].is_empty()
    }

    pub fn at_target(&self) -> bool {
        self.tokens.at_target()
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    pub fn fingerprint_after(&self, transition: TransitionIx) -> Fingerprint {
        self.fingerprint.plus(self.effects[transition])
    }

    /// Of the marking, the date and the clocks.
    pub fn timed_fingerprint(&self) -> Fingerprint {
        self.fingerprint.with(self.now.0 as u64, self.clocks.digest())
    }

    /// Roughly what the path takes up, by a count that is the same on every platform.
    pub fn bytes(&self) -> u64 {
        20 * self.path.len() as u64 + 24 * self.clocks.changes() as u64
    }

    /// The date at which an enabled transition would fire.
    #[inline(always)]
    pub fn due(&self, transition: TransitionIx) -> Result<Time, Overflow> {
        let Some(since) = self.clocks.oldest(transition) else { return Ok(self.now) };
        Ok(since.checked_add(self.model.step(transition).delay).ok_or(Overflow::Date)?.max(self.now))
    }

    /// Fires an enabled transition. An error leaves the state as it was.
    pub fn fire(&mut self, transition: TransitionIx) -> Result<(), Overflow> {
        debug_assert!(self.is_enabled(transition));
        let (model, step) = (self.model, self.model.step(transition));
        let at = self.due(transition)?;
        if step.effect.iter().any(|&(place, change)| self.tokens_plus(place, change) > i64::from(u32::MAX)) {
            return Err(Overflow::Tokens);
        }
        self.trail.push(Before { now: self.now, clock_changes: self.clocks.changes() });
        self.path.push(transition);
        self.now = at;
        self.fingerprint = self.fingerprint_after(transition);
        self.clocks.take_oldest(transition);
        for &(place, weight) in &step.inputs {
            // The supply at the intermediate marking is the least that any one input place leaves.
            let left = self.tokens.marking[place] - weight;
            for &reader in &self.timed_readers[place] {
                if self.clocks.held(reader) > 0
                    && let Some(&(_, needed)) = model.step(reader).inputs.iter().find(|input| input.0 == place)
                {
                    self.clocks.keep_oldest(reader, left / needed);
                }
            }
        }
        self.shift(transition, 1);
        for &(place, _) in step.inputs.iter().chain(&step.outputs) {
            for &reader in &self.timed_readers[place] {
                renew(model, &self.tokens, &mut self.clocks, reader, at);
            }
        }
        if step.inputs.is_empty() && has_clocks(model, transition) {
            renew(model, &self.tokens, &mut self.clocks, transition, at);
        }
        Ok(())
    }

    /// Takes back the last firing, and names it.
    pub fn undo(&mut self) -> Option<TransitionIx> {
        let (transition, before) = (self.path.pop()?, self.trail.pop()?);
        self.now = before.now;
        self.fingerprint = self.fingerprint.minus(self.effects[transition]);
        self.clocks.rewind(before.clock_changes);
        self.shift(transition, -1);
        Some(transition)
    }

    fn shift(&mut self, transition: TransitionIx, sign: i64) {
        for &(place, change) in &self.model.step(transition).effect {
            self.tokens.set(place, self.tokens_plus(place, sign * change) as u32);
        }
    }

    fn tokens_plus(&self, place: PlaceIx, change: i64) -> i64 {
        i64::from(self.tokens.marking[place]) + change
    }
}

fn has_clocks(model: &Model, transition: TransitionIx) -> bool {
    let step = model.step(transition);
    step.controllable && step.delay > Time::ZERO
}

#[inline]
fn renew(model: &Model, tokens: &Enabling, clocks: &mut Clocks, transition: TransitionIx, now: Time) {
    let degree = if tokens.is_enabled(transition) { model.step(transition).supply(&tokens.marking) } else { 0 };
    let held = clocks.held(transition);
    if degree > held {
        clocks.start(Clock { transition, count: degree - held, since: now });
    } else if degree < held {
        clocks.keep_oldest(transition, degree);
    }
}
