//! The plot of makespan against risk.

use super::axis::ticks;
use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::analysis::Trajectory;
use crate::net::metrics::text_width;
use crate::net::words::percent;
use crate::net::{Net, Point, Rect};

const TEXT: f64 = 12.0;
const LEFT: f64 = 62.0;
const TOP: f64 = 34.0;
const RIGHT: f64 = 20.0;
const BOTTOM: f64 = 44.0;

pub struct Plot<'a> {
    pub net: &'a Net,
    /// Fastest first.
    pub points: &'a [Trajectory],
    pub complete: bool,
    /// The highest acceptable risk.
    pub limit: Option<f64>,
    pub chosen: Option<usize>,
    pub size: (f64, f64),
}

/// A point in words.
pub fn caption(net: &Net, point: &Trajectory) -> String {
    format!("{} at {}", net.show_time(point.makespan), percent(risk(point)))
}

fn risk(point: &Trajectory) -> f64 {
    point.risk.exact.unwrap_or(1.0)
}

impl Plot<'_> {
    /// Each point is a group with its position in `data-point`.
    pub fn picture(&self) -> Picture {
        let (width, height) = (self.size.0.max(240.0), self.size.1.max(160.0));
        let (right, bottom) = (width - RIGHT, height - BOTTOM);
        let makespan = |point: Option<&Trajectory>| point.map_or(0.0, |point| point.makespan.as_f64());
        let (fastest, slowest) = (makespan(self.points.first()), makespan(self.points.last()));
        let span = if slowest > fastest { slowest - fastest } else { fastest.max(1.0) };
        let (low, high) = ((fastest - span * 0.1).max(0.0), slowest + span * 0.2);
        let riskiest = self.points.first().map_or(0.0, risk).max(self.limit.unwrap_or(0.0));
        let ceiling = if riskiest > 0.0 { (riskiest * 1.1).min(1.0) } else { 1.0 };
        let x = |makespan: f64| LEFT + (right - LEFT) * (makespan - low) / (high - low);
        let y = |risk: f64| bottom - (bottom - TOP) * risk / ceiling;
        let label = |x, y, text: String, anchor| Text::new(Point::new(x, y), text, TEXT, Ink::Muted).anchored(anchor);
        let level = |risk, paint| Shape::line(&[Point::new(LEFT, y(risk)), Point::new(right, y(risk))], paint);

        let unit = if self.net.time_unit.is_empty() { String::new() } else { format!(" ({})", self.net.time_unit) };
        let mut shapes: Vec<Shape> = vec![
            label(8.0, 14.0, "Exact chance of being interrupted".into(), Anchor::Start).bold().into(),
            label(right, height - 11.0, format!("Makespan{unit}"), Anchor::End).bold().into(),
        ];
        for tick in ticks(0.0, ceiling, ((bottom - TOP) / 32.0) as usize) {
            shapes.push(level(tick, Paint::stroke(if tick == 0.0 { Ink::Line } else { Ink::Grid }, 1.0)));
            shapes.push(label(LEFT - 8.0, y(tick), percent(tick), Anchor::End).into());
        }
        for tick in ticks(low, high, ((right - LEFT) / 80.0) as usize) {
            shapes.push(label(x(tick), bottom + 18.0, tick.to_string(), Anchor::Middle).into());
        }
        if let Some(limit) = self.limit {
            shapes.push(level(limit, Paint::stroke(Ink::Dangerous, 1.5).dashed(true)));
            // The corner under the line and left of the front is always empty.
            let at = if y(limit) + 24.0 < bottom { y(limit) + 12.0 } else { y(limit) - 10.0 };
            let text = label(LEFT + 4.0, at, format!("Acceptable up to {}", percent(limit)), Anchor::Start);
            shapes.push(Text { ink: Ink::Dangerous, ..text }.with_halo().into());
        }

        let spots: Vec<Point> = self.points.iter().map(|p| Point::new(x(p.makespan.as_f64()), y(risk(p)))).collect();
        let corners = spots.windows(2).flat_map(|pair| [pair[0], Point::new(pair[1].x, pair[0].y), pair[1]]);
        shapes.push(Shape::line(&corners.collect::<Vec<_>>(), Paint::stroke(Ink::Accent, 1.5).dashed(!self.complete)));
        for (index, &spot) in spots.iter().enumerate() {
            let room = spots.get(index + 1).map_or(width, |next| next.x) - spot.x;
            shapes.push(self.dot(index, spot, room));
        }
        Picture { title: "Makespan against exact risk".into(), bounds: Rect::new(0.0, 0.0, width, height), shapes }
    }

    /// Hollow above the limit, and with its caption if that fits into the `room` on its right.
    fn dot(&self, index: usize, spot: Point, room: f64) -> Shape {
        let (point, mut shapes) = (&self.points[index], Vec::new());
        let caption = caption(self.net, point);
        let is_acceptable = self.limit.is_none_or(|limit| risk(point) <= limit);
        shapes.push(Shape::circle(spot, (room / 2.0).clamp(7.0, 22.0), Paint::default()));
        if self.chosen == Some(index) {
            shapes.push(Shape::circle(spot, 11.0, Paint::fill(Ink::AccentSoft).outlined(Ink::Accent, 1.5)));
        }
        let fill = if is_acceptable { Ink::Accent } else { Ink::Paper };
        shapes.push(Shape::circle(spot, 5.5, Paint::fill(fill).outlined(Ink::Accent, 1.5)));
        if text_width(&caption, TEXT) + 16.0 < room {
            let text = Text::new(spot + Point::new(12.0, -12.0), &caption, TEXT, Ink::Text);
            shapes.push(text.anchored(Anchor::Start).with_halo().into());
        }
        Shape::group(vec![("data-point", index.to_string())], Some(format!("{caption}. Click to play it.")), shapes)
    }
}
