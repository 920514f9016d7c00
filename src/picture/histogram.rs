//! How the makespans of a simulation are spread.

use super::axis::{Axes, Measures, TEXT_SIZE as TEXT, ticks, with_unit};
use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::net::words::{counted, percent};
use crate::net::{Point, Rect, Time};

const LINE_HEIGHT: f64 = 15.0;
const BAR_WIDTH: f64 = 11.0;

/// A labelled date.
pub struct Marker {
    pub name: &'static str,
    pub at: Time,
    pub ink: Ink,
}

/// `makespans` are sorted, and not empty.
pub fn picture(makespans: &[f64], markers: &[Marker], unit: &str, width: f64, height: f64) -> Picture {
    let dates = || makespans.iter().copied().chain(markers.iter().map(|marker| marker.at.as_f64()));
    let (least, most) = (dates().fold(f64::INFINITY, f64::min), dates().fold(0.0, f64::max));
    let span = if most > least { most - least } else { most.max(1.0) };
    let bin = match ticks(0.0, span, (((width - 54.0) / BAR_WIDTH) as usize).max(4))[..] {
        [_, step, ..] => step,
        _ => span,
    };
    let bin_of = |date: f64| (date / bin + 1e-9).floor();
    let (low, high) = ((bin_of(least) - 1.0).max(0.0) * bin, (bin_of(least + span) + 2.0) * bin);
    let bars: Vec<&[f64]> = makespans.chunk_by(|&a, &b| bin_of(a) == bin_of(b)).collect();
    let share = |bar: &[f64]| bar.len() as f64 / makespans.len() as f64;
    let tallest = bars.iter().map(|bar| share(bar)).fold(0.0, f64::max);
    let caption = &format!("{} of finished runs", with_unit("Makespan", unit));
    let show = |percent| format!("{percent} %");
    let measures = Measures { heading: "", caption, across: (low, high), up: (0.0, 100.0 * tallest), show };
    let mut axes = Axes::new(measures, (width, height));
    axes.number();
    let (plot, x, mut shapes) = (axes.area, |date: f64| axes.x(date), Vec::new());
    for bar in bars {
        let from = bin_of(bar[0]) * bin;
        // The rarest run must still be seen.
        let top = Point::new(x(from) + 0.5, axes.y(100.0 * share(bar)).min(plot.max.y - 2.0));
        let rect = Rect::between(top, Point::new(x(from + bin) - 0.5, plot.max.y));
        let (from, to) = (Time::from_f64(from), Time::from_f64(from + bin));
        let tooltip = format!("{from} to under {to}: {}, {}", counted(bar.len(), "run"), percent(share(bar)));
        let bar = Shape::rect(rect, 0.0, Paint::fill(Ink::Series(0)));
        shapes.push(Shape::group(vec![("class", "histogram-bar".into())], Some(tooltip), vec![bar]));
    }
    let mut labels = Vec::new();
    for (marker, row) in markers.iter().zip(0..) {
        let top = Point::new(x(marker.at.as_f64()), plot.min.y + LINE_HEIGHT * f64::from(row));
        shapes.push(Shape::line(&[top, Point::new(top.x, plot.max.y)], Paint::stroke(marker.ink, 1.2).dashed(true)));
        let (anchor, shift) =
            if top.x < plot.centre().x { (Anchor::Start, BAR_WIDTH + 3.0) } else { (Anchor::End, -5.0) };
        let text = Text::new(top + Point::new(shift, 7.0), format!("{} {}", marker.name, marker.at), TEXT, marker.ink);
        labels.push(text.anchored(anchor).with_halo().into());
    }
    axes.shapes.extend(shapes.into_iter().chain(labels));
    axes.picture("Histogram of makespans")
}
