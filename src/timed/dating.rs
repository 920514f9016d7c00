//! Dates one given sequence. A firing costs its own arcs, however many transitions wait for the same pool.
//!
//! Only the transition that fires needs its clocks, and they can be read from the past of its places: the nth has run
//! since the tokens for n firings have all been there, with nothing blocking. A test holds this to `TimedState`.

use std::collections::VecDeque;

use super::enabling::Enabling;
use super::{FireError, Firing, Model, Overflow, PlaceIx, TimedState, TransitionIx};
use crate::net::Time;

pub struct Dating<'a> {
    model: &'a Model,
    /// Follows the uncontrollable transitions, and the others once `first_due` has asked for them.
    tokens: Enabling,
    follows_all: bool,
    /// By place, its tokens; and for one that blocks, the tokens that it lacks to `u32::MAX`.
    piles: Vec<Pile>,
    rooms: Vec<Pile>,
    /// By transition.
    queues: Vec<ClockQueue>,
    /// By the number of firings.
    dates: Vec<Time>,
}

/// Each height, with the firing since which the pile has never been lower. Both rise.
#[derive(Clone, Default)]
struct Pile(Vec<(u32, usize)>);

/// A transition's clocks, as they were after firing number `known_at`.
#[derive(Clone, Default)]
struct ClockQueue {
    /// Counts with their dates, oldest first.
    clocks: VecDeque<(u32, Time)>,
    held: u32,
    known_at: usize,
    /// The number of its own last firing.
    fired_at: usize,
}

impl<'a> Dating<'a> {
    pub fn new(model: &'a Model, start: &TimedState) -> Self {
        let mut piles = vec![Pile::default(); start.marking.len()];
        let mut rooms = piles.clone();
        for (place, &tokens) in start.marking.iter().enumerate() {
            piles[place].set(tokens, 0);
            rooms[place].set(if model.is_blocking[place] { u32::MAX - tokens } else { 0 }, 0);
        }
        let mut queues = vec![ClockQueue::default(); model.steps.len()];
        start.clocks.iter().for_each(|clock| queues[clock.transition].start(clock.count, clock.since));
        let tokens = Enabling::of(model, &start.marking, model.uncontrollable.iter().copied());
        Self { model, tokens, follows_all: false, piles, rooms, queues, dates: vec![start.now] }
    }

    pub fn marking(&self) -> &[u32] {
        &self.tokens.marking
    }

    pub fn now(&self) -> Time {
        self.dates[self.dates.len() - 1]
    }

    pub fn at_target(&self) -> bool {
        self.tokens.at_target()
    }

    /// The enabled uncontrollable transitions, in no order.
    pub fn threats(&self) -> &[TransitionIx] {
        &self.tokens.enabled[1]
    }

    /// The enabled controllable transition that is due first.
    pub fn first_due(&mut self) -> Option<TransitionIx> {
        let model = self.model;
        if !std::mem::replace(&mut self.follows_all, true) {
            let all = model.controllable.iter().chain(&model.uncontrollable).copied();
            self.tokens = Enabling::of(model, self.marking(), all);
        }
        let enabled = self.tokens.enabled[0].clone();
        let due = |t| (self.oldest_clock(t).0.saturating_add(model.step(t).delay.0).max(self.now().0), t);
        enabled.into_iter().map(due).min().map(|first| first.1)
    }

    /// Fires a controllable transition as early as its oldest clock allows.
    pub fn fire(&mut self, transition: TransitionIx) -> Result<Firing, FireError> {
        let (step, number) = (self.model.step(transition), self.dates.len());
        if !self.model.is_enabled(transition, self.marking()) {
            return Err(FireError::NotEnabled);
        }
        let enabled_at = self.oldest_clock(transition);
        let at = self.now().max(enabled_at.checked_add(step.delay).ok_or(Overflow::Date)?);
        self.dates.push(at);
        self.queues[transition].spend_oldest(number);
        for &(place, weight) in &step.inputs {
            self.piles[place].set(self.tokens.marking[place] - weight, number);
        }
        for &(place, change) in &step.effect {
            let tokens = u32::try_from(i64::from(self.marking()[place]) + change).map_err(|_| Overflow::Tokens)?;
            self.tokens.set(place, tokens);
            if self.model.is_blocking[place] {
                self.rooms[place].set(u32::MAX - tokens, number);
            }
        }
        step.outputs.iter().for_each(|&(place, _)| self.piles[place].set(self.tokens.marking[place], number));
        Ok(Firing { transition, enabled_at, at, hit: 0 })
    }

