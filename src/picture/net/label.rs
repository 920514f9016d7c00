//! Drawing labels and notes, and keeping labels clear of arcs.

use rustc_hash::FxHashMap;

use super::{Look, Scene, Spot};
use crate::net::label::{DETAIL_SIZE, GAP, Label, NOTE_LINE_HEIGHT, NOTE_PADDING};
use crate::net::layout::room::{Footprint, Item, Room, shifted};
use crate::net::metrics::{LABEL_SIZE, LINE_HEIGHT};
use crate::net::{Annotation, Point, Rect};
use crate::picture::{Anchor, Ink, Paint, Shape, Text};

pub fn draw(scene: &Scene, spot: Spot) -> Shape {
    let (label, rect) = (Label::of(scene.net(), spot.node), scene.label_box(spot));
    let names = label.lines.into_iter().map(|line| (line, LABEL_SIZE, Ink::Text));
    let lines = names.chain(label.detail.map(|line| (line, DETAIL_SIZE, Ink::Muted))).enumerate();
    let texts = lines.map(|(row, (line, size, ink))| {
        let at = Point::new(rect.centre().x, rect.min.y + (row as f64 + 0.5) * LINE_HEIGHT);
        Text::new(at, line, size, ink).with_halo().into()
    });
    Shape::group(vec![("class", "node-label".into())], None, texts.collect())
}

/// Offsets for the labels that an arc would run through, where there is free room beside their node.
pub fn dodges(scene: &Scene) -> FxHashMap<Spot, Point> {
    let (net, mut room) = (scene.net(), Room::default());
    let footprint = |spot: Spot| (spot, Footprint { body: spot.body(net), label: scene.label_box(spot) });
    let footprints: Vec<_> = Spot::all(net).map(footprint).collect();
    footprints.iter().for_each(|(_, footprint)| room.occupy(footprint, Point::default()));
    for route in (0..net.arcs.len()).filter_map(|arc| scene.route(arc)) {
        route.legs().for_each(|(from, to)| room.draw(from, to));
    }
    let mut dodges = FxHashMap::default();
    for (spot, Footprint { body, label }) in footprints {
        let is_crossed = || room.near(label).any(|item| matches!(item, Item::Arc(..)) && item.overlaps(label));
        if spot.moved_label(net).is_some() || !is_crossed() {
            continue;
        }
        let is_own = |item: Item| matches!(item, Item::Label(rect, _) if rect == label);
        let is_free = |rect: Rect| room.near(rect).all(|item| is_own(item) || !item.overlaps(rect));
        if let Some(offset) = choices(body, label).find(|&offset| is_free(shifted(label, offset).grown(2.0))) {
            room.occupy(&Footprint { body, label: shifted(label, offset) }, Point::default());
            dodges.insert(spot, offset);
        }
    }
    dodges
}

/// Above, to the right, to the left, then the four corners.
fn choices(body: Rect, label: Rect) -> impl Iterator<Item = Point> {
    let (up, aside) = (-(body.height() + label.height() + 2.0 * GAP), label.width() / 2.0 + 3.0 * GAP);
    let beside = aside + body.width() / 2.0 - GAP;
    let sides = [(0.0, up), (beside, up / 2.0), (-beside, up / 2.0)];
    sides.into_iter().chain([(aside, 0.0), (-aside, 0.0), (aside, up), (-aside, up)]).map(|(x, y)| Point::new(x, y))
}

pub fn draw_note(note: &Annotation, look: Look) -> Shape {
    let (ink, width) = if look.selected { (Ink::Accent, 2.0) } else { (Ink::Grid, 1.0) };
    let mut shapes = vec![Shape::rect(note.rect(), 6.0, Paint::fill(Ink::Paper).outlined(ink, width))];
    for (row, line) in note.lines().into_iter().enumerate() {
        let at = note.position + Point::new(NOTE_PADDING, NOTE_PADDING + (row as f64 + 0.5) * NOTE_LINE_HEIGHT);
        shapes.push(Text::new(at, line, LABEL_SIZE, Ink::Muted).anchored(Anchor::Start).into());
    }
    Shape::group(vec![("class", "note".into())], None, shapes)
}
