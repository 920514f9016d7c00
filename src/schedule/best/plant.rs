//! Recognises a plant from structure alone: parts that each move along a route of places, borrowing resources.
//!
//! Job shops in any drawing, flexible shops, shops without buffers and most manufacturing cells are plants. A plant
//! reserves its resources, which a net's clocks do not, so the net can follow any of its schedules at least as fast.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::problem::{Problem, Ticks};
use crate::analysis::invariants;
use crate::net::rules::Rule;
use crate::timed::{PlaceIx, TransitionIx};

/// No firing takes or gives more units than this.
const MOST_UNITS: i64 = 64;

/// One way on for a part.
#[derive(Clone, Debug)]
pub struct Move {
    pub transition: TransitionIx,
    pub delay: Ticks,
    /// `None` ends the route.
    pub to: Option<PlaceIx>,
    /// One entry per unit, needed from when the clock starts.
    pub takes: Vec<usize>,
    /// One entry per unit, free again after the firing.
    pub gives: Vec<usize>,
}

pub struct Plant {
    /// By resource, how many there are. A capacity, or a rule that limits a sum, counts as a resource.
    pub units: Vec<u32>,
    /// By place.
    pub moves: Vec<Vec<Move>>,
    /// By place, the resources that a part in it holds, and how many of each.
    pub holds: Vec<Vec<(usize, u32)>>,
    /// The places that hold parts at the start, and how many.
    pub parts: Vec<(PlaceIx, u32)>,
    /// By transition, whether it takes a resource.
    pub is_taking: Vec<bool>,
}

/// A weighted sum of tokens that may not exceed `units`.
struct Limit {
    terms: Vec<(PlaceIx, u32)>,
    units: u32,
}

impl Plant {
    pub fn recognise(problem: &Problem) -> Option<Self> {
        let model = &problem.model;
        let mut home = vec![None; problem.places()];
        let mut limits = Vec::new();
        for resource in problem.resources.iter().filter(|_| problem.terminates) {
            let unit = resource.flow.iter().find(|member| member.0 == resource.place)?.1;
            let term = |&(place, weight): &(PlaceIx, u64)| {
                Some((place, u32::try_from(weight / unit).ok().filter(|_| weight % unit == 0)?))
            };
            let terms = resource.flow.iter().filter(|member| member.0 != resource.place).map(term);
            home[resource.place.index()] = Some(limits.len());
            let units = invariants::tokens(&resource.flow, &model.initial) / u128::from(unit);
            limits.push(Limit { terms: terms.collect::<Option<_>>()?, units: u32::try_from(units).ok()? });
        }
        let is_station = |place: PlaceIx| home[place.index()].is_none() && !problem.takers[place.index()].is_empty();
        if !problem.terminates || !limits.iter().flat_map(|limit| &limit.terms).all(|term| is_station(term.0)) {
            return None;
        }
        let first_implicit = limits.len();
        let implicit = capacities(problem).into_iter().chain(model.rules.iter().flat_map(limits_of));
        limits.extend(implicit.filter(|limit| limit.terms.iter().all(|term| is_station(term.0))));
        let mut holds = vec![Vec::new(); problem.places()];
        for (resource, limit) in limits.iter().enumerate() {
            limit.terms.iter().for_each(|&(place, units)| holds[place.index()].push((resource, units)));
        }

        let (mut moves, mut is_taking) = (vec![Vec::new(); problem.places()], vec![false; model.steps.len()]);
        for &transition in &model.controllable {
            let step = model.step(transition);
            let stations =
                |arcs: &[(PlaceIx, u32)]| arcs.iter().copied().filter(|arc| is_station(arc.0)).collect::<Vec<_>>();
            let (from, to) = match (&stations(&step.inputs)[..], &stations(&step.outputs)[..]) {
                (&[(from, 1)], &[(to, 1)]) => (from, Some(to)),
                (&[(from, 1)], []) => (from, None),
                _ => return None,
            };
            if !problem.must_drain(from) {
                return None;
            }
            let mut growth: BTreeMap<usize, i64> = BTreeMap::new();
            for &(place, change) in &step.effect {
                for &(resource, units) in holds[place.index()].iter().filter(|held| held.0 >= first_implicit) {
                    *growth.entry(resource).or_default() += change * i64::from(units);
                }
            }
            let units = |arcs: &[(PlaceIx, u32)], sign: i64| {
                let drawn = arcs.iter().filter_map(|&(place, weight)| Some((home[place.index()]?, i64::from(weight))));
                let counts: Vec<(usize, i64)> =
                    drawn.chain(growth.iter().map(|(&r, &n)| (r, (n * sign).max(0)))).collect();
                let each = counts.iter().flat_map(|&(resource, count)| (0..count).map(move |_| resource));
                (counts.iter().map(|count| count.1).sum::<i64>() <= MOST_UNITS).then(|| each.collect::<Vec<usize>>())
            };
            let (takes, gives) = (units(&step.inputs, 1)?, units(&step.outputs, -1)?);
            is_taking[transition.index()] = !takes.is_empty();
            if !step.outputs.iter().any(|&(p, _)| problem.must_drain(p) && problem.takers[p.index()].is_empty()) {
                moves[from.index()].push(Move { transition, delay: step.delay.0, to, takes, gives });
            }
        }
        for place in problem.order.iter().rev() {
            let mut ways = std::mem::take(&mut moves[place.index()]);
            ways.retain(|way| way.to.is_none_or(|to| !moves[to.index()].is_empty()));
            moves[place.index()] = ways;
        }
        let parts = problem.start.marks.iter().copied().filter(|mark| is_station(mark.0)).collect();
        Some(Self { units: limits.iter().map(|limit| limit.units).collect(), moves, holds, parts, is_taking })
    }

    /// Whether a part can wait there without being in the way.
    pub fn is_buffer(&self, place: PlaceIx) -> bool {
        self.holds[place.index()].is_empty()
    }
}

/// The places that every filling transition is blocked from overfilling.
fn capacities(problem: &Problem) -> Vec<Limit> {
    let model = &problem.model;
    let own_blockers = model.controllable.iter().map(|&transition| model.step(transition)).flat_map(|step| {
        step.blockers.iter().map(|blocker| blocker.0).filter(|&place| step.outputs.iter().any(|arc| arc.0 == place))
    });
    let mut places: Vec<PlaceIx> = own_blockers.filter(|place| problem.most[place.index()] < u32::MAX).collect();
    places.sort_unstable();
    places.dedup();
    places.into_iter().map(|place| Limit { terms: vec![(place, 1)], units: problem.most[place.index()] }).collect()
}

/// The parts of a rule that read "a sum of whole positive multiples is at most so much".
fn limits_of(rule: &Rule) -> Vec<Limit> {
    const ONE: i64 = 1_000_000;
    match rule {
        Rule::All(rules) => rules.iter().flat_map(limits_of).collect(),
        Rule::Compare { terms, constant, accepted } if !accepted.contains(&Ordering::Greater) => {
            let term = |&(place, factor): &(usize, i64)| {
                Some((PlaceIx(place as u32), u32::try_from(factor / ONE).ok().filter(|&n| n > 0 && factor % ONE == 0)?))
            };
            let room = -constant - i128::from(!accepted.contains(&Ordering::Equal));
            let (terms, units) = (terms.iter().map(term).collect::<Option<_>>(), u32::try_from(room / i128::from(ONE)));
            terms.zip(units.ok()).map(|(terms, units)| Limit { terms, units }).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
