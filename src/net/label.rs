//! The words on the canvas and the room that they take: the labels of nodes, and notes.

use super::metrics::{LABEL_SIZE, LABEL_WIDTH, LINE_HEIGHT, shorten, text_width, wrap};
use super::{Annotation, Net, Node, Rect, Time};

/// Between a node and its label.
pub const GAP: f64 = 4.0;
pub const NOTE_LINE_HEIGHT: f64 = 19.0;
pub const NOTE_PADDING: f64 = 8.0;
const NOTE_WIDTH: f64 = 280.0;
/// The rest of a longer name is in the node's tooltip.
const MOST_LINES: usize = 4;

pub struct Label {
    pub lines: Vec<String>,
    pub detail: Option<String>,
}

impl Label {
    pub fn of(net: &Net, node: Node) -> Self {
        let mut lines = wrap(net.name_of(node), LABEL_SIZE, LABEL_WIDTH);
        if lines.len() > MOST_LINES {
            let rest = lines.split_off(MOST_LINES - 1);
            lines.push(shorten(&format!("{} {}…", rest[0], rest[1]), LABEL_SIZE, LABEL_WIDTH));
        }
        Self { lines, detail: detail(net, node).map(|detail| shorten(&detail, LABEL_SIZE, LABEL_WIDTH)) }
    }

    /// Its usual spot, under the node's body.
    pub fn under(&self, body: Rect) -> Rect {
        let width = self.lines.iter().chain(&self.detail).map(|line| text_width(line, LABEL_SIZE)).fold(0.0, f64::max);
        let height = (self.lines.len() + self.detail.iter().len()) as f64 * LINE_HEIGHT;
        Rect::new(body.centre().x - width / 2.0, body.max.y + GAP, width, height)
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
                Some(rate) => {
                    let slash = if net.time_unit.is_empty() { "" } else { "/" };
                    format!("μ {rate}{slash}{}{}", net.time_unit, if step.per_token { " each" } else { "" })
                }
            }),
        },
    }
}

impl Annotation {
    pub fn lines(&self) -> Vec<String> {
        wrap(&self.text, LABEL_SIZE, NOTE_WIDTH)
    }

    pub fn rect(&self) -> Rect {
        let lines = self.lines();
        let width = lines.iter().map(|line| text_width(line, LABEL_SIZE)).fold(LABEL_SIZE, f64::max);
        let height = lines.len().max(1) as f64 * NOTE_LINE_HEIGHT;
        Rect::new(self.position.x, self.position.y, width + 2.0 * NOTE_PADDING, height + 2.0 * NOTE_PADDING)
    }
}
