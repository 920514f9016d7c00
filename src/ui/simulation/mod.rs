//! The Simulation tab: many runs against random events, under four policies.

mod details;
mod figures;

use yew::prelude::*;

use super::link::{read, send, use_session};
use super::widgets::{Field, parse_count, parse_delay, problems, progress, use_size};
use crate::net::Time;
use crate::net::words::{counted, grouped};
use crate::session::Session;
use crate::session::simulation::{Contender, DEFAULT_RUNS, Simulation, SimulationMessage, Study};

/// The page sorts all makespans at each report.
const MOST_RUNS: u32 = 100_000;

#[function_component]
pub fn SimulationTab() -> Html {
    use_session();
    read(|Session { simulation, cx, .. }| {
        let has_events = cx.net().transitions.iter().any(|transition| !transition.controllable);
        let study = simulation.study.as_ref().filter(|_| has_events);
        let outdated = study.is_some_and(|study| !cx.is_current(&study.revision));
        let refusal = study.and_then(|study| study.lane(Contender::Refined).report.refusal.as_ref());
        let body = match (study, refusal) {
            _ if !has_events => {
                hint("Nothing can go wrong in this net. Make a transition uncontrollable and give it a rate.")
            }
            (Some(study), None) => results(simulation, study, outdated),
            (_, Some(why)) if !outdated => problems(&[format!("No run can start. {why}")]),
            _ => hint(
                "Simulate lets uncontrollable transitions fire at random, and compares four ways for the controller \
                 to answer them.",
            ),
        };
        html! {
            <div class="simulation" data-testid="simulation" aria-busy={study.is_some_and(Study::is_running).to_string()}>
                {has_events.then(|| controls(simulation, study.filter(|_| refusal.is_none()), outdated))}
                {body}
            </div>
        }
    })
}

fn results(simulation: &Simulation, study: &Study, outdated: bool) -> Html {
    html! {
        <div class={classes!("simulation-figures", outdated.then_some("outdated"))} inert={outdated}>
            <div class="stack simulation-tables">
                if let Some(verdict) = &study.verdict { <p data-testid="verdict"><b>{verdict}</b></p> }
                {figures::policies(study, simulation.chosen, simulation.deadline.or(planned(study)))}
                {figures::due_dates(study)}
            </div>
            <Chart />
            {details::notes(&study.revision.net, study.lane(simulation.chosen))}
        </div>
    }
}

#[function_component]
fn Chart() -> Html {
    use_session();
    let frame = use_node_ref();
    let (width, _) = use_size(&frame);
    let histogram = read(|Session { simulation: now, .. }| {
        let study = now.study.as_ref()?;
        Some(details::histogram(&study.revision.net, &study.lane(now.chosen).report.tally, now.deadline, width))
    });
    html! { <div class="simulation-chart" ref={frame}>{histogram}</div> }
}

/// The deadline until the user gives one.
fn planned(study: &Study) -> Option<Time> {
    study.lane(Contender::Refined).report.plan.as_ref().map(|plan| plan.makespan)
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

fn status(study: &Study, chosen: Contender, outdated: bool) -> Html {
    let (done, asked) = study.progress();
    let text = match done {
        _ if outdated => "Out of date: the net has changed.".into(),
        0 if study.is_running() => "Planning…".into(),
        _ if done == asked => format!("{} of each policy", counted(study.runs as usize, "run")),
        _ => format!("{} of {} runs", grouped(done.into()), grouped(asked.into())),
    };
    let share = f64::from(done) / f64::from(asked.max(1));
    html! {
        <>
            if study.is_running() {
                {progress(text, Some(share), || send(SimulationMessage::Cancel))}
            } else {
                <span class="muted" role="status">{text}</span>
            }
            if !outdated && !study.lane(chosen).is_running() { {details::play_buttons(&study.lane(chosen).report.tally)} }
        </>
    }
}

fn controls(simulation: &Simulation, study: Option<&Study>, outdated: bool) -> Html {
    let planned = study.and_then(planned).map(|makespan| makespan.to_string());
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
                send(SimulationMessage::SetDeadline(parse_delay(text)?));
                Ok(())
            })}
            <button type="button" class="primary" onclick={|_| send(SimulationMessage::Start)}>{"Simulate"}</button>
            {study.map(|study| status(study, simulation.chosen, outdated))}
        </div>
    }
}
