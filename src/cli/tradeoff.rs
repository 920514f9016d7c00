use clap::Args;
use serde::Serialize;

use super::Status;
use super::flags::SearchFlags;
use super::input::Input;
use super::output::Output;
use super::table::Align::Right;
use super::table::Table;
use super::trajectory::TrajectoryJson;
use crate::net::Net;
use crate::net::words::{counted, percent};
use crate::schedule::best::{Tradeoff, unrated_warning};
use crate::service::{Failure, Job, TradeoffJob};

/// List the trajectories that no other beats on both makespan and exact risk
#[derive(Args)]
pub struct FindTradeoff {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: SearchFlags,
}

#[derive(Serialize)]
struct TradeoffJson<'a> {
    complete: bool,
    points: Vec<TrajectoryJson<'a>>,
    /// Why there is no point.
    reason: Option<&'a str>,
}

impl FindTradeoff {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let net = self.input.net(output)?;
        let job = TradeoffJob { net: net.clone(), options: self.flags.options() };
        let front =
            job.run(&mut |front| output.progress(|| format!("Searching: {}", counted(front.points.len(), "point"))))?;
        match (&front.reason, front.unrated) {
            (Some(reason), _) => output.error(reason),
            (None, Some(threat)) => output.warn(&unrated_warning(&net, threat)),
            (None, None) => {}
        }
        let points = front.points.iter().map(|point| TrajectoryJson::new(&net, point)).collect();
        let json = TradeoffJson { complete: front.complete, points, reason: front.reason.as_deref() };
        output.answer(&json, || text(&net, &front))?;
        Ok(if front.points.is_empty() { Status::NoTrajectory } else { Status::Answer })
    }
}

fn text(net: &Net, front: &Tradeoff) -> String {
    if front.points.is_empty() {
        return "No trajectory with a known risk was found.".into();
    }
    let mut table = Table::new([Right; 3]);
    table.row([&"Makespan", &"Risk, exact", &"Firings"]);
    for point in &front.points {
        table.row([
            &net.show_time(point.makespan),
            &point.risk.exact.map(percent).unwrap_or_default(),
            &point.firings.len(),
        ]);
    }
    let verdict = if front.complete {
        "The front is complete: no trajectory beats one of these on both."
    } else {
        "The front is incomplete: points may be missing, and these may be beaten."
    };
    format!("{table}\n{verdict}")
}
