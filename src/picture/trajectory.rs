//! A trajectory as a strip of markings, with its side branches hanging under it.

use std::ops::Range;

use super::{Anchor, Ink, Paint, Picture, Segment, Shape, Text, mark};
use crate::analysis::{Class, Trajectory};
use crate::net::metrics::{shorten, text_width};
use crate::net::{Net, Point, Rect, Time};
use crate::schedule::branches::{Branch, BranchKind};
use crate::timed::TransitionIx;

const LEFT: f64 = 40.0;
const LINE_Y: f64 = 38.0;
const RADIUS: f64 = 12.0;
const BRANCH_Y: f64 = 72.0;
const BRANCH_PITCH: f64 = 23.0;
const BRANCH_INDENT: f64 = 24.0;
const SMALL: f64 = 11.5;
/// An export wraps after this many markings, so that it fits a page.
const MARKINGS_PER_LINE: usize = 10;

pub struct Strip<'a> {
    pub net: &'a Net,
    pub trajectory: &'a Trajectory,
    /// In the order of their markings.
    pub branches: &'a [Branch],
    /// The markings to draw.
    pub span: Range<usize>,
    /// From one marking to the next.
    pub pitch: f64,
    /// Branches past this many are only counted.
    pub branch_rows: usize,
}

/// The whole trajectory, wrapped into lines.
pub fn picture(net: &Net, trajectory: &Trajectory, branches: &[Branch]) -> Picture {
    let (markings, pitch) = (trajectory.classes.len(), pitch(net, trajectory, 0.0, f64::INFINITY));
    let mut whole = Picture { title: "Trajectory".into(), ..Picture::default() };
    for first in (0..markings).step_by(MARKINGS_PER_LINE) {
        let span = first..markings.min(first + MARKINGS_PER_LINE);
        let line = Strip { net, trajectory, branches, span, pitch, branch_rows: usize::MAX }.at(whole.bounds.max.y);
        whole.bounds = whole.bounds.union(line.bounds);
        whole.shapes.extend(line.shapes);
    }
    whole
}

/// Wide enough for the names up to `most`, and stretched if the strip would not fill `width`.
pub fn pitch(net: &Net, trajectory: &Trajectory, width: f64, most: f64) -> f64 {
    let widest = |room: f64| move |name: &str| text_width(name, SMALL) + room;
    let fired = trajectory.firings.iter().map(|firing| name(net, firing.transition)).map(widest(2.0 * RADIUS + 8.0));
    let events = net.transitions.iter().filter(|t| !t.controllable).map(|t| t.name()).map(widest(BRANCH_INDENT + 22.0));
    let stretched = (width - 2.0 * LEFT - 60.0) / trajectory.firings.len().max(1) as f64;
    let dates = trajectory.firings.iter().map(|firing| date_label(firing.at, Point::default()).extent().width());
    // The first date of a line may be pushed to the right, to stay in the picture.
    let for_dates = dates.map(|width| width + (width / 2.0 - LEFT).max(0.0) + 8.0).fold(stretched.min(200.0), f64::max);
    fired.chain(events).fold(92.0, f64::max).ceil().min(most).max(for_dates).floor()
}

fn name(net: &Net, transition: TransitionIx) -> &str {
    net.transitions[transition].name()
}

/// Why the branch is shown, as a sentence.
pub fn describe(net: &Net, branch: &Branch) -> String {
    let names: Vec<&str> = branch.sequence.iter().map(|&transition| name(net, transition)).collect();
    match branch.kind {
        BranchKind::Event => format!("If {} happened", names.join(", ")),
        BranchKind::Refused => format!("If {} were fired", names.join(", ")),
        BranchKind::OldPlan => format!("The old plan went on with {}", names.join(", ")),
        BranchKind::DeadEnd => format!("Tried and taken back: {}", names.join(", ")),
    }
}

