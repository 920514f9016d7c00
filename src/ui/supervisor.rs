//! The Supervisor tab.

use yew::prelude::*;

use super::link::{read, send, use_session};
use super::widgets::{button, checkbox, exploring, progress};
use super::witness;
use crate::analysis::properties::Counterexample;
use crate::analysis::supervisor::{Supervision, Synthesis};
use crate::net::Interlock;
use crate::net::words::{counted, listed};
use crate::session::Session;
use crate::session::base::{Mode, PageMessage, QueryStatus, Tab};
use crate::session::canvas::CanvasMessage;
use crate::session::supervisor::{MonitorStatus, Supervising, SupervisorMessage};
use crate::session::witness::WitnessMessage;

/// The button that stands beside a deadlock, or a count of forbidden markings.
pub fn offer(session: &Session) -> Html {
    let label = match session.supervising.monitors {
        MonitorStatus::Absent => "Add a supervisor",
        MonitorStatus::InForce => "Show the supervisor",
        MonitorStatus::Outdated => "Replace the supervisor",
    };
    button(label, || send(PageMessage::Show(Tab::Supervisor)))
}

#[function_component]
pub fn SupervisorTab() -> Html {
    use_session();
    read(|session| {
        let state = &session.supervising;
        html! {
            <div class="stack supervisor" data-testid="supervisor">
                if state.monitors == MonitorStatus::InForce {
                    {in_force(session)}
                } else {
                    if state.monitors == MonitorStatus::Outdated {
                        <p class="card warning">{"The net has changed since its monitors were checked. This is what it needs now."}</p>
                    }
                    {exploring(&state.search, || send(SupervisorMessage::Cancel), || send(SupervisorMessage::TryAgain))}
                    if let Some(Ok(supervision)) = state.search.outcome() { {preview(session, supervision)} }
                }
            </div>
        }
    })
}

fn in_force(session: &Session) -> Html {
    let (state, is_folded) = (&session.supervising, session.canvas.board.folds_monitors());
    html! {
        <>
            <h3>{format!("{} in force", counted(state.interlocks.len(), "monitor"))}</h3>
            <p class="hint">{"Whatever fires, no rule is broken and the goal stays within reach."}</p>
            {rules(state)}
            {checkbox("Fold the monitors away", is_folded, Callback::from(|_| send(CanvasMessage::FoldOrUnfoldMonitors)))}
            <div class="row">
                {button("Verdicts", || send(PageMessage::Show(Tab::Analysis)))}
                {button("What it removed", || send(PageMessage::Show(Tab::StateSpace)))}
                if session.cx.mode != Mode::ReadOnly { {button("Remove it", || send(SupervisorMessage::Remove))} }
            </div>
        </>
    }
}

fn preview(session: &Session, supervision: &Supervision) -> Html {
    let (state, sentences) = (&session.supervising, supervision.sentences());
    let is_replacing = state.monitors == MonitorStatus::Outdated;
    let change = |label: &'static str, message: fn() -> SupervisorMessage| {
        html! {
            if session.cx.mode != Mode::ReadOnly {
                <button type="button" class="primary" onclick={move |_| send(message())}>{label}</button>
            }
        }
    };
    let action = match &supervision.synthesis {
        Synthesis::Found(supervisor) if supervisor.monitors > 0 => {
            change(if is_replacing { "Replace the monitors" } else { "Add to the net" }, || SupervisorMessage::Apply)
        }
        Synthesis::Found(_) if is_replacing => change("Remove the monitors", || SupervisorMessage::Remove),
        Synthesis::Impossible(escape) if !escape.firings.is_empty() => {
            let (firings, transitions) = (escape.firings.clone(), escape.firings.last().copied().into_iter().collect());
            let witness = Counterexample { firings, transitions, ..Counterexample::default() };
            button("Play it", move || {
                send(WitnessMessage::Play(Tab::Supervisor, "What chance can do", witness.clone()))
            })
        }
        _ => Html::default(),
    };
    html! {
        <>
            <h3>{&sentences[0]}</h3>
            <p>{sentences[1..].join(" ")}</p>
            {for supervision.cut_off.iter().map(|reason| html! { <p class="hint">{reason}</p> })}
            <div class="row">
                {action}
                if supervision.out_of_time { {button("Search for longer", || send(SupervisorMessage::SearchLonger))} }
            </div>
            {for witness::card(session, Tab::Supervisor)}
            {impact(state)}
            {rules(state)}
        </>
    }
}

fn impact(state: &Supervising) -> Html {
    if state.impact.status == QueryStatus::Working {
        return progress("Scheduling with and without it…".into(), None, || send(SupervisorMessage::Cancel));
    }
    let Some((head, rows)) = state.impact.answer.as_ref().and_then(|rows| rows.split_first()) else {
        return Html::default();
    };
    let row = |[name, before, after]: &[String; 3]| html! { <tr><th scope="row">{name}</th><td>{before}</td><td>{after}</td></tr> };
    html! {
        <table class="impact" data-testid="impact">
            <thead><tr><td></td><th>{&head[1]}</th><th>{&head[2]}</th></tr></thead>
            <tbody>{for rows.iter().map(row)}</tbody>
        </table>
    }
}

fn rules(state: &Supervising) -> Html {
    let net = state.listed_net();
    let rule = |(position, interlock): (usize, &Interlock)| {
        let held_back: Vec<&str> = interlock.held_back.iter().map(|&it| net.transitions[it].name()).collect();
        html! {
            <button type="button" class="interlock" aria-pressed={(state.chosen == Some(position)).to_string()}
                onclick={move |_| send(SupervisorMessage::Choose(position))}>
                <b>{&interlock.words}</b>
                <span class="hint">{format!("{} holds back {}", net.places[interlock.place].name(), listed(&held_back))}</span>
            </button>
        }
    };
    html! { {for state.interlocks.iter().enumerate().map(rule)} }
}
