use rustc_hash::FxHashMap;

use super::signs::{RADIUS, extents};
use crate::analysis::space::{COLUMN_WIDTH, StateGraph};
use crate::net::metrics::{shorten, text_width};
use crate::net::{Net, Point, Rect, Transition};
use crate::picture::{Ink, Paint, Segment, Shape, Text};

/// With more edges than this, only those of the run are named; the others have tooltips.
pub const MOST_LABELS: usize = 150;
const LABEL_SIZE: f64 = 11.0;
/// From the centre of a state to where its arrows end.
const CLEARANCE: f64 = RADIUS + 4.0;

/// A cubic curve by its four points.
#[derive(Clone, Copy)]
struct Curve([Point; 4]);

impl Curve {
    /// `parallel` counts the earlier edges between the same two states.
    fn between(from: Point, to: Point, parallel: usize) -> Self {
        let along = to - from;
        if along.length() == 0.0 {
            let reach = 38.0 + 16.0 * parallel as f64;
            let points = [(-7.0, -RADIUS), (-0.6 * reach, -reach), (0.6 * reach, -reach), (8.0, -RADIUS - 1.0)];
            return Self(points.map(|(x, y)| from + Point::new(x, y)));
        }
        // Edges to the next column run straight. Others bow out, to pass the states that lie between.
        let bow = match (along.x > 0.0, parallel as f64) {
            (true, count) => 18.0 * (count / 2.0).ceil() * if parallel % 2 == 1 { 1.0 } else { -1.0 },
            (false, count) => -(18.0 + 0.14 * along.length()).min(110.0) - 16.0 * count,
        };
        let side = Point::new(along.y, -along.x) * (bow / along.length());
        let (first, second) = (from.towards(to, 0.3) + side, from.towards(to, 0.7) + side);
        let rim = |centre: Point, control: Point| centre.towards(control, CLEARANCE / (control - centre).length());
        Self([rim(from, first), first, second, rim(to, second)])
    }

    fn at(self, share: f64) -> Point {
        let [a, b, c, d] = self.0;
        let (ab, bc, cd) = (a.towards(b, share), b.towards(c, share), c.towards(d, share));
        ab.towards(bc, share).towards(bc.towards(cd, share), share)
    }
}

/// The edges of a graph as curves.
pub struct Arrows<'a> {
    net: &'a Net,
    graph: &'a StateGraph,
    curves: Vec<Curve>,
}

impl<'a> Arrows<'a> {
    pub fn new(net: &'a Net, graph: &'a StateGraph) -> Self {
        let mut between: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        let curves = graph.edges.iter().map(|edge| {
            let count = between.entry((edge.from, edge.to)).or_default();
            *count += 1;
            Curve::between(graph.states[edge.from].position, graph.states[edge.to].position, *count - 1)
        });
        Self { net, graph, curves: curves.collect() }
    }

    fn transition(&self, edge: usize) -> &Transition {
        &self.net.transitions[self.graph.edges[edge].transition]
    }

    pub fn bounds(&self) -> impl Iterator<Item = Rect> {
        self.curves.iter().flat_map(|curve| [0.25, 0.5, 0.75].map(|share| Rect::centred(curve.at(share), 90.0, 36.0)))
    }

    /// Red where it leads from a legal marking into F, and faint where it goes far back.
    pub fn plain(&self, edge: usize) -> Shape {
        let Curve([start, .., tip]) = self.curves[edge];
        if self.graph.edges[edge].removed {
            return self.inked(edge, Ink::Faint, 1.0);
        }
        let (crosses, far_back) = (self.graph.crosses(self.graph.edges[edge]), start.x - tip.x > 1.5 * COLUMN_WIDTH);
        let width = if far_back && self.graph.edges.len() > MOST_LABELS { 0.35 } else { 1.0 };
        if crosses { self.inked(edge, Ink::Forbidden, 1.4) } else { self.inked(edge, Ink::Line, width) }
    }

    pub fn inked(&self, edge: usize, ink: Ink, width: f64) -> Shape {
        let (Curve([start, first, second, tip]), transition) = (self.curves[edge], self.transition(edge));
        let (kind, tooltip) = match transition.controllable {
            true => ("controllable", transition.name().to_owned()),
            false => ("uncontrollable", format!("{} (uncontrollable)", transition.name())),
        };
        let head = 6.0 + 1.5 * width;
        let end = tip.towards(second, (0.7 * head / (second - tip).length().max(head)).min(1.0));
        let line = vec![Segment::Move(start), Segment::Curve(first, second, end)];
        let line = Shape::path(line, Paint::stroke(ink, width).dashed(!transition.controllable));
        let shapes = vec![line, Shape::arrowhead(self.curves[edge].at(0.85), tip, head, ink)];
        Shape::group(vec![("data-edge", kind.into())], Some(tooltip), shapes)
    }

    /// A broad stroke along the edges, which the page's style sheet makes translucent.
    pub fn band(&self, edges: &[usize], ink: Ink) -> Shape {
        let along =
            |Curve([start, first, second, tip]): Curve| [Segment::Move(start), Segment::Curve(first, second, tip)];
        let stroke =
            Shape::path(edges.iter().flat_map(|&edge| along(self.curves[edge])).collect(), Paint::stroke(ink, 11.0));
        Shape::group(vec![("class", "band".into())], None, vec![stroke])
    }

    /// Names each edge at the first spot along it that is free. An edge that has none keeps its name in its tooltip.
    pub fn labels(&self, edges: &[usize], ink: &dyn Fn(usize) -> Ink) -> Vec<Shape> {
        let mut taken: Vec<Rect> = self.graph.states.iter().flat_map(extents).collect();
        let label = |&edge: &usize| {
            let name = shorten(self.transition(edge).name(), LABEL_SIZE, COLUMN_WIDTH - 2.0 * CLEARANCE - 6.0);
            let (curve, width) = (self.curves[edge], text_width(&name, LABEL_SIZE));
            // Above a level edge; on a steep one, where a name beside it could belong to its neighbour.
            let lift = Point::new(0.0, if (curve.0[3].y - curve.0[0].y).abs() < 10.0 { -8.0 } else { 0.0 });
            let shares = [0.5, 0.62, 0.38, 0.72, 0.28, 0.8, 0.2];
            let spots = [lift, lift * -1.0].into_iter().flat_map(|lift| shares.map(|share| curve.at(share) + lift));
            let mut spots = spots.map(|centre| Rect::centred(centre, width, LABEL_SIZE + 2.0));
            let spot = spots.find(|spot| !taken.iter().any(|other| other.overlaps(*spot)))?;
            taken.push(spot);
            let paper = Shape::rect(Rect::centred(spot.centre(), width, LABEL_SIZE), 3.0, Paint::fill(Ink::Paper));
            Some([paper, Text::new(spot.centre(), name, LABEL_SIZE, ink(edge)).into()])
        };
        edges.iter().filter_map(label).flatten().collect()
    }
}
