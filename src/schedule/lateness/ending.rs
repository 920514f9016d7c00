//! What structure tells about the end of a trajectory.

use rustc_hash::FxHashSet;

use crate::analysis::{DueDates, invariants};
use crate::net::Time;
use crate::timed::{Deadline, Model, PlaceIx, Step, TransitionIx};

const MOST_MARKINGS: usize = 5_000;
/// Of all those markings together.
const MOST_COUNTS: usize = 500_000;

pub struct FinalMarkings<'a> {
    model: &'a Model,
    marking: &'a [u32],
    /// By place, its tokens in the target.
    wanted: Vec<Option<u32>>,
    /// By place, the most that it holds in a target marking.
    most: Vec<u128>,
}

impl<'a> FinalMarkings<'a> {
    /// For the trajectories from `marking`.
    pub fn new(model: &'a Model, marking: &'a [u32]) -> Self {
        let mut wanted = vec![None; marking.len()];
        model.target.iter().for_each(|&(place, tokens)| wanted[place] = Some(tokens));
        let least: Vec<u32> = wanted.iter().map(|tokens| tokens.unwrap_or(0)).collect();
        let mut most: Vec<u128> = wanted.iter().map(|tokens| tokens.map_or(u128::MAX, u128::from)).collect();
        for flow in invariants::kept_by(model, &model.controllable, Deadline::NEVER).flows {
            let spare = invariants::tokens(&flow, marking).saturating_sub(invariants::tokens(&flow, &least));
            for &(place, weight) in &flow {
                most[place] = most[place].min(u128::from(least[place]) + spare / u128::from(weight));
            }
        }
        Self { model, marking, wanted, most }
    }

    /// False if no target marking holds these tokens.
    pub fn may_hold(&self, tokens: &[(PlaceIx, u32)]) -> bool {
        tokens.iter().all(|&(place, count)| u128::from(count) <= self.most[place])
    }

    /// A time within which the target can follow the last firing that meets a due date, if one is proven.
    /// `may_skip_cycles` is false where a cycle can be of use, as it can to lower the risk.
    pub fn wind_down(&self, due_dates: &DueDates, may_skip_cycles: bool) -> Option<Time> {
        let may_be_last = |step: &Step| {
            step.effect.iter().any(|&(place, _)| self.wanted[place].is_some()) && self.may_hold(&step.outputs)
        };
        let undated = self.model.controllable.iter().filter(|&&t| due_dates.of_transition(t).is_none());
        if !undated.map(|&t| self.model.step(t)).any(may_be_last) {
            return Some(Time::ZERO);
        }
        self.all_work().or_else(|| may_skip_cycles.then(|| self.longest_simple_path())?)
    }

    /// A bound on the sum of the delays of any firing sequence: each token is worth the most work that it can set
    /// off. `None` if transitions feed each other in a cycle.
    fn all_work(&self) -> Option<Time> {
        let model = self.model;
        let gains = |t: TransitionIx| model.step(t).effect.iter().filter(|change| change.1 > 0);
        let (mut fillers, mut emptiers) = (vec![0_usize; self.marking.len()], vec![Vec::new(); self.marking.len()]);
        for &transition in &model.controllable {
            for &(place, change) in &model.step(transition).effect {
                if change > 0 { fillers[place] += 1 } else { emptiers[place].push((transition, -change)) }
            }
        }
        // A transition draws on the first of its inputs that gets finitely many tokens.
        let mut finite: Vec<usize> = (0..fillers.len()).filter(|&place| fillers[place] == 0).collect();
        let (mut is_finite, mut draws) = (vec![false; model.steps.len()], Vec::new());
        while let Some(place) = finite.pop() {
            for &(transition, taken) in &emptiers[place] {
                if !std::mem::replace(&mut is_finite[transition], true) {
                    draws.push((transition, place, taken));
                    for &(output, _) in gains(transition) {
                        fillers[output] -= 1;
                        finite.extend((fillers[output] == 0).then_some(usize::from(output)));
                    }
                }
            }
        }
        (draws.len() == model.controllable.len()).then_some(())?;
        let mut worth = vec![0_u64; fillers.len()];
        for &(transition, place, taken) in draws.iter().rev() {
            let add = |sum: u64, &(output, count): &(PlaceIx, i64)| {
                sum.checked_add(worth[output].checked_mul(count.unsigned_abs())?)
            };
            let work = gains(transition).try_fold(model.step(transition).delay.0.unsigned_abs(), add)?;
            worth[place] = worth[place].max(work.div_ceil(taken.unsigned_abs()));
        }
        let total: u128 = worth.iter().zip(self.marking).map(|(&each, &n)| u128::from(each) * u128::from(n)).sum();
        total.try_into().ok().map(Time)
    }

    /// A bound on the time of a firing sequence that repeats no marking.
    fn longest_simple_path(&self) -> Option<Time> {
        let model = self.model;
        let (mut seen, mut open) = (FxHashSet::from_iter([self.marking.to_vec()]), vec![self.marking.to_vec()]);
        while let Some(marking) = open.pop() {
            for &transition in model.controllable.iter().filter(|&&t| model.is_enabled(t, &marking)) {
                let mut next = marking.clone();
                model.fire(transition, &mut next).ok()?;
                open.extend(seen.insert(next.clone()).then_some(next));
                (seen.len() <= MOST_MARKINGS && seen.len() * marking.len() <= MOST_COUNTS).then_some(())?;
            }
        }
        let longest = model.controllable.iter().map(|&transition| model.step(transition).delay).max()?;
        longest.0.checked_mul(seen.len() as i64).map(Time)
    }
}
