//! The tokens that places hold at the target, also where the target does not name them.

use num_integer::gcd;

use crate::analysis::invariants;
use crate::timed::{Model, PlaceIx, TransitionIx};

pub type Flow = Vec<(PlaceIx, u64)>;

/// `None` if the target contradicts an invariant.
pub fn final_tokens(model: &Model, flows: &[Flow], marking: &[u32]) -> Option<Vec<Option<u32>>> {
    let mut last = vec![None; marking.len()];
    model.target.iter().for_each(|&(place, tokens)| last[place] = Some(tokens));
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for flow in flows {
            let known = |&(place, weight): &(PlaceIx, u64)| Some(u128::from(last[place]?) * u128::from(weight));
            let rest = invariants::tokens(flow, marking).checked_sub(flow.iter().filter_map(known).sum())?;
            let free: Flow = flow.iter().copied().filter(|(place, _)| last[*place].is_none()).collect();
            let factor = u128::from(free.iter().fold(0, |factor, member| gcd(factor, member.1)));
            if !rest.is_multiple_of(factor) {
                return None;
            }
            if let (Some(Ok(tokens)), true) =
                (rest.checked_div(factor).map(u32::try_from), rest == 0 || free.len() == 1)
            {
                free.iter().for_each(|(place, _)| last[*place] = Some(tokens));
                is_growing = true;
            }
        }
    }
    Some(last)
}

/// The places that end empty, since the fewest firings that the target needs take all that can ever come to them.
/// Any `order` is sound, and one along the flow of the parts finds the most.
pub fn emptied(model: &Model, marking: &[u32], order: &[PlaceIx]) -> Vec<PlaceIx> {
    let mut sides = vec![[Vec::new(), Vec::new()]; marking.len()];
    for &transition in &model.controllable {
        for &(place, change) in &model.step(transition).effect {
            sides[place][usize::from(change < 0)].push((transition, change.unsigned_abs()));
        }
    }
    let moved = |arcs: &[(TransitionIx, u64)], firings: &[u64]| {
        arcs.iter()
            .fold(0, |sum: u64, &(transition, tokens)| sum.saturating_add(firings[transition].saturating_mul(tokens)))
    };
    const ENDLESS: u64 = u64::MAX;
    let (mut fewest, mut most) = (vec![0; model.steps.len()], vec![ENDLESS; model.steps.len()]);
    let supply = |place: PlaceIx, most: &[u64]| moved(&sides[place][0], most).saturating_add(marking[place].into());
    for &place in order {
        let supply = supply(place, &most);
        for &(emptier, tokens) in sides[place][1].iter().filter(|_| supply < ENDLESS) {
            most[emptier] = most[emptier].min(supply / tokens);
        }
    }
    for &place in order.iter().rev() {
        if let [(filler, tokens)] = sides[place][0][..] {
            let needed = moved(&sides[place][1], &fewest).saturating_add(model.goal(place).unwrap_or(0).into());
            fewest[filler] = fewest[filler].max(needed.saturating_sub(marking[place].into()).div_ceil(tokens));
        }
    }
    let ends_empty = |&place: &PlaceIx| {
        let supply = supply(place, &most);
        supply < ENDLESS && supply == moved(&sides[place][1], &fewest)
    };
    order.iter().copied().filter(ends_empty).collect()
}
