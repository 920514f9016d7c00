//! Decodes a priority list of firings on any net: the first that may fire does, as soon as its tokens are there.

use std::collections::VecDeque;

use super::roles::Roles;
use crate::schedule::best::turn::{NEVER, Ticks};
use crate::timed::{Model, PlaceIx, Stepper, TimedState, TransitionIx};

/// The most tokens that are brought into a state for one firing.
const MOST_MOVED: u32 = 64;

/// What dates the next firing.
#[derive(Clone)]
struct Stamps {
    /// By place, when its tokens came and how many, the oldest first.
    tokens: Vec<VecDeque<(Ticks, u32)>>,
    /// By place that blocks a transition, the last firing that changed it or depended on it.
    gates: Vec<Ticks>,
    /// The last firing that could break a rule, or enable a threat in robust mode.
    watched: Ticks,
}

pub struct ListDecoder<'a> {
    model: &'a Model,
    roles: &'a Roles,
    robust: bool,
    now: Ticks,
    /// For the tokens alone: its own dates mean nothing here.
    stepper: Stepper<'a>,
    first: Stamps,
    stamps: Stamps,
    /// By place, and by transition.
    is_gate: Vec<bool>,
    is_watched: Vec<bool>,
    waiting: Vec<TransitionIx>,
    /// The firings of the last list, with their dates. They are legal in this order, and in that of their dates.
    pub dated: Vec<(Ticks, TransitionIx)>,
    pub work: usize,
}

impl<'a> ListDecoder<'a> {
    pub fn new(model: &'a Model, roles: &'a Roles, start: &TimedState, robust: bool) -> Self {
        let (places, now) = (start.marking.len(), start.now.0);
        let (mut is_gate, mut is_read, mut since) = (vec![false; places], vec![false; places], vec![now; places]);
        model.rules.iter().flat_map(|rule| rule.places()).for_each(|place| is_read[place] = true);
        for step in &model.steps {
            step.blockers.iter().for_each(|blocker| is_gate[blocker.0] |= step.controllable);
            step.inputs.iter().chain(&step.blockers).for_each(|arc| is_read[arc.0] |= robust && !step.controllable);
        }
        for clock in &start.clocks {
            let inputs = model.step(clock.transition).inputs.iter();
            inputs.for_each(|input| since[input.0] = since[input.0].min(clock.since.0));
        }
        let mut tokens: Vec<VecDeque<_>> = since.iter().zip(&start.marking).map(|(&at, &n)| [(at, n)].into()).collect();
        for group in start.clocks.chunk_by(|a, b| a.transition == b.transition) {
            if let [(place, 1)] = model.step(group[0].transition).inputs[..] {
                tokens[place] = group.iter().map(|clock| (clock.since.0, clock.count)).collect();
            }
        }
        let first = Stamps { tokens, gates: vec![Ticks::MIN; places], watched: now };
        Self {
            model,
            roles,
            robust,
            now,
            stepper: Stepper::new(model, start),
            stamps: first.clone(),
            first,
            is_gate,
            is_watched: model.steps.iter().map(|step| step.effect.iter().any(|change| is_read[change.0])).collect(),
            waiting: Vec::new(),
            dated: Vec::new(),
            work: 0,
        }
    }

    /// The makespan, or `None` if the list ends short of the target.
    pub fn decode(&mut self, list: &[TransitionIx]) -> Option<Ticks> {
        while self.stepper.undo().is_some() {}
        self.stamps.tokens.clone_from(&self.first.tokens);
        self.stamps.gates.copy_from_slice(&self.first.gates);
        self.stamps.watched = self.now;
        self.work += 10 * self.first.tokens.len();
        self.waiting.clear();
        self.dated.clear();
        for &transition in list {
            if !self.try_firing(transition) {
                self.waiting.push(transition);
                continue;
            }
            while let Some(fired) = (0..self.waiting.len()).find(|&index| self.try_firing(self.waiting[index])) {
                self.waiting.remove(fired);
            }
        }
        self.dated.iter().map(|firing| firing.0).max().filter(|_| self.stepper.at_target())
    }

