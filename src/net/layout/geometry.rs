//! The geometry of a whole drawing: where it is, moving it, forgetting it.

use rustc_hash::FxHashMap;

use super::room::{self, Footprint};
use crate::net::{Net, Node, Point, Rect};

/// A node's position, then its copies.
pub fn spots_of(net: &Net, node: Node) -> impl Iterator<Item = Point> {
    let copies: &[Point] = if let Node::Place(index) = node { &net.places[index].copies } else { &[] };
    net.position(node).into_iter().chain(copies.iter().copied())
}

pub fn boxes(net: &Net, node: Node) -> impl Iterator<Item = Rect> {
    let outline = Footprint::of(net, node).outline();
    spots_of(net, node).map(move |spot| room::shifted(outline, spot))
}

pub fn hull(boxes: impl Iterator<Item = Rect>) -> Option<Rect> {
    boxes.reduce(Rect::union)
}

pub fn transform(net: &mut Net, map: &dyn Fn(Point) -> Point) {
    let places = net.places.iter_mut().flat_map(|place| place.position.iter_mut().chain(&mut place.copies));
    let transitions = net.transitions.iter_mut().flat_map(|transition| &mut transition.position);
    let bends = net.arcs.iter_mut().flat_map(|arc| &mut arc.bends);
    let notes = net.annotations.iter_mut().map(|note| &mut note.position);
    for point in places.chain(transitions).chain(bends).chain(notes) {
        *point = map(*point);
    }
}

pub fn forget_geometry(net: &mut Net) {
    for place in &mut net.places {
        (place.position, place.label_offset, place.copies) = (None, None, Vec::new());
    }
    for transition in &mut net.transitions {
        (transition.position, transition.label_offset) = (None, None);
    }
    for arc in &mut net.arcs {
        (arc.bends, arc.copy) = (Vec::new(), 0);
    }
}

pub fn unplace(net: &mut Net, node: Node) {
    match node {
        Node::Place(index) => net.places[index].position = None,
        Node::Transition(index) => net.transitions[index].position = None,
    }
}

/// Each node whose middle lies on a node that is drawn before it, as that one and itself.
pub fn stacked_nodes(net: &Net) -> Vec<(Node, Node)> {
    const NEAR: f64 = 14.0;
    let (mut cells, mut stacked) = (FxHashMap::<(i64, i64), (Node, Point)>::default(), Vec::new());
    for (node, at) in net.nodes().flat_map(|node| spots_of(net, node).map(move |at| (node, at))) {
        let [x, y] = [at.x, at.y].map(|length| i64::from((length / NEAR).floor() as i32));
        let around = (0..9).filter_map(|cell| cells.get(&(x + cell % 3 - 1, y + cell / 3 - 1)));
        let under = around.copied().find(|&(other, there)| other != node && (there - at).length() < NEAR);
        stacked.extend(under.map(|(under, _)| (under, node)));
        cells.entry((x, y)).or_insert((node, at));
    }
    stacked
}
