//! Edits that change only where things are drawn.

use crate::editor::{Element, Selection, Spot};
use crate::net::order::Ordered;
use crate::net::{Net, Node, Point};
use crate::picture::net::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Horizontal,
    Vertical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Start,
    Middle,
    End,
}

impl Axis {
    pub fn of(self, point: Point) -> f64 {
        if self == Self::Horizontal { point.x } else { point.y }
    }

    pub fn with(self, point: Point, value: f64) -> Point {
        if self == Self::Horizontal { Point::new(value, point.y) } else { Point::new(point.x, value) }
    }
}

/// Whole pixels, so that the zoom at which a thing was placed leaves no trace in the file.
pub fn tidy(point: Point) -> Point {
    // Adding 0 turns -0 into 0.
    Point::new(point.x.round() + 0.0, point.y.round() + 0.0)
}

/// The first of `wish`, `wish + step`, … where a new node would cover no other.
pub fn free_spot(net: &Net, mut wish: Point, step: Point) -> Point {
    const CLEAR: f64 = 50.0;
    for _ in 0..100 {
        if Spot::all(net).all(|spot| (spot.centre(net) - wish).length() >= CLEAR) {
            break;
        }
        wish = wish + step;
    }
    wish
}

/// The point by which a node or a note is placed.
pub fn anchor(net: &Net, element: Element) -> Option<Point> {
    match element {
        Element::Arc(_) => None,
        Element::Note(index) => Some(net.annotations[index].position),
        Element::Spot(spot) => Some(spot.centre(net)),
    }
}

fn set_anchor(net: &mut Net, element: Element, at: Point) {
    match element {
        Element::Arc(_) => {}
        Element::Note(index) => net.annotations[index].position = tidy(at),
        Element::Spot(Spot { node: Node::Place(index), copy: copy @ 1.. }) => {
            net.places[index].copies[copy - 1] = tidy(at)
        }
        Element::Spot(spot) => net.set_position(spot.node, tidy(at)),
    }
}

pub fn set_label_offset(net: &mut Net, node: Node, offset: Option<Point>) {
    match node {
        Node::Place(index) => net.places[index].label_offset = offset.map(tidy),
        Node::Transition(index) => net.transitions[index].label_offset = offset.map(tidy),
    }
}

/// The arcs with both ends in the selection.
pub fn inner_arcs(scene: &Scene, selection: &Selection) -> Vec<usize> {
    let is_selected = |spot: Spot| selection.contains(Element::Spot(spot));
    let arcs = selection.spots().filter(|spot| !spot.is_place()).flat_map(|spot| scene.arcs_at(spot)).copied();
    arcs.filter(|&arc| scene.ends(arc).is_some_and(|ends| is_selected(ends.from) && is_selected(ends.to))).collect()
}

/// Moves the selected nodes and notes, and the bend points of `arcs`.
pub fn shift(net: &mut Net, selection: &Selection, arcs: &[usize], by: Point) {
    for element in selection.elements() {
        if let Some(at) = anchor(net, element) {
            set_anchor(net, element, at + by);
        }
    }
    for &arc in arcs {
        net.arcs[arc].bends.iter_mut().for_each(|bend| *bend = tidy(*bend + by));
    }
}

fn sorted_along(net: &Net, selection: &Selection, axis: Axis) -> Vec<(Element, Point)> {
    let mut anchors: Vec<_> =
        selection.elements().filter_map(|element| Some((element, anchor(net, element)?))).collect();
    anchors.order_by(|a, b| axis.of(a.1).total_cmp(&axis.of(b.1)));
    anchors
}

/// Gives all the same coordinate on `axis`. Nodes align by their centres, which keeps the arcs between them straight.
pub fn align(net: &mut Net, selection: &Selection, axis: Axis, side: Side) {
    let share = match side {
        Side::Start => 0.0,
        Side::Middle => 0.5,
        Side::End => 1.0,
    };
    spread(net, selection, axis, &|_| share);
}

/// Spaces the selection evenly between its first and its last member.
pub fn distribute(net: &mut Net, selection: &Selection, axis: Axis) {
    spread(net, selection, axis, &|rank| rank);
}

/// `share` maps a member's rank, from 0 to 1, to its place between the two outer members.
fn spread(net: &mut Net, selection: &Selection, axis: Axis, share: &dyn Fn(f64) -> f64) {
    let anchors = sorted_along(net, selection, axis);
    let [(_, first), .., (_, last)] = anchors[..] else { return };
    for (rank, &(element, at)) in anchors.iter().enumerate() {
        let goal = first.towards(last, share(rank as f64 / (anchors.len() - 1) as f64));
        set_anchor(net, element, axis.with(at, axis.of(goal)));
    }
}
