//! Orders of the places along the flow of the parts.

use crate::analysis::resources::Resource;
use crate::net::order::Ordered;
use crate::schedule::best::acyclic::sinks_first;
use crate::timed::{Model, PlaceIx};

/// Each place after all that feed it, also through a join. `None` unless every cycle runs through a resource.
pub fn precedence_order(model: &Model, resources: &[Resource]) -> Option<Vec<PlaceIx>> {
    let places = model.initial.len();
    let mut suppliers = vec![Vec::new(); places + model.steps.len()];
    for &transition in &model.controllable {
        let node = places + usize::from(transition);
        for &(place, change) in &model.step(transition).effect {
            if change > 0 { suppliers[usize::from(place)].push(node) } else { suppliers[node].push(place.into()) }
        }
    }
    resources.iter().for_each(|resource| suppliers[resource.place].clear());
    let order = Some(sinks_first(&suppliers)).filter(|order| order.len() == suppliers.len())?;
    Some(order.into_iter().filter(|&node| node < places).map(|place| PlaceIx(place as u32)).collect())
}

/// A place gets finitely many tokens if all that fill it fire finitely often, and then so do all that empty it.
pub fn feeding_order(model: &Model) -> (Vec<PlaceIx>, bool) {
    let places = model.initial.len();
    let (mut fillers, mut emptiers) = (vec![0_usize; places], vec![Vec::new(); places]);
    for &transition in &model.controllable {
        for &(place, change) in &model.step(transition).effect {
            if change > 0 { fillers[place] += 1 } else { emptiers[place].push(transition) }
        }
    }
    let mut order: Vec<PlaceIx> = (0..places as u32).map(PlaceIx).filter(|place| fillers[*place] == 0).collect();
    let mut is_listed: Vec<bool> = fillers.iter().map(|&fillers| fillers == 0).collect();
    let (mut is_finite, mut finite, mut is_acyclic) = (vec![false; model.steps.len()], 0, true);
    // Where a cycle stalls the order, it is entered at a place that is marked or already fed.
    let mut entries: Vec<PlaceIx> = (0..places as u32).map(PlaceIx).collect();
    entries.order_by_key(|place| model.initial[*place] > 0);
    for next in 0..places {
        while next == order.len()
            && let Some(entry) = entries.pop()
        {
            is_acyclic &= finite == model.controllable.len();
            order.extend((!std::mem::replace(&mut is_listed[entry], true)).then_some(entry));
        }
        for &transition in &emptiers[order[next]] {
            if std::mem::replace(&mut is_finite[transition], true) {
                continue;
            }
            finite += 1;
            for &(place, _) in model.step(transition).effect.iter().filter(|effect| effect.1 > 0) {
                fillers[place] -= 1;
                if fillers[place] > 0 {
                    entries.push(place);
                } else if !std::mem::replace(&mut is_listed[place], true) {
                    order.push(place);
                }
            }
        }
    }
    (order, is_acyclic && finite == model.controllable.len())
}
