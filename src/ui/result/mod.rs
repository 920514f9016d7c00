//! The side panel's Result tab.

mod calculation;
mod census;
mod disturbed;
mod figures;
mod marking;

use yew::prelude::*;

pub use self::calculation::Calculation;
pub use self::figures::headline;
use super::link::{read, send, use_session};
use super::widgets::{button, problems, progress};
use super::{best, review};
use crate::net::words::{counted, grouped};
use crate::schedule::{Outcome, SearchProgress};
use crate::session::Session;
use crate::session::base::{Context, PageMessage, Tab};
use crate::session::run::{RunMessage, Solved};

#[function_component]
pub fn ResultTab() -> Html {
    use_session();
    read(view)
}

fn view(Session { cx, runs, .. }: &Session) -> Html {
    let (shown, solved, failure) = (runs.playback.shown.as_deref(), runs.solved.as_deref(), runs.failure.as_ref());
    let search = runs.search.as_ref().map(|search| searching(&search.progress, search.preview.is_some()));
    let revision = shown.map(|played| &played.revision).or(solved.map(|solved| &solved.revision));
    let outdated = revision.is_some_and(|revision| !cx.is_current(revision));
    let state = match (&search, solved.is_some() || shown.is_some()) {
        (Some(_), _) => "searching",
        (None, true) if outdated => "outdated",
        (None, true) => "fresh",
        (None, false) if failure.is_some() => "refused",
        (None, false) => "none",
    };
    let undisturbed = shown.is_some_and(|played| played.before.is_none());
    let is_current = !outdated && solved.is_some();
    // Each has an element of its own: beside one another, components that draw nothing at first lose their order.
    let parts = [
        shown.map(figures::view).or_else(|| solved.map(no_trajectory)),
        Some(html! { <disturbed::Changes /> }),
        // Above the marking, whose height changes during playback, so that these buttons hold still.
        (is_current && undisturbed).then(|| html! { <><best::Card /><review::Pins /></> }),
        Some(html! { <marking::Current /> }),
        is_current.then(|| html! { <census::Counts /> }),
        is_current.then(|| html! { <disturbed::Chance /> }),
    ];
    html! {
        <div class="stack result" data-result={state}>
            {search}
            if let Some((_, failure)) = failure { {refusal(cx, &failure.0)} }
            if state == "none" {
                <p class="muted">{"Press Run to find a fast way from the tokens on the net to its target."}</p>
            }
            if state == "outdated" {
                <p class="card warning" role="status">{"Out of date: the net has changed since this result. Press Run."}</p>
            }
            <div class={classes!("stack", outdated.then_some("outdated"))} inert={outdated}>
                {for parts.map(|part| html! { <div class="part">{part}</div> })}
            </div>
        </div>
    }
}

fn searching(report: &SearchProgress, is_refining: bool) -> Html {
    let text = match report.states {
        _ if is_refining => "Refining this plan…".to_owned(),
        0 => "Searching…".to_owned(),
        states => {
            format!("Searching: {} planned, {} states looked at", counted(report.firings, "firing"), grouped(states))
        }
    };
    progress(text, None, || send(RunMessage::Cancel))
}

fn refusal(cx: &Context, lines: &[String]) -> Html {
    let is_about_target = cx.net().target.is_empty() || cx.revision().model().is_err();
    html! {
        <>
            {problems(lines)}
            if is_about_target && cx.mode.can_edit() { {button("Edit the target and rules", || send(PageMessage::Show(Tab::Target)))} }
        </>
    }
}

fn no_trajectory(solved: &Solved) -> Html {
    let (title, why) = match &solved.schedule.outcome {
        Outcome::Reached(_) => return Html::default(),
        Outcome::Unreachable(why) => ("The target cannot be reached", why),
        Outcome::Undecided(why) => ("No trajectory was found", why),
    };
    let dead_end = solved.dead_end().map(|_| button("Show a dead end on the net", || send(RunMessage::ShowDeadEnd)));
    html! { <div class="card error" role="alert"><h3>{title}</h3><p>{why}</p>{dead_end}</div> }
}
