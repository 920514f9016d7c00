use clap::Args;
use serde::Serialize;
use web_time::Instant;

use super::Status;
use super::flags::ScheduleFlags;
use super::input::Input;
use super::output::{Exact, Output};
use super::trajectory::{TrajectoryJson, figures_table, firings_table};
use crate::analysis::Trajectory;
use crate::net::words::grouped;
use crate::net::{Net, pools};
use crate::schedule::{Objective, Options, Outcome, Schedule};
use crate::service::{Failure, Job, ScheduleJob};

const REFINED_HINT: &str = "\n\nThis is MPC alone. --method refined goes on to improve on it, and gives a lower bound.";

/// Find a legal trajectory to the target, with its dates, classes and risk
#[derive(Args)]
pub struct FindSchedule {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: ScheduleFlags,
}

#[derive(Serialize)]
struct ScheduleJson<'a> {
    status: &'static str,
    /// Why there is no trajectory.
    reason: Option<&'a str>,
    lower_bound: Option<Exact>,
    optimal: bool,
    estimate: Option<Exact>,
    /// Where `refined` beat its MPC.
    mpc_makespan: Option<Exact>,
    /// What may make the figures wrong.
    warnings: Vec<String>,
    #[serde(flatten)]
    trajectory: TrajectoryJson<'a>,
}

impl FindSchedule {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let began = Instant::now();
        let net = self.input.net(output)?;
        let options = self.flags.options().timed_from(began);
        let is_mpc_alone = options.uses_mpc();
        let schedule = search(&net, options, output)?;
        let (status, reason) = match &schedule.outcome {
            Outcome::Reached(_) => ("reached", None),
            Outcome::Unreachable(reason) => ("unreachable", Some(reason.as_str())),
            Outcome::Undecided(reason) => ("undecided", Some(reason.as_str())),
        };
        let found = schedule.trajectory().map(|found| TrajectoryJson::new(&net, found));
        let json = ScheduleJson {
            status,
            reason,
            warnings: pools::warnings(&net),
            lower_bound: schedule.lower_bound.map(Exact),
            optimal: schedule.optimal,
            estimate: schedule.estimate.map(Exact),
            mpc_makespan: schedule.beaten_mpc.as_ref().map(|own| Exact(own.makespan)),
            trajectory: found.unwrap_or_default().with_lateness_bound(schedule.lateness_bound),
        };
        reason.inspect(|reason| output.error(reason));
        let hint = if is_mpc_alone && !schedule.optimal { REFINED_HINT } else { "" };
        output.answer(&json, || match &schedule.outcome {
            Outcome::Reached(trajectory) => format!("{}{hint}", text(&net, &schedule, trajectory).trim_end()),
            Outcome::Unreachable(_) => "The target is unreachable: there is no such trajectory.".into(),
            Outcome::Undecided(_) => {
                format!("The search is undecided: no trajectory was found, but one may exist.{hint}")
            }
        })?;
        Ok(if reason.is_none() { Status::Answer } else { Status::NoTrajectory })
    }
}

/// Schedules from the net's start, showing progress.
pub fn search(net: &Net, options: Options, output: &Output) -> Result<Schedule, Failure> {
    check_objective(net, &options)?;
    let mut best = String::new();
    ScheduleJob { net: net.clone(), options, history: Vec::new() }.run(&mut |progress| {
        if let Some(trajectory) = progress.improved {
            best = format!(", best makespan {}", trajectory.makespan);
        }
        output.progress(|| format!("Searching: {} states{best}", grouped(progress.states)));
    })
}

pub fn check_objective(net: &Net, options: &Options) -> Result<(), Failure> {
    if options.objective == Objective::Lateness && !net.has_due_dates() {
        return Err(Failure::new("The net has no due dates, so nothing can be late. Give a place a \"due\" date."));
    }
    Ok(())
}

fn text(net: &Net, schedule: &Schedule, trajectory: &Trajectory) -> String {
    let mut figures = figures_table(net, trajectory);
    if let Some(estimate) = schedule.estimate {
        figures.row([&"Estimate", &net.show_time(estimate), &"the least sum of delays, blind to parallel work"]);
    }
    if let Some(own) = &schedule.beaten_mpc {
        figures.row([&"MPC alone", &net.show_time(own.makespan), &"the makespan before it was refined"]);
    }
    if let Some(bound) = schedule.lower_bound {
        figures.row([&"Lower bound", &net.show_time(bound), &"no trajectory is faster"]);
    }
    if let Some(bound) = schedule.lateness_bound {
        figures.row([&"Lateness bound", &net.show_time(bound), &"no trajectory is less late"]);
    }
    let objective = if schedule.lateness_bound.is_some() { "for the worst lateness" } else { "" };
    figures.row([&"Optimal", &if schedule.optimal { "proven" } else { "not proven" }, &objective]);
    format!("{}\n{figures}", firings_table(net, trajectory))
}
