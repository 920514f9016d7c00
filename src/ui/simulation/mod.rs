//! The Simulation tab: many runs against random events, under the fastest and the robust policy.

mod figures;

use std::rc::Rc;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::store::{self, use_part, use_store};
use super::widgets::{Field, parse_count, parse_number, problems, progress, use_size};
use super::worker::{self, Ticket};
use super::workspace::{self, Workspace};
use super::{notice, run};
use crate::net::words::{counted, grouped};
use crate::net::{Net, Time};
use crate::schedule::Options;
use crate::schedule::closed_loop::{PolicyReport, seed_of_run};
use crate::service::{Failure, RandomRunJob, SimulateJob};

const TAB: &str = "Simulation";
const DEFAULT_RUNS: u32 = 1_000;
/// The page sorts all makespans at each report.
const MOST_RUNS: u32 = 100_000;

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Analyse, "Simulation", || panes::show(TAB))],
    tabs: &[Tab::new(Pane::Dock, TAB, || html! { <SimulationTab /> }).always_listed()],
    start: || store::watch::<Workspace>(follow_the_net),
    ..Feature::EMPTY
};

/// A store.
#[derive(Default)]
struct Simulation {
    runs: Option<u32>,
    seed: Option<u32>,
    deadline: Option<Time>,
    running: Option<Ticket>,
    replaying: Option<Ticket>,
    failure: Option<Failure>,
    study: Option<Study>,
    /// The workspace's count of opened nets, when last seen.
    opened: u32,
}

struct Study {
    net: Rc<Net>,
    /// The fastest policy, then the robust one.
    policies: [Options; 2],
    reports: [PolicyReport; 2],
    runs: u32,
    outdated: bool,
}

fn follow_the_net() {
    let (opened, net) = (store::read(|workspace: &Workspace| workspace.opened), workspace::net());
    store::update(|simulation: &mut Simulation| {
        if opened != simulation.opened {
            *simulation = Simulation { runs: simulation.runs, seed: simulation.seed, opened, ..Simulation::default() };
        }
        simulation.failure = None;
        let Some(study) = &mut simulation.study else { return };
        study.outdated = !study.net.behaves_like(&net);
        if study.outdated {
            (simulation.running, simulation.replaying) = (None, None);
        }
    });
}

fn start() {
    let (runs, seed) = store::read(|now: &Simulation| (now.runs.unwrap_or(DEFAULT_RUNS), now.seed.unwrap_or(0)));
    let policies = [false, true].map(|robust| Options { robust, max_risk: None, seed: seed.into(), ..run::options() });
    let net = workspace::net();
    let job = SimulateJob { net: Net::clone(&net), policies: policies.to_vec(), runs, time_limit: None };
    let ticket = worker::ask(job, absorb, |answer| {
        store::update(|simulation: &mut Simulation| {
            (simulation.running, simulation.failure) = (None, answer.err());
            simulation.study.take_if(|_| simulation.failure.is_some());
        });
    });
    store::update(|simulation: &mut Simulation| {
        simulation.study = Some(Study { net, policies, reports: Default::default(), runs, outdated: false });
        (simulation.running, simulation.failure) = (Some(ticket), None);
    });
}

fn absorb(later: Vec<PolicyReport>) {
    store::update(|simulation: &mut Simulation| {
        for (report, later) in simulation.study.iter_mut().flat_map(|study| &mut study.reports).zip(later) {
            report.absorb(later);
            report.tally.sort();
        }
    });
}

fn cancel() {
    store::update(|simulation: &mut Simulation| simulation.running = None);
}

