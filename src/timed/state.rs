use serde::{Deserialize, Serialize};

use super::{Model, Overflow, TransitionIx};
use crate::net::Time;

/// For an uncontrollable firing, which has no clock, `enabled_at` equals `at`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Firing {
    pub transition: TransitionIx,
    pub enabled_at: Time,
    pub at: Time,
    /// Which unit a transition with a rate per token hit, counted from the youngest, which is 0.
    pub hit: u32,
}

/// `count` clocks that started together, so that a million tokens do not cost a million clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clock {
    pub transition: TransitionIx,
    pub count: u32,
    pub since: Time,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TimedState {
    pub marking: Vec<u32>,
    pub now: Time,
    /// Of the enabled controllable transitions; by transition, then oldest first.
    pub clocks: Vec<Clock>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FireError {
    #[error("The transition is not enabled.")]
    NotEnabled,
    #[error(transparent)]
    Overflow(#[from] Overflow),
}

impl TimedState {
    pub fn initial(model: &Model) -> Self {
        let mut state = Self { marking: model.initial.clone(), now: Time::ZERO, clocks: Vec::new() };
        state.renew_clocks(model, &model.initial);
        state
    }

    /// The state after a history, which may hold uncontrollable firings.
    pub fn after(model: &Model, history: &[Firing]) -> Result<Self, FireError> {
        let mut state = Self::initial(model);
        for firing in history {
            state.replay(model, firing)?;
        }
        Ok(state)
    }

    /// Algorithm 1 of the paper: fires as early as the oldest clock allows. An uncontrollable transition fires now.
    pub fn fire(&mut self, model: &Model, transition: TransitionIx) -> Result<Firing, FireError> {
        self.fire_from(model, transition, self.now)
    }

    /// As `fire`, but no sooner than `earliest`: the date of a disturbance.
    pub fn fire_from(&mut self, model: &Model, transition: TransitionIx, earliest: Time) -> Result<Firing, FireError> {
        if usize::from(transition) >= model.steps.len() || !model.is_enabled(transition, &self.marking) {
            return Err(FireError::NotEnabled);
        }
        let step = model.step(transition);
        let mut at = self.now.max(earliest);
        let mut enabled_at = at;
        if let Some(oldest) = self.clocks.iter_mut().find(|clock| clock.transition == transition) {
            enabled_at = oldest.since;
            at = at.max(enabled_at.checked_add(step.delay).ok_or(Overflow::Date)?);
            oldest.count -= 1;
        }
        self.now = at;
        let mut intermediate = self.marking.clone();
        for &(place, weight) in &step.inputs {
            intermediate[place] -= weight;
        }
        model.fire(transition, &mut self.marking)?;
        self.renew_clocks(model, &intermediate);
        Ok(Firing { transition, enabled_at, at, hit: 0 })
    }

    fn renew_clocks(&mut self, model: &Model, intermediate: &[u32]) {
        let mut old = std::mem::take(&mut self.clocks).into_iter().peekable();
        for &transition in &model.controllable {
            let step = model.step(transition);
            let degree = if model.is_enabled(transition, &self.marking) { step.supply(&self.marking) } else { 0 };
            let mut held = 0;
            while let Some(clock) = old.next_if(|clock| clock.transition == transition) {
                let count = clock.count.min(step.supply(intermediate).min(degree) - held);
                held += count;
                self.add_clocks(Clock { count, ..clock });
            }
            self.add_clocks(Clock { transition, count: degree - held, since: self.now });
        }
    }

    fn add_clocks(&mut self, clock: Clock) {
        if clock.count == 0 {
            return;
        }
        match self.clocks.last_mut() {
            Some(last) if (last.transition, last.since) == (clock.transition, clock.since) => last.count += clock.count,
            _ => self.clocks.push(clock),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sketch;

    #[test]
    fn a_billion_tokens_share_one_clock() {
        let model = Model::compile(&sketch("a=1000000000; t@2: a -> b")).unwrap();
        let mut state = TimedState::initial(&model);
        state.fire(&model, TransitionIx(0)).unwrap();
        assert_eq!(state.clocks, [Clock { transition: TransitionIx(0), count: 999_999_999, since: Time::ZERO }]);
    }

    #[test]
    fn overflow_is_an_error() {
        for (text, overflow) in [("t: -> 1000000000*a", Overflow::Tokens), ("t@1000000000: -> a", Overflow::Date)] {
            let model = Model::compile(&sketch(text)).unwrap();
            let mut state = TimedState::initial(&model);
            let error = (0..10_000).find_map(|_| state.fire(&model, TransitionIx(0)).err());
            assert_eq!(error, Some(FireError::Overflow(overflow)));
        }
    }

    #[test]
    fn a_self_loop_on_a_full_place_may_fire() {
        let model = Model::compile(&sketch("a=1/1; keep: a -> a; grow: a -> 2*a")).unwrap();
        assert_eq!(model.transitions().map(|t| model.is_enabled(t, &[1])).collect::<Vec<_>>(), [true, false]);
    }
}
