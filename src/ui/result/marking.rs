//! The marking on the net: its class, why it has it, and what could happen there.

use yew::prelude::*;

use crate::analysis::{Class, Exposure, Risk};
use crate::net::words::percent;
use crate::schedule::branches::{Branch, BranchKind};
use crate::schedule::closed_loop::Ending;
use crate::session::Session;
use crate::session::branches::BranchesMessage;
use crate::session::run::{PlaybackMessage, Played};
use crate::ui::link::{read, send, use_part, use_step};
use crate::ui::widgets::{Term, button, class_badge, class_tone, term};

#[function_component]
pub fn Current() -> Html {
    let step = use_step();
    let (played, inspected, found) = use_part(|Session { cx, runs, branches, .. }| {
        (runs.playback.played(cx), runs.playback.inspected.clone(), branches.found.clone())
    });
    let stays = use_memo(played.clone(), |played| played.as_ref().map(|played| played.stays()).unwrap_or_default());
    if let Some(inspected) = inspected {
        let revision = read(|session| session.cx.revision());
        let why = revision.model().map(|model| inspected.class.explain(&revision.net, &model, &inspected.marking));
        let back = button(if played.is_some() { "Back to the trajectory" } else { "Back to the start" }, || {
            send(PlaybackMessage::StopInspecting)
        });
        return card(Html::from(&inspected.caption), inspected.class, why.unwrap_or_default(), back);
    }
    let Some(played) = played else { return Html::default() };
    let (state, class) = (played.state(step), played.trajectory.classes[step]);
    let title = html! { <>{term("Marking", Term::MARKING)}{format!(" {step}, from t = {}", played.net.show_time(state.now))}</> };
    let event = |transition: crate::timed::TransitionIx| {
        button(format!("Let {} happen", played.net.transitions[transition].name()), move || {
            send(PlaybackMessage::Disturb(transition))
        })
    };
    let waits = step == played.trajectory.firings.len() && matches!(played.ending, Ending::Waiting { .. });
    let beside: Vec<Html> =
        found.iter().filter(|branch| branch.from == step).map(|branch| side(&played, branch)).collect();
    let actions = html! {
        <>
            {risk_left(&played, &stays, step).map(|words| html! { <p class="hint">{words}</p> })}
            <div class="row">
                {for played.possible_events(&state.marking).into_iter().map(event)}
                if waits { {button("Let it come by chance", || send(PlaybackMessage::WaitForChance))} }
            </div>
            if !beside.is_empty() { <div class="beside">{for beside}</div> }
        </>
    };
    let why = match class {
        Class::Dangerous if played.model.at_target(&state.marking) => {
            "Something uncontrollable is enabled, but this is the target, where the run ends.".into()
        }
        _ => class.explain(&played.net, &played.model, &state.marking),
    };
    card(title, class, why, actions)
}

/// Of the rest of the plan in force, whose stays these are.
fn risk_left(played: &Played, stays: &[Exposure], step: usize) -> Option<String> {
    let rest = stays.get(step.checked_sub(played.plan_start)?..)?;
    let risk = Risk::of(rest);
    (played.reaches_target() && !played.model.uncontrollable.is_empty()).then(|| match played.risk.probability {
        _ if rest.is_empty() => "At the target, no risk is left.".into(),
        Some(_) => format!("Risk from here on: {}.", percent(risk.score())),
        None => format!("Risk from here on: {}.", percent(risk.belief)),
    })
}

fn side(played: &Played, branch: &Branch) -> Html {
    let first = played.net.transitions[branch.sequence[0]].name();
    let leads = format!("leads to a marking that is {}", branch.class.word().to_lowercase());
    let words = match branch.kind {
        BranchKind::Event => format!("{first} {leads}"),
        BranchKind::Refused => format!("{first} is refused: it {leads}"),
        BranchKind::OldPlan => format!("the old plan went on with {first}"),
        BranchKind::DeadEnd => format!("{first} was tried and taken back"),
    };
    let branch = branch.clone();
    html! { <button class="link" onclick={move |_| send(BranchesMessage::Inspect(branch.clone()))}>{words}</button> }
}

fn card(title: Html, class: Class, why: String, actions: Html) -> Html {
    html! {
        <section class={classes!("card", "marking", class_tone(class))} data-testid="marking">
            <h3>{class_badge(class)}<span>{title}</span></h3>
            <p><strong>{class.word()}{". "}</strong>{why}</p>
            {actions}
        </section>
    }
}
