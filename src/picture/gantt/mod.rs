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

pub use chart::Chart;
pub use draw::Frame;

use super::Picture;
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::timed::Model;

/// The whole chart, `width` wide.
pub fn picture(net: &Net, model: &Model, trajectory: &Trajectory, width: f64) -> Picture {
    let chart = Chart::new(net, model, trajectory, None);
    Frame { chart: &chart, net, width, from: 0.0, to: chart.end(), critical: true, beside: &[] }.whole()
}
