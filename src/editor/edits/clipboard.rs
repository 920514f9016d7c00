//! A part of a net as a net of its own, and back.

use rustc_hash::FxHashMap;

use super::nodes::{FreshIds, Names};
use super::{inner_arcs, shift, tidy};
use crate::editor::{Element, Selection, Spot};
use crate::net::layout::room::shifted;
use crate::net::{Arc, Net, Node, Place, Point, Rect};
use crate::picture::net::Scene;

/// The selected nodes and notes, with the arcs between them and their targets.
pub fn extract(scene: &Scene, selection: &Selection) -> Net {
    let (net, mut part) = (scene.net(), Net::default());
    let mut copy_numbers = FxHashMap::default();
    for spot in selection.spots() {
        match spot.node {
            Node::Transition(index) => part.transitions.push(net.transitions[index].clone()),
            Node::Place(index) => {
                let (place, at) = (&net.places[index], spot.centre(net));
                match part.places.last_mut().filter(|last| last.id == place.id) {
                    Some(last) => {
                        last.copies.push(at);
                        copy_numbers.insert(spot, last.copies.len());
                    }
                    None => part.places.push(Place { position: Some(at), copies: Vec::new(), ..place.clone() }),
                }
                part.target.extend(net.target.get(&place.id).map(|&tokens| (place.id.clone(), tokens)));
            }
        }
    }
    for index in inner_arcs(scene, selection) {
        let copy = scene.ends(index).and_then(|ends| copy_numbers.get(&ends.from.min(ends.to)).copied());
        part.arcs.push(Arc { copy: copy.unwrap_or(0), ..net.arcs[index].clone() });
    }
    part.annotations = selection.notes().into_iter().map(|index| net.annotations[index].clone()).collect();
    part
}

/// The first shift from `wish` downwards, in steps of the dot grid, at which the part covers no node or note.
pub fn free_shift(scene: &Scene, part: &Scene, wish: Point) -> Point {
    const STEP: f64 = 20.0;
    let mut by = tidy(wish * (1.0 / STEP)) * STEP;
    let Some(bounds) = part.bounds() else { return by };
    let placed = scene.elements().filter(|element| !matches!(element, Element::Arc(_)));
    let taken: Vec<Rect> = placed.filter_map(|element| scene.extent(element)).collect();
    loop {
        let room = shifted(bounds, by).grown(STEP / 2.0);
        let depths = taken.iter().filter(|taken| taken.overlaps(room)).map(|taken| taken.max.y - room.min.y);
        match depths.reduce(f64::max).map(|depth| by.y + (depth / STEP).ceil() * STEP) {
            Some(lower) if lower > by.y => by.y = lower,
            _ => return by,
        }
    }
}

/// Adds a valid part, moved `by`, under fresh ids and labels where its own are taken. Returns what was added.
pub fn paste(net: &mut Net, mut part: Net, by: Point) -> Selection {
    let (mut ids, mut renamed) = (FreshIds::of(net), FxHashMap::default());
    let places = part.places.iter_mut().map(|place| &mut place.id);
    for id in places.chain(part.transitions.iter_mut().map(|transition| &mut transition.id)) {
        let fresh = ids.take(id);
        renamed.insert(std::mem::replace(id, fresh.clone()), fresh);
    }
    // Nodes that share a label, as the steps of several jobs do, go on sharing it.
    let (mut names, mut relabelled) = (Names::of(net), FxHashMap::default());
    let labels = part.places.iter_mut().map(|place| &mut place.label);
    for label in labels.chain(part.transitions.iter_mut().map(|transition| &mut transition.label)).flatten() {
        *label = String::clone(relabelled.entry(label.clone()).or_insert_with(|| names.take(label)));
    }
    let fresh = |id: &String| renamed.get(id).unwrap_or(id).clone();
    let (places, transitions, arcs, notes) =
        (net.places.len(), net.transitions.len(), net.arcs.len(), net.annotations.len());
    net.places.extend(part.places);
    net.transitions.extend(part.transitions);
    net.arcs.extend(part.arcs.into_iter().map(|arc| Arc { from: fresh(&arc.from), to: fresh(&arc.to), ..arc }));
    net.annotations.extend(part.annotations);
    net.target.extend(part.target.iter().map(|(id, &tokens)| (fresh(id), tokens)));

    let nodes =
        (places..net.places.len()).map(Node::Place).chain((transitions..net.transitions.len()).map(Node::Transition));
    let spots = nodes.flat_map(|node| Spot::all_of(net, node)).map(Element::Spot);
    let added: Selection = spots.chain((notes..net.annotations.len()).map(Element::Note)).collect();
    shift(net, &added, &(arcs..net.arcs.len()).collect::<Vec<_>>(), by);
    added
}
