//! Finds room for the words of a net: labels, badges and weights each take the first free spot of a few.

use rustc_hash::FxHashMap;

use super::badge::Badges;
use super::element::Spot;
use super::route::Route;
use crate::net::label::{GAP, Label};
use crate::net::layout::room::{Item, Room, shifted};
use crate::net::metrics::{LABEL_SIZE, LINE_HEIGHT, PLACE_RADIUS, bold_width};
use crate::net::{Net, Node, Point, Rect};

/// Along an arc. The first is before the middle, so that the weights of opposite arcs do not meet.
const WEIGHT_SHARES: [f64; 6] = [0.4, 0.55, 0.28, 0.68, 0.15, 0.8];
/// A word stays readable over a line, thanks to its halo, but not over a node or another word.
const COVERING: usize = 100;
/// Two labels that are nearer side by side read as one.
const WORD_GAP: f64 = 7.0;

#[derive(Clone, Debug, Default)]
pub struct Lettering {
    /// The offsets of the labels that step out of the way.
    pub labels: FxHashMap<Spot, Point>,
    /// Each with its box, from the centre of the place.
    pub badges: FxHashMap<Spot, (Badges, Rect)>,
    weights: FxHashMap<usize, f64>,
}

/// Measuring every label of such a net would hold the page, so most stay under their nodes.
pub fn is_vast(net: &Net) -> bool {
    net.places.len() + net.transitions.len() > 4000
}

/// Under the node.
pub fn usual_box(net: &Net, spot: Spot) -> Rect {
    Label::of(net, spot.node).under(spot.body(net))
}

pub fn weight_box(weight: u32, centre: Point) -> Rect {
    Rect::centred(centre, bold_width(&weight.to_string(), LABEL_SIZE) + 2.0, LINE_HEIGHT)
}

impl Lettering {
    pub fn place(net: &Net, routes: &[Option<Route>]) -> Self {
        let (mut lettering, mut room, mut open) = (Self::default(), Room::default(), Vec::new());
        net.annotations.iter().for_each(|note| room.fill(note.rect()));
        for spot in Spot::all(net).filter(|_| !is_vast(net)) {
            room.fill(spot.body(net));
            match spot.moved_label(net) {
                Some(offset) => room.fill(shifted(usual_box(net, spot), offset)),
                None => open.push((spot, usual_box(net, spot))),
            }
        }
        routes.iter().flatten().flat_map(Route::legs).for_each(|(from, to)| room.draw(from, to));
        // First those that can stay, so that no other takes their spot.
        open.retain(|&(_, label)| {
            let must_move = clutter(&room, label, WORD_GAP) > 0;
            if !must_move {
                room.fill(label);
            }
            must_move
        });
        for (spot, label) in open {
            let offsets = label_offsets(spot.body(net), label);
            let chosen = take_best(&mut room, &offsets.map(|offset| shifted(label, offset)), WORD_GAP);
            lettering.labels.insert(spot, offsets[chosen]);
        }
        for (place, badges) in Badges::all(net) {
            let (spot, boxes) = (Spot::from(Node::Place(place)), badge_boxes(badges.size()));
            let chosen = take_best(&mut room, &boxes.map(|rect| shifted(rect, spot.centre(net))), 1.0);
            lettering.badges.insert(spot, (badges, boxes[chosen]));
        }
        for (index, (arc, route)) in net.arcs.iter().zip(routes).enumerate() {
            if let Some(route) = route.as_ref().filter(|_| arc.weight > 1) {
                let boxes = WEIGHT_SHARES.map(|share| weight_box(arc.weight, route.at(share).0));
                lettering.weights.insert(index, WEIGHT_SHARES[take_best(&mut room, &boxes, 1.0)]);
            }
        }
        lettering
    }

    /// For a vast net: a label goes above a place whose arcs all run straight down, as those of a machine do.
    pub fn lift(&mut self, net: &Net, spot: Spot, mut neighbours: impl Iterator<Item = Spot>) {
        let is_below = |other: Spot| {
            let way = other.centre(net) - spot.centre(net);
            way.y > 3.0 * way.x.abs()
        };
        if spot.is_place() && spot.moved_label(net).is_none() && neighbours.all(is_below) {
            self.labels.insert(spot, label_offsets(spot.body(net), usual_box(net, spot))[1]);
        }
    }

    pub fn share_of_weight(&self, arc: usize) -> f64 {
        self.weights.get(&arc).copied().unwrap_or(WEIGHT_SHARES[0])
    }
}

/// Words and nodes count from `gap` to its sides.
fn clutter(room: &Room, rect: Rect, gap: f64) -> usize {
    let (close, wide) = (rect.grown(1.0), Rect::centred(rect.centre(), rect.width() + 2.0 * gap, rect.height() + 2.0));
    let cost = |item: Item| match item {
        Item::Arc(..) => usize::from(item.overlaps(close)),
        _ if item.overlaps(close) => COVERING,
        _ => usize::from(item.overlaps(wide)),
    };
    room.near(wide).map(cost).sum()
}

/// Fills the first of the least cluttered boxes, and says which it is.
fn take_best(room: &mut Room, boxes: &[Rect], gap: f64) -> usize {
    let mut best = (usize::MAX, 0);
    for (index, &rect) in boxes.iter().enumerate() {
        if best.0 > 0 {
            best = best.min((clutter(room, rect, gap), index));
        }
    }
    room.fill(boxes[best.1]);
    best.1
}

/// Under the node, above, to the right, to the left, then the four corners.
fn label_offsets(body: Rect, label: Rect) -> [Point; 8] {
    let (up, aside) = (-(body.height() + label.height() + 2.0 * GAP), label.width() / 2.0 + 3.0 * GAP);
    let beside = aside + body.width() / 2.0 - GAP;
    [
        (0.0, 0.0),
        (0.0, up),
        (beside, up / 2.0),
        (-beside, up / 2.0),
        (aside, 0.0),
        (-aside, 0.0),
        (aside, up),
        (-aside, up),
    ]
    .map(|(x, y)| Point::new(x, y))
}

/// Around a place at the origin: top right, above, top left, bottom right, the sides, below, and further out.
fn badge_boxes(size: Point) -> [Rect; 10] {
    let (x, y) = (size.x / 2.0 + PLACE_RADIUS + 2.0, size.y / 2.0 + PLACE_RADIUS + 2.0);
    let (corner, far) = (x - 12.0, y + LINE_HEIGHT + GAP);
    [
        (corner, -y),
        (0.0, -y),
        (-corner, -y),
        (corner, y),
        (x, 0.0),
        (-x, 0.0),
        (-corner, y),
        (0.0, y),
        (0.0, far),
        (0.0, -far),
    ]
    .map(|(x, y)| Rect::centred(Point::new(x, y), size.x, size.y))
}
