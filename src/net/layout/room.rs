//! What a node covers, and which parts of the canvas are taken.

use rustc_hash::FxHashMap;

use crate::net::label::Label;
use crate::net::metrics::{PLACE_RADIUS, TRANSITION_HEIGHT, TRANSITION_WIDTH};
use crate::net::order::Ordered;
use crate::net::{Net, Node, Point, Rect};

const CELL: f64 = 160.0;
/// Bounds on the work in a hairball: a cell forgets further items, and only so much of an arc is followed.
const ITEMS_PER_CELL: usize = 40;
const LONGEST_ARC: f64 = 1000.0;

/// The boxes of a node around its centre.
pub struct Footprint {
    pub body: Rect,
    pub label: Rect,
}

impl Footprint {
    pub fn of(net: &Net, node: Node) -> Self {
        let (width, height) = match node {
            Node::Place(_) => (2.0 * PLACE_RADIUS, 2.0 * PLACE_RADIUS),
            Node::Transition(_) => (TRANSITION_WIDTH, TRANSITION_HEIGHT),
        };
        let body = Rect::centred(Point::default(), width, height);
        Self { body, label: Label::of(net, node).under(body) }
    }

    pub fn outline(&self) -> Rect {
        self.body.union(self.label)
    }
}

pub fn shifted(rect: Rect, by: Point) -> Rect {
    Rect { min: rect.min + by, max: rect.max + by }
}

#[derive(Clone, Copy)]
pub enum Item {
    Body(Rect),
    /// With the centre of its node.
    Label(Rect, Point),
    Arc(Point, Point),
}

impl Item {
    pub fn overlaps(self, rect: Rect) -> bool {
        match self {
            Self::Body(own) | Self::Label(own, _) => own.overlaps(rect),
            Self::Arc(from, to) => cuts(from, to, rect),
        }
    }
}

#[derive(Default)]
pub struct Room {
    items: Vec<Item>,
    cells: FxHashMap<(i32, i32), Vec<usize>>,
}

impl Room {
    pub fn occupy(&mut self, footprint: &Footprint, at: Point) {
        let (body, label) = (shifted(footprint.body, at), shifted(footprint.label, at));
        self.add(Item::Body(body), body);
        self.add(Item::Label(label, at), label);
    }

    /// Room that something other than a label takes.
    pub fn fill(&mut self, rect: Rect) {
        self.add(Item::Body(rect), rect);
    }

    pub fn draw(&mut self, from: Point, to: Point) {
        self.add(Item::Arc(from, to), reach(from, to));
    }

    fn add(&mut self, item: Item, bounds: Rect) {
        for cell in cells(bounds) {
            let listed = self.cells.entry(cell).or_default();
            if listed.len() < ITEMS_PER_CELL || !matches!(item, Item::Arc(..)) {
                listed.push(self.items.len());
            }
        }
        self.items.push(item);
    }

    /// Each item that may touch this box, once.
    pub fn near(&self, bounds: Rect) -> impl Iterator<Item = Item> {
        let listed = cells(bounds).filter_map(|cell| self.cells.get(&cell));
        let mut found: Vec<usize> = listed.flat_map(|items| items.iter().copied().take(2 * ITEMS_PER_CELL)).collect();
        found.order();
        found.dedup();
        found.into_iter().map(|index| self.items[index])
    }

    /// Whether no node or label reaches into this box.
    pub fn is_free(&self, rect: Rect) -> bool {
        let listed = cells(rect).filter_map(|cell| self.cells.get(&cell)).flatten();
        !listed.map(|&index| self.items[index]).any(|item| !matches!(item, Item::Arc(..)) && item.overlaps(rect))
    }
}

/// The box of as much of an arc as is followed.
pub fn reach(from: Point, to: Point) -> Rect {
    Rect::between(from, from.towards(to, (LONGEST_ARC / (to - from).length()).min(1.0)))
}

fn cells(bounds: Rect) -> impl Iterator<Item = (i32, i32)> {
    let cell = |length: f64| (length / CELL).floor() as i32;
    let rows = cell(bounds.min.y)..=cell(bounds.max.y);
    (cell(bounds.min.x)..=cell(bounds.max.x)).flat_map(move |x| rows.clone().map(move |y| (x, y)))
}

/// Positive on one side of the line, negative on the other.
fn side(from: Point, to: Point, point: Point) -> f64 {
    (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)
}

pub fn cuts(from: Point, to: Point, rect: Rect) -> bool {
    let corners = [rect.min, rect.max, Point::new(rect.min.x, rect.max.y), Point::new(rect.max.x, rect.min.y)];
    let sides = || corners.iter().map(|&corner| side(from, to, corner));
    Rect::between(from, to).overlaps(rect) && sides().any(|side| side > 0.0) && sides().any(|side| side < 0.0)
}

/// Arcs that only share an end do not cross.
pub fn cross(a: (Point, Point), b: (Point, Point)) -> bool {
    side(a.0, a.1, b.0) * side(a.0, a.1, b.1) < 0.0 && side(b.0, b.1, a.0) * side(b.0, b.1, a.1) < 0.0
}
