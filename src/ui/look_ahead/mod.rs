//! The Look-ahead tab: why the scheduler chose the firing at the cursor.

mod branches;
mod words;

use std::collections::BTreeSet;
use std::rc::Rc;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::playback::{self, Played};
use super::run;
use super::store::{self, Same, use_store};
use super::widgets::{Icon, Term, button, icon_button, problems, progress, term};
use super::worker::{self, Ticket};
use crate::net::Net;
use crate::net::words::{counted, grouped};
use crate::schedule::Method;
use crate::schedule::mpc::LookAhead;
use crate::service::{Failure, LookAheadJob};

const TAB: &str = "Look-ahead";
const COUNTS_SHOWN: usize = 200;

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Analyse, "Look-ahead tree", || panes::show(TAB))],
    tabs: &[Tab::new(Pane::Dock, TAB, || html! { <LookAheadTab /> }).always_listed()],
    ..Feature::EMPTY
};

#[derive(Clone, PartialEq)]
struct Question {
    played: Same<Played>,
    position: usize,
    horizon: Option<u32>,
}

type Answer = Result<Option<Rc<LookAhead>>, Failure>;

/// A store.
#[derive(Default)]
struct Inquiry {
    /// Another H that the user tries, and the run that they try it on.
    trial: Option<(Same<Played>, u32)>,
    pending: Option<(Question, Ticket)>,
    answered: Option<(Question, Answer)>,
    /// Positions in the trace.
    unfolded: BTreeSet<usize>,
    selected: Option<usize>,
    judging: Option<Ticket>,
}

/// Playback moves on faster than a worker restarts, so a tree of the same run is left to finish first.
fn pursue(question: &Question) {
    let (is_answered, is_worth_waiting) = store::read(|inquiry: &Inquiry| {
        let is_related = |other: &Question| other.played == question.played && other.horizon == question.horizon;
        (
            inquiry.answered.as_ref().is_some_and(|answered| answered.0 == *question),
            inquiry.pending.as_ref().map(|pending| is_related(&pending.0)),
        )
    });
    if is_answered && is_worth_waiting.is_some() {
        return store::update(|inquiry: &mut Inquiry| inquiry.pending = None);
    }
    if is_answered || is_worth_waiting == Some(true) {
        return;
    }
    let Question { played, position, horizon } = question.clone();
    let run = played.trajectory.firings.iter().take(position + 1).copied().collect();
    let job = LookAheadJob { net: Net::clone(&played.net), options: played.options.clone(), run, position, horizon };
    let ticket = worker::ask(job, |()| {}, settle);
    store::update(|inquiry: &mut Inquiry| inquiry.pending = Some((question.clone(), ticket)));
}

fn settle(answer: Result<Option<LookAhead>, Failure>) {
    store::update(|inquiry: &mut Inquiry| {
        let Some((question, _)) = inquiry.pending.take() else { return };
        inquiry.unfolded = answer.iter().flatten().flat_map(branches::first_unfolded).collect();
        (inquiry.selected, inquiry.judging) = (None, None);
        inquiry.answered = Some((question, answer.map(|tree| tree.map(Rc::new))));
    });
}

#[function_component]
fn LookAheadTab() -> Html {
    use_store::<Inquiry>();
    let (played, step) = (playback::use_played().map(Same), playback::use_step());
    let question = played.map(|played| {
        // At the target nothing is left to choose, so the last choice stays on show.
        let last = played.trajectory.firings.len().saturating_sub(usize::from(played.reaches_target()));
        let trial = store::read(|inquiry: &Inquiry| inquiry.trial.clone()).filter(|trial| trial.0 == played);
        Question { played, position: step.min(last), horizon: trial.map(|trial| trial.1) }
    });
    let is_busy = store::read(|inquiry: &Inquiry| inquiry.pending.is_some());
    use_effect_with((question.clone(), is_busy), |(question, _)| question.iter().for_each(pursue));
    use_effect_with((), |()| || store::update(|inquiry: &mut Inquiry| inquiry.pending = None));
    let Some(question) = question else {
        return note("Once Run has found a trajectory, this tab shows why the scheduler chose each firing.");
    };
    if question.played.trajectory.firings.is_empty() && question.played.reaches_target() {
        return note("The net starts at its target, so there is nothing to choose.");
    }
    let answered = store::read(|inquiry: &Inquiry| inquiry.answered.clone());
    let answered = answered.filter(|answered| answered.0.played == question.played);
    let is_current = answered.as_ref().is_some_and(|answered| answered.0 == question);
    let depth = answered.as_ref().and_then(|answered| Some(answered.1.as_ref().ok()?.as_ref()?.depth));
    let (summary, body) = match &answered {
        None => Default::default(),
        Some((_, Err(failure))) => (Html::default(), html! { <div class="padded">{problems(&failure.0)}</div> }),
        Some((asked, Ok(None))) => (words::without_tree(asked).into(), Html::default()),
        Some((asked, Ok(Some(tree)))) => (words::choice(asked, tree), explanation(&asked.played, asked.position, tree)),
    };
    html! {
        <div class="look-ahead" data-testid="look-ahead" aria-busy={(!is_current).to_string()}>
            <div class="row look-ahead-head">
                <p role="status">{summary}</p>
                {horizon_control(&question, question.horizon.or(depth))}
            </div>
            {body}
            if is_busy {
                <div class="card slow-work">
                    {progress("Growing the tree…".into(), None, || settle(Err(Failure::new("Cancelled. Choose another step or a lower H."))))}
                </div>
            }
        </div>
    }
}

