use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::Status;
use super::convert::{file_kind, replace_file};
use super::input::Input;
use super::limit::LimitFlags;
use super::output::Output;
use super::properties::ids;
use super::table::Align::{Left, Right};
use super::table::Table;
use crate::analysis::supervisor::{Supervision, Supervisor, Synthesis};
use crate::net::Net;
use crate::net::words::listed;
use crate::schedule::{Method, Options};
use crate::service::{ExportJob, Failure, FileKind, ImpactJob, Job, PictureOf, SuperviseJob};

/// For each of the two schedules that the text compares.
const SECONDS_TO_SCHEDULE: f64 = 2.0;

/// Add monitor places that keep the rules and the goal safe, whatever chance does
#[derive(Args)]
pub struct Supervise {
    #[command(flatten)]
    input: Input,
    /// Write the net with its monitors here, in the format of the extension, as `convert` does
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// First remove the monitors that the net has
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    flags: LimitFlags,
}

impl Supervise {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let kind = self.output.as_deref().map(file_kind).transpose()?;
        if kind == Some(FileKind::Csv) {
            return Err(Failure::new("A .csv file holds a schedule. Write the supervised net as .json or .pnml."));
        }
        let mut net = self.input.net(output)?;
        if self.replace {
            net = net.without_monitors();
        } else if net.has_outdated_monitors() {
            output.warn("The net has changed since its monitors were made. They are kept; --replace removes them.");
        }
        let job = SuperviseJob { net: net.clone(), limit: self.flags.limit, time_limit: self.flags.search.time_limit };
        let supervision = job.run(&mut |progress| output.progress(|| progress.to_string()))?;
        supervision.cut_off.iter().for_each(|reason| output.warn(reason));
        let mut closing = String::new();
        if let (Some(supervisor), Some(path), Some(kind)) = (supervision.supervisor(), &self.output, kind) {
            let export = ExportJob { net: supervisor.net.clone(), kind, view: PictureOf::Net, run: None, graph: None };
            let written = export.run(&mut drop)?;
            replace_file(path, &written.text)
                .map_err(|error| Failure::new(format!("“{}” cannot be written: {error}.", path.display())))?;
            written.losses.iter().for_each(|loss| output.warn(loss));
            closing = format!("\nWrote {}.", path.display());
        }
        output.answer(&answer(&net, &supervision), || self.text(&net, &supervision) + &closing)?;
        Ok(if supervision.supervisor().is_some() { Status::Answer } else { Status::NoTrajectory })
    }

    fn text(&self, net: &Net, supervision: &Supervision) -> String {
        let mut text = supervision.sentences().join("\n") + "\n";
        match &supervision.synthesis {
            Synthesis::Found(supervisor) if supervisor.monitors > 0 => text += &self.preview(net, supervisor),
            Synthesis::Impossible(escape) if !escape.firings.is_empty() => {
                text += &format!("Witness: {}\n", ids(net, &escape.firings).join(", "));
            }
            _ => {}
        }
        text
    }

    fn preview(&self, before: &Net, Supervisor { net, .. }: &Supervisor) -> String {
        let mut rules = Table::new([Left, Left]);
        for interlock in net.interlocks().iter().filter(|interlock| interlock.place >= before.places.len()) {
            let held: Vec<&str> = interlock.held_back.iter().map(|&it| net.transitions[it].name()).collect();
            rules.row([&net.places[interlock.place].id, &interlock.words]);
            rules.row([&"", &format!("holds back {}", listed(&held))]);
        }
        let time_limit =
            self.flags.search.time_limit.map_or(SECONDS_TO_SCHEDULE, |it| SECONDS_TO_SCHEDULE.min(it / 10.0));
        let options = Options { method: Method::Refined, time_limit, ..self.flags.search.options() };
        let mut impact = Table::new([Left, Right, Right]);
        let rows = ImpactJob { before: before.clone(), after: net.clone(), options }.run(&mut drop);
        for [name, before, after] in rows.iter().flatten() {
            impact.row([name, before, after]);
        }
        format!("\n{rules}\n{impact}")
    }
}

fn answer(net: &Net, supervision: &Supervision) -> Value {
    let (status, kept, reason, witness) = match &supervision.synthesis {
        Synthesis::Found(supervisor) => ("found", Some(supervisor.kept), None, None),
        Synthesis::Impossible(escape) => {
            ("impossible", Some(0), Some(&escape.sentence), Some(ids(net, &escape.firings)))
        }
        Synthesis::Undecided(reason) => ("undecided", None, Some(reason), None),
    };
    let supervisor = supervision.supervisor();
    let added = supervisor.map_or(&[][..], |supervisor| &supervisor.net.places[net.places.len()..]);
    let monitors =
        added.iter().filter_map(|place| Some(json!({"place": place.id, "rule": place.monitor.as_ref()?.rule})));
    json!({
        "status": status,
        "markings": supervision.markings,
        "admissible": supervision.admissible,
        "kept": kept,
        "monitors": monitors.collect::<Vec<_>>(),
        "fewest": supervisor.is_some_and(|supervisor| supervisor.fewest),
        "silenced": supervisor.map(|supervisor| ids(net, &supervisor.silenced)).unwrap_or_default(),
        "reason": reason,
        "witness": witness,
        "growing_place": supervision.growing.map(|place| &net.places[place].id),
    })
}
