//! Finds room for each resource beside the steps that use it: one spot if that reads well, or else one for each use.

use rustc_hash::FxHashMap;

use super::geometry::{boxes, hull};
use super::graph::Graph;
use super::grid::{Grid, snap};
use super::room::{self, Footprint, Item, Room};
use crate::net::order::Ordered;
use crate::net::{Net, Node, Point, Rect};

/// One spot serves at most this many steps, within a box of this size.
const MOST_STEPS: usize = 6;
const WIDEST_USE: Point = Point::new(680.0, 420.0);
/// How many nodes of a route are searched for the step that gives a resource back.
const LONGEST_HOLD: usize = 12;
/// Around a step with more arcs than this, copies find no room and explain nothing.
const BUSIEST_STEP: usize = 10;
/// Enough for the largest shop within the limits. A tangle that needs more keeps its remaining arcs straight.
const MOST_SEARCHES: usize = 30_000;
const STRIDE: f64 = 40.0;
const CLEARANCE: f64 = 6.0;
/// Costs, in pixels of arc length.
const THROUGH_NODE: f64 = 400.0;
const THROUGH_LABEL: f64 = 90.0;
const CROSSING: f64 = 55.0;
/// The picture moves a label out of the way of its own node's arcs, where it can.
const THROUGH_OWN_LABEL: f64 = 20.0;
/// With more clutter than this, several spots read better than one.
const TOLERATED: f64 = 220.0;

/// The other end of an arc.
pub struct Partner {
    pub at: Point,
    /// Whether the arc points at the partner.
    pub takes: bool,
}

pub struct Candidate {
    pub at: Point,
    clutter: f64,
}

/// The best free spot near the partners, on rows `lane` apart.
pub fn search(room: &Room, footprint: &Footprint, partners: &[Partner], lane: f64) -> Option<Candidate> {
    let partners = &partners[..partners.len().min(2 * MOST_STEPS)];
    let around = bounds(partners)?;
    // A source belongs to the left of its steps, a sink to the right, and a resource above.
    let lean = match partners.iter().filter(|partner| partner.takes).count() {
        0 => Point::new(around.width() / 2.0 + lane, 0.0),
        takers if takers == partners.len() => Point::new(-around.width() / 2.0 - lane, 0.0),
        _ => Point::new(0.0, -lane),
    };
    let ideal = around.centre() + lean;
    let mut candidates = Vec::new();
    for y in [around.min.y - lane, around.max.y - lane, around.min.y, around.max.y, around.max.y + lane] {
        for step in -5..=5 {
            let at = Point::new(snap(ideal.x) + f64::from(step) * STRIDE, y);
            let longest = partners.iter().map(|partner| (partner.at - at).length()).fold(0.0, f64::max);
            candidates.push((longest / 2.0 + (at - ideal).length() / 2.0, at));
        }
    }
    candidates.order_by(|a, b| a.0.total_cmp(&b.0));
    candidates.dedup();
    let (mut best, mut least) = (None, f64::INFINITY);
    for (distance, at) in candidates {
        let outline = room::shifted(footprint.outline(), at).grown(CLEARANCE);
        if distance < least && room.is_free(outline) {
            let covered = room.near(outline).filter(|item| item.overlaps(room::shifted(footprint.body, at))).count();
            let label = room::shifted(footprint.label, at).grown(CLEARANCE);
            let own = |to: Point| if room::cuts(at, to, label) { THROUGH_OWN_LABEL } else { 0.0 };
            let arcs: f64 = partners.iter().map(|partner| clutter(room, at, partner.at) + own(partner.at)).sum();
            let spot = Candidate { at, clutter: arcs + covered as f64 * THROUGH_NODE };
            if distance + spot.clutter < least {
                (least, best) = (distance + spot.clutter, Some(spot));
            }
        }
    }
    best
}

fn bounds(partners: &[Partner]) -> Option<Rect> {
    hull(partners.iter().map(|partner| Rect::between(partner.at, partner.at)))
}

/// The cost of what a straight arc runs through.
pub fn clutter(room: &Room, from: Point, to: Point) -> f64 {
    let cost = |item| match item {
        Item::Body(body) if !body.contains(from) && !body.contains(to) && room::cuts(from, to, body) => THROUGH_NODE,
        Item::Label(label, owner) if room::cuts(from, to, label) => {
            if owner == to {
                THROUGH_OWN_LABEL
            } else {
                THROUGH_LABEL
            }
        }
        Item::Arc(start, end) if room::cross((from, to), (start, end)) => CROSSING,
        _ => 0.0,
    };
    room.near(room::reach(from, to)).map(cost).sum()
}

struct Placer<'a> {
    net: &'a mut Net,
    whole: &'a Graph,
    room: Room,
    lane: f64,
    searches: usize,
}

/// Draws every arc that the grid left out, which gives each remaining place a position.
pub fn place(net: &mut Net, whole: &Graph, routes: &Graph, grid: &Grid) {
    let mut room = Room::default();
    for node in net.nodes() {
        net.position(node).into_iter().for_each(|at| room.occupy(&Footprint::of(net, node), at));
    }
    for edge in whole.edges.iter().filter(|edge| grid.drawn[edge.arc]) {
        let (from, to) = (net.position(whole.nodes[edge.from]), net.position(whole.nodes[edge.to]));
        let path: Vec<Point> = from.into_iter().chain(net.arcs[edge.arc].bends.iter().copied()).chain(to).collect();
        path.windows(2).for_each(|leg| room.draw(leg[0], leg[1]));
    }
    let mut placer = Placer { net, whole, room, lane: grid.lane, searches: 0 };
    for place in 0..placer.net.places.len() {
        let edges = whole.neighbours(place).map(|(edge, _)| edge).filter(|&edge| !grid.drawn[whole.edges[edge].arc]);
        placer.serve(place, routes, edges.collect());
    }
    shelve(net);
}

