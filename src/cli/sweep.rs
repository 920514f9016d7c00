use clap::Args;
use serde::Serialize;

use super::Status;
use super::flags::ScheduleFlags;
use super::input::Input;
use super::output::{Exact, Output};
use super::schedule::check_objective;
use super::table;
use crate::analysis::Risk;
use crate::net::words::{excerpt, nearest};
use crate::net::{Net, Node, Time};
use crate::schedule::sweep::{Figures, Knob, MOST_VALUES, Miss, Quantity};
use crate::service::{Failure, Job, SweepJob};

/// Schedule the net for each value of one of its numbers: is a second machine worth it?
#[derive(Args)]
#[command(mut_arg("method", |method| method.default_value("refined")))]
pub struct SweepValues {
    #[command(flatten)]
    input: Input,
    /// A node's id, a dot, and one of tokens, capacity, delay and rate
    #[arg(long, value_name = "ID.FIELD", allow_hyphen_values = true)]
    vary: String,
    /// The values to try; the time limit counts for each
    #[arg(long, value_name = "a,b,c", required = true, value_delimiter = ',', value_parser = value)]
    #[arg(allow_hyphen_values = true)]
    values: Vec<f64>,
    /// Also simulate each value this many times, for its mean makespan under disturbance
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    runs: u32,
    #[command(flatten)]
    flags: ScheduleFlags,
}

#[derive(Serialize)]
struct SweepJson<'a> {
    method: &'static str,
    /// Whether it ran on the split net.
    split: bool,
    warnings: &'a [String],
    points: Vec<PointJson<'a>>,
}

#[derive(Serialize)]
struct PointJson<'a> {
    value: serde_json::Number,
    status: &'static str,
    reason: Option<&'a str>,
    makespan: Option<Exact>,
    lower_bound: Option<Exact>,
    optimal: bool,
    risk: Option<Risk>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lateness: Option<LatenessJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simulated: Option<SimulatedJson>,
}

#[derive(Serialize)]
struct LatenessJson {
    worst: Exact,
    lower_bound: Option<Exact>,
}

#[derive(Serialize)]
struct SimulatedJson {
    runs: u32,
    reached: u32,
    mean: Option<Exact>,
}

impl SweepValues {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let (imported, options) = (self.input.load()?, self.flags.options());
        imported.warnings.iter().for_each(|warning| output.warn(warning));
        check_objective(&imported.net, &options)?;
        let (knob, method) = (self.knob(&imported.net)?, options.method_used().name());
        let job = SweepJob { net: imported.net, options, knob, values: self.values.clone(), runs: self.runs };
        let sweep = job.run(&mut |so_far| {
            output.progress(|| format!("Sweeping: {} of {} values", so_far.samples.len(), so_far.values.len()));
        })?;
        let samples = || sweep.values.iter().zip(&sweep.samples);
        if let Some((value, Err(Miss::Refused(why)))) = samples().find(|it| matches!(it.1, Err(Miss::Refused(_)))) {
            return Err(Failure::new(format!("The value {value} does not fit. {why}")));
        }
        output.warn_of_pools(&sweep.warnings);
        sweep.split.iter().chain(&sweep.shared_rates).for_each(|remark| output.warn(remark));
        let points = self.values.iter().filter_map(|value| samples().find(|it| it.0 == value));
        let points = points.map(|(&value, sample)| PointJson::new(value, sample)).collect();
        output.answer(
            &SweepJson { method, split: sweep.split.is_some(), warnings: &sweep.warnings, points },
            || {
                let notes = [sweep.misses(), sweep.warnings.clone(), vec![sweep.remarks()]].concat();
                format!("{}\n{}", table::of_figures(&sweep.table()), notes.join("\n"))
            },
        )?;
        Ok(if sweep.found().next().is_some() { Status::Answer } else { Status::NoTrajectory })
    }

    fn knob(&self, net: &Net) -> Result<Knob, Failure> {
        let refuse = |text: String| Err(Failure::new(text));
        let (id, field) = self.vary.rsplit_once('.').unwrap_or_default();
        let quantity = match field {
            "tokens" => Quantity::Tokens,
            "capacity" => Quantity::Capacity,
            "delay" => Quantity::Delay,
            "rate" => Quantity::Rate,
            _ => {
                return refuse(
                    "--vary needs an id, a dot, and tokens, capacity, delay or rate, as in mill.tokens.".into(),
                );
            }
        };
        let named: Vec<Node> = net.nodes().filter(|&node| net.name_of(node) == id).collect();
        let Some(node) = net.find(id).or(if let [only] = named[..] { Some(only) } else { None }) else {
            let near = nearest(id, net.nodes().map(|node| net.id(node))).unwrap_or_default().0;
            return refuse(format!("There is no node “{}”. The nearest id is “{}”.", excerpt(id), excerpt(near)));
        };
        let index = match (node, quantity) {
            (Node::Place(index), Quantity::Tokens | Quantity::Capacity) => index,
            (Node::Transition(index), Quantity::Delay) if net.transitions[index].controllable => index,
            (Node::Transition(index), Quantity::Rate) if !net.transitions[index].controllable => index,
            _ => {
                return refuse(format!(
                    "“{}” has no {field}. A place has tokens and a capacity, a controllable transition a delay, and \
                    an uncontrollable one a rate.",
                    excerpt(id)
                ));
            }
        };
        match self.values.iter().find(|value| quantity.is_whole() && value.fract() != 0.0) {
            Some(value) => refuse(format!("Tokens come in whole numbers, and {value} is none.")),
            None if self.values.len() > MOST_VALUES => refuse(format!("The limit is {MOST_VALUES} values.")),
            None => Ok(Knob { quantity, index }),
        }
    }
}

impl<'a> PointJson<'a> {
    fn new(value: f64, sample: &'a Result<Figures, Miss>) -> Self {
        let (status, reason) = match sample {
            Ok(_) => ("reached", None),
            Err(Miss::Unreachable(why)) => ("unreachable", Some(why.as_str())),
            Err(Miss::Undecided(why) | Miss::Refused(why)) => ("undecided", Some(why.as_str())),
        };
        let (found, exact) = (sample.as_ref().ok(), |time: Option<Time>| time.map(Exact));
        let fraction = serde_json::Number::from_f64(value).filter(|_| value != value as u64 as f64);
        Self {
            value: fraction.unwrap_or((value as u64).into()),
            status,
            reason,
            makespan: found.map(|it| Exact(it.makespan)),
            lower_bound: found.and_then(|it| exact(it.lower_bound)),
            optimal: found.is_some_and(Figures::is_optimal),
            risk: found.map(|it| it.risk),
            lateness: found.and_then(|it| {
                Some(LatenessJson { worst: Exact(it.lateness?), lower_bound: exact(it.lateness_bound) })
            }),
            simulated: (found.and_then(|it| it.simulated)).map(|it| SimulatedJson {
                runs: it.runs,
                reached: it.reached,
                mean: exact(it.mean),
            }),
        }
    }
}

fn value(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    number.map(f64::abs).ok_or("give numbers of 0 or more, such as 1,2,3")
}
