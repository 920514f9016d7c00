//! Drawing labels and notes.

use super::{Look, Scene, Spot};
use crate::net::direction::is_right_to_left;
use crate::net::label::{Label, NOTE_LINE_HEIGHT, NOTE_PADDING};
use crate::net::metrics::{LABEL_SIZE, LINE_HEIGHT};
use crate::net::{Annotation, Point};
use crate::picture::{Anchor, Ink, Paint, Shape, Text};

pub fn draw(scene: &Scene, spot: Spot) -> Shape {
    let (label, rect) = (Label::of(scene.net(), spot.node), scene.label_box(spot));
    let names = label.lines.into_iter().map(|line| (line, Ink::Text));
    let lines = names.chain(label.detail.map(|line| (line, Ink::Muted))).enumerate();
    let texts = lines.map(|(row, (line, ink))| {
        let at = Point::new(rect.centre().x, rect.min.y + (row as f64 + 0.5) * LINE_HEIGHT);
        Text::new(at, line, LABEL_SIZE, ink).with_halo().into()
    });
    Shape::group(vec![("class", "node-label".into())], None, texts.collect())
}

pub fn draw_note(note: &Annotation, look: Look) -> Shape {
    let (ink, width) = if look.selected { (Ink::Accent, 2.0) } else { (Ink::Grid, 1.0) };
    let (rect, inner) = (note.rect(), note.rect().grown(-NOTE_PADDING));
    let mut shapes = vec![Shape::rect(rect, 6.0, Paint::fill(Ink::Paper).outlined(ink, width))];
    for (row, line) in note.lines().into_iter().enumerate() {
        let (x, anchor) =
            if is_right_to_left(&line) { (inner.max.x, Anchor::End) } else { (inner.min.x, Anchor::Start) };
        let at = Point::new(x, inner.min.y + (row as f64 + 0.5) * NOTE_LINE_HEIGHT);
        shapes.push(Text::new(at, line, LABEL_SIZE, Ink::Muted).anchored(anchor).into());
    }
    Shape::group(vec![("class", "note".into())], None, shapes)
}
