use clap::{Args, ValueEnum, value_parser};
use serde::Serialize;

use super::Status;
use super::flags::ScheduleFlags;
use super::input::Input;
use super::output::{Exact, Output};
use super::table::Align::{Left, Right};
use super::table::Table;
use crate::analysis::Risk;
use crate::net::words::{grouped, percent};
use crate::net::{Net, Time};
use crate::schedule::closed_loop::{FirstPlan, Policy, PolicyReport, Tally, Trial, plus_or_minus, rounded};
use crate::service::{Failure, Job, SimulateJob};

/// Run the controller many times against random events
#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    input: Input,
    /// How many runs
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..=100_000_000))]
    #[arg(allow_negative_numbers = true)]
    runs: u32,
    /// What the controller does after a disturbance
    #[arg(long, value_enum, default_value = "replan")]
    policy: PolicyName,
    #[command(flatten)]
    flags: ScheduleFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum PolicyName {
    /// mpc plans the rest anew; refined and best mend the old plan, and change it only to end sooner
    Replan,
    /// Every resource keeps the order of the first plan, and all else waits
    KeepOrder,
}

#[derive(Serialize)]
struct Figures<'a> {
    /// False if the time limit left runs out.
    complete: bool,
    runs: u32,
    reached: u32,
    deviated: u32,
    undisturbed: u32,
    recovered: u32,
    failed: u32,
    cut_off: u32,
    makespan: Makespans,
    /// Of the first plan.
    risk: Option<Risk>,
    events: Vec<Event<'a>>,
    /// One for each place with a due date.
    due_dates: Vec<DueDate<'a>>,
    /// Why no run could start.
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct Makespans {
    mean: Option<Exact>,
    /// Half the width of the mean's 95 % interval.
    margin: Option<Exact>,
    p50: Option<Exact>,
    p95: Option<Exact>,
}

#[derive(Serialize)]
struct DueDate<'a> {
    place: &'a str,
    due: Exact,
    /// The share of all runs.
    on_time: f64,
}

#[derive(Serialize)]
struct Event<'a> {
    transition: &'a str,
    fired: u64,
    failures: u32,
    mean_delay: Option<Exact>,
}

impl Simulate {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let (net, options) = (self.input.net(output)?, self.flags.options());
        super::schedule::check_objective(&net, &options)?;
        let policy = match self.policy {
            PolicyName::Replan => Policy::Replan,
            PolicyName::KeepOrder => Policy::KeepOrder,
        };
        let trial =
            Trial { time_limit: Some(options.time_limit), options, policy, plan: Vec::new(), runs: 0..self.runs };
        let mut report = PolicyReport::default();
        SimulateJob { net: net.clone(), trial }.run(&mut |later| {
            report.absorb(later);
            output
                .progress(|| format!("{} of {} runs", grouped(report.tally.runs().into()), grouped(self.runs.into())));
        })?;
        report.tally.sort();
        let figures = Figures::new(&net, &report, self.runs);
        if let Some(reason) = figures.reason {
            output.answer(&figures, || format!("No run can start. {reason}"))?;
            return Ok(Status::NoTrajectory);
        }
        if !figures.complete {
            let runs = grouped(figures.runs.into());
            output
                .warn(&format!("The time limit ended the simulation after {runs} runs. Raise --time-limit for more."));
        }
        let tally = &report.tally;
        output.answer(&figures, || {
            let dues = if net.has_due_dates() { format!("{}\n", due_dates(&net, tally)) } else { String::new() };
            format!("{}\n{}\n{dues}{}", outcomes(tally), against_plan(&net, &report), events(&net, tally))
        })?;
        Ok(Status::Answer)
    }
}

impl<'a> Figures<'a> {
    fn new(net: &'a Net, report: &'a PolicyReport, asked: u32) -> Self {
        let tally = &report.tally;
        let percentile = |percent| tally.percentile(percent).map(|run| Exact(run.0));
        let events = tally.events.iter().map(|event| Event {
            transition: &net.transitions[event.transition].id,
            fired: event.fired,
            failures: event.failures,
            mean_delay: tally.mean_delay(event).map(Exact),
        });
        Self {
            complete: tally.runs() == asked,
            runs: tally.runs(),
            reached: tally.reached(),
            deviated: tally.deviated,
            undisturbed: tally.undisturbed,
            recovered: tally.recovered,
            failed: tally.failed,
            cut_off: tally.cut_off,
            makespan: Makespans {
                mean: tally.mean().map(Exact),
                margin: tally.margin().map(Exact),
                p50: percentile(50),
                p95: percentile(95),
            },
            risk: report.plan.as_ref().map(|plan| plan.risk),
            due_dates: (tally.due_dates(net))
                .map(|(place, due, share)| DueDate { place: &place.id, due: Exact(due), on_time: share.value() })
                .collect(),
            events: events.collect(),
            reason: report.refusal.as_deref(),
        }
    }
}

fn outcomes(tally: &Tally) -> Table<4> {
    let mut table = Table::new([Left, Right, Right, Left]);
    table.row([&"Runs", &grouped(tally.runs().into()), &"Share", &"95 % confidence"]);
    for (name, count) in [
        ("  undisturbed", tally.undisturbed),
        ("  recovered", tally.recovered),
        ("  failed", tally.failed),
        ("  cut off", tally.cut_off),
        ("Deviated", tally.deviated),
    ] {
        let share = tally.share(count);
        table.row([&name, &grouped(count.into()), &percent(share.value()), &share.interval_text()]);
    }
    table
}

fn against_plan(net: &Net, report: &PolicyReport) -> Table<3> {
    let (tally, mut table) = (&report.tally, Table::new([Left, Right, Left]));
    let chance = |chance: Option<f64>| chance.map_or("unknown".into(), percent);
    if let Some(&FirstPlan { makespan, risk, .. }) = report.plan.as_ref() {
        table.row([&"Risk, exact", &chance(risk.exact), &"of the first plan; the deviated share tends to it"]);
        table.row([&"Risk, RP", &chance(risk.probability), &"the paper's approximation"]);
        table.row([&"Makespan, planned", &net.show_time(makespan), &""]);
    }
    let percentile = |percent| tally.percentile(percent).map(|run| run.0);
    let margin = tally.margin().map(plus_or_minus).unwrap_or_default();
    table.row([&"Makespan, mean", &(shown(net, tally.mean()) + &margin), &"of the runs that reached the target"]);
    for (name, time) in [("median", percentile(50)), ("95th percentile", percentile(95))] {
        table.row([&format!("Makespan, {name}"), &shown(net, time), &"of the runs that reached the target"]);
    }
    table
}

fn due_dates(net: &Net, tally: &Tally) -> Table<4> {
    let mut table = Table::new([Left, Right, Right, Left]);
    table.row([&"Due date of", &"Due", &"On time", &"95 % confidence"]);
    for (place, due, share) in tally.due_dates(net) {
        table.row([&place.name(), &net.show_time(due), &percent(share.value()), &share.interval_text()]);
    }
    table
}

fn events(net: &Net, tally: &Tally) -> Table<4> {
    let mut table = Table::new([Left, Right, Right, Right]);
    if !tally.events.is_empty() {
        table.row([&"Event", &"Fired", &"Runs it ended", &"Added to the mean"]);
    }
    for event in &tally.events {
        let (id, delay) = (&net.transitions[event.transition].id, shown(net, tally.mean_delay(event)));
        table.row([id, &grouped(event.fired), &grouped(event.failures.into()), &delay]);
    }
    table
}

fn shown(net: &Net, time: Option<Time>) -> String {
    time.map_or("none".into(), |time| net.show_time(rounded(time)))
}