fn note(text: &'static str) -> Html {
    html! { <p class="padded muted">{text}</p> }
}

fn horizon_control(question: &Question, depth: Option<u32>) -> Html {
    let Some(depth) = depth else { return Html::default() };
    let set = |horizon: Option<u32>| {
        let trial = horizon.map(|horizon| (question.played.clone(), horizon));
        move || store::update(|inquiry: &mut Inquiry| inquiry.trial.clone_from(&trial))
    };
    let run_with_it = move || {
        run::set_options(|options| {
            (options.method, options.horizon, options.max_risk) = (Method::Mpc, Some(depth), None)
        });
        run::start();
    };
    html! {
        <div class="row horizon" role="group" aria-label="Horizon">
            if question.horizon.is_some() {
                {button(format!("Run with H = {depth}"), run_with_it)}
                {button("As planned", set(None))}
            }
            {term("Horizon", Term::HORIZON)}
            {icon_button(Icon::MINUS, "Look less far ahead", set(Some((depth - 1).max(1))))}
            <output>{format!("H = {depth}")}</output>
            {icon_button(Icon::PLUS, "Look further ahead", set(Some(depth.saturating_add(1))))}
        </div>
    }
}

fn explanation(played: &Same<Played>, position: usize, tree: &Rc<LookAhead>) -> Html {
    let (net, nodes) = (&*played.net, &tree.trace.nodes);
    let selected = store::read(|inquiry: &Inquiry| inquiry.selected).map(|index| words::in_full(net, &nodes[index]));
    let counts = tree.counts.iter().take(COUNTS_SHOWN).map(|&(transition, count)| {
        let transition = &net.transitions[transition];
        html! { <tr><th>{transition.name()}</th><td>{format!("{} × {}", grouped(count), transition.delay)}</td></tr> }
    });
    let left_out = (tree.trace.left_out > 0).then(|| format!(", and {} not listed", grouped(tree.trace.left_out)));
    html! {
        <div class="look-ahead-body">
            {branches::view(played, position, tree)}
            <div class="stack look-ahead-notes" tabindex="0" role="group" aria-label="Behind the scores">
                if let Some(selected) = selected {
                    <p class="card" role="status">{selected}</p>
                } else {
                    <p class="hint">{format!(
                        "{}{}. A leaf reads date + estimate = score. Click a node to unfold it and see its marking.",
                        counted(nodes.len(), "node"), left_out.unwrap_or_default()
                    )}</p>
                }
                {for tree.dead_ends.iter().map(|end| html! { <p class="card warning">{words::dead_end(net, end)}</p> })}
                <table class="figures" data-testid="estimate">
                    <thead><tr>
                        <th>{term("Estimate", Term::ESTIMATE)}{" "}
                            <b>{tree.estimate.map_or("unsure".into(), |estimate| estimate.to_string())}</b></th>
                        <th>{"firings × delay"}</th>
                    </tr></thead>
                    <tbody>{for counts}</tbody>
                </table>
                if tree.counts.len() > COUNTS_SHOWN {
                    <p class="hint">{format!("and {}", counted(tree.counts.len() - COUNTS_SHOWN, "more transition"))}</p>
                }
            </div>
        </div>
    }
}
