//! The fewest firings to add to a plan, or to strike from it, so that its tokens add up again after a disturbance.
//!
//! It counts tokens and no more. Whether the firings can be put in order is for the caller to find out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::timed::{Fingerprint, Model, PlaceIx, TransitionIx};

/// Sets of edits to look at: so many, and some more for each firing of the plan.
const EFFORT: usize = 200;
const EFFORT_PER_FIRING: usize = 10;
const MOST_EDITS: usize = 200;

/// One more firing of a transition, or one fewer.
type Edit = (TransitionIx, i64);

pub struct Bridges<'a> {
    model: &'a Model,
    /// By place, the transitions that may be fired and change it, and by how much.
    changers: Vec<Vec<(TransitionIx, i64)>>,
}

pub struct Bridge {
    /// In an order in which each feeds the next, as far as there is one.
    pub added: Vec<TransitionIx>,
    /// The plan without what was struck.
    pub kept: Vec<TransitionIx>,
}

/// The edits of a plan that balance, those with the fewest firings first.
pub struct Balancing<'a> {
    bridges: &'a Bridges<'a>,
    marking: &'a [u32],
    plan: &'a [TransitionIx],
    /// By transition, its firings in the plan.
    planned: Vec<i64>,
    /// By place, the least and the most that the edits must add to it.
    wanted: Vec<(i64, i64)>,
    /// The places that need edits to begin with.
    faulty: Vec<PlaceIx>,
    /// By place, what the edits in hand add. All 0 between uses.
    added: Vec<i64>,
    open: BinaryHeap<Reverse<(usize, usize, Vec<Edit>)>>,
    seen: FxHashSet<Fingerprint>,
    effort: usize,
}

impl<'a> Bridges<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut changers = vec![Vec::new(); model.initial.len()];
        for &transition in &model.controllable {
            model
                .step(transition)
                .effect
                .iter()
                .for_each(|&(place, change)| changers[place].push((transition, change)));
        }
        Self { model, changers }
    }

    pub fn balance(&'a self, marking: &'a [u32], plan: &'a [TransitionIx]) -> Balancing<'a> {
        let wanted = wanted_changes(self.model, marking, plan);
        let mut planned = vec![0; self.model.steps.len()];
        plan.iter().for_each(|&transition| planned[transition] += 1);
        let places = (0..marking.len() as u32).map(PlaceIx);
        Balancing {
            bridges: self,
            marking,
            plan,
            planned,
            faulty: places.filter(|&place| wanted[place].0 > 0 || wanted[place].1 < 0).collect(),
            wanted,
            added: vec![0; marking.len()],
            open: BinaryHeap::from([Reverse((0, 0, Vec::new()))]),
            seen: FxHashSet::default(),
            effort: EFFORT + EFFORT_PER_FIRING * plan.len(),
        }
    }
}

/// By place, between what bounds its tokens must change for the plan to fire in its order and end at the target.
fn wanted_changes(model: &Model, marking: &[u32], plan: &[TransitionIx]) -> Vec<(i64, i64)> {
    let mut tokens: Vec<i64> = marking.iter().map(|&tokens| tokens.into()).collect();
    let mut wanted = vec![(i64::MIN, i64::MAX); marking.len()];
    for step in plan.iter().map(|&transition| model.step(transition)) {
        for &(place, weight) in &step.inputs {
            wanted[place].0 = wanted[place].0.max(i64::from(weight) - tokens[place]);
        }
        for &(place, limit) in &step.blockers {
            wanted[place].1 = wanted[place].1.min(i64::from(limit) - 1 - tokens[place]);
        }
        step.effect.iter().for_each(|&(place, change)| tokens[place] += change);
    }
    for ((least, most), last) in wanted.iter_mut().zip(&tokens) {
        *least = (*least).max(-last);
        *most = (*most).max(*least);
    }
    for &(place, goal) in &model.target {
        let short = i64::from(goal) - tokens[place];
        wanted[place] = (short, short);
    }
    wanted
}

