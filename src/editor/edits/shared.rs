//! Places that many steps share: merging several into one, and drawing one in several spots.

use rustc_hash::FxHashMap;

use super::nodes::redirect;
use super::{free_spot, tidy};
use crate::editor::Spot;
use crate::net::{Arc, Net, Node, Point};

const NEAR: f64 = 220.0;

/// Merges the places into the first, and returns it. The places stand for one thing, such as a machine that was
/// pasted with each job, so tokens, target and parallel arcs take the largest value rather than the sum.
pub fn merge_places(net: &mut Net, places: &[usize]) -> Option<Node> {
    let kept = *places.first()?;
    let id = net.places[kept].id.clone();
    let mut gone = Vec::new();
    for &index in &places[1..] {
        gather_copies(net, index);
        let other = net.places[index].clone();
        let place = &mut net.places[kept];
        place.tokens = place.tokens.max(other.tokens);
        place.capacity = place.capacity.max(other.capacity).map(|capacity| capacity.max(place.tokens));
        place.due = place.due.into_iter().chain(other.due).min();
        if let Some(tokens) = net.target.remove(&other.id) {
            let target = net.target.entry(id.clone()).or_default();
            *target = tokens.max(*target);
        }
        arcs_of(&mut net.arcs, &other.id).for_each(|arc| arc.bends.clear());
        redirect(net, Node::Place(kept), &other.id, &id);
        gone.push(other.id);
    }
    net.places.retain(|place| !gone.contains(&place.id));
    let mut first = FxHashMap::default();
    for arc in std::mem::take(&mut net.arcs) {
        let index = *first.entry((arc.from.clone(), arc.to.clone(), arc.kind)).or_insert(net.arcs.len());
        match net.arcs.get_mut(index) {
            Some(twin) => twin.weight = twin.weight.max(arc.weight),
            None => net.arcs.push(arc),
        }
    }
    net.find(&id)
}

/// Draws the place in one more spot, with no arcs yet.
pub fn add_copy(net: &mut Net, place: usize, at: Point) -> Spot {
    net.places[place].copies.push(tidy(at));
    Spot { node: Node::Place(place), copy: net.places[place].copies.len() }
}

/// The arcs to transitions that are far from their spot of the place, each with the transition's position.
pub fn long_arcs(net: &Net, place: usize) -> Vec<(usize, Point)> {
    let (nodes, id) = (net.index(), &net.places[place].id);
    let if_long = |(index, arc): (usize, &Arc)| {
        let (_, other) = [(&arc.from, &arc.to), (&arc.to, &arc.from)].into_iter().find(|(end, _)| *end == id)?;
        let (at, spot) =
            (net.position(*nodes.get(other.as_str())?)?, Spot { node: Node::Place(place), copy: arc.copy });
        ((spot.centre(net) - at).length() > NEAR).then_some((index, at))
    };
    net.arcs.iter().enumerate().filter_map(if_long).collect()
}

/// Gives each transition that is far from the place a copy of it close by.
pub fn copy_for_each_neighbour(net: &mut Net, place: usize) {
    for (arc, at) in long_arcs(net, place) {
        let near = Spot::all_of(net, Node::Place(place)).find(|spot| (spot.centre(net) - at).length() <= NEAR);
        let wish = at + Point::new(60.0, -100.0);
        let spot = near.unwrap_or_else(|| add_copy(net, place, free_spot(net, wish, Point::new(0.0, -20.0))));
        net.arcs[arc].copy = spot.copy;
        net.arcs[arc].bends.clear();
    }
}

/// Draws the place in one spot again.
pub fn gather_copies(net: &mut Net, place: usize) {
    for copy in (1..=net.places[place].copies.len()).rev() {
        remove_spot(net, place, copy);
    }
}

/// Removes one of several spots of a place. Its arcs go to the first spot that is left.
pub(super) fn remove_spot(net: &mut Net, place: usize, copy: usize) {
    let place = &mut net.places[place];
    let removed = place.copies.remove(copy.saturating_sub(1));
    if copy == 0 {
        place.position = Some(removed);
    }
    for arc in arcs_of(&mut net.arcs, &place.id) {
        if arc.copy == copy {
            arc.copy = 0;
            arc.bends.clear();
        } else if arc.copy > copy {
            arc.copy -= 1;
        }
    }
}

fn arcs_of<'a>(arcs: &'a mut [Arc], id: &'a str) -> impl Iterator<Item = &'a mut Arc> {
    arcs.iter_mut().filter(move |arc| arc.from == id || arc.to == id)
}
