//! Leads arcs round the nodes that they do not touch. Only the picture bends: the document keeps the user's own bends.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::element::{Ends, Spot};
use super::route::{LANE_WIDTH, distance_to_leg};
use crate::net::layout::room::cuts;
use crate::net::metrics::PLACE_RADIUS;
use crate::net::{Net, Node, Point, Rect};

const CELL: f64 = 128.0;
/// An arc that comes nearer to a node seems to touch it.
const CLEARANCE: f64 = 5.0;
const WIDEST_LANE: f64 = 2.0 * LANE_WIDTH;
/// From the centre of a node to the corners of the arcs that go round it. Arcs of different transitions differ.
const RINGS: [f64; 3] = [39.0, 44.0, 49.0];
/// Bounds on the work in a tangle, whose remaining arcs stay straight. The budget counts the cells looked into.
const MOST_PER_CELL: usize = 24;
const MOST_TURNS: usize = 120;
const BUDGET: usize = 200_000;
const BUDGET_PER_FRAME: usize = 5000;

#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    /// Each node is listed in every cell that it comes near.
    cells: FxHashMap<(i32, i32), Vec<(Spot, Point)>>,
    work: usize,
}

/// A stretch of an arc between two points that the user set.
#[derive(Clone, Copy)]
struct Leg {
    ends: [Point; 2],
    clearance: f64,
}

struct Corner {
    at: Point,
    /// The length of the way here, and the corner before it.
    length: f64,
    before: usize,
    is_open: bool,
}

fn cell(length: f64) -> i32 {
    (length / CELL).floor() as i32
}

impl Obstacles {
    pub fn of(net: &Net) -> Self {
        let mut obstacles = Self::default();
        for spot in Spot::all(net) {
            let Rect { min, max } = spot.body(net).grown(CLEARANCE + WIDEST_LANE);
            for key in (cell(min.x)..=cell(max.x)).flat_map(|x| (cell(min.y)..=cell(max.y)).map(move |y| (x, y))) {
                let listed = obstacles.cells.entry(key).or_default();
                listed.extend((listed.len() < MOST_PER_CELL).then(|| (spot, spot.centre(net))));
            }
        }
        obstacles
    }

    pub fn allow_one_frame(&mut self) {
        self.work = BUDGET - BUDGET_PER_FRAME;
    }

    /// All the corners of the arc, if it needs more than its `bends`.
    pub fn detour(&mut self, net: &Net, Ends { from, to }: Ends, bends: &[Point], lane: f64) -> Option<Vec<Point>> {
        let (Node::Place(index) | Node::Transition(index)) = from.max(to).node;
        let aside = (lane.abs() * LANE_WIDTH).min(WIDEST_LANE);
        let (mut corners, mut start) = (Vec::new(), from.centre(net));
        for end in bends.iter().copied().chain([to.centre(net)]) {
            // Always from the place, so that the two arcs of a loop take the same way.
            let leg =
                Leg { ends: if from.is_place() { [start, end] } else { [end, start] }, clearance: CLEARANCE + aside };
            let mut way = self.search(net, leg, RINGS[index % RINGS.len()] + aside).unwrap_or_default();
            if !from.is_place() {
                way.reverse();
            }
            corners.append(&mut way);
            corners.push(end);
            start = end;
        }
        corners.pop();
        (corners.len() > bends.len()).then_some(corners)
    }

    /// A* over corners that are made only round the nodes found to be in the way. `None` leaves the leg straight.
    fn search(&mut self, net: &Net, leg @ Leg { ends: [start, goal], .. }: Leg, ring: f64) -> Option<Vec<Point>> {
        self.first_in_the_way(net, leg, start, goal)?;
        let mut corners = vec![Corner { at: start, length: 0.0, before: 0, is_open: true }];
        for _ in 0..MOST_TURNS {
            // Of two equal ways the upper, since labels are below.
            let cost = |corner: &Corner| corner.length + (goal - corner.at).length() + 1e-3 * corner.at.y;
            let open = corners.iter().enumerate().filter(|(_, corner)| corner.is_open);
            let index = open.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)))?.0;
            corners[index].is_open = false;
            let here = corners[index].at;
            let Some(blocker) = self.first_in_the_way(net, leg, here, goal) else {
                let back = std::iter::successors(Some(index), |&index| Some(corners[index].before));
                let mut way: Vec<Point> = back.take_while(|&index| index > 0).map(|index| corners[index].at).collect();
                way.reverse();
                return (self.work <= BUDGET).then_some(way);
            };
            let mut blockers = vec![blocker];
            for next in 0..4 {
                let Some(&centre) = blockers.get(next) else { break };
                for turn in (0..8).map(|eighth| f64::from(eighth) * TAU / 8.0) {
                    let at = centre + Point::new((ring * turn.cos()).round(), (ring * turn.sin()).round());
                    let other = self.add_corner(net, leg, &mut corners, index, at);
                    blockers.extend(other.filter(|other| !blockers.contains(other)));
                }
            }
        }
        None
    }

    /// Joins `at` to the earliest corner on the way to `from` that sees it. Else gives the node that hides it.
    fn add_corner(&mut self, net: &Net, leg: Leg, corners: &mut Vec<Corner>, from: usize, at: Point) -> Option<Point> {
        self.work += corners.len() / 16;
        if corners.iter().any(|corner| corner.at == at) {
            return None;
        }
        if let Some(blocker) = self.first_in_the_way(net, leg, corners[from].at, at) {
            return Some(blocker);
        }
        let mut before = from;
        while before > 0 && self.first_in_the_way(net, leg, corners[corners[before].before].at, at).is_none() {
            before = corners[before].before;
        }
        corners.push(Corner {
            at,
            length: corners[before].length + (at - corners[before].at).length(),
            before,
            is_open: true,
        });
        None
    }

    /// The centre of the first node on the line. Nodes at the ends of the `leg` do not count, nor those being dragged.
    fn first_in_the_way(&mut self, net: &Net, leg: Leg, from: Point, to: Point) -> Option<Point> {
        let blocks = |spot: Spot, centre: Point, from: Point, to: Point| {
            let (distance, body) = (distance_to_leg(centre, from, to), || spot.body(net).grown(leg.clearance));
            match spot.node {
                Node::Place(_) => distance < PLACE_RADIUS + leg.clearance,
                Node::Transition(_) if from == to => body().contains(from),
                Node::Transition(_) => distance < 3.0 * PLACE_RADIUS && cuts(from, to, body()),
            }
        };
        let is_in_the_way = |&&(spot, centre): &&(Spot, Point)| {
            blocks(spot, centre, from, to)
                && spot.centre(net) == centre
                && !leg.ends.iter().any(|&end| blocks(spot, centre, end, end))
        };
        let pieces = ((to - from).length() / CELL).ceil().max(1.0);
        for piece in (0..pieces as u32).map(f64::from) {
            if self.work > BUDGET {
                break;
            }
            let Rect { min, max } =
                Rect::between(from.towards(to, piece / pieces), from.towards(to, (piece + 1.0) / pieces));
            let keys = (cell(min.x)..=cell(max.x)).flat_map(|x| (cell(min.y)..=cell(max.y)).map(move |y| (x, y)));
            let near = keys.inspect(|_| self.work += 1).filter_map(|key| self.cells.get(&key)).flatten();
            let centres = near.filter(is_in_the_way).map(|&(_, centre)| centre);
            if let Some(centre) = centres.min_by(|&a, &b| (a - from).length().total_cmp(&(b - from).length())) {
                return Some(centre);
            }
        }
        None
    }
}
