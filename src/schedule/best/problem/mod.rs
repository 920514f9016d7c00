//! The net as the searches see it, and what its structure tells before any search.

mod ending;
mod order;

use num_integer::gcd;

pub use self::ending::emptied;
use self::ending::{Flow, final_tokens};
use self::order::{feeding_order, precedence_order};
use super::state::{Countdown, SparseState};
use super::turn::{NEVER, Ticks};
use crate::analysis::resources::{self, Resource};
use crate::analysis::{Potential, invariants};
use crate::net::Time;
use crate::timed::{Clock, Deadline, Model, PlaceIx, Step, TimedState, TransitionIx};

pub struct SearchProblem {
    /// Behaves as the user's net on every legal trajectory. Delays are in ticks, transitions that no such trajectory
    /// fires are not listed as controllable, and a transition without inputs loops on a place of its own.
    pub model: Model,
    pub start: SparseState,
    pub robust: bool,
    pub tick: Time,
    /// The latest date that `Time` can hold.
    pub latest: Ticks,
    pub longest_delay: Ticks,
    /// By place, the controllable transitions that have it as an input.
    pub takers: Vec<Vec<TransitionIx>>,
    /// By place, its tokens at the target, where the structure fixes them.
    pub last: Vec<Option<u32>>,
    /// By place, a bound on its tokens.
    pub most: Vec<u32>,
    /// Every place; as far as cycles allow, after the places that feed it.
    pub order: Vec<PlaceIx>,
    /// Whether every firing sequence is known to be finite.
    pub terminates: bool,
    pub resources: Vec<Resource>,
}

impl SearchProblem {
    pub fn new(original: &Model, from: &TimedState, robust: bool, deadline: Deadline) -> Self {
        let (mut model, mut marking) = (original.clone(), from.marking.clone());
        loop_sources(&mut model, &mut marking);
        let (tick, clocks) = rescale(&mut model, from);
        keep_live(&mut model, &marking);
        let flows = resources::flows(&model, deadline);
        let mut last = final_tokens(&model, &flows, &marking).unwrap_or_else(|| vec![None; marking.len()]);
        if robust {
            let is_safe = |&transition: &TransitionIx| !model.always_endangers(transition, |place| last[place]);
            model.controllable = model.controllable.iter().copied().filter(is_safe).collect();
            keep_live(&mut model, &marking);
        }
        drop_idle_blockers(&mut model, &flows, &marking);
        let mut takers = vec![Vec::new(); marking.len()];
        for &transition in &model.controllable {
            model.step(transition).inputs.iter().for_each(|&(place, _)| takers[place].push(transition));
        }
        let is_kept = |t: &TransitionIx| model.controllable.binary_search(t).is_ok();
        let clocks = clocks.into_iter().filter(|clock| is_kept(&clock.transition)).collect();
        let marks = (0..).map(PlaceIx).zip(marking.iter().copied()).filter(|&(_, tokens)| tokens > 0).collect();
        let (most, (order, terminates)) = (token_bounds(&model, &flows, &marking), feeding_order(&model));
        let resources = resources::among(&model, flows);
        let order = precedence_order(&model, &resources).unwrap_or(order);
        emptied(&model, &marking, &order).into_iter().for_each(|place| _ = last[place].get_or_insert(0));
        Self {
            start: SparseState { marks, clocks, now: 0, hazard: 0.0 },
            robust,
            tick,
            latest: ((i64::MAX - from.now.0) / tick.0).min(NEVER - 2),
            longest_delay: model.controllable.iter().map(|&t| model.step(t).delay.0).max().unwrap_or(0),
            takers,
            last,
            most,
            order,
            terminates,
            resources,
            model: Model { initial: marking, ..model },
        }
    }

    /// The start by the plain rules, at date 0.
    pub fn timed_start(&self) -> TimedState {
        let running = |&Countdown { transition, count, left }: &Countdown| Clock {
            transition,
            count,
            since: Time(left - self.delay(transition)),
        };
        let clocks = self.start.clocks.iter().map(running).collect();
        TimedState { marking: self.model.initial.clone(), now: Time::ZERO, clocks }
    }

    pub fn places(&self) -> usize {
        self.model.initial.len()
    }

    pub fn delay(&self, transition: TransitionIx) -> Ticks {
        self.model.step(transition).delay.0
    }

