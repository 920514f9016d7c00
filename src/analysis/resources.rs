//! Resources, found from structure alone: places whose tokens are borrowed and returned.

use std::cmp::Reverse;

use super::invariants::{self, Semiflows};
use crate::net::order::Ordered;
use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    /// Where its free units lie.
    pub place: PlaceIx,
    /// How many units there are, free or in use.
    pub units: u64,
    /// The semiflow: `place`, and the places whose tokens hold some of the resource, in order.
    pub flow: Vec<(PlaceIx, u64)>,
}

impl Resource {
    /// Whether the transition needs the resource while its clock runs.
    pub fn is_held_by(&self, model: &Model, transition: TransitionIx) -> bool {
        model.step(transition).inputs.iter().any(|&(place, _)| self.weight(place) > 0)
    }

    /// How many of `units` one clock of the transition needs.
    pub fn units_held_by(&self, model: &Model, transition: TransitionIx) -> u64 {
        let held = |&(place, tokens): &(PlaceIx, u32)| self.weight(place).saturating_mul(tokens.into());
        model.step(transition).inputs.iter().map(held).fold(0, u64::saturating_add).div_ceil(self.weight(self.place))
    }

    fn weight(&self, place: PlaceIx) -> u64 {
        self.flow.binary_search_by_key(&place, |member| member.0).map_or(0, |found| self.flow[found].1)
    }
}

/// In the order of their places. Only controllable transitions count, so a machine that can be lost is still one.
pub fn find(model: &Model) -> Vec<Resource> {
    among(model, flows(model, Deadline::NEVER))
}

/// Semiflows of the controllable transitions. A large project has one for each of its paths, which are too many to
/// list, so its pools are then traced one by one.
pub fn flows(model: &Model, deadline: Deadline) -> Vec<Vec<(PlaceIx, u64)>> {
    let Semiflows { mut flows, complete } = invariants::kept_by(model, &model.controllable, deadline);
    if !complete {
        flows.extend(invariants::traced(model));
        flows.order();
        flows.dedup();
    }
    flows
}

/// As `find`, for a caller that has the `flows`.
pub fn among(model: &Model, flows: Vec<Vec<(PlaceIx, u64)>>) -> Vec<Resource> {
    let mut takers = vec![Vec::new(); model.initial.len()];
    for &transition in &model.controllable {
        model.step(transition).inputs.iter().for_each(|&(place, _)| takers[place].push(transition));
    }
    let mut wanted = vec![0; model.initial.len()];
    model.target.iter().for_each(|&(place, tokens)| wanted[place] = tokens);
    let gains = |place: PlaceIx| wanted[place] > model.initial[place];

    let as_resource = |flow: Vec<(PlaceIx, u64)>| {
        let homes = flow.iter().filter(|&&(place, _)| model.initial[place] > 0 || gains(place));
        let &(place, weight) = homes.max_by_key(|(p, _)| (takers[*p].len(), model.initial[*p], Reverse(*p)))?;
        // A job's flow ends in a place that nothing empties, or that the target fills.
        let is_end = |member: PlaceIx| takers[member].is_empty() || (member != place && gains(member));
        let units = u64::try_from(invariants::tokens(&flow, &model.initial) / u128::from(weight)).ok()?;
        (units > 0 && !flow.iter().any(|&(member, _)| is_end(member))).then_some(Resource { place, units, flow })
    };
    let mut found: Vec<Resource> = flows.into_iter().filter_map(as_resource).collect();
    found.order_by_key(|resource| (resource.place, resource.flow.len()));
    found.dedup_by_key(|resource| resource.place);
    without_idle_places(model, &takers, found)
}

/// In a cyclic net a job's idle place is refilled too. It differs in that no job borrows it: it only meets resources.
fn without_idle_places(model: &Model, takers: &[Vec<TransitionIx>], mut found: Vec<Resource>) -> Vec<Resource> {
    let mut is_home = vec![false; takers.len()];
    found.iter().for_each(|resource| is_home[resource.place] = true);
    let partners =
        |place: usize| takers[place].iter().flat_map(|&t| &model.step(t).inputs).map(|arc| usize::from(arc.0));
    let borrowed: Vec<bool> = (0..takers.len()).map(|p| is_home[p] && partners(p).any(|q| !is_home[q])).collect();
    found.retain(|Resource { place, .. }| borrowed[*place] || !partners(usize::from(*place)).any(|q| borrowed[q]));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::Net;
    use crate::testing::{case, sketch};

    /// Each resource with its units and the timed transitions that hold it.
    fn rows(net: &Net) -> Vec<String> {
        let model = Model::compile(net).unwrap();
        let row = |resource: &Resource| {
            let holders = model.transitions().filter(|&t| model.step(t).delay.0 > 0 && resource.is_held_by(&model, t));
            let names: Vec<&str> = holders.map(|t| net.transitions[t].name()).collect();
            format!("{} {}: {}", resource.units, net.places[resource.place].id, names.join(" "))
        };
        find(&model).iter().map(row).collect()
    }

    #[test]
    fn machines_are_found_in_either_drawing() {
        assert_eq!(rows(&case("fast-or-safe").0), ["1 fast: run_fast", "1 slow: run_slow"]);
        assert_eq!(rows(&case("crossing-jobs").0), ["1 m1: a_op1 b_op2", "1 m2: a_op2 b_op1"]);
        assert_eq!(rows(&case("loop-on-two-tokens").0), ["2 pool: do_a do_b do_c"]);
    }

    #[test]
    fn a_machine_that_breaks_is_a_resource_and_a_refilled_source_is_not() {
        let net = "raw=2 m=1; load: raw m -> on; run@3: on -> done m; fail~0.1: on -> down; mend@2: down -> raw m";
        assert_eq!(rows(&sketch(net)), ["1 m: run mend"]);
        assert!(rows(&case("repair-by-us").0).is_empty());
    }

    #[test]
    fn the_idle_place_of_a_cycle_is_no_resource() {
        let net = "idle=3 m=1; enter: idle m -> a; first@1: a -> b m; again: b m -> c; last@2: c -> idle m";
        assert_eq!(rows(&sketch(net)), ["1 m: first last"]);
    }
}
