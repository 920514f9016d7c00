//! The line that an arc follows, from the edge of one node to the edge of the other.

use super::element::Spot;
use crate::net::metrics::{PLACE_RADIUS, TRANSITION_HEIGHT, TRANSITION_WIDTH};
use crate::net::{Net, Point, Rect};
use crate::picture::Segment;

const GAP: f64 = 1.5;
const CORNER: f64 = 14.0;
pub const LANE_WIDTH: f64 = 6.0;

/// At least two points, joined by straight lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub points: Vec<Point>,
}

fn unit(vector: Point) -> Point {
    if vector.length() < 1e-9 { Point::new(1.0, 0.0) } else { vector * (1.0 / vector.length()) }
}

fn normal(vector: Point) -> Point {
    let Point { x, y } = unit(vector);
    Point::new(y, -x)
}

pub fn distance_to_leg(point: Point, from: Point, to: Point) -> f64 {
    let (way, offset) = (unit(to - from), point - from);
    (offset - way * (offset.x * way.x + offset.y * way.y).min((to - from).length()).max(0.0)).length()
}

/// Where a line from `inside` to `outside` leaves the node around `centre`.
pub fn edge_of(centre: Point, is_place: bool, inside: Point, outside: Point) -> Point {
    let (start, way) = (inside - centre, unit(outside - inside));
    let distance = if is_place {
        let along = start.x * way.x + start.y * way.y;
        (along * along + PLACE_RADIUS.powi(2) - start.length().powi(2)).max(0.0).sqrt() - along
    } else {
        let wall = |size: f64, start: f64, way: f64| (size / 2.0 - start * way.signum()) / way.abs().max(1e-9);
        wall(TRANSITION_WIDTH, start.x, way.x).min(wall(TRANSITION_HEIGHT, start.y, way.y))
    };
    inside + way * (distance + GAP)
}

impl Route {
    /// A lane other than 0 runs parallel to the plain line, on its left or its right.
    pub fn new(net: &Net, from: Spot, bends: &[Point], to: Spot, lane: f64) -> Self {
        let plain = [&[from.centre(net)], bends, &[to.centre(net)]].concat();
        let last = plain.len() - 1;
        let side = |index: usize| {
            let (before, after) = (index.max(1), (index + 1).min(last));
            unit(normal(plain[before] - plain[before - 1]) + normal(plain[after] - plain[after - 1]))
        };
        let mut points: Vec<Point> = (0..=last).map(|index| plain[index] + side(index) * (lane * LANE_WIDTH)).collect();
        (points[0], points[last]) = (
            edge_of(plain[0], from.is_place(), points[0], points[1]),
            edge_of(plain[last], to.is_place(), points[last], points[last - 1]),
        );
        Self { points }
    }

    pub fn legs(&self) -> impl Iterator<Item = (Point, Point)> {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn bounds(&self) -> Rect {
        self.legs().map(|(from, to)| Rect::between(from, to)).reduce(Rect::union).unwrap_or_default()
    }

    /// The point at this share of the length, and the unit vector to the left of the line there.
    pub fn at(&self, share: f64) -> (Point, Point) {
        let mut rest = share * self.legs().map(|(from, to)| (to - from).length()).sum::<f64>();
        let mut found = Default::default();
        for (from, to) in self.legs() {
            found = (from + unit(to - from) * rest, normal(to - from));
            rest -= (to - from).length();
            if rest <= 0.0 {
                break;
            }
        }
        found
    }

    /// The nearest leg, and its distance.
    pub fn nearest_leg(&self, point: Point) -> (usize, f64) {
        let distances = self.legs().map(|(from, to)| distance_to_leg(point, from, to));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
    }

    /// The end, and the point `length` before it.
    pub fn tip(&self, length: f64) -> (Point, Point) {
        let (from, tip) = self.legs().last().unwrap_or_default();
        (tip, tip - unit(tip - from) * length)
    }

    /// The line with rounded corners, stopping `short` before its end to leave room for a head.
    pub fn segments(&self, short: f64) -> Vec<Segment> {
        let mut segments = vec![Segment::Move(self.points[0])];
        for points in self.points.windows(3) {
            let corner = points[1];
            let near = |other: Point| corner + unit(other - corner) * CORNER.min((other - corner).length() / 2.0);
            let (enter, leave) = (near(points[0]), near(points[2]));
            segments.push(Segment::Line(enter));
            segments.push(Segment::Curve(enter.towards(corner, 0.67), leave.towards(corner, 0.67), leave));
        }
        segments.push(Segment::Line(self.tip(short).1));
        segments
    }
}
