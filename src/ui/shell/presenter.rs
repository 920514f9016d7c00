//! The one strip that stands for the top bar and the side panel while presenting.

use yew::prelude::*;

use crate::net::{Node, pools};
use crate::schedule::Outcome;
use crate::schedule::closed_loop::Ending;
use crate::session::Session;
use crate::session::base::Same;
use crate::session::run::{PlaybackMessage, Played, RunMessage};
use crate::session::teach::presenting::{failures, recovery};
use crate::session::teach::{Panel, TeachMessage};
use crate::ui::link::{read, send, use_part, use_session};
use crate::ui::transport::Transport;
use crate::ui::widgets::{Icon, button, class_badge, icon_button};
use crate::ui::{result, teach};

#[function_component]
pub fn Presenter() -> Html {
    use_session();
    use_part(|session| (session.runs.playback.cursor.step, failures(&session.cx).to_vec()));
    read(|session| {
        let Session { cx, runs, teaching, .. } = session;
        let has_result = runs.playback.played(cx).is_some() || runs.current(cx).is_some();
        let state = if runs.search.is_some() {
            "searching"
        } else if has_result {
            "fresh"
        } else {
            "none"
        };
        html! {
            <header class="presenter" data-result={state}>
                {figures(session)}
                <div class="prompts row">{prompts(session)}</div>
                <div class="controls row">
                    <div><Transport /></div>
                    <button class="quiet" title="Next chart (C)" hidden={!has_result} onclick={|_| send(TeachMessage::NextChart)}>
                        {teaching.chart.title(cx)}<span aria-hidden="true">{"→"}</span>
                    </button>
                    {icon_button(Icon::CLOSE, "Stop presenting", || send(TeachMessage::StopPresenting))}
                </div>
            </header>
        }
    })
}

fn figures(Session { cx, runs, .. }: &Session) -> Html {
    let Some(played) = runs.playback.played(cx) else {
        let words = match runs.current(cx).as_ref().map(|solved| &solved.schedule.outcome) {
            Some(Outcome::Unreachable(_)) => "The target cannot be reached",
            Some(Outcome::Undecided(_)) => "No trajectory was found",
            _ => cx.net().title(),
        };
        return html! { <h2 role="status" dir="auto">{words}</h2> };
    };
    let inspected = runs.playback.inspected.as_ref().map(|inspected| inspected.class);
    let class = inspected.unwrap_or(played.trajectory.classes[runs.playback.cursor.step]);
    html! {
        <>
            {match played.ending {
                Ending::Reached => result::headline(&played),
                Ending::Waiting { .. } => ending("Waiting for a repair"),
                Ending::Failed(_) => ending("The run has failed"),
                Ending::Undecided(_) => ending("No way on was found"),
            }}
            if let Some(warning) = pools::warnings(&played.net).pop() {
                <em data-testid="pool-warning" title={warning}>{"May be too short: steps loop on a pool"}</em>
            }
            <strong class="class" data-testid="marking"><span aria-hidden="true">{class_badge(class)}</span>{class.word()}</strong>
        </>
    }
}

fn ending(words: &'static str) -> Html {
    html! { <h2 role="status" data-testid="ending">{words}</h2> }
}

/// What can be done next.
fn prompts(Session { cx, runs, teaching, .. }: &Session) -> Html {
    /// Any other is a click away on the net.
    const MOST_FAILURES: usize = 2;
    let (playback, net) = (&runs.playback, cx.net());
    let primary = |label: &'static str, act: Callback<MouseEvent>| html! { <button class="primary" onclick={act}>{label}</button> };
    let take_back = || button("Take it back", || send(PlaybackMessage::TakeBack));
    if runs.search.is_some() {
        return html! { <><span role="status">{"Searching…"}</span>{button("Cancel", || send(RunMessage::Cancel))}</> };
    } else if playback.disturbance.is_planning() {
        return html! { <><span role="status">{"Planning again…"}</span>{button("Cancel", || send(PlaybackMessage::CancelPlanning))}</> };
    } else if let Some((label, message)) = recovery(cx, playback) {
        return html! { <>{primary(label, Callback::from(move |_| send(message)))}{take_back()}</> };
    } else if playback.awaits_recovery {
        return take_back();
    } else if playback.played(cx).is_none() && teaching.panel == Panel::Closed {
        let refusal = runs.failure.as_ref().and_then(|failure| failure.1.0.first());
        return html! {
            <>
                {primary("Run", Callback::from(|_| send(RunMessage::Start)))}
                <teach::LessonOffer />
                <span class="muted" role="status">{refusal.map_or("→ steps, X lets a failure happen", String::as_str)}</span>
            </>
        };
    }
    let has_arrived = |played: &Same<Played>| {
        played.reaches_target() && played.risk.score() > 0.0 && playback.cursor.step == played.trajectory.firings.len()
    };
    if playback.played(cx).as_ref().is_some_and(has_arrived) {
        return html! { <span role="status">{"At the target, no risk is left"}</span> };
    }
    let failure = |&failure| {
        let onclick = move |_| send(PlaybackMessage::Disturb(failure));
        let name = net.name_of(Node::from(failure));
        html! { <button class="failure" {onclick}><span>{"Let "}<bdi>{name}</bdi>{" happen"}</span></button> }
    };
    failures(cx).iter().take(MOST_FAILURES).map(failure).collect()
}
