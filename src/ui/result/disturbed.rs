//! What disturbances did to the plan, and the controls to cause and undo them.

use yew::prelude::*;

use crate::net::words::percent;
use crate::session::Session;
use crate::session::run::{PlaybackMessage, Played};
use crate::ui::link::{send, use_part};
use crate::ui::widgets::{Field, button, parse_count, progress};

#[function_component]
pub fn Changes() -> Html {
    let played = use_part(|session| session.runs.playback.played(&session.cx));
    if use_part(|session| session.runs.playback.disturbance.is_planning()) {
        return progress("Planning again…".into(), None, || send(PlaybackMessage::CancelPlanning));
    }
    let Some((new, old)) = played.as_ref().and_then(|new| Some((new, new.before.as_ref()?))) else {
        return Html::default();
    };
    html! {
        <section class="card" data-testid="changes">
            <h3>{&new.label}</h3>
            <div>{for compare(old, new).into_iter().chain(new.responses()).map(|line| html! { <p>{line}</p> })}</div>
            <div class="row">
                {button("Take it back", || send(PlaybackMessage::TakeBack))}
                if old.before.is_some() { {button("First plan", || send(PlaybackMessage::FirstPlan))} }
            </div>
        </section>
    }
}

/// Against the last run that reached the target, since a run that waits has no makespan.
fn compare(old: &Played, new: &Played) -> Vec<String> {
    match std::iter::successors(Some(old), |run| run.before.as_deref()).find(|run| run.reaches_target()) {
        _ if new.plan_start == 0 => vec!["Nothing went wrong this time.".into()],
        Some(old) if new.reaches_target() => {
            let (was, is) = (old.trajectory.makespan, new.trajectory.makespan);
            vec![
                format!("Makespan {was} → {} ({})", new.net.show_time(is), (is - was).signed()),
                format!("Risk {} → {}", percent(old.risk.score()), percent(new.risk.score())),
            ]
        }
        _ => Vec::new(),
    }
}

#[function_component]
pub fn Chance() -> Html {
    let (is_possible, seed) =
        use_part(|Session { cx, runs, .. }| (runs.playback.can_be_disturbed(cx), runs.playback.disturbance.seed));
    let commit =
        |text: String| parse_count(&text, 0).map(|seed| send(PlaybackMessage::SetSeed(seed.unwrap_or(0).into())));
    html! {
        if is_possible {
            <div class="chance">
                {button("Play with random events", || send(PlaybackMessage::PlayRandomly))}
                <Field label="Seed" numeric=true value={seed.to_string()} {commit} />
            </div>
        }
    }
}