    /// Brings the clocks of an enabled transition up to date.
    fn oldest_clock(&mut self, transition: TransitionIx) -> Time {
        let (step, queue) = (self.model.step(transition), &mut self.queues[transition]);
        let (piles, rooms) = (&self.piles, &self.rooms);
        let room = |&(place, tokens): &(PlaceIx, u32)| (&rooms[place], u32::MAX - tokens + 1);
        let least_degree_since = |firing: usize| {
            let is_free = step.blockers.iter().map(room).all(|(room, needed)| room.least_since(firing) >= needed);
            let supply = step.inputs.iter().map(|&(place, weight)| piles[place].least_since(firing) / weight).min();
            if is_free { supply.unwrap_or(1) } else { 0 }
        };
        queue.keep_oldest(least_degree_since(queue.known_at));
        queue.known_at = self.dates.len() - 1;
        let degree = step.supply(&self.tokens.marking);
        while queue.held < degree {
            let inputs = step.inputs.iter().map(|&(place, weight)| (&piles[place], (queue.held + 1) * weight));
            let needs = inputs.chain(step.blockers.iter().map(room));
            let began = needs.map(|(pile, height)| pile.holds_since(height)).fold(queue.fired_at, usize::max);
            queue.start(least_degree_since(began) - queue.held, self.dates[began]);
        }
        queue.clocks[0].1
    }
}

impl Pile {
    fn set(&mut self, height: u32, firing: usize) {
        let reached = self.count_while(|level| level.0 < height);
        let since = self.0.get(reached).map_or(firing, |level| level.1);
        self.0.truncate(reached);
        self.0.extend((height > 0).then_some((height, since)));
    }

    fn least_since(&self, firing: usize) -> u32 {
        self.0[..self.count_while(|level| level.1 <= firing)].last().map_or(0, |level| level.0)
    }

    /// For a height that it has now.
    fn holds_since(&self, height: u32) -> usize {
        self.0[self.count_while(|level| level.0 < height)].1
    }

    /// A binary search that tries the top first, where nearly all answers lie.
    fn count_while(&self, holds: impl Fn(&(u32, usize)) -> bool) -> usize {
        let below = self.0.len().saturating_sub(4);
        let first = if self.0.get(below).is_some_and(&holds) { below } else { 0 };
        first + self.0[first..].partition_point(holds)
    }
}

impl ClockQueue {
    fn start(&mut self, count: u32, since: Time) {
        self.clocks.push_back((count, since));
        self.held += count;
    }

    fn keep_oldest(&mut self, kept: u32) {
        while self.held > kept
            && let Some((count, since)) = self.clocks.pop_back()
        {
            self.held -= count;
            if self.held < kept {
                self.start(kept - self.held, since);
            }
        }
    }

    fn spend_oldest(&mut self, firing: usize) {
        (self.held, self.fired_at) = (self.held - 1, firing);
        self.clocks[0].0 -= 1;
        if self.clocks[0].0 == 0 {
            self.clocks.pop_front();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::order::Ordered;
    use crate::testing::random_net;

    #[test]
    fn dates_are_those_of_the_plain_rule_from_any_state() {
        let mut kept_clocks = 0;
        for seed in 0..3000 {
            let (mut net, mut rng) = (random_net(seed), fastrand::Rng::with_seed(seed));
            for place in net.places.iter_mut().filter(|place| place.capacity.is_none() && seed % 2 == 0) {
                place.tokens += rng.u32(..8);
            }
            let model = Model::compile(&net).unwrap();
            let mut plain = TimedState::initial(&model);
            let mut dating = Dating::new(&model, &plain);
            for _ in 0..60 {
                let Some(&clock) = rng.choice(&plain.clocks) else { break };
                if rng.u8(..20) == 0 {
                    dating = Dating::new(&model, &plain);
                }
                if rng.u8(..20) == 0 {
                    let due = |t| (plain.clone().fire(&model, t).unwrap().at, t);
                    let first = plain.clocks.iter().map(|clock| due(clock.transition)).min();
                    assert_eq!(dating.first_due(), first.map(|first| first.1), "seed {seed}");
                }
                let (before, firing) = (plain.now, plain.fire(&model, clock.transition).unwrap());
                assert_eq!(dating.fire(clock.transition), Ok(firing), "seed {seed}");
                kept_clocks += usize::from(firing.enabled_at < before);
                let mut threats = dating.threats().to_vec();
                threats.order();
                assert_eq!(threats, Vec::from_iter(model.threats(&plain.marking)), "seed {seed}");
                assert_eq!(dating.at_target(), model.at_target(&plain.marking), "seed {seed}");
            }
        }
        assert!(kept_clocks > 5000, "{kept_clocks}");
    }
}
