//! Whatever keeps parts from being in some places all at once: a drawn resource, a capacity, or a rule.

use std::cmp::Ordering;

use crate::analysis::invariants;
use crate::analysis::resources::Resource;
use crate::net::order::Ordered;
use crate::net::rules::Rule;
use crate::schedule::best::problem::SearchProblem;
use crate::timed::PlaceIx;

/// A weighted sum of tokens that may not exceed `units`.
pub struct Limit {
    pub terms: Vec<(PlaceIx, u32)>,
    pub units: u32,
}

/// `None` if a part would hold a fraction of a unit.
pub fn of_resource(problem: &SearchProblem, resource: &Resource) -> Option<Limit> {
    let unit = resource.flow.iter().find(|member| member.0 == resource.place)?.1;
    let term = |&(place, weight): &(PlaceIx, u64)| {
        Some((place, u32::try_from(weight / unit).ok().filter(|_| weight % unit == 0)?))
    };
    let terms = resource.flow.iter().filter(|member| member.0 != resource.place).map(term);
    let units = invariants::tokens(&resource.flow, &problem.model.initial) / u128::from(unit);
    Some(Limit { terms: terms.collect::<Option<_>>()?, units: u32::try_from(units).ok()? })
}

/// The places that every filling transition is blocked from overfilling.
pub fn of_capacities(problem: &SearchProblem) -> Vec<Limit> {
    let model = &problem.model;
    let own_blockers = model.controllable.iter().map(|&transition| model.step(transition)).flat_map(|step| {
        step.blockers.iter().map(|blocker| blocker.0).filter(|&place| step.outputs.iter().any(|arc| arc.0 == place))
    });
    let mut places: Vec<PlaceIx> = own_blockers.filter(|place| problem.most[*place] < u32::MAX).collect();
    places.order();
    places.dedup();
    places.into_iter().map(|place| Limit { terms: vec![(place, 1)], units: problem.most[place] }).collect()
}

/// The parts of a rule that read "a sum of whole positive multiples is at most so much".
pub fn of_rule(rule: &Rule) -> Vec<Limit> {
    const ONE: i64 = 1_000_000;
    match rule {
        Rule::All(rules) => rules.iter().flat_map(of_rule).collect(),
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
