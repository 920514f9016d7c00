//! Lays out some nodes as one block among those that stay.

use super::geometry::{boxes, forget_geometry, hull, spots_of, transform};
use super::graph::Graph;
use super::room::{self, Footprint, Room};
use super::{columns, grid, rows, spots};
use crate::net::order::Ordered;
use crate::net::{Net, Node, Point, Rect};

/// The top left corner of a fresh drawing.
const ORIGIN: Point = Point::new(40.0, 40.0);
/// Between a block that was laid out and the nodes that stayed.
const BLOCK_GAP: f64 = 40.0;

/// Places the nodes that have no position, and moves no other.
pub fn complete(net: &mut Net) {
    if net.nodes().all(|node| net.position(node).is_some()) {
        return;
    }
    place_beside_neighbours(net);
    let rest: Vec<Node> = net.nodes().filter(|&node| net.position(node).is_none()).collect();
    arrange(net, &rest);
}

/// Lays out these nodes as one block, where they were or else under the nodes that are in the way.
pub fn arrange(net: &mut Net, nodes: &[Node]) {
    let mut nodes = nodes.to_vec();
    nodes.order();
    nodes.dedup();
    let chosen = |node: Node| nodes.binary_search(&node).is_ok();
    let mut obstacles: Vec<Rect> =
        net.nodes().filter(|&node| !chosen(node)).flat_map(|node| boxes(net, node)).collect();
    let was = hull(nodes.iter().flat_map(|&node| boxes(net, node))).or(hull(obstacles.iter().copied()));
    obstacles.extend(net.annotations.iter().map(crate::net::Annotation::rect));

    let graph = Graph::of(net);
    let (mut within, mut across, mut kept_copies) = (Vec::new(), Vec::new(), Vec::new());
    for edge in &graph.edges {
        let (place, transition) = graph.ends(edge);
        match (chosen(place), chosen(transition)) {
            (true, true) => within.push(edge.arc),
            (false, false) => {}
            _ => across.push(edge),
        }
        // A copy that serves a step outside the block stays beside that step.
        let copy = net.arcs[edge.arc].copy.checked_sub(1).and_then(|copy| net.places[edge.place()].copies.get(copy));
        if let Some(&copy) = copy.filter(|_| chosen(place) && !chosen(transition)) {
            obstacles.push(room::shifted(Footprint::of(net, place).outline(), copy));
            kept_copies.push((edge.place(), copy));
        }
    }

    let mut block = extract(net, &nodes, &within);
    lay_out(&mut block);
    let Some(size) = hull(block.nodes().flat_map(|node| boxes(&block, node))) else { return };
    let shift = clear_shift(size, was.map_or(ORIGIN, |hull| hull.min), obstacles);
    transform(&mut block, &|point| point + shift);
    put_back(net, block, &nodes, &within);

    for (place, copy) in kept_copies {
        if !net.places[place].copies.contains(&copy) {
            net.places[place].copies.push(copy);
        }
    }
    for edge in across {
        let (place, transition) = graph.ends(edge);
        let end = net.position(transition).unwrap_or_default();
        let distances = spots_of(net, place).map(|spot| (spot - end).length()).enumerate();
        net.arcs[edge.arc].copy = distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0);
        net.arcs[edge.arc].bends.clear();
    }
}

/// Lays out a net that holds no geometry yet.
fn lay_out(net: &mut Net) {
    let whole = Graph::of(net);
    let (routes, aside) = whole.routes(net);
    let columns = columns::assign(net, &routes);
    let rows = rows::assign(net, &routes, &columns, &aside);
    let grid = grid::draw(net, &whole, &routes, &columns, &rows);
    spots::place(net, &whole, &routes, &grid);
}

/// The nodes and arcs as a net of their own, without geometry.
fn extract(net: &Net, nodes: &[Node], arcs: &[usize]) -> Net {
    let mut block = Net { time_unit: net.time_unit.clone(), target: net.target.clone(), ..Net::default() };
    for &node in nodes {
        match node {
            Node::Place(index) => block.places.push(net.places[index].clone()),
            Node::Transition(index) => block.transitions.push(net.transitions[index].clone()),
        }
    }
    block.arcs = arcs.iter().map(|&arc| net.arcs[arc].clone()).collect();
    forget_geometry(&mut block);
    block
}

/// The reverse of `extract`. Sorted nodes list the places first.
fn put_back(net: &mut Net, block: Net, nodes: &[Node], arcs: &[usize]) {
    let (mut places, mut transitions) = (block.places.into_iter(), block.transitions.into_iter());
    for &node in nodes {
        match node {
            Node::Place(index) => net.places[index] = places.next().unwrap_or_default(),
            Node::Transition(index) => transitions.next().into_iter().for_each(|new| net.transitions[index] = new),
        }
    }
    for (&index, arc) in arcs.iter().zip(block.arcs) {
        net.arcs[index] = arc;
    }
}

/// A lone new node among placed ones goes next to them.
fn place_beside_neighbours(net: &mut Net) {
    let graph = Graph::of(net);
    let mut room = Room::default();
    for node in net.nodes() {
        spots_of(net, node).for_each(|spot| room.occupy(&Footprint::of(net, node), spot));
    }
    for (vertex, &node) in graph.nodes.iter().enumerate() {
        if net.position(node).is_some() {
            continue;
        }
        let partner = |(edge, other): (usize, usize)| {
            Some(spots::Partner { at: net.position(graph.nodes[other])?, takes: graph.edges[edge].from == vertex })
        };
        let Some(partners) = graph.neighbours(vertex).map(partner).collect::<Option<Vec<_>>>() else { continue };
        let footprint = Footprint::of(net, node);
        if let Some(spot) = spots::search(&room, &footprint, &partners, grid::LANE) {
            room.occupy(&footprint, spot.at);
            net.set_position(node, spot.at);
        }
    }
}

/// The shift that takes `block` to `corner`, or as little further down as clears the obstacles.
fn clear_shift(block: Rect, corner: Point, mut obstacles: Vec<Rect>) -> Point {
    let wanted = corner - block.min;
    let mut shift = Point::new(grid::snap(wanted.x), grid::snap(wanted.y));
    obstacles.order_by(|a, b| a.min.y.total_cmp(&b.min.y));
    for obstacle in obstacles {
        if room::shifted(block, shift).overlaps(obstacle) {
            shift.y = grid::snap(obstacle.max.y + BLOCK_GAP - block.min.y);
        }
    }
    shift
}