/// Draws one run of the study again from its seed, and plays it.
fn play(policy: usize, number: u32, title: &'static str) {
    let job = store::read(|simulation: &Simulation| {
        let study = simulation.study.as_ref()?;
        let options = study.policies[policy].clone();
        let seed = seed_of_run(options.seed, number);
        Some(RandomRunJob { net: Net::clone(&study.net), options, history: Vec::new(), seed })
    });
    let ticket = job.map(|job| {
        worker::ask(
            job,
            |()| {},
            move |answer| match answer {
                Ok(run) => run::play(run.trajectory, run.ending, format!("{title} of the simulation")),
                Err(failure) => notice::error("The run could not be played.", failure.0),
            },
        )
    });
    store::update(|simulation: &mut Simulation| simulation.replaying = ticket);
}

#[function_component]
fn SimulationTab() -> Html {
    use_store::<Simulation>();
    let has_events = use_part(|_: &Workspace| workspace::net().transitions.iter().any(|t| !t.controllable));
    store::read(|simulation: &Simulation| {
        let study = simulation.study.as_ref().filter(|_| has_events);
        let shown = study.filter(|study| study.reports[0].tally.runs() > 0);
        let outdated = study.is_some_and(|study| study.outdated);
        let note = match study.and_then(|study| study.reports[0].refusal.as_ref()) {
            _ if !has_events => {
                hint("Nothing can go wrong in this net. Make a transition uncontrollable and give it a rate.")
            }
            Some(why) => problems(&[format!("No run can start. {why}")]),
            None if study.is_none() && simulation.failure.is_none() => hint(
                "Simulate lets uncontrollable transitions fire at random while the controller plans again and again. \
                 It compares the fastest policy with the robust one.",
            ),
            None => simulation.failure.as_ref().map(|failure| problems(&failure.0)).unwrap_or_default(),
        };
        html! {
            <div class="simulation" data-testid="simulation" aria-busy={simulation.running.is_some().to_string()}>
                {has_events.then(|| controls(simulation))}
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
    use_store::<Simulation>();
    let frame = use_node_ref();
    let (width, _) = use_size(&frame);
    let histogram = store::read(|now: &Simulation| Some(figures::histogram(now.study.as_ref()?, now.deadline, width)));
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

fn controls(simulation: &Simulation) -> Html {
    let study = simulation.study.as_ref();
    let planned = study.and_then(|study| study.reports[0].plan).map(|plan| plan.0.to_string());
    let status = study.map(|study| {
        let (done, asked) = (study.reports[0].tally.runs(), grouped(study.runs.into()));
        let text = match done {
            _ if study.outdated => "Out of date: the net has changed.".into(),
            0 if simulation.running.is_some() => "Planning…".into(),
            _ if done == study.runs => counted(done as usize, "run"),
            _ => format!("{} of {asked} runs", grouped(done.into())),
        };
        match simulation.running {
            Some(_) => progress(text, Some(f64::from(done) / f64::from(study.runs)), cancel),
            None => html! { <><span class="muted" role="status">{text}</span>{figures::play_buttons(study)}</> },
        }
    });
    html! {
        <div class="row simulation-controls">
            {field("Runs", simulation.runs.map(|runs| runs.to_string()), DEFAULT_RUNS.to_string(), |text| {
                match parse_count(text, 1)? {
                    Some(runs) if runs > MOST_RUNS => Err("At most 100,000 here; the command line does more.".into()),
                    runs => {
                        store::update(|simulation: &mut Simulation| simulation.runs = runs);
                        Ok(())
                    }
                }
            })}
            {field("Seed", simulation.seed.map(|seed| seed.to_string()), "0".into(), |text| {
                parse_count(text, 0).map(|seed| store::update(|simulation: &mut Simulation| simulation.seed = seed))
            })}
            {field("Deadline", simulation.deadline.map(|date| date.to_string()), planned.unwrap_or_default(), |text| {
                let deadline = parse_number(text)?.map(Time::from_f64);
                store::update(|simulation: &mut Simulation| simulation.deadline = deadline);
                Ok(())
            })}
            <button type="button" class="primary" onclick={|_| start()}>{"Simulate"}</button>
            {status}
        </div>
    }
}
