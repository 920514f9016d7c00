//! The side panel's Result tab.

mod calculation;
mod census;
mod disturbed;
mod figures;
mod marking;

use yew::prelude::*;

use super::features::{Feature, Slot, fill};
use super::panes::{self, Pane, Tab};
use super::playback::{self, Playback};
use super::run::{self, Runs, Solved};
use super::store::{self, Same, use_part, use_store};
use super::widgets::{button, problems, progress};
use super::workspace;
use crate::net::words::{counted, grouped};
use crate::schedule::{Outcome, SearchProgress};

pub const TAB: &str = "Result";

pub const FEATURE: Feature =
    Feature { tabs: &[Tab::new(Pane::Side, TAB, || html! { <Panel /> }).always_listed()], ..Feature::EMPTY };

#[function_component]
fn Panel() -> Html {
    use_store::<Runs>();
    let (shown, played_is_old) = use_part(|playback: &Playback| (playback.shown.clone().map(Same), playback.outdated));
    let (search, failure, solved, solved_is_old) = store::read(|runs: &Runs| {
        (
            runs.search.as_ref().map(|search| searching(&search.1)),
            runs.failure.clone(),
            runs.solved.clone(),
            runs.outdated,
        )
    });
    let outdated = if shown.is_some() { played_is_old } else { solved_is_old };
    let state = match (&search, solved.is_some() || shown.is_some()) {
        (Some(_), _) => "searching",
        (None, true) if outdated => "outdated",
        (None, true) => "fresh",
        (None, false) if failure.is_some() => "refused",
        (None, false) => "none",
    };
    let undisturbed = shown.as_ref().is_some_and(|played| played.before.is_none());
    let is_current = !outdated && solved.is_some();
    // Each has an element of its own: beside one another, components that draw nothing at first lose their order.
    let parts = [
        shown.as_ref().map(figures::view).or_else(|| solved.as_ref().map(no_trajectory)),
        Some(html! { <disturbed::Changes /> }),
        // Above the marking, whose height changes during playback, so that these buttons hold still.
        (is_current && undisturbed).then(|| fill(Slot::Result)),
        Some(html! { <marking::Current /> }),
        is_current.then(|| html! { <census::Counts /> }),
        is_current.then(|| html! { <disturbed::Chance /> }),
    ];
    html! {
        <div class="stack result" data-result={state}>
            {search}
            if let Some(failure) = failure { {refusal(&failure.0)} }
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

fn searching(report: &SearchProgress) -> Html {
    let text = match report.states {
        0 => "Searching…".to_owned(),
        states => {
            format!("Searching: {} planned, {} states looked at", counted(report.firings, "firing"), grouped(states))
        }
    };
    progress(text, None, run::cancel)
}

fn refusal(lines: &[String]) -> Html {
    let is_about_target = workspace::net().target.is_empty() || run::compile().is_err();
    html! {
        <>
            {problems(lines)}
            if is_about_target && workspace::Mode::current().can_edit() { {button("Edit the target and rules", || panes::show(super::forms::TARGET))} }
        </>
    }
}

fn no_trajectory(solved: &std::rc::Rc<Solved>) -> Html {
    let (title, why) = match &solved.schedule.outcome {
        Outcome::Reached(_) => return Html::default(),
        Outcome::Unreachable(why) => ("The target cannot be reached", why),
        Outcome::Undecided(why) => ("No trajectory was found", why),
    };
    let dead_end = solved.schedule.dead_ends.iter().find(|end| end.from == 0).and_then(|end| {
        let mut marking = solved.model.initial.clone();
        end.sequence.iter().try_for_each(|&transition| solved.model.fire(transition, &mut marking)).ok()?;
        let class = crate::analysis::Class::of_illegal(&solved.model, &marking);
        let is_proven = matches!(solved.schedule.outcome, Outcome::Unreachable(_))
            && !solved.options.robust
            && solved.options.max_risk.is_none();
        let class = if is_proven { class } else { crate::analysis::Class::Unknown };
        Some(button("Show a dead end on the net", move || playback::inspect(marking.clone(), class, "A dead end")))
    });
    html! { <div class="card error" role="alert"><h3>{title}</h3><p>{why}</p>{dead_end}</div> }
}
