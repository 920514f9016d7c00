//! The plot of makespan against risk.

use super::axis::{Axes, Measures, TEXT_SIZE as TEXT, with_unit};
use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::analysis::Trajectory;
use crate::net::metrics::text_width;
use crate::net::words::percent;
use crate::net::{Net, Point};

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
    format!("{}, risk {}", net.show_time(point.makespan), percent(point.risk.score()))
}

fn risk(point: &Trajectory) -> f64 {
    point.risk.exact.unwrap_or(1.0)
}

impl Plot<'_> {
    /// Each point is a group with its position in `data-point`.
    pub fn picture(&self) -> Picture {
        let (width, height) = (self.size.0.max(240.0), self.size.1.max(160.0));
        let makespan = |point: Option<&Trajectory>| point.map_or(0.0, |point| point.makespan.as_f64());
        let (fastest, slowest) = (makespan(self.points.first()), makespan(self.points.last()));
        let span = if slowest > fastest { slowest - fastest } else { fastest.max(1.0) };
        let (low, high) = ((fastest - span * 0.1).max(0.0), slowest + span * 0.2);
        let riskiest = self.points.first().map_or(0.0, risk).max(self.limit.unwrap_or(0.0));
        let ceiling = if riskiest > 0.0 { (riskiest * 1.1).min(1.0) } else { 1.0 };
        let (heading, caption) = ("Exact chance of being interrupted", &with_unit("Makespan", &self.net.time_unit));
        let measures = Measures { heading, caption, across: (low, high), up: (0.0, ceiling), show: percent };
        let mut axes = Axes::new(measures, (width, height));
        axes.number();
        if let Some(limit) = self.limit {
            axes.level(limit, Paint::stroke(Ink::Dangerous, 1.5).dashed(true));
            // The corner under the line and left of the front is always empty.
            let y = axes.y(limit);
            let at = Point::new(axes.area.min.x + 4.0, if y + 24.0 < axes.area.max.y { y + 12.0 } else { y - 10.0 });
            let text = Text::new(at, format!("Acceptable up to {}", percent(limit)), TEXT, Ink::Dangerous);
            axes.shapes.push(text.anchored(Anchor::Start).with_halo().into());
        }

        let spot = |point: &Trajectory| Point::new(axes.x(point.makespan.as_f64()), axes.y(risk(point)));
        let spots: Vec<Point> = self.points.iter().map(spot).collect();
        let corners = spots.windows(2).flat_map(|pair| [pair[0], Point::new(pair[1].x, pair[0].y), pair[1]]);
        let stairs = Paint::stroke(Ink::Accent, 1.5).dashed(!self.complete);
        axes.shapes.push(Shape::line(&corners.collect::<Vec<_>>(), stairs));
        for (index, &spot) in spots.iter().enumerate() {
            let room = spots.get(index + 1).map_or(width, |next| next.x) - spot.x;
            axes.shapes.push(self.dot(index, spot, room));
        }
        axes.picture("Makespan against the exact chance")
    }

    /// Hollow above the limit, and with its makespan if that fits into the `room` on its right.
    fn dot(&self, index: usize, spot: Point, room: f64) -> Shape {
        let (point, mut shapes) = (&self.points[index], Vec::new());
        let (caption, makespan) = (caption(self.net, point), self.net.show_time(point.makespan));
        let is_acceptable = self.limit.is_none_or(|limit| risk(point) <= limit);
        shapes.push(Shape::circle(spot, (room / 2.0).clamp(7.0, 22.0), Paint::default()));
        if self.chosen == Some(index) {
            shapes.push(Shape::circle(spot, 11.0, Paint::fill(Ink::AccentSoft).outlined(Ink::Accent, 1.5)));
        }
        let fill = if is_acceptable { Ink::Accent } else { Ink::Paper };
        shapes.push(Shape::circle(spot, 5.5, Paint::fill(fill).outlined(Ink::Accent, 1.5)));
        if text_width(&makespan, TEXT) + 16.0 < room {
            let text = Text::new(spot + Point::new(12.0, -12.0), &makespan, TEXT, Ink::Text);
            shapes.push(text.anchored(Anchor::Start).with_halo().into());
        }
        let tip = format!("{caption}, exact chance {}. Click to play it.", percent(risk(point)));
        Shape::group(vec![("data-point", index.to_string())], Some(tip), shapes)
    }
}
