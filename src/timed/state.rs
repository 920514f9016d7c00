use serde::{Deserialize, Serialize};

use super::{Model, Overflow, TransitionIx};
use crate::net::Time;
use crate::net::order::Ordered;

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

/// The clock rule, for one transition across a firing: it keeps its oldest clocks as far as it stayed supplied, and
/// starts `fresh` ones up to its new degree. Clocks come as counts with their dates, oldest first.
#[inline]
pub fn carry_clocks<D>(
    old: impl Iterator<Item = (u32, D)>,
    supply: u32,
    degree: u32,
    fresh: D,
    mut add: impl FnMut(u32, D),
) {
    let mut held = 0;
    for (count, date) in old {
        let count = count.min(supply.min(degree) - held);
        held += count;
        add(count, date);
    }
    add(degree - held, fresh);
}

impl TimedState {
    pub fn initial(model: &Model) -> Self {
        let mut state = Self { marking: model.initial.clone(), now: Time::ZERO, clocks: Vec::new() };
        state.renew_clocks(model, model.controllable.iter().map(|&transition| (transition, 0)).collect());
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
        let first = self.clocks.partition_point(|clock| clock.transition < transition);
        if let Some(oldest) = self.clocks.get_mut(first).filter(|clock| clock.transition == transition) {
            enabled_at = oldest.since;
            at = at.max(enabled_at.checked_add(step.delay).ok_or(Overflow::Date)?);
            oldest.count -= 1;
        }
        self.now = at;
        // Only transitions that share a place with the one that fires can gain or lose clocks. Of those that have
        // some, it is quicker to list all than to find them among the many readers of a pool.
        let mut kept = vec![(transition, 0); usize::from(step.controllable)];
        let readers = || step.inputs.iter().chain(&step.outputs).map(|&(place, _)| &model.readers[place]);
        if readers().map(Vec::len).sum::<usize>() > 16 * self.clocks.len() {
            kept.extend(self.clocks.iter().map(|clock| (clock.transition, 0)));
        } else {
            readers().for_each(|readers| self.list_enabled(model, readers, &mut kept));
        }
        step.inputs.iter().for_each(|&(place, weight)| self.marking[place] -= weight);
        kept.iter_mut().for_each(|(other, clocks)| *clocks = model.step(*other).supply(&self.marking));
        for &(place, weight) in &step.outputs {
            self.marking[place] = self.marking[place].checked_add(weight).ok_or(Overflow::Tokens)?;
        }
        for &(place, _) in step.effect.iter().filter(|&&(place, change)| change > 0 || model.is_blocking[place]) {
            self.list_enabled(model, &model.readers[place], &mut kept);
        }
        self.renew_clocks(model, kept);
        Ok(Firing { transition, enabled_at, at, hit: 0 })
    }

    fn list_enabled(&self, model: &Model, readers: &[TransitionIx], list: &mut Vec<(TransitionIx, u32)>) {
        for &reader in readers {
            if model.is_enabled_reader(reader, &self.marking) && model.step(reader).controllable {
                list.push((reader, 0));
            }
        }
    }

    /// Each listed transition keeps at most that many of its oldest clocks, and starts new ones up to its degree.
    /// Of two entries for one transition, the greater counts.
    fn renew_clocks(&mut self, model: &Model, mut kept: Vec<(TransitionIx, u32)>) {
        kept.order_few_by_key(|&entry| entry);
        let old = std::mem::take(&mut self.clocks);
        self.clocks.reserve(old.len() + 1);
        let mut rest = old.as_slice();
        for &(transition, keep) in kept.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last) {
            let (untouched, later) = rest.split_at(rest.partition_point(|clock| clock.transition < transition));
            let (own, later) = later.split_at(later.iter().take_while(|clock| clock.transition == transition).count());
            self.clocks.extend_from_slice(untouched);
            let (own, degree) =
                (own.iter().map(|clock| (clock.count, clock.since)), model.step(transition).degree(&self.marking));
            carry_clocks(own, keep, degree, self.now, |count, since| {
                self.add_clocks(Clock { transition, count, since })
            });
            rest = later;
        }
        self.clocks.extend_from_slice(rest);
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
    use crate::testing::{random_net, sketch};

    #[test]
    fn clocks_follow_the_papers_rule_for_every_transition_of_the_net() {
        for seed in 0..300 {
            let (model, mut rng) = (Model::compile(&random_net(seed)).unwrap(), fastrand::Rng::with_seed(seed));
            let dates = |state: &TimedState, t| -> Vec<Time> {
                let own = state.clocks.iter().filter(|clock| clock.transition == t);
                own.flat_map(|clock| vec![clock.since; clock.count as usize]).collect()
            };
            let mut state = TimedState::initial(&model);
            for _ in 0..20 {
                let enabled: Vec<_> = model.transitions().filter(|&t| model.is_enabled(t, &state.marking)).collect();
                let Some(fired) = rng.choice(enabled) else { break };
                let (before, mut intermediate) = (state.clone(), state.marking.clone());
                model.step(fired).inputs.iter().for_each(|&(place, weight)| intermediate[place] -= weight);
                state.fire(&model, fired).unwrap();
                for &t in &model.controllable {
                    let mut expected = dates(&before, t).split_off(usize::from(t == fired));
                    expected.truncate(model.step(t).supply(&intermediate) as usize);
                    expected.resize(model.step(t).degree(&state.marking) as usize, state.now);
                    assert_eq!(dates(&state, t), expected, "seed {seed}");
                }
            }
        }
    }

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