    fn try_firing(&mut self, transition: TransitionIx) -> bool {
        self.work += 8;
        (self.stepper.is_enabled(transition) || self.prepare(transition).is_some()) && self.fire(transition)
    }

    /// If the transition lacks nothing but resources in the right state, brings those that can be there first.
    fn prepare(&mut self, transition: TransitionIx) -> Option<()> {
        let (pools, inputs) = (self.roles.pools.as_ref()?, &self.model.step(transition).inputs);
        let arrival = |this: &Self, place: PlaceIx| {
            let (pool, to) = pools.homes[place].map(|(pool, to)| (&pools.list[pool as usize], to))?;
            let sources = pool.states.iter().zip(0..).filter(|&(&state, from)| {
                this.stepper.marking()[state] > 0 && from != to && pool.distance(from, to) < NEVER
            });
            let since = |state: PlaceIx| this.stamps.tokens[state].iter().find(|stamp| stamp.1 > 0).map_or(0, |s| s.0);
            let (_, from) =
                sources.map(|(&state, from)| (since(state).saturating_add(pool.distance(from, to)), from)).min()?;
            Some((pool, from, to))
        };
        let marking = self.stepper.marking();
        let lacking = || inputs.iter().filter(|&&(place, tokens)| marking[place] < tokens);
        (lacking().all(|input| pools.homes[input.0].is_some() && input.1 <= MOST_MOVED)
            && lacking().all(|input| arrival(self, input.0).is_some()))
        .then_some(())?;
        for &(place, tokens) in inputs {
            for _ in self.stepper.marking()[place]..tokens {
                let (pool, from, to) = arrival(self, place)?;
                let way: Vec<TransitionIx> = pool.way(from, to).map(|(chain, _)| chain.firings[0].0).collect();
                self.work += 50 + 4 * pool.states.len();
                way.into_iter().rev().all(|step| self.fire(step)).then_some(())?;
            }
        }
        Some(())
    }

    fn fire(&mut self, transition: TransitionIx) -> bool {
        let (model, stepper) = (self.model, &mut self.stepper);
        if !stepper.is_enabled(transition) || stepper.at_target() || stepper.fire(transition).is_err() {
            return false;
        }
        self.work += 280;
        let (step, is_watched, stamps) = (model.step(transition), self.is_watched[transition], &mut self.stamps);
        let is_dangerous = self.robust && stepper.is_threatened() && !stepper.at_target();
        if is_dangerous || is_watched && model.broken_rule(stepper.marking()).is_some() {
            stepper.undo();
            return false;
        }
        let mut begins = step.blockers.iter().fold(Ticks::MIN, |date, blocker| date.max(stamps.gates[blocker.0]));
        for &(place, mut lacking) in &step.inputs {
            while lacking > 0
                && let Some((date, count)) = stamps.tokens[place].pop_front()
            {
                begins = if count > 0 { begins.max(date) } else { begins };
                if count > lacking {
                    stamps.tokens[place].push_front((date, count - lacking));
                }
                lacking = lacking.saturating_sub(count);
            }
        }
        let changed = step.effect.iter().map(|change| change.0).filter(|&place| self.is_gate[place]);
        let gates = changed.chain(step.blockers.iter().map(|blocker| blocker.0));
        let earliest = if is_watched { stamps.watched } else { self.now };
        let due = if step.inputs.is_empty() { begins.max(self.now) } else { begins }.saturating_add(step.delay.0);
        let date = gates.clone().fold(earliest.max(due), |date, place| date.max(stamps.gates[place]));
        gates.for_each(|place| stamps.gates[place] = date);
        if is_watched {
            stamps.watched = date;
        }
        for &(place, count) in &step.outputs {
            let tokens = &mut stamps.tokens[place];
            tokens.insert(tokens.partition_point(|stamp| stamp.0 <= date), (date, count));
        }
        self.dated.push((date, transition));
        true
    }
}
