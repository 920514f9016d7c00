//! The Gantt chart: `chart` decides what goes in which row, and `draw` where it goes on the page.

mod chart;
mod draw;
#[cfg(test)]
mod tests;

pub use chart::Chart;
pub use draw::Frame;

use super::Picture;
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::timed::Model;

/// The whole chart, `width` wide, on an axis from 0 to `until` or else to the makespan.
pub fn picture(net: &Net, model: &Model, trajectory: &Trajectory, width: f64, until: Option<f64>) -> Picture {
    let chart = Chart::new(net, model, trajectory, None);
    Frame { chart: &chart, net, width, from: 0.0, to: until.unwrap_or(chart.end()), critical: true }.whole()
}
