//! How many tokens each place can hold, and which transitions can ever fire, under any firings at all.
//!
//! A small net is explored in full. For a large one, markings that were seen give the least that is possible, and
//! invariants and capacities the most. What lies between stays unknown.

use serde::{Deserialize, Serialize};

use super::coverability::Coverage;
use super::explore::{Limits, Space};
use super::pace::{Pace, Progress};
use crate::analysis::invariants;
use crate::net::Net;
use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bound {
    Exactly(u32),
    Unbounded,
    /// A marking with `seen` tokens can be reached, and none with more than `ceiling`.
    Unsettled {
        seen: u32,
        ceiling: Option<u32>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub by_place: Vec<Bound>,
    /// Proven never to fire.
    pub dead: Vec<TransitionIx>,
    /// Neither seen to fire nor proven dead.
    pub undecided: Vec<TransitionIx>,
}

/// What reachable markings have shown.
struct Seen {
    most: Vec<u32>,
    fires: Vec<bool>,
    /// Nothing else is possible, but for more tokens in a place that is proven unbounded.
    complete: bool,
}

impl Bounds {
    /// Explores up to `limit` markings. `flows` are place invariants of the net.
    pub fn find(
        net: &Net,
        model: &Model,
        flows: &[Vec<(PlaceIx, u64)>],
        limit: u32,
        report: &mut dyn FnMut(Progress),
    ) -> Self {
        let mut seen = Seen::by_exploring(model, limit, report);
        let coverage = (!seen.complete).then(|| Coverage::of(model));
        if let Some(coverage) = &coverage {
            seen.take_in(coverage);
        }
        if !seen.complete {
            seen.walk_at_random(model);
        }
        let (ceilings, may_fire) = ceilings(net, model, flows, &model.initial);
        let bound = |(place, &most): (usize, &u32)| match ceilings[place] {
            _ if coverage.as_ref().is_some_and(|coverage| coverage.most(place).is_none()) => Bound::Unbounded,
            ceiling if seen.complete || ceiling == Some(most) => Bound::Exactly(most),
            ceiling => Bound::Unsettled { seen: most, ceiling },
        };
        let unseen = model.transitions().filter(|transition| !seen.fires[*transition]);
        let (dead, undecided) = unseen.partition(|transition| seen.complete || !may_fire[*transition]);
        Self { by_place: seen.most.iter().enumerate().map(bound).collect(), dead, undecided }
    }
}

impl Seen {
    fn by_exploring(model: &Model, limit: u32, report: &mut dyn FnMut(Progress)) -> Self {
        // Each marking is unpacked to be read, so fewer are affordable on a wide net.
        const FIELDS_PER_MARKING: u64 = 500;
        let affordable = u64::from(limit) * FIELDS_PER_MARKING / (model.initial.len() as u64).max(FIELDS_PER_MARKING);
        match Space::explore(model, Limits::of(affordable as u32), &mut Pace::new(Deadline::NEVER, report)) {
            Ok(space) => {
                let most = space.most_tokens(space.store.indices());
                Self { most, fires: space.fires, complete: space.cutoff.is_none() }
            }
            // Tokens past counting are a finding here and no error: the coverability search names their place.
            Err(_) => Self { most: model.initial.clone(), fires: vec![false; model.steps.len()], complete: false },
        }
    }

    fn take_in(&mut self, coverage: &Coverage) {
        for (place, most) in self.most.iter_mut().enumerate() {
            *most = coverage.most(place).unwrap_or(0).max(*most);
        }
        self.fires.iter_mut().zip(&coverage.fires).for_each(|(fires, covered)| *fires |= covered);
        self.complete = coverage.complete;
    }

    /// A breadth-first search stays near the start. Walks reach the far end of a long net.
    fn walk_at_random(&mut self, model: &Model) {
        const TRANSITIONS_TESTED: usize = 20_000_000;
        let longest_walk = 200 + 20 * model.steps.len();
        let mut random = fastrand::Rng::with_seed(0);
        let (mut marking, mut enabled) = (model.initial.clone(), Vec::new());
        let mut length = 0;
        for _ in 0..TRANSITIONS_TESTED / (model.steps.len() + 50) {
            enabled.clear();
            enabled.extend(model.transitions().filter(|&transition| model.is_enabled(transition, &marking)));
            enabled.iter().for_each(|transition| self.fires[*transition] = true);
            // `u32`, since a `usize` is drawn differently in the browser.
            let choice = enabled.get(random.u32(..enabled.len().max(1) as u32) as usize);
            length += 1;
            match choice.filter(|&&transition| length < longest_walk && model.fire(transition, &mut marking).is_ok()) {
                Some(&transition) => {
                    for place in model.step(transition).effect.iter().map(|(place, _)| usize::from(*place)) {
                        self.most[place] = self.most[place].max(marking[place]);
                    }
                }
                None => (marking, length) = (model.initial.clone(), 0),
            }
        }
    }
}

/// By place, a count that is never exceeded after `start`; by transition, whether those counts would let it fire.
pub fn ceilings(
    net: &Net,
    model: &Model,
    flows: &[Vec<(PlaceIx, u64)>],
    start: &[u32],
) -> (Vec<Option<u32>>, Vec<bool>) {
    let mut when_fed: Vec<Option<u32>> = net.places.iter().map(|place| place.capacity).collect();
    for flow in flows {
        let total = invariants::tokens(flow, start);
        for &(place, weight) in flow {
            let share = u32::try_from(total / u128::from(weight)).ok();
            when_fed[place] = share.into_iter().chain(when_fed[place]).min();
        }
    }
    // A place keeps its first tokens as its ceiling until a transition that may fire adds to it.
    let mut ceilings: Vec<Option<u32>> = start.iter().copied().map(Some).collect();
    let mut may_fire = vec![false; model.steps.len()];
    let mut to_test: Vec<TransitionIx> = model.transitions().collect();
    while let Some(transition) = to_test.pop() {
        let step = model.step(transition);
        let supplied = |&(place, weight): &(PlaceIx, u32)| ceilings[place].is_none_or(|most| most >= weight);
        if may_fire[transition] || !step.inputs.iter().all(supplied) {
            continue;
        }
        may_fire[transition] = true;
        for place in step.effect.iter().filter(|(_, change)| *change > 0).map(|(place, _)| usize::from(*place)) {
            if std::mem::replace(&mut ceilings[place], when_fed[place]) != when_fed[place] {
                to_test.extend(&model.readers[place]);
            }
        }
    }
    (ceilings, may_fire)
}
