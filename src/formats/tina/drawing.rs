//! `.ndr`: one node or edge a line, with its position.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::syntax::{PRIORITIES, braced, count, first_line, note_text, role_and_weight, time};
use crate::formats::draft::{self, Fault, Link, NetDraft};
use crate::formats::notes::{on_line, quoted};
use crate::formats::xml::coordinate;
use crate::net::{BadInput, Node, Place, Point, Transition};

const MOST_FIELDS: usize = 12;

#[derive(Default)]
struct Reader {
    draft: NetDraft,
    nodes: FxHashMap<String, Node>,
    has_ended: bool,
}

pub fn recognises(text: &str) -> bool {
    let mut fields = first_line(text).split_whitespace();
    matches!(fields.next(), Some("p" | "t" | "n")) && fields.take(2).filter_map(coordinate).count() == 2
}

pub fn read(text: &str) -> Result<NetDraft, BadInput> {
    let mut reader = Reader::default();
    for (content, line) in text.lines().map(str::trim).zip(1..) {
        if !content.is_empty() && !content.starts_with('#') {
            reader.line(content).map_err(|fault| on_line(line, &fault))?;
        }
    }
    if !reader.has_ended {
        return Err(on_line(text.lines().count(), "the drawing does not end with its “h” line. The file is cut off"));
    }
    Ok(reader.draft)
}

fn fields(mut line: &str) -> Result<Vec<String>, Fault> {
    let mut fields = Vec::new();
    while !line.is_empty() && fields.len() < MOST_FIELDS {
        let (plain, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (field, rest) = if line.starts_with('{') { braced(line)? } else { (plain.to_owned(), rest) };
        fields.push(field);
        line = rest.trim_start();
    }
    Ok(fields)
}

fn point(x: &str, y: &str) -> Option<Point> {
    Some(Point::new(coordinate(x)?, coordinate(y)?))
}

impl Reader {
    /// Each `_` is an anchor, which says on which side a text is drawn.
    fn line(&mut self, line: &str) -> Result<(), Fault> {
        let fields = fields(line)?;
        match fields.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["p", x, y, name, marking, _] => self.place(point(x, y), name, marking, ""),
            ["p", x, y, name, marking, _, label, _] => self.place(point(x, y), name, marking, label),
            ["t", x, y, name, lower, upper, _] => self.transition(point(x, y), name, [lower, upper], ""),
            ["t", x, y, name, _, lower, upper, _, label, _] => {
                self.transition(point(x, y), name, [lower, upper], label)
            }
            ["e", from, to, weight, _] => self.edge(from, to, weight, None),
            ["e", from, turn, reach, to, back_turn, back_reach, weight, _] => {
                self.edge(from, to, weight, handle(turn, reach).zip(handle(back_turn, back_reach)))
            }
            ["n", x, y, _, _, text] => {
                self.draft.annotate(&note_text(text), point(x, y));
                Ok(())
            }
            ["h", ref rest @ ..] => {
                (self.draft.net.name, self.has_ended) = (rest.first().copied().unwrap_or_default().to_owned(), true);
                Ok(())
            }
            _ => Err(format!("{} is not a whole place, transition or edge of a TINA drawing", quoted(line))),
        }
    }

    fn label(&mut self, name: &str, label: &str) -> Option<String> {
        if !label.is_empty() && !draft::is_automatic(name) {
            self.draft.notes.about("Labels of nodes that have a name were dropped", label);
        }
        (!label.is_empty() && draft::is_automatic(name)).then(|| label.to_owned())
    }

    fn register(&mut self, name: &str, node: Node) -> Result<(), Fault> {
        self.nodes
            .insert(name.to_owned(), node)
            .map_or(Ok(()), |_| Err(format!("{} is a duplicate name", quoted(name))))
    }

    fn place(&mut self, position: Option<Point>, name: &str, marking: &str, label: &str) -> Result<(), Fault> {
        let place = Place { label: self.label(name, label), tokens: count(marking, "marking")?, ..Place::new(name) };
        let index = self.draft.place(Place { position, ..place })?;
        self.register(name, Node::Place(index))
    }

    /// A minus marks an open bound.
    fn transition(&mut self, position: Option<Point>, name: &str, bounds: [&str; 2], label: &str) -> Result<(), Fault> {
        let label = self.label(name, label);
        let index = self.draft.transition(Transition { label, position, ..Transition::new(name) })?;
        self.draft.interval(index, time(bounds[0])?.abs(), bounds[0].starts_with('-'), bounds[1] != "w")?;
        self.register(name, Node::Transition(index))
    }

    fn edge(&mut self, from: &str, to: &str, weight: &str, handles: Option<(Point, Point)>) -> Result<(), Fault> {
        let node =
            |name: &str| self.nodes.get(name).copied().ok_or_else(|| format!("there is no node {}", quoted(name)));
        let ends = (node(from)?, node(to)?);
        if let (Node::Transition(transition), Node::Transition(_)) = ends {
            self.draft.remark(PRIORITIES, transition);
            return Ok(());
        }
        let (role, weight) = role_and_weight(weight)?;
        let link = Link::between(ends.0.into(), ends.1.into(), role, weight)?;
        let positions = self.draft.net.position(ends.0).zip(self.draft.net.position(ends.1));
        let bends = positions.zip(handles).map(|((start, end), (out, back))| bends(start, out, back, end));
        self.draft.link(Link { bends: bends.unwrap_or_default(), ..link })
    }
}

/// A control point of a curve, from its node: a share of a full turn anticlockwise, and a distance.
fn handle(turn: &str, reach: &str) -> Option<Point> {
    let angle = coordinate(turn)? * TAU;
    Some(Point::new(angle.cos(), -angle.sin()) * coordinate(reach)?)
}

/// Two points on the cubic curve, or none if it is as good as straight.
fn bends(start: Point, out: Point, back: Point, end: Point) -> Vec<Point> {
    const STRAIGHT: f64 = 3.0;
    let on_curve = |share: f64| {
        let rest = 1.0 - share;
        start * rest.powi(3)
            + ((start + out) * rest + (end + back) * share) * (3.0 * rest * share)
            + end * share.powi(3)
    };
    let (points, chord) = ([on_curve(0.3), on_curve(0.7)], end - start);
    let aside = |point: &Point| ((point.x - start.x) * chord.y - (point.y - start.y) * chord.x).abs();
    if points.iter().all(|point| aside(point) <= STRAIGHT * chord.length()) { Vec::new() } else { points.to_vec() }
}
