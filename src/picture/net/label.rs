//! The words on the canvas: the names of nodes, and notes.

use rustc_hash::FxHashMap;

use super::{Look, Scene, Spot};
use crate::net::metrics::{LABEL_SIZE, LABEL_WIDTH, LINE_HEIGHT, shorten, text_width, wrap};
use crate::net::{Annotation, Net, Node, Point, Rect, Time};
use crate::picture::{Anchor, Ink, Paint, Shape, Text};

const NOTE_SIZE: f64 = 14.0;
const NOTE_LINE: f64 = 19.0;
const NOTE_WIDTH: f64 = 280.0;
const NOTE_PADDING: f64 = 8.0;
const DETAIL_SIZE: f64 = 12.0;
const GAP: f64 = 4.0;
/// The rest of a longer name is in the node's tooltip.
const MOST_LINES: usize = 4;

pub struct Label {
    lines: Vec<String>,
    detail: Option<String>,
}

impl Label {
    pub fn of(net: &Net, node: Node) -> Self {
        let mut lines = wrap(net.name_of(node), LABEL_SIZE, LABEL_WIDTH);
        if lines.len() > MOST_LINES {
            let rest = lines.split_off(MOST_LINES - 1);
            lines.push(shorten(&format!("{} {}…", rest[0], rest[1]), LABEL_SIZE, LABEL_WIDTH));
        }
        Self { lines, detail: detail(net, node).map(|detail| shorten(&detail, DETAIL_SIZE, LABEL_WIDTH)) }
    }

    pub fn rect(&self, body: Rect, offset: Point) -> Rect {
        let widths = self.lines.iter().map(|line| text_width(line, LABEL_SIZE));
        let width = widths.chain(self.detail.iter().map(|line| text_width(line, DETAIL_SIZE))).fold(0.0, f64::max);
        let height = (self.lines.len() + self.detail.iter().len()) as f64 * LINE_HEIGHT;
        Rect::new(body.centre().x - width / 2.0 + offset.x, body.max.y + GAP + offset.y, width, height)
    }

    pub fn draw(self, body: Rect, offset: Point) -> Shape {
        let rect = self.rect(body, offset);
        let names = self.lines.into_iter().map(|line| (line, LABEL_SIZE, Ink::Text));
        let lines = names.chain(self.detail.map(|line| (line, DETAIL_SIZE, Ink::Muted))).enumerate();
        let texts = lines.map(|(row, (line, size, ink))| {
            let at = Point::new(rect.centre().x, rect.min.y + (row as f64 + 0.5) * LINE_HEIGHT);
            Text::new(at, line, size, ink).with_halo().into()
        });
        Shape::group(vec![("class", "node-label".into())], None, texts.collect())
    }
}

/// The line under the name: a capacity, a delay or a rate.
fn detail(net: &Net, node: Node) -> Option<String> {
    match node {
        Node::Place(index) => net.places[index].capacity.map(|capacity| format!("max {capacity}")),
        Node::Transition(index) => match &net.transitions[index] {
            step if step.controllable => (step.delay > Time::ZERO).then(|| net.show_time(step.delay)),
            step => Some(match step.rate {
                None => "no rate".into(),
                Some(rate) if net.time_unit.is_empty() => format!("μ {rate}"),
                Some(rate) => format!("μ {rate}/{}", net.time_unit),
            }),
        },
    }
}

/// Offsets for the labels that an arc of their own node would run through, where there is free room nearby.
pub fn dodges(scene: &Scene) -> FxHashMap<Spot, Point> {
    let net = scene.net();
    let labels: Vec<(Spot, Rect)> = Spot::all(net).map(|spot| (spot, scene.label_box(spot))).collect();
    let mut taken = Taken::default();
    for &(spot, label) in &labels {
        taken.add(spot, label);
        taken.add(spot, spot.body(net));
    }
    let mut dodges = FxHashMap::default();
    for (spot, label) in labels.into_iter().filter(|&(spot, _)| spot.moved_label(net).is_none()) {
        let routes: Vec<_> = scene.arcs_at(spot).iter().filter_map(|&arc| scene.route(arc)).collect();
        let is_crossed = |rect: Rect| routes.iter().any(|route| route.crosses(rect));
        if !is_crossed(label) {
            continue;
        }
        let body = spot.body(net);
        let (up, aside) = (-(body.height() + label.height() + 2.0 * GAP), label.width() / 2.0 + 3.0 * GAP);
        let beside = aside + body.width() / 2.0 - GAP;
        let choices = [
            (0.0, up),
            (beside, up / 2.0),
            (-beside, up / 2.0),
            (aside, 0.0),
            (-aside, 0.0),
            (aside, up),
            (-aside, up),
        ];
        let free = (choices.into_iter().map(|(x, y)| Point::new(x, y)))
            .map(|offset| (offset, Rect { min: label.min + offset, max: label.max + offset }))
            .find(|&(_, rect)| !is_crossed(rect) && taken.is_free(spot, rect.grown(2.0)));
        if let Some((offset, rect)) = free {
            taken.add(spot, rect);
            dodges.insert(spot, offset);
        }
    }
    dodges
}

/// Boxes by the square of a coarse grid that their centre is in. No box is larger than a square.
#[derive(Default)]
struct Taken(FxHashMap<(i32, i32), Vec<(Spot, Rect)>>);

impl Taken {
    fn square(rect: Rect) -> (i32, i32) {
        let along = |value: f64| (value / (LABEL_WIDTH + 2.0 * GAP)).floor().clamp(-1e9, 1e9) as i32;
        (along(rect.centre().x), along(rect.centre().y))
    }

    fn add(&mut self, owner: Spot, rect: Rect) {
        self.0.entry(Self::square(rect)).or_default().push((owner, rect));
    }

    fn is_free(&self, owner: Spot, rect: Rect) -> bool {
        let (x, y) = Self::square(rect);
        let squares = (0..9).filter_map(|index| self.0.get(&(x + index % 3 - 1, y + index / 3 - 1)));
        squares.flatten().all(|&(other, taken)| other == owner || !taken.overlaps(rect))
    }
}

pub fn note_box(note: &Annotation) -> Rect {
    let lines = wrap(&note.text, NOTE_SIZE, NOTE_WIDTH);
    let width = lines.iter().map(|line| text_width(line, NOTE_SIZE)).fold(NOTE_SIZE, f64::max);
    let height = lines.len().max(1) as f64 * NOTE_LINE;
    Rect::new(note.position.x, note.position.y, width + 2.0 * NOTE_PADDING, height + 2.0 * NOTE_PADDING)
}

pub fn draw_note(note: &Annotation, look: Look) -> Shape {
    let (ink, width) = if look.selected { (Ink::Accent, 2.0) } else { (Ink::Grid, 1.0) };
    let mut shapes = vec![Shape::rect(note_box(note), 6.0, Paint::fill(Ink::Paper).outlined(ink, width))];
    for (row, line) in wrap(&note.text, NOTE_SIZE, NOTE_WIDTH).into_iter().enumerate() {
        let at = note.position + Point::new(NOTE_PADDING, NOTE_PADDING + (row as f64 + 0.5) * NOTE_LINE);
        shapes.push(Text::new(at, line, NOTE_SIZE, Ink::Muted).anchored(Anchor::Start).into());
    }
    Shape::group(vec![("class", "note".into())], None, shapes)
}