impl Strip<'_> {
    pub fn picture(&self) -> Picture {
        self.at(0.0)
    }

    /// The centre of a marking.
    pub fn spot(&self, step: usize) -> Point {
        Point::new(LEFT + (step as f64 - self.span.start as f64) * self.pitch, LINE_Y)
    }

    fn at(&self, top: f64) -> Picture {
        let mut shapes = Vec::new();
        let (mut rows, mut right) = (0, 0.0);
        for step in self.span.clone() {
            let centre = self.spot(step) + Point::new(0.0, top);
            let range = |past: usize| self.branches.partition_point(|branch| branch.from < past);
            let branches = range(step)..range(step + 1);
            let goes_on = step < self.trajectory.firings.len() || !branches.is_empty();
            rows = rows.max(branches.len().min(self.branch_rows));
            right = centre.x + if goes_on { self.pitch } else { LEFT };
            right = date_label(self.date(step), centre).extent().max.x.max(right);
            shapes.extend(self.firing(step, centre));
            shapes.extend(self.side_branches(branches, centre));
            shapes.push(self.marking(step, centre));
        }
        let height = if rows == 0 { LINE_Y + 22.0 } else { BRANCH_Y + rows as f64 * BRANCH_PITCH - 10.0 };
        Picture { title: "Trajectory".into(), bounds: Rect::new(0.0, top, right, height), shapes }
    }

    fn date(&self, step: usize) -> Time {
        step.checked_sub(1).map_or(Time::ZERO, |last| self.trajectory.firings[last].at)
    }

    fn marking(&self, step: usize, centre: Point) -> Shape {
        let (class, date) = (self.trajectory.classes[step], self.date(step));
        let mut shapes = mark::shapes(class, centre, RADIUS);
        shapes.push(date_label(date, centre).into());
        let words = format!("Marking {step}, at {}: {}", self.net.show_time(date), class.word());
        clickable(("data-step", step), class, words, shapes)
    }

    fn firing(&self, step: usize, from: Point) -> Option<Shape> {
        let transition = &self.net.transitions[self.trajectory.firings.get(step)?.transition];
        let (line, text) =
            if transition.controllable { (Ink::Line, Ink::Text) } else { (Ink::Dangerous, Ink::Dangerous) };
        let tip = from + Point::new(self.pitch - RADIUS - 4.0, 0.0);
        let label = shorten(transition.name(), SMALL, self.pitch - 2.0 * RADIUS - 4.0);
        let shapes = vec![
            Shape::line(&[from, tip - Point::new(4.0, 0.0)], Paint::stroke(line, 1.5).dashed(!transition.controllable)),
            Shape::arrowhead(from, tip, 7.0, line),
            Text::new(from + Point::new(self.pitch / 2.0, -11.0), label, SMALL, text).into(),
        ];
        Some(Shape::group(Vec::new(), Some(transition.name().into()), shapes))
    }

    fn side_branches(&self, indices: Range<usize>, from: Point) -> Vec<Shape> {
        let hidden = indices.len().saturating_sub(self.branch_rows);
        let branch = |(row, index): (usize, usize)| {
            let branch = &self.branches[index];
            let centre = from + Point::new(BRANCH_INDENT, BRANCH_Y - LINE_Y + row as f64 * BRANCH_PITCH);
            let (ink, bend) = (mark::inks(branch.class).0, Point::new(from.x, centre.y));
            let stem = vec![Segment::Move(from), Segment::Curve(bend, bend, centre)];
            let mut shapes = vec![Shape::path(stem, Paint::stroke(ink, 1.2).dashed(branch.kind == BranchKind::Event))];
            shapes.extend(mark::shapes(branch.class, centre, 9.0));
            let more = if hidden > 0 && row + 1 == self.branch_rows { format!(" +{hidden}") } else { String::new() };
            let longer = if branch.sequence.len() > 1 { ", …" } else { "" };
            let room = self.pitch - BRANCH_INDENT - 16.0 - text_width(&more, SMALL);
            let words =
                if branch.kind == BranchKind::OldPlan { "old plan" } else { name(self.net, branch.sequence[0]) };
            let label = shorten(&format!("{words}{longer}"), SMALL, room) + &more;
            shapes.push(Text::new(centre + Point::new(13.0, 0.0), label, SMALL, ink).anchored(Anchor::Start).into());
            let words = format!("{}: {}", describe(self.net, branch), branch.class.word());
            clickable(("data-branch", index), branch.class, words, shapes)
        };
        indices.take(self.branch_rows).enumerate().map(branch).collect()
    }
}

fn date_label(date: Time, marking: Point) -> Text {
    Text::new(marking - Point::new(0.0, 28.0), format!("t = {date}"), 11.0, Ink::Muted).kept_between(0.0, f64::INFINITY)
}

fn clickable((key, index): (&'static str, usize), class: Class, words: String, shapes: Vec<Shape>) -> Shape {
    let attributes = vec![(key, index.to_string()), ("data-class", class.code().into()), ("role", "img".into())];
    Shape::group(attributes, Some(words), shapes)
}
