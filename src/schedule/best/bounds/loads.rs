//! Loads: sets of weighted places that never hold more than 1 together, so that the clocks on them run in turn.

use super::prices::{Prices, Pricing, Ways};
use crate::analysis::invariants;
use crate::net::order::Ordered;
use crate::schedule::best::problem::SearchProblem;
use crate::timed::{Deadline, PlaceIx};

/// The most loads that each state is measured against.
const KEPT: usize = 32;
/// Places and transitions that may be visited to find them, and again to find the best mixture.
const EFFORT: usize = 400_000;
const MIXING_ROUNDS: usize = 300;

pub struct Load {
    /// By place; 0 where the time of a token cannot be charged to one clock.
    pub weights: Vec<f64>,
    /// By transition, the time for which one firing takes the whole load.
    pub costs: Vec<f64>,
    /// The time that the remaining firings take.
    pub work: Prices,
}

pub struct Loads<'a> {
    problem: &'a SearchProblem,
    is_charged: &'a [bool],
    sides: [Ways<'a>; 2],
}

/// By place, whether its tokens serve one transition's clocks at a time.
///
/// Clocks reserve no tokens: two timed transitions can both run on a token, and if the place holds enough for both,
/// neither loses its clock when the other fires. Such a place tells nothing about time.
pub fn charged_places(problem: &SearchProblem) -> Vec<bool> {
    let is_charged = |(takers, place): (&Vec<_>, u32)| {
        let timed = takers.iter().map(|&taker| problem.model.step(taker)).filter(|step| step.delay.0 > 0);
        let arcs = timed
            .flat_map(|step| step.inputs.binary_search_by_key(&place, |input| input.0.0).map(|at| step.inputs[at]));
        let mut weights: Vec<u64> = arcs.map(|input| input.1.into()).collect();
        weights.order();
        weights.len() < 2 || u64::from(problem.most[place as usize]) < weights[0] + weights[1]
    };
    problem.takers.iter().zip(0..).map(is_charged).collect()
}

impl<'a> Loads<'a> {
    pub fn new(problem: &'a SearchProblem, is_charged: &'a [bool]) -> Self {
        Self { problem, is_charged, sides: [Pricing::Draining, Pricing::Filling].map(|side| Ways::new(problem, side)) }
    }

    /// The heaviest loads of single resources and capacities, and a mixture of them if work can be shifted.
    pub fn heaviest(&self, deadline: Deadline) -> Option<Vec<Load>> {
        let (problem, model) = (self.problem, &self.problem.model);
        let size = problem.places() + model.steps.len();
        let of_resource = |flow: &[(PlaceIx, u64)]| {
            let total = invariants::tokens(flow, &model.initial).max(1) as f64;
            flow.iter().map(|&(place, weight)| (place, weight as f64 / total)).collect::<Vec<_>>()
        };
        let mut capped: Vec<PlaceIx> =
            model.controllable.iter().flat_map(|&t| &model.step(t).blockers).map(|blocker| blocker.0).collect();
        capped.order();
        capped.dedup();
        capped.retain(|place| problem.most[*place] < u32::MAX);
        let of_capacity = |place: PlaceIx| vec![(place, 1.0 / f64::from(problem.most[place].max(1)))];
        let sets = problem.resources.iter().map(|r| of_resource(&r.flow)).chain(capped.into_iter().map(of_capacity));
        let load = |weights| (!deadline.passed()).then(|| self.load(weights));
        let mut loads: Vec<Load> = sets.take((EFFORT / size).max(4)).map(load).collect::<Option<_>>()?;
        loads.retain(|load| load.costs.iter().any(|&cost| cost > 0.0));
        loads.order_by(|a, b| b.work.at_start(problem).total_cmp(&a.work.at_start(problem)));
        loads.truncate(KEPT);
        if loads.len() > 1 {
            let mixtures = self.sides.iter().filter(|ways| ways.has_choice());
            let mixtures =
                mixtures.map(|ways| self.mixture(ways, &loads, (EFFORT / size).min(MIXING_ROUNDS), deadline));
            let best = mixtures.max_by(|a, b| a.work.at_start(problem).total_cmp(&b.work.at_start(problem)));
            loads.extend(best);
        }
        Some(loads)
    }

    /// Weights that make the load a hazard: a threat that one token enables is enabled while that token is there.
    pub fn hazard(&self) -> Load {
        let (problem, model) = (self.problem, &self.problem.model);
        let threats = model.uncontrollable.iter().map(|&t| model.step(t)).filter(|step| step.blockers.is_empty());
        self.load(threats.filter_map(|step| match step.inputs[..] {
            [(place, 1)] => {
                let sharing = if step.per_token { 1 } else { problem.most[place].max(1) };
                Some((place, step.rate? * problem.tick.as_f64() / f64::from(sharing)))
            }
            _ => None,
        }))
    }

    /// The better of the two sides, judged at the start.
    pub fn prices(&self, costs: &[f64]) -> Prices {
        let [draining, filling] = self.sides.each_ref().map(|ways| ways.prices(costs));
        if filling.at_start(self.problem) > draining.at_start(self.problem) * (1.0 + 1e-9) { filling } else { draining }
    }

    fn load(&self, set: impl IntoIterator<Item = (PlaceIx, f64)>) -> Load {
        let mut weights = vec![0.0; self.problem.places()];
        for (place, weight) in set.into_iter().filter(|(place, _)| self.is_charged[*place]) {
            weights[place] += weight;
        }
        let mut costs = vec![0.0; self.problem.model.steps.len()];
        for &transition in &self.problem.model.controllable {
            let step = self.problem.model.step(transition);
            let held: f64 = step.inputs.iter().map(|&(place, tokens)| weights[place] * f64::from(tokens)).sum();
            costs[transition] = held * step.delay.0 as f64;
        }
        Load { work: self.prices(&costs), weights, costs }
    }

    /// A mean of loads is a load. Shares move toward the loads that the cheapest ways use most, which approaches the
    /// linear program's bound.
    fn mixture(&self, ways: &Ways, loads: &[Load], rounds: usize, deadline: Deadline) -> Load {
        let sparse = |load: &Load| load.costs.iter().copied().enumerate().filter(|cost| cost.1 > 0.0).collect();
        let parts: Vec<Vec<(usize, f64)>> = loads.iter().map(sparse).collect();
        let mut shares = vec![1.0 / loads.len() as f64; loads.len()];
        let mut best = (0.0, shares.clone());
        for round in (0..rounds).take_while(|_| !deadline.passed()) {
            let mut costs = vec![0.0; self.problem.model.steps.len()];
            for (part, share) in parts.iter().zip(&shares) {
                part.iter().for_each(|&(transition, cost)| costs[transition] += share * cost);
            }
            let work = ways.prices(&costs);
            if work.at_start(self.problem) > best.0 {
                best = (work.at_start(self.problem), shares.clone());
            }
            let counts = ways.firings(&costs, &work);
            let used: Vec<f64> =
                parts.iter().map(|part| part.iter().map(|&(t, cost)| counts[t] * cost).sum()).collect();
            let most = used.iter().copied().fold(0.0, f64::max);
            if !most.is_normal() {
                break;
            }
            let pace = 8.0 / (round + 10) as f64;
            shares.iter_mut().zip(used).for_each(|(share, used)| *share *= 1.0 + pace * used / most);
            let sum: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= sum);
        }
        let scaled = loads.iter().zip(best.1).flat_map(|(load, share)| {
            (0..).map(PlaceIx).zip(&load.weights).map(move |(place, weight)| (place, weight * share))
        });
        self.load(scaled)
    }
}
