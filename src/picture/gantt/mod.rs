//! The Gantt chart: `chart` decides what goes in which row, and `draw` where it goes on the page.

mod bars;
mod chart;
mod draw;
mod due;
mod jobs;
mod key;
mod rows;
mod scale;
mod setups;
#[cfg(test)]
mod tests;

pub use bars::{Bar, BarKind};
pub use chart::Chart;
pub use draw::Frame;

use super::{Anchor, Ink, Picture, Text};
use crate::net::metrics::shorten;
use crate::net::{Net, Point, pools};

/// The whole chart, `width` wide. It stands alone, so it carries the warnings about its net.
pub fn picture(net: &Net, chart: &Chart, width: f64) -> Picture {
    let mut whole = Frame { chart, net, width, from: 0.0, to: chart.end(), critical: true, beside: &[] }.whole();
    for warning in pools::warnings(net) {
        let text =
            Text::new(Point::new(8.0, whole.bounds.max.y + 4.0), shorten(&warning, 12.0, width), 12.0, Ink::Dangerous);
        whole.shapes.push(text.anchored(Anchor::Start).into());
        whole.bounds.max.y += 18.0;
    }
    whole
}
