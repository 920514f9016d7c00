//! Keeps the shape of a drawing from another tool, whose nodes were smaller than ours or had no real positions.

use rustc_hash::FxHashSet;

use super::blocks::complete;
use super::geometry::{forget_geometry, transform, unplace};
use super::graph::Graph;
use super::room::{self, Footprint, Room};
use crate::net::order::Ordered;
use crate::net::{Net, Node, Point, Rect};

/// A drawing whose typical arc is shorter than this uses another unit of length.
const SHORTEST_TYPICAL_ARC: f64 = 50.0;
const FACTORS: [f64; 7] = [1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0];
/// One node in this many may be in another's way, before the whole drawing is spread.
const CROWDED_ONE_IN: usize = 12;

/// Spreads a cramped drawing, and lays out nodes that lie on others or have no position.
/// True if a node that had a position was moved.
pub fn make_room(net: &mut Net) -> bool {
    let before: Vec<(Node, Point)> = net.nodes().filter_map(|node| Some((node, net.position(node)?))).collect();
    let distinct: FxHashSet<_> = before.iter().map(|(_, at)| (at.x.to_bits(), at.y.to_bits())).collect();
    if distinct.len() * 2 <= before.len() {
        forget_geometry(net);
    } else {
        let footprints: Vec<Footprint> = before.iter().map(|&(node, _)| Footprint::of(net, node)).collect();
        let unit = typical_arc(net).map_or(1.0, |length| (SHORTEST_TYPICAL_ARC / length).clamp(1.0, 1000.0));
        let crowded = |factor: f64, part: fn(&Footprint) -> Vec<Rect>| {
            let (mut room, mut crowded) = (Room::default(), Vec::new());
            for (&(node, at), footprint) in before.iter().zip(&footprints) {
                if part(footprint).into_iter().all(|rect| room.is_free(room::shifted(rect, at * factor))) {
                    room.occupy(footprint, at * factor);
                } else {
                    crowded.push(node);
                }
            }
            crowded
        };
        let excess = |factor: &f64| {
            let count = crowded(*factor, |footprint| vec![footprint.body, footprint.label]).len();
            count.saturating_sub(before.len() / CROWDED_ONE_IN)
        };
        let factor = FACTORS.iter().map(|factor| factor * unit).min_by_key(excess).unwrap_or(unit);
        // Only a node whose middle is covered is moved on its own: the author may have meant the rest.
        for node in crowded(factor, |footprint| vec![footprint.body.grown(-12.0)]) {
            unplace(net, node);
        }
        if factor > 1.0 {
            transform(net, &|point| Point::new((point.x * factor).round(), (point.y * factor).round()));
        }
    }
    complete(net);
    before.iter().any(|&(node, at)| net.position(node) != Some(at))
}

/// The median length of the arcs between distinct positions.
fn typical_arc(net: &Net) -> Option<f64> {
    let graph = Graph::of(net);
    let at = |vertex: usize| net.position(graph.nodes[vertex]);
    let lengths = graph.edges.iter().filter_map(|edge| Some((at(edge.from)? - at(edge.to)?).length()));
    let mut lengths: Vec<f64> = lengths.filter(|&length| length > 0.0).collect();
    lengths.order_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied()
}
