//! Finds spots for monitors around the drawing, where their arcs run through as little as they can.

use super::geometry::{boxes, hull, spots_of};
use super::room::{Footprint, Room, shifted};
use super::spots::clutter;
use crate::net::{Net, Node, Point, Rect};

const GRID: f64 = 20.0;
/// From the drawing to the centres of the nearest monitors, and from those to the next.
const GAP: f64 = 70.0;
const SPOTS_A_SIDE: u32 = 24;
const ARCS_WEIGHED: usize = 16;

/// Places each monitor that has no position, if the rest of the net is drawn.
pub fn place_monitors(net: &mut Net) {
    let is_new = |place: &usize| net.places[*place].monitor.is_some() && net.places[*place].position.is_none();
    let new: Vec<usize> = (0..net.places.len()).filter(is_new).collect();
    if new.is_empty() || net.nodes().filter(|&node| net.position(node).is_none()).count() > new.len() {
        return;
    }
    let mut room = Room::default();
    for node in net.nodes() {
        spots_of(net, node).for_each(|spot| room.occupy(&Footprint::of(net, node), spot));
    }
    let bends = net.arcs.iter().flat_map(|arc| &arc.bends).map(|&bend| Rect::between(bend, bend));
    let notes = net.annotations.iter().map(|note| note.rect());
    let Some(drawing) = hull(net.nodes().flat_map(|node| boxes(net, node)).chain(notes).chain(bends)) else { return };
    for place in new {
        let (footprint, partners) = (Footprint::of(net, Node::Place(place)), partners(net, place));
        let cost = |at: Point| partners.iter().map(|&end| (end - at).length() + clutter(&room, at, end)).sum::<f64>();
        let free = |&at: &Point| room.is_free(shifted(footprint.outline(), at).grown(GRID / 2.0));
        let best = |ring: u32| {
            let spots = around(drawing.grown(GAP * f64::from(ring))).filter(free).map(|at| (cost(at), at));
            spots.min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let Some((_, at)) = (1..).find_map(best) else { return };
        room.occupy(&footprint, at);
        partners.iter().for_each(|&end| room.draw(at, end));
        net.places[place].position = Some(at);
    }
}

/// Where its transitions are.
fn partners(net: &Net, place: usize) -> Vec<Point> {
    let id = &net.places[place].id;
    let ends =
        net.arcs.iter().filter_map(|arc| (arc.from == *id).then_some(&arc.to).or((arc.to == *id).then_some(&arc.from)));
    ends.take(ARCS_WEIGHED).filter_map(|end| net.position(net.find(end)?)).collect()
}

/// Grid points along the edges.
fn around(Rect { min, max }: Rect) -> impl Iterator<Item = Point> {
    let snap = |value: f64| (value / GRID).round() * GRID;
    (0..=SPOTS_A_SIDE).flat_map(move |step| {
        let at = min + (max - min) * (f64::from(step) / f64::from(SPOTS_A_SIDE));
        [(at.x, min.y), (at.x, max.y), (min.x, at.y), (max.x, at.y)].map(|(x, y)| Point::new(snap(x), snap(y)))
    })
}