impl Iterator for Balancing<'_> {
    type Item = Bridge;

    fn next(&mut self) -> Option<Bridge> {
        while let Some(Reverse((.., edits))) = self.open.pop() {
            self.effort = self.effort.checked_sub(1)?;
            edits.iter().for_each(|&edit| self.apply(edit, 1));
            // The fault with the fewest remedies leaves the least to guess.
            let remedies =
                self.faults(&edits).into_iter().map(|place| self.remedies(place, &edits)).min_by_key(Vec::len);
            for &edit in remedies.iter().flatten().filter(|_| edits.len() < MOST_EDITS) {
                let longer = [&edits[..], &[edit]].concat();
                let key = |key: Fingerprint, &(transition, sign): &Edit| key.with(transition.0.into(), sign as u64);
                if self.seen.insert(longer.iter().fold(Fingerprint::default(), key)) {
                    self.apply(edit, 1);
                    self.open.push(Reverse((longer.len() + self.faults(&longer).len(), self.seen.len(), longer)));
                    self.apply(edit, -1);
                }
            }
            edits.iter().for_each(|&edit| self.apply(edit, -1));
            if remedies.is_none() {
                return Some(self.bridge(&edits));
            }
        }
        None
    }
}

impl Balancing<'_> {
    fn apply(&mut self, (transition, sign): Edit, times: i64) {
        let effect = &self.bridges.model.step(transition).effect;
        effect.iter().for_each(|&(place, change)| self.added[place] += change * sign * times);
    }

    fn faults(&self, edits: &[Edit]) -> Vec<PlaceIx> {
        let touched = edits.iter().flat_map(|edit| &self.bridges.model.step(edit.0).effect).map(|effect| effect.0);
        let mut faults = Vec::new();
        for place in self.faulty.iter().copied().chain(touched) {
            let (least, most) = self.wanted[place];
            if !(least..=most).contains(&self.added[place]) && !faults.contains(&place) {
                faults.push(place);
            }
        }
        faults
    }

    /// The edits that move a place the right way, and undo no other edit. Less work comes before more.
    fn remedies(&self, place: PlaceIx, edits: &[Edit]) -> Vec<Edit> {
        let direction = if self.added[place] < self.wanted[place].0 { 1 } else { -1 };
        let mut remedies = Vec::new();
        for &(transition, change) in &self.bridges.changers[place] {
            let sign = direction * change.signum();
            let so_far: i64 = edits.iter().filter(|edit| edit.0 == transition).map(|edit| edit.1).sum();
            if so_far * sign >= 0 && self.planned[transition] + so_far + sign >= 0 {
                let work = |&(transition, sign): &Edit| sign * (self.bridges.model.step(transition).delay.0 + 1);
                remedies.insert(
                    remedies.partition_point(|edit| work(edit) <= work(&(transition, sign))),
                    (transition, sign),
                );
            }
        }
        remedies
    }

    fn bridge(&self, edits: &[Edit]) -> Bridge {
        let (model, mut kept, mut waiting) = (self.bridges.model, self.plan.to_vec(), Vec::new());
        for &(transition, sign) in edits {
            match kept.iter().position(|&planned| planned == transition) {
                Some(position) if sign < 0 => _ = kept.remove(position),
                _ => waiting.push(transition),
            }
        }
        // A place that the plan fills and had tokens at first is a resource in use, which will come back.
        let mut tokens: Vec<i64> = self.marking.iter().map(|&tokens| tokens.into()).collect();
        for &(place, _) in kept.iter().flat_map(|&transition| &model.step(transition).outputs) {
            tokens[place] = tokens[place].max(model.initial[place].into());
        }
        let mut added = Vec::new();
        let lacking = |transition: TransitionIx, tokens: &[i64]| {
            model.step(transition).inputs.iter().filter(|&&(place, weight)| tokens[place] < weight.into()).count()
        };
        while let Some(next) = (0..waiting.len()).min_by_key(|&index| lacking(waiting[index], &tokens)) {
            added.push(waiting.remove(next));
            model.step(added[added.len() - 1]).effect.iter().for_each(|&(place, change)| tokens[place] += change);
        }
        Bridge { added, kept }
    }
}
