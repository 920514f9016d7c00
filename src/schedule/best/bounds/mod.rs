//! True lower bounds on the makespan, for any net: the longest remaining path, and each load with the time before it
//! can begin and after it has ended (Carlier, 1982). All are read from tables by marked place.

mod loads;
mod prices;

use super::problem::{SearchProblem, change};
use super::state::SparseState;
use super::turn::{NEVER, Ticks};
use crate::timed::{Deadline, PlaceIx, TransitionIx};
use loads::{Load, Loads};
use prices::{Prices, settle};

/// Rounding errors stay far below this share of the terms of a sum.
const MARGIN: f64 = 1e-11;

/// What a token in one place means for one load.
#[derive(Clone, Copy)]
struct PlaceLoad {
    work: f64,
    weight: f64,
    /// The least time until the token can start a clock on the load.
    head: f64,
    /// The least time that remains after a firing on the load that the token can reach.
    tail: f64,
}

pub struct LowerBounds {
    loads: usize,
    /// By place, then load.
    entries: Vec<PlaceLoad>,
    constants: Vec<f64>,
    /// By place, the least time until a token in it and all that it becomes have left the places that must drain.
    path: Vec<f64>,
    /// By transition, the input along which heads are measured.
    keys: Vec<PlaceIx>,
    hazard: Load,
    /// The sum of the remaining delays, which guides where no bound does.
    distance: Prices,
    /// No trajectory has fewer firings.
    pub firings: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// `NEVER` if the target is out of reach.
    pub makespan: Ticks,
    /// No bound: a mean of bounds, which also tells apart states whose largest bound is the same.
    pub guide: f64,
}

/// Of the running clocks on one place.
#[derive(Clone, Copy, Default)]
struct Served {
    /// Tokens times ticks.
    area: f64,
    oldest: f64,
    youngest: f64,
}

/// Working space for one search.
pub struct Meter<'a> {
    problem: &'a SearchProblem,
    bounds: &'a LowerBounds,
    served: Vec<Served>,
    sums: Vec<PlaceLoad>,
}

impl LowerBounds {
    /// `None` if the deadline passes first, as it can in a huge net.
    pub fn new(problem: &SearchProblem, deadline: Deadline) -> Option<Self> {
        let model = &problem.model;
        let is_charged = loads::charged_places(problem);
        let finder = Loads::new(problem, &is_charged);
        let loads = finder.heaviest(deadline)?;
        let backward: Vec<PlaceIx> = problem.order.iter().rev().copied().collect();
        let made =
            |t: TransitionIx| model.step(t).effect.iter().filter(|effect| effect.1 > 0).map(|e| usize::from(e.0));
        let after = |t: TransitionIx, path: &[f64]| made(t).map(|place| path[place]).fold(0.0, f64::max);
        let drains: Vec<PlaceIx> = backward.iter().copied().filter(|&place| problem.must_drain(place)).collect();
        let path = settle(&drains, problem.places(), |place, path| {
            let emptiers = problem.takers[place].iter().filter(|&&t| change(model.step(t), place) < 0);
            let delay = |t| if is_charged[place] { problem.delay(t) as f64 } else { 0.0 };
            emptiers.map(|&t| delay(t) + after(t, path)).fold(f64::INFINITY, f64::min)
        });

        let keys = key_inputs(problem);
        let mut keyed = vec![Vec::new(); problem.places()];
        model.controllable.iter().for_each(|&t| keyed[keys[t]].push(t));
        let onward = |t: TransitionIx, values: &[f64]| made(t).map(|place| values[place]).fold(f64::INFINITY, f64::min);
        let nearest = |rule: &dyn Fn(TransitionIx, &[f64]) -> f64| {
            settle(&backward, problem.places(), |place, values| {
                keyed[place].iter().map(|&t| rule(t, values)).fold(f64::INFINITY, f64::min)
            })
        };
        let mut entries = vec![PlaceLoad::NONE; problem.places() * loads.len()];
        for (column, load) in loads.iter().enumerate() {
            (!deadline.passed()).then_some(())?;
            let is_on = |t: TransitionIx| load.costs[t] > 0.0;
            let heads = nearest(&|t, heads| if is_on(t) { 0.0 } else { problem.delay(t) as f64 + onward(t, heads) });
            let tails =
                nearest(&|t, tails| onward(t, tails).min(if is_on(t) { after(t, &path) } else { f64::INFINITY }));
            for (place, entry) in entries[column..].iter_mut().step_by(loads.len()).enumerate() {
                let (work, weight) = (load.work.by_place[place], load.weights[place]);
                *entry = PlaceLoad { work, weight, head: heads[place], tail: tails[place] };
            }
        }
        let delays: Vec<f64> = model.steps.iter().map(|step| step.delay.0 as f64 + 0.01).collect();
        Some(Self {
            loads: loads.len(),
            entries,
            constants: loads.iter().map(|load| load.work.constant).collect(),
            path,
            keys,
            hazard: finder.hazard(),
            distance: finder.prices(&delays),
            firings: finder.prices(&vec![1.0; model.steps.len()]).at_start(problem),
        })
    }