    /// Λ per tick, or one of the threats that has no rate.
    pub fn rate(&self, threats: impl Iterator<Item = TransitionIx>, marking: &[u32]) -> Result<f64, TransitionIx> {
        let rates = threats.map(|threat| self.model.step(threat).rate_at(marking).ok_or(threat));
        Ok(rates.sum::<Result<f64, TransitionIx>>()? * self.tick.as_f64())
    }

    /// The work of offering a sequence of this length to the standings.
    pub fn dating_work(&self, firings: usize) -> usize {
        150 * firings + 30 * (self.places() + self.model.steps.len())
    }

    pub fn must_drain(&self, place: PlaceIx) -> bool {
        self.last[place] == Some(0)
    }
}

/// The net change of one place by one firing.
pub fn change(step: &Step, place: PlaceIx) -> i64 {
    step.effect.binary_search_by_key(&place, |effect| effect.0).map_or(0, |found| step.effect[found].1)
}

/// A transition without inputs has one clock, just as one that loops on a single token.
fn loop_sources(model: &mut Model, marking: &mut Vec<u32>) {
    let steps = model.steps.iter_mut().zip((0..).map(TransitionIx));
    for (step, transition) in steps.filter(|(step, _)| step.controllable && step.inputs.is_empty()) {
        let own = (PlaceIx(marking.len() as u32), 1);
        step.inputs.push(own);
        step.outputs.push(own);
        marking.push(1);
        model.initial.push(1);
        model.is_blocking.push(false);
        model.readers.push(vec![transition]);
    }
}

fn rescale(model: &mut Model, from: &TimedState) -> (Time, Vec<Countdown>) {
    let left = |transition, since: Time| (model.step(transition).delay - (from.now - since)).0.max(0);
    let mut clocks: Vec<Countdown> = (from.clocks.iter())
        .map(|clock| Countdown {
            transition: clock.transition,
            count: clock.count,
            left: left(clock.transition, clock.since),
        })
        .collect();
    let delays = model.controllable.iter().map(|&transition| model.step(transition).delay.0);
    let tick = delays.chain(clocks.iter().map(|clock| clock.left)).fold(0, gcd).max(1);
    clocks.iter_mut().for_each(|clock| clock.left /= tick);
    model.steps.iter_mut().for_each(|step| step.delay.0 /= tick);
    (Time(tick), clocks)
}

/// Keeps the controllable transitions that could fire if no token were ever consumed and nothing blocked.
fn keep_live(model: &mut Model, marking: &[u32]) {
    let mut potential = Potential::new(model, model.controllable.clone());
    potential.explore(marking);
    let possible = potential.possible;
    model.controllable.retain(|transition| possible[*transition]);
}

/// Drops the capacities and inhibitor arcs that an invariant shows never to block a transition that has its inputs.
fn drop_idle_blockers(model: &mut Model, flows: &[Flow], marking: &[u32]) {
    let mut flows_of = vec![Vec::new(); marking.len()];
    for flow in flows {
        let total = invariants::tokens(flow, marking);
        flow.iter().for_each(|(place, _)| flows_of[*place].push((flow, total)));
    }
    for &transition in &model.controllable {
        let Step { inputs, blockers, .. } = &mut model.steps[transition];
        blockers.retain(|&blocker| {
            flows_of[blocker.0].iter().all(|&(flow, total)| {
                let weighed = |&(place, tokens): &(PlaceIx, u32)| {
                    let found = flow.binary_search_by_key(&place, |member| member.0);
                    found.map_or(0, |found| u128::from(flow[found].1) * u128::from(tokens))
                };
                inputs.iter().filter(|input| input.0 != blocker.0).chain([&blocker]).map(weighed).sum::<u128>() <= total
            })
        });
    }
}

fn token_bounds(model: &Model, flows: &[Flow], marking: &[u32]) -> Vec<u32> {
    let mut most = marking.to_vec();
    for step in model.controllable.iter().map(|&transition| model.step(transition)) {
        for &(place, change) in step.effect.iter().filter(|effect| effect.1 > 0) {
            let blocker = step.blockers.iter().find(|blocker| blocker.0 == place);
            let after = blocker.and_then(|&(_, tokens)| u32::try_from(i64::from(tokens) - 1 + change).ok());
            most[place] = most[place].max(after.unwrap_or(u32::MAX));
        }
    }
    for flow in flows {
        let total = invariants::tokens(flow, marking);
        for &(place, weight) in flow {
            most[place] = (total / u128::from(weight)).min(most[place].into()) as u32;
        }
    }
    most
}