impl Placer<'_> {
    fn serve(&mut self, place: usize, routes: &Graph, mut edges: Vec<usize>) {
        if self.searches > MOST_SEARCHES {
            return;
        }
        let whole = self.whole;
        if let Some(at) = self.net.places[place].position {
            edges.retain(|&edge| !self.draw_if_clear(at, edge));
        }
        let footprint = Footprint::of(self.net, Node::Place(place));
        if edges.is_empty() || self.add_spot(place, &footprint, &edges, TOLERATED) {
            return;
        }
        edges.retain(|&edge| whole.degree(whole.edges[edge].transition()) <= BUSIEST_STEP);
        for mut holding in uses(whole, routes, &edges) {
            if !self.add_spot(place, &footprint, &holding, THROUGH_NODE) {
                holding.order_by_key(|&edge| whole.edges[edge].transition());
                for step in holding.chunk_by(|&a, &b| whole.edges[a].transition() == whole.edges[b].transition()) {
                    self.add_spot(place, &footprint, step, f64::INFINITY);
                }
            }
        }
    }

    fn partner(&self, edge: usize) -> Partner {
        let edge = self.whole.edges[edge];
        let at = self.net.position(self.whole.nodes[edge.transition()]).unwrap_or_default();
        Partner { at, takes: edge.to == edge.transition() }
    }

    fn draw_if_clear(&mut self, from: Point, edge: usize) -> bool {
        let to = self.partner(edge).at;
        let clear = (to - from).length() <= WIDEST_USE.x && clutter(&self.room, from, to) < THROUGH_NODE;
        if clear {
            self.room.draw(from, to);
        }
        clear
    }

    /// Gives these arcs a spot of their own, if there is one with less clutter than `limit`.
    fn add_spot(&mut self, place: usize, footprint: &Footprint, edges: &[usize], limit: f64) -> bool {
        let partners: Vec<Partner> = edges.iter().map(|&edge| self.partner(edge)).collect();
        let compact = |around: Rect| around.width() <= WIDEST_USE.x && around.height() <= WIDEST_USE.y;
        if partners.len() > 2 * MOST_STEPS || !bounds(&partners).is_some_and(compact) {
            return false;
        }
        self.searches += 1;
        let Some(spot) = search(&self.room, footprint, &partners, self.lane).filter(|spot| spot.clutter < limit) else {
            return false;
        };
        let drawn = &mut self.net.places[place];
        match drawn.position {
            None => drawn.position = Some(spot.at),
            Some(_) => drawn.copies.push(spot.at),
        }
        edges.iter().for_each(|&edge| self.net.arcs[self.whole.edges[edge].arc].copy = drawn.copies.len());
        self.room.occupy(footprint, spot.at);
        partners.iter().for_each(|partner| self.room.draw(spot.at, partner.at));
        true
    }
}

/// Groups the arcs of one place: a step that takes it goes with the next steps on its route that give it back.
fn uses(whole: &Graph, routes: &Graph, edges: &[usize]) -> Vec<Vec<usize>> {
    let step = |index: usize| whole.edges[edges[index]].transition();
    let gives = |index: &usize| whole.edges[edges[*index]].from == step(*index);
    let givers: FxHashMap<usize, usize> = (0..edges.len()).filter(gives).map(|index| (step(index), index)).collect();
    let mut groups = petgraph::unionfind::UnionFind::<usize>::new(edges.len());
    for taker in (0..edges.len()).filter(|index| !gives(index)) {
        let mut route = vec![step(taker)];
        for next in 0..LONGEST_HOLD {
            let Some(&vertex) = route.get(next) else { break };
            match givers.get(&vertex) {
                Some(&giver) => _ = groups.union(taker, giver),
                None => route.extend(routes.successors(vertex).take(LONGEST_HOLD)),
            }
        }
    }
    let mut members = vec![Vec::new(); edges.len()];
    for (group, &edge) in groups.into_labeling().into_iter().zip(edges) {
        members[group].push(edge);
    }
    members.retain(|group| !group.is_empty());
    members
}

/// Places that found no room go in rows under the drawing.
fn shelve(net: &mut Net) {
    let homeless: Vec<Node> = net.nodes().filter(|&node| net.position(node).is_none()).collect();
    let Some(size) = hull(homeless.iter().map(|&node| Footprint::of(net, node).outline())) else { return };
    let drawing = hull(net.nodes().flat_map(|node| boxes(net, node))).unwrap_or_default();
    let pitch = Point::new(snap(size.width() + STRIDE), snap(size.height() + STRIDE));
    let per_row = ((drawing.width() / pitch.x) as usize).max(homeless.len().isqrt());
    for (index, &node) in homeless.iter().enumerate() {
        let shift = Point::new((index % per_row) as f64 * pitch.x, (index / per_row + 1) as f64 * pitch.y);
        net.set_position(node, Point::new(snap(drawing.min.x), snap(drawing.max.y)) + shift);
    }
}
