//! J_FC (Eq. 10 of the paper): the least sum of delays over the firing counts that solve the state equation.

mod allowance;
mod detours;
mod forced;
mod parts;
mod solve;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::allowance::Allowance;
use self::parts::Parts;
use self::solve::FiringCounts;
use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};

/// The state equation has no solution, and the rows of these places are enough to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unbalanced(pub Vec<PlaceIx>);

/// Keeps optimal firing counts for a marking as transitions fire and are taken back.
#[derive(Clone)]
pub struct Estimator<'a> {
    model: &'a Model,
    parts: Parts<'a>,
    counts: Vec<i64>,
    /// By transition, the quickest usable one with the same effect, such as the same step on another machine.
    quickest_alike: Vec<TransitionIx>,
    /// In ticks, and wider than `Time`, since a sum of delays can pass the last date.
    cost: i128,
    /// False if `reset` found no solution, or the solver has given up on any marking since.
    exact: bool,
    /// What was added to each count, in order.
    log: Vec<(TransitionIx, i64)>,
    /// By firing, the length of the log before it.
    trail: Vec<u32>,
    shifts: Vec<(PlaceIx, i128)>,
}

impl<'a> Estimator<'a> {
    /// Counts only the `usable` transitions. Call `reset` before anything else.
    pub fn new(model: &'a Model, usable: &[TransitionIx], deadline: Deadline) -> Self {
        let mut quickest = FxHashMap::default();
        for &transition in usable {
            let step = model.step(transition);
            let alike = quickest.entry(&step.effect).or_insert(transition);
            if step.delay < model.step(*alike).delay {
                *alike = transition;
            }
        }
        Self {
            model,
            quickest_alike: model.transitions().map(|t| *quickest.get(&model.step(t).effect).unwrap_or(&t)).collect(),
            parts: Parts::new(model, usable, deadline),
            counts: vec![0; model.steps.len()],
            cost: 0,
            exact: true,
            log: Vec::new(),
            trail: Vec::new(),
            shifts: Vec::new(),
        }
    }

    pub fn set_deadline(&mut self, deadline: Deadline) {
        self.parts.deadline = deadline;
    }

    pub fn reset(&mut self, marking: &[u32]) -> Result<(), Unbalanced> {
        self.exact = true;
        // Among equally cheap counts, the choice must not depend on earlier searches.
        self.parts.detours.clear();
        let solved = self.solve_all(marking);
        self.exact &= solved.is_ok();
        self.log.clear();
        self.trail.clear();
        solved
    }

    /// Past this much work, as `allowance` counts it, the solver gives up at once.
    pub fn allow(&mut self, work: u64) {
        self.parts.allowance.most = work;
    }

    /// A search may charge its own work to it too.
    pub fn allowance(&self) -> &Allowance {
        &self.parts.allowance
    }

    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// J_FC, if it is certain and can be counted.
    pub fn value(&self) -> Option<Time> {
        i64::try_from(self.cost).ok().filter(|_| self.exact).map(Time)
    }

    pub fn count(&self, transition: TransitionIx) -> i64 {
        self.counts[transition]
    }

    /// How many firings the counts add up to.
    pub fn firings(&self) -> u64 {
        self.counts.iter().fold(0, |sum: u64, &count| sum.saturating_add(count as u64))
    }

    /// Follows a firing that led to `marking`. False if no solution is left; `undo` is due either way.
    pub fn fired(&mut self, transition: TransitionIx, marking: &[u32]) -> bool {
        let first = self.log.len();
        self.trail.push(first as u32);
        if let Some(counted) = [transition, self.quickest_alike[transition]].into_iter().find(|&t| self.count(t) > 0) {
            self.add(counted, -1);
            return true;
        }
        let solved = self.parts.solve_after(transition, &self.counts, marking);
        if !self.adopt(self.parts.part_of[transition], solved) {
            return false;
        }
        // A row that was set aside still holds if the firing and the new counts cancel out in it.
        self.shifts.clear();
        for &(transition, times) in self.log[first..].iter().chain(&[(transition, 1)]) {
            let aside = self.model.step(transition).effect.iter().filter(|term| !self.parts.taken_in[term.0]);
            self.shifts.extend(aside.map(|&(place, change)| (place, i128::from(change) * i128::from(times))));
        }
        self.shifts.order_few_by_key(|shift| shift.0);
        let all_hold = (self.shifts.chunk_by(|a, b| a.0 == b.0))
            .all(|same| same.iter().map(|shift| shift.1).sum::<i128>() == 0 || self.holds(same[0].0, marking));
        all_hold || self.solve_all(marking).is_ok()
    }

    pub fn undo(&mut self) {
        let first = self.trail.pop().unwrap_or(0) as usize;
        while self.log.len() > first
            && let Some((transition, times)) = self.log.pop()
        {
            self.apply(transition, -times);
        }
    }

    /// True only with a proof that every solution fires a transition that is not `possible`.
    pub fn needs_more_than(&self, possible: &[bool], marking: &[u32]) -> bool {
        self.parts.list.iter().enumerate().any(|(index, part)| {
            part.transitions.iter().any(|&t| !possible[t] && self.count(t) > 0) && {
                let left: Vec<_> = part.transitions.iter().copied().filter(|t| possible[*t]).collect();
                matches!(self.parts.solve_with(index, &left, marking), FiringCounts::Impossible)
            }
        })
    }

    fn solve_all(&mut self, marking: &[u32]) -> Result<(), Unbalanced> {
        loop {
            for part in 0..self.parts.list.len() {
                let solved = self.parts.solve(part, marking);
                if !self.adopt(part, solved) {
                    return Err(Unbalanced(self.parts.list[part].places.clone()));
                }
            }
            let failed: Vec<PlaceIx> = ((0..marking.len() as u32).map(PlaceIx))
                .filter(|&place| !self.parts.taken_in[place] && !self.holds(place, marking))
                .collect();
            if let Some(&untouched) = failed.iter().find(|place| self.parts.rows[**place].terms.is_empty()) {
                return Err(Unbalanced(vec![untouched]));
            }
            if failed.is_empty() {
                return Ok(());
            }
            self.parts.take_in(&failed);
        }
    }

    /// False if the part has no solution.
    fn adopt(&mut self, part: usize, solved: FiringCounts) -> bool {
        self.exact &= !matches!(solved, FiringCounts::Rough(_));
        let (FiringCounts::OptimalInReals(counts) | FiringCounts::Optimal(counts) | FiringCounts::Rough(counts)) =
            solved
        else {
            return false;
        };
        for (column, &count) in counts.iter().enumerate() {
            let transition = self.parts.list[part].transitions[column];
            if count != self.count(transition) {
                self.add(transition, count - self.count(transition));
            }
        }
        true
    }

    fn holds(&self, place: PlaceIx, marking: &[u32]) -> bool {
        let row = &self.parts.rows[place];
        row.allows(row.end(marking[place], |transition| self.count(transition)))
    }

    #[inline]
    fn add(&mut self, transition: TransitionIx, times: i64) {
        self.log.push((transition, times));
        self.apply(transition, times);
    }

    #[inline]
    fn apply(&mut self, transition: TransitionIx, times: i64) {
        self.counts[transition] += times;
        self.cost += i128::from(times) * i128::from(self.model.step(transition).delay.0);
    }
}
