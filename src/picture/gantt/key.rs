//! How each kind of bar is painted, and the key that explains it.

use super::bars::{Bar, BarKind};
use super::chart::Chart;
use crate::net::metrics::text_width;
use crate::net::{Point, Rect};
use crate::picture::{Anchor, Ink, Paint, Shape, Text};

const SIZE: f64 = 11.0;
const LINE: f64 = 18.0;

pub const CRITICAL: (Ink, f64) = (Ink::Text, 1.6);
pub const LATE: (Ink, f64) = (Ink::Forbidden, 2.2);
pub const INSTANT: Paint = Paint { fill: Some(Ink::Line), stroke: None, dashed: false, hatched: false };
pub const SETUP: Paint =
    Paint { fill: Some(Ink::Grid), stroke: Some((Ink::Muted, 1.0)), dashed: false, hatched: false };
const MOVED: Paint = Paint { fill: None, stroke: Some((Ink::Accent, 2.0)), dashed: false, hatched: false };
pub const GHOST: Paint =
    Paint { fill: Some(Ink::Paper), stroke: Some((Ink::Muted, 1.0)), dashed: true, hatched: false };
pub const CUT_SHORT: Paint =
    Paint { fill: Some(Ink::ForbiddenSoft), stroke: Some((Ink::Forbidden, 1.5)), dashed: true, hatched: false };

/// A flag in the corner tells a moved step apart without its colour.
pub fn moved(bar: Rect) -> [Shape; 2] {
    let (corner, side) = (Point::new(bar.max.x, bar.min.y), bar.width().min(bar.height() * 0.6));
    let flag = [corner, corner + Point::new(0.0, side), corner - Point::new(side, 0.0), corner];
    [Shape::rect(bar, 2.0, MOVED), Shape::line(&flag, Paint::fill(Ink::Accent))]
}

pub fn waiting(ink: Ink) -> Paint {
    Paint::fill(ink).outlined(ink, 1.0).hatched()
}

/// Explains the kinds of bar that occur, in lines from `start` to `right`. Returns the height that this takes.
pub fn draw(chart: &Chart, critical: bool, start: Point, right: f64, shapes: &mut Vec<Shape>) -> f64 {
    let any = |test: fn(&Bar) -> bool| chart.rows.iter().flat_map(|row| &row.bars).any(test);
    let has_setup = chart.rows.iter().flat_map(|row| &row.bars).any(|bar| chart.is_setup[bar.transition]);
    let critical = critical && any(|bar| matches!(bar.kind, BarKind::Fired { critical: true, .. }));
    let entries = [
        (critical, Paint::stroke(CRITICAL.0, CRITICAL.1), "critical path"),
        (chart.dues.iter().any(|due| due.completion.is_late()), Paint::stroke(LATE.0, LATE.1), "ends late"),
        (has_setup, SETUP, "set-up"),
        (any(|bar| bar.worked < bar.end && bar.kind != BarKind::Ghost), waiting(Ink::Line), "waiting"),
        (any(|bar| bar.kind == BarKind::CutShort), CUT_SHORT, "cut short"),
        (!chart.moved.is_empty(), MOVED, "moved"),
        (any(|bar| bar.kind == BarKind::Ghost), GHOST, "old plan"),
        (any(|bar| bar.start == bar.end), INSTANT, "takes no time"),
    ];
    let (mut at, mut height) = (start, 0.0);
    for (_, paint, words) in entries.into_iter().filter(|entry| entry.0) {
        let width = 23.0 + text_width(words, SIZE);
        if at.x > start.x && at.x + width > right {
            at = Point::new(start.x, at.y + LINE);
        }
        let sample = Rect::new(at.x, at.y - 5.0, 18.0, 10.0);
        match paint {
            _ if paint == INSTANT => shapes.push(Shape::circle(at + Point::new(14.0, 0.0), 2.5, paint)),
            _ if paint == SETUP => shapes.push(Shape::rect(Rect::new(at.x, at.y - 3.0, 18.0, 6.0), 0.0, paint)),
            _ if paint == MOVED => shapes.extend(moved(sample)),
            _ => shapes.push(Shape::rect(sample, 2.0, paint)),
        }
        shapes.push(Text::new(at + Point::new(23.0, 0.0), words, SIZE, Ink::Muted).anchored(Anchor::Start).into());
        (at.x, height) = (at.x + width + 11.0, at.y - start.y + 20.0);
    }
    height
}
