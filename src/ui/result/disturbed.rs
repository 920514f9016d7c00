//! What disturbances did to the plan, and the controls to cause and undo them.

use yew::prelude::*;

use crate::net::words::percent;
use crate::ui::playback::disturb::{self, Disturbance};
use crate::ui::playback::{Played, use_played};
use crate::ui::store::{self, use_part};
use crate::ui::widgets::{Field, button, parse_count, progress};

#[function_component]
pub fn Changes() -> Html {
    let played = use_played();
    if use_part(|disturbance: &Disturbance| disturbance.planning.is_some()) {
        return progress("Planning again…".into(), None, disturb::cancel);
    }
    let Some((new, old)) = played.as_ref().and_then(|new| Some((new, new.before.as_ref()?))) else {
        return Html::default();
    };
    html! {
        <section class="card" data-testid="changes">
            <h3>{&new.label}</h3>
            <div>{for compare(old, new).into_iter().map(|line| html! { <p>{line}</p> })}</div>
            <div class="row">
                {button("Take it back", disturb::take_back)}
                if old.before.is_some() { {button("First plan", disturb::return_to_first_plan)} }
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
    let _played = use_played();
    let seed = use_part(|disturbance: &Disturbance| disturbance.seed);
    let commit = |text: String| {
        parse_count(&text, 0).map(|seed| store::update(|next: &mut Disturbance| next.seed = seed.unwrap_or(0).into()))
    };
    html! {
        if disturb::is_possible() {
            <div class="chance">
                {button("Play with random events", disturb::play_randomly)}
                <Field label="Seed" numeric=true value={seed.to_string()} {commit} />
            </div>
        }
    }
}