    /// The work of measuring one place.
    pub fn width(&self) -> usize {
        self.loads
    }
}

impl PlaceLoad {
    const NONE: Self = Self { work: 0.0, weight: 0.0, head: f64::INFINITY, tail: f64::INFINITY };
}

/// Any input would be sound. The one that carries the part tells most.
fn key_inputs(problem: &SearchProblem) -> Vec<PlaceIx> {
    let rank = |place: &PlaceIx| (!problem.must_drain(*place), problem.takers[*place].len());
    let steps = problem.model.steps.iter();
    steps.map(|step| step.inputs.iter().map(|input| input.0).min_by_key(rank).unwrap_or(PlaceIx(0))).collect()
}

impl<'a> Meter<'a> {
    pub fn new(problem: &'a SearchProblem, bounds: &'a LowerBounds) -> Self {
        Self { problem, bounds, served: vec![Served::default(); problem.places()], sums: Vec::new() }
    }

    pub fn outlook(&mut self, state: &SparseState) -> Outlook {
        let bounds = self.bounds;
        self.serve(state);
        self.sums.clear();
        self.sums.extend(bounds.constants.iter().map(|&work| PlaceLoad { work, ..PlaceLoad::NONE }));
        let (mut longest, mut paths, mut parts, mut distance) = (0.0, 0.0, 0.0, bounds.distance.constant);
        for &(place, tokens) in &state.marks {
            let (served, tokens) = (self.served[place], f64::from(tokens));
            let path = bounds.path[place];
            if path > 0.0 {
                let rest = larger(path - served.youngest - MARGIN * path.min(f64::MAX), 0.0);
                longest = larger(longest, rest);
                (paths, parts) = (paths + rest * rest, parts + 1.0);
            }
            distance += bounds.distance.by_place[place] * tokens;
            for (sum, entry) in self.sums.iter_mut().zip(&bounds.entries[usize::from(place) * bounds.loads..]) {
                sum.work += entry.work * tokens;
                sum.weight += entry.weight * served.area;
                sum.head = smaller(sum.head, entry.head - served.oldest);
                sum.tail = smaller(sum.tail, entry.tail);
            }
        }
        let mut loads = 0.0;
        for (sum, &constant) in self.sums.iter().zip(&bounds.constants) {
            if sum.work > MARGIN * constant {
                let rest = larger(sum.head, 0.0) + larger(sum.work - sum.weight, 0.0) + sum.tail;
                let terms = constant + sum.weight + rest + self.problem.longest_delay as f64;
                longest = larger(longest, rest - MARGIN * terms.min(f64::MAX));
                loads += rest * rest;
            }
        }
        if longest.is_infinite() || distance.is_infinite() {
            return Outlook { makespan: NEVER, guide: f64::INFINITY };
        }
        let spread = ((loads + paths) / larger(bounds.loads as f64 + parts, 1.0)).sqrt();
        Outlook {
            makespan: state.now.saturating_add(longest.ceil() as Ticks).min(NEVER - 1),
            guide: state.now as f64 + spread + 1e-3 * distance,
        }
    }

    /// A bound on the final hazard, for the state of the last `outlook`.
    pub fn hazard(&self, state: &SparseState) -> f64 {
        let Load { weights, work, .. } = &self.bounds.hazard;
        let (mut rest, mut credit) = (work.constant, 0.0);
        for &(place, tokens) in &state.marks {
            rest += work.by_place[place] * f64::from(tokens);
            credit += weights[place] * self.served[place].area;
        }
        state.hazard + larger(rest - credit - MARGIN * (work.constant + credit), 0.0)
    }

    /// Of the transitions that share a place, at most one fires on its running clocks, so the largest share counts.
    fn serve(&mut self, state: &SparseState) {
        state.marks.iter().for_each(|(place, _)| self.served[*place] = Served::default());
        for group in state.groups() {
            let (oldest, youngest) = (group[0], group[group.len() - 1]);
            let step = self.problem.model.step(oldest.transition);
            if oldest.left == step.delay.0 {
                continue;
            }
            let run = |left: Ticks| (step.delay.0 - left) as f64;
            let area: f64 = group.iter().map(|clock| f64::from(clock.count) * run(clock.left)).sum();
            for &(place, weight) in &step.inputs {
                let served = &mut self.served[place];
                served.area = larger(served.area, area * f64::from(weight));
                served.youngest = larger(served.youngest, run(youngest.left));
            }
            let key = &mut self.served[self.bounds.keys[oldest.transition]];
            key.oldest = larger(key.oldest, run(oldest.left));
        }
    }
}

// `f64::max` and `f64::min` spend most of their time on NaN, which never occurs here.
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
