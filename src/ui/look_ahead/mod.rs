//! The Look-ahead tab: why the scheduler chose the firing at the cursor.

mod branches;
mod words;

use yew::prelude::*;

use super::link::{read, send, use_session, use_step};
use super::widgets::{Icon, Term, button, icon_button, problems, progress, term};
use crate::net::words::{counted, grouped};
use crate::schedule::mpc::LookAhead;
use crate::session::Session;
use crate::session::look_ahead::{ChoicePoint, Inquiry, LookAheadMessage};
use crate::session::run::{Played, RunMessage};

const COUNTS_SHOWN: usize = 200;

#[function_component]
pub fn LookAheadTab() -> Html {
    use_session();
    use_step();
    read(|Session { inquiry, cx, runs, .. }| {
        let is_refined = runs.pair.as_ref().is_some_and(|[_, refined]| Some(refined) == runs.solved.as_ref());
        view(inquiry, inquiry.decision(cx, runs), is_refined)
    })
}

fn view(inquiry: &Inquiry, decision: Option<ChoicePoint>, is_refined: bool) -> Html {
    let Some(decision) = decision else {
        return note("Once Run has found a trajectory, this tab shows why the scheduler chose each firing.");
    };
    if decision.played.trajectory.firings.is_empty() && decision.played.reaches_target() {
        return note("The net starts at its target, so there is nothing to choose.");
    }
    let answered = inquiry.answered.as_ref().filter(|answered| answered.0.played == decision.played);
    let is_current = answered.as_ref().is_some_and(|answered| answered.0 == decision);
    let depth = answered.as_ref().and_then(|answered| Some(answered.1.as_ref().ok()?.as_ref()?.depth));
    let (summary, body) = match &answered {
        None => Default::default(),
        Some((_, Err(failure))) => (Html::default(), html! { <div class="padded">{problems(&failure.0)}</div> }),
        Some((asked, Ok(None))) => (words::without_tree(asked).into(), Html::default()),
        Some((asked, Ok(Some(tree)))) => (words::choice(asked, tree), explanation(inquiry, &asked.played, tree)),
    };
    html! {
        <div class="look-ahead" data-testid="look-ahead" aria-busy={(!is_current).to_string()}>
            <div class="row look-ahead-head">
                <p role="status">{summary}</p>
                {is_refined.then(|| button("Follow MPC's own plan", || send(RunMessage::PlayTheOther)))}
                {horizon_control(&decision, decision.horizon.or(depth))}
            </div>
            {body}
            if inquiry.is_busy() {
                <div class="card slow-work">
                    {progress("Growing the tree…".into(), None, || send(LookAheadMessage::Cancel))}
                </div>
            }
        </div>
    }
}

fn note(text: &'static str) -> Html {
    html! { <p class="padded muted">{text}</p> }
}

fn horizon_control(decision: &ChoicePoint, depth: Option<u32>) -> Html {
    let Some(depth) = depth else { return Html::default() };
    let set = |horizon: Option<u32>| move || send(LookAheadMessage::Try(horizon));
    html! {
        <div class="row horizon" role="group" aria-label="Horizon">
            if decision.horizon.is_some() {
                {button(format!("Run with H = {depth}"), move || send(LookAheadMessage::RunWith(depth)))}
                {button("As planned", set(None))}
            }
            {term("Horizon", Term::HORIZON)}
            {icon_button(Icon::MINUS, "Look less far ahead", set(Some((depth - 1).max(1))))}
            <output>{format!("H = {depth}")}</output>
            {icon_button(Icon::PLUS, "Look further ahead", set(Some(depth.saturating_add(1))))}
        </div>
    }
}

fn explanation(inquiry: &Inquiry, played: &Played, tree: &LookAhead) -> Html {
    let (net, nodes) = (&*played.net, &tree.trace.nodes);
    let selected = inquiry.selected.map(|index| words::in_full(net, &nodes[index]));
    let counts = tree.counts.iter().take(COUNTS_SHOWN).map(|&(transition, count)| {
        let transition = &net.transitions[transition];
        html! { <tr><th>{transition.name()}</th><td>{format!("{} × {}", grouped(count), transition.delay)}</td></tr> }
    });
    let left_out = (tree.trace.left_out > 0).then(|| format!(", and {} not listed", grouped(tree.trace.left_out)));
    html! {
        <div class="look-ahead-body">
            {branches::view(inquiry, played, tree)}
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
