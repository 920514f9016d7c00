//! Karp and Miller's search, which proves places unbounded: a sequence that only adds tokens can be repeated for ever.
//!
//! Tokens in a place that blocks a transition (by an inhibitor arc or a capacity) can stop that repetition, so only
//! tokens that block nothing new may be added. The result is then exact for every net on which the search ends.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::timed::{Model, TransitionIx};

/// As many tokens as one likes.
const OMEGA: u32 = u32::MAX;
/// In token counts handled: some tens of milliseconds, and some tens of megabytes at most.
const BUDGET: usize = 20_000_000;

pub struct Coverage {
    most: Vec<u32>,
    /// By transition, whether it was seen to fire.
    pub fires: Vec<bool>,
    /// If not, places may hold more and other transitions may fire.
    pub complete: bool,
    /// Some marking seen is away from the target, and enables nothing for certain.
    pub may_deadlock: bool,
}

struct Visit {
    marking: Rc<[u32]>,
    parent: Option<usize>,
}

impl Coverage {
    pub fn of(model: &Model) -> Self {
        let (most, fires) = (model.initial.clone(), vec![false; model.steps.len()]);
        let mut coverage = Self { most, fires, complete: false, may_deadlock: false };
        coverage.complete = coverage.search(model).is_some();
        coverage
    }

    /// The most tokens seen in a place, or `None` if it is proven unbounded.
    pub fn most(&self, place: usize) -> Option<u32> {
        Some(self.most[place]).filter(|&tokens| tokens != OMEGA)
    }

    /// `None` if it had to give up.
    fn search(&mut self, model: &Model) -> Option<()> {
        let harmless_from = harmless_from(model);
        let start: Rc<[u32]> = model.initial.as_slice().into();
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut visits = vec![Visit { marking: start, parent: None }];
        let (mut budget, mut current) = (BUDGET, 0);
        while let Some(marking) = visits.get(current).map(|visit| visit.marking.clone()) {
            budget = budget.checked_sub(model.steps.len())?;
            let mut stuck = !model.at_target(&marking);
            for transition in model.transitions().filter(|&transition| model.is_enabled(transition, &marking)) {
                // A place that can hold any number of tokens may also hold too few.
                stuck &= model.step(transition).inputs.iter().any(|&(place, _)| marking[place] == OMEGA);
                self.fires[transition] = true;
                let mut next = fire(model, transition, &marking)?;
                budget = budget.checked_sub(4 * next.len() + 50)?;
                if seen.contains(next.as_slice()) {
                    continue;
                }
                for ancestor in std::iter::successors(Some(current), |&visit| visits[visit].parent) {
                    budget = budget.checked_sub(next.len() / 4 + 4)?;
                    accelerate(&mut next, &visits[ancestor].marking, &harmless_from);
                }
                self.most.iter_mut().zip(&next).for_each(|(most, &tokens)| *most = tokens.max(*most));
                let next: Rc<[u32]> = next.into();
                if seen.insert(next.clone()) {
                    visits.push(Visit { marking: next, parent: Some(current) });
                }
            }
            self.may_deadlock |= stuck;
            current += 1;
        }
        Some(())
    }
}

/// `None` if a finite count grows too large.
fn fire(model: &Model, transition: TransitionIx, marking: &[u32]) -> Option<Vec<u32>> {
    let mut next = marking.to_vec();
    for &(place, change) in model.step(transition).effect.iter().filter(|(place, _)| marking[*place] != OMEGA) {
        let tokens = u32::try_from(i64::from(marking[place]) + change).ok();
        next[place] = tokens.filter(|&tokens| tokens != OMEGA)?;
    }
    Some(next)
}

/// By place, the count from which further tokens never again block a transition.
fn harmless_from(model: &Model) -> Vec<u32> {
    let mut counts = vec![0; model.initial.len()];
    for &(place, tokens) in model.steps.iter().flat_map(|step| &step.blockers) {
        counts[place] = counts[place].max(tokens);
    }
    for &(place, change) in model.steps.iter().flat_map(|step| &step.effect) {
        if change < 0 && counts[place] > 0 {
            counts[place] = OMEGA;
        }
    }
    counts
}

fn accelerate(marking: &mut [u32], ancestor: &[u32], harmless_from: &[u32]) {
    let repeats = |((now, then), harmless): ((&u32, &u32), &u32)| now == then || now > then && then >= harmless;
    if marking.iter().zip(ancestor).zip(harmless_from).all(repeats) {
        marking.iter_mut().zip(ancestor).filter(|(now, then)| **now > **then).for_each(|(now, _)| *now = OMEGA);
    }
}
