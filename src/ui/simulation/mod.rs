//! The Simulation tab: many runs against random events, under the fastest and the robust policy.

mod figures;

use yew::prelude::*;

use super::link::{read, send, use_session};
use super::widgets::{Field, parse_count, parse_number, problems, progress, use_size};
use crate::net::Time;
use crate::net::words::{counted, grouped};
use crate::session::Session;
use crate::session::simulation::{DEFAULT_RUNS, Simulation, SimulationMessage};

/// The page sorts all makespans at each report.
const MOST_RUNS: u32 = 100_000;

#[function_component]
pub fn SimulationTab() -> Html {
    use_session();
    read(|Session { simulation, cx, .. }| {
        let has_events = cx.net().transitions.iter().any(|transition| !transition.controllable);
        let study = simulation.study.as_ref().filter(|_| has_events);
        let shown = study.filter(|study| study.reports[0].tally.runs() > 0);
        let outdated = study.is_some_and(|study| !cx.is_current(&study.revision));
        let note = match study.and_then(|study| study.reports[0].refusal.as_ref()) {
            _ if !has_events => {
                hint("Nothing can go wrong in this net. Make a transition uncontrollable and give it a rate.")
            }
            Some(why) => problems(&[format!("No run can start. {why}")]),
            None if study.is_none() && simulation.failure.is_none() => hint(
                "Simulate lets uncontrollable transitions fire at random while the controller plans again and again. \
                 It compares the fastest policy with the robust one.",
            ),
            None => simulation.failure.as_ref().map(|(_, failure)| problems(&failure.0)).unwrap_or_default(),
        };
        html! {
            <div class="simulation" data-testid="simulation" aria-busy={simulation.running.is_running().to_string()}>
                {has_events.then(|| controls(simulation, outdated))}
                {note}
                if let Some(study) = shown {
                    <div class={classes!("simulation-figures", outdated.then_some("outdated"))} inert={outdated}>
                        {figures::tables(study, simulation.deadline)}
                        <Chart />
                        {figures::notes(study)}
                    </div>
                }
            </div>
        }
    })
}

#[function_component]
fn Chart() -> Html {
    use_session();
    let frame = use_node_ref();
    let (width, _) = use_size(&frame);
    let histogram =
        read(|Session { simulation: now, .. }| Some(figures::histogram(now.study.as_ref()?, now.deadline, width)));
    html! { <div class="simulation-chart" ref={frame}>{histogram}</div> }
}

fn hint(text: &'static str) -> Html {
    html! { <p class="muted">{text}</p> }
}

fn field(
    label: &'static str,
    value: Option<String>,
    placeholder: String,
    commit: fn(&str) -> Result<(), String>,
) -> Html {
    let commit = move |text: String| commit(&text);
    html! { <Field {label} value={value.unwrap_or_default()} {placeholder} {commit} numeric=true /> }
}

fn controls(simulation: &Simulation, outdated: bool) -> Html {
    let study = simulation.study.as_ref();
    let planned = study.and_then(|study| study.reports[0].plan).map(|plan| plan.0.to_string());
    let status = study.map(|study| {
        let (done, asked) = (study.reports[0].tally.runs(), grouped(study.runs.into()));
        let text = match done {
            _ if outdated => "Out of date: the net has changed.".into(),
            0 if simulation.running.is_running() => "Planning…".into(),
            _ if done == study.runs => counted(done as usize, "run"),
            _ => format!("{} of {asked} runs", grouped(done.into())),
        };
        match simulation.running.is_running() {
 true => progress(text, Some(f64::from(done) / f64::from(study.runs)), || send(SimulationMessage::Cancel)),
            false => html! { <><span class="muted" role="status">{text}</span>{(!outdated).then(|| figures::play_buttons(study))}</> },
        }
    });
    html! {
        <div class="row simulation-controls">
            {field("Runs", simulation.runs.map(|runs| runs.to_string()), DEFAULT_RUNS.to_string(), |text| {
                match parse_count(text, 1)? {
                    Some(runs) if runs > MOST_RUNS => Err("At most 100,000 here; the command line does more.".into()),
                    runs => {
                        send(SimulationMessage::SetRuns(runs));
                        Ok(())
                    }
                }
            })}
            {field("Seed", simulation.seed.map(|seed| seed.to_string()), "0".into(), |text| {
                parse_count(text, 0).map(|seed| send(SimulationMessage::SetSeed(seed)))
            })}
            {field("Deadline", simulation.deadline.map(|date| date.to_string()), planned.unwrap_or_default(), |text| {
                let deadline = parse_number(text)?.map(Time::from_f64);
                send(SimulationMessage::SetDeadline(deadline));
                Ok(())
            })}
            <button type="button" class="primary" onclick={|_| send(SimulationMessage::Start)}>{"Simulate"}</button>
            {status}
        </div>
    }
}
