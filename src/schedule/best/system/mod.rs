//! Recognises a resource allocation system (Ezpeleta, Colom and Martínez, 1995) from structure alone: parts that each
//! move along a route of places, borrowing resources.
//!
//! Shops with and without buffers and most manufacturing cells are such systems. A system reserves its resources,
//! which a net's clocks do not, so the net can follow any of its schedules at least as fast.

mod forks;
mod limits;

use super::problem::SearchProblem;
use super::turn::Ticks;
use crate::net::order::Ordered;
use crate::timed::{PlaceIx, TransitionIx};
use forks::ForksAndJoins;
use limits::Limit;

/// No firing takes or gives more units than this.
const MOST_UNITS: i64 = 64;

/// One way on for a part.
#[derive(Clone, Debug)]
pub struct RouteMove {
    pub transition: TransitionIx,
    pub delay: Ticks,
    /// `None` ends the route.
    pub to: Option<PlaceIx>,
    /// One entry per unit, needed from when the clock starts.
    pub takes: Vec<usize>,
    /// One entry per unit, free again after the firing.
    pub gives: Vec<usize>,
}

pub struct ResourceSystem {
    /// By resource, how many there are. A capacity, or a rule that limits a sum, counts as a resource.
    pub units: Vec<u32>,
    /// By place.
    pub moves: Vec<Vec<RouteMove>>,
    /// By place, the resources that a part in it holds, and how many of each.
    pub holds: Vec<Vec<(usize, u32)>>,
    /// Firings that release the parts.
    pub opening: Vec<TransitionIx>,
    /// Whether a fork comes before the system, or a join after it.
    pub has_forks_or_joins: bool,
    /// The places that hold parts after the opening, and how many.
    pub parts: Vec<(PlaceIx, u32)>,
    /// By transition, whether it takes a resource.
    pub is_taking: Vec<bool>,
}

impl ResourceSystem {
    pub fn recognise(problem: &SearchProblem) -> Option<Self> {
        let model = &problem.model;
        let mut home = vec![None; problem.places()];
        problem.resources.iter().enumerate().for_each(|(index, resource)| home[resource.place] = Some(index));
        let is_passed = |place: PlaceIx| home[place].is_none() && !problem.takers[place].is_empty();
        let drawn = problem.resources.iter().map(|resource| limits::of_resource(problem, resource));
        let mut limits: Vec<Limit> = drawn.collect::<Option<_>>().filter(|_| problem.terminates)?;
        if !limits.iter().flat_map(|limit| &limit.terms).all(|term| is_passed(term.0)) {
            return None;
        }
        let ForksAndJoins { is_outside, opening, marking } = ForksAndJoins::find(problem, &is_passed)?;
        let is_station = |place: PlaceIx| is_passed(place) && !is_outside[place];
        let first_implicit = limits.len();
        let implicit = limits::of_capacities(problem).into_iter().chain(model.rules.iter().flat_map(limits::of_rule));
        limits.extend(implicit.filter(|limit| limit.terms.iter().all(|term| is_station(term.0))));
        let mut holds = vec![Vec::new(); problem.places()];
        for (resource, limit) in limits.iter().enumerate() {
            limit.terms.iter().for_each(|&(place, units)| holds[place].push((resource, units)));
        }

        let (mut moves, mut is_taking) = (vec![Vec::new(); problem.places()], vec![false; model.steps.len()]);
        for &transition in &model.controllable {
            let step = model.step(transition);
            let stations =
                |arcs: &[(PlaceIx, u32)]| arcs.iter().copied().filter(|arc| is_station(arc.0)).collect::<Vec<_>>();
            let (from, to) = match (&stations(&step.inputs)[..], &stations(&step.outputs)[..]) {
                (&[(from, 1)], &[(to, 1)]) => (from, Some(to)),
                (&[(from, 1)], []) => (from, None),
                ([], _) => continue,
                _ => return None,
            };
            let ends_holding = step.outputs.iter().any(|(p, _)| is_outside[*p] && !holds[*p].is_empty());
            if ends_holding || !problem.must_drain(from) {
                return None;
            }
            let mut growth: Vec<(usize, i64)> = Vec::new();
            for &(place, change) in &step.effect {
                let held = holds[place].iter().filter(|held| held.0 >= first_implicit);
                growth.extend(held.map(|&(resource, units)| (resource, change * i64::from(units))));
            }
            growth.order();
            let growth =
                || growth.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum::<i64>()));
            let units = |arcs: &[(PlaceIx, u32)], sign: i64| {
                let drawn = arcs.iter().filter_map(|&(place, weight)| Some((home[place]?, i64::from(weight))));
                let counts: Vec<(usize, i64)> = drawn.chain(growth().map(|(r, n)| (r, (n * sign).max(0)))).collect();
                let each = counts.iter().flat_map(|&(resource, count)| (0..count).map(move |_| resource));
                (counts.iter().map(|count| count.1).sum::<i64>() <= MOST_UNITS).then(|| each.collect::<Vec<usize>>())
            };
            let (takes, gives) = (units(&step.inputs, 1)?, units(&step.outputs, -1)?);
            is_taking[transition] = !takes.is_empty();
            if !step.outputs.iter().any(|&(p, _)| problem.must_drain(p) && problem.takers[p].is_empty()) {
                moves[from].push(RouteMove { transition, delay: step.delay.0, to, takes, gives });
            }
        }
        for place in problem.order.iter().rev() {
            let mut ways = std::mem::take(&mut moves[*place]);
            ways.retain(|way| way.to.is_none_or(|to| !moves[to].is_empty()));
            moves[*place] = ways;
        }
        holds.iter_mut().zip(&is_outside).filter(|(_, is_outside)| **is_outside).for_each(|(held, _)| held.clear());
        let parts = (0..).map(PlaceIx).zip(marking).filter(|&(place, parts)| parts > 0 && is_station(place)).collect();
        let (units, has_forks_or_joins) =
            (limits.iter().map(|limit| limit.units).collect(), is_outside.contains(&true));
        Some(Self { units, moves, holds, opening, has_forks_or_joins, parts, is_taking })
    }

    /// Whether a part can wait there without being in the way.
    pub fn is_buffer(&self, place: PlaceIx) -> bool {
        self.holds[place].is_empty()
    }
}
