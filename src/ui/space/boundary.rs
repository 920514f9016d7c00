//! The boundary of control, by transition.

use yew::prelude::*;

use super::picked;
use crate::analysis::space::{Boundary, Crossing, Crossings, describe_tokens};
use crate::analysis::{Class, Reason};
use crate::net::Net;
use crate::net::words::{counted, grouped};
use crate::session::space::{Picked, SpaceMessage, StateSpace};
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Term, button, exploring, term};

const BOUNDARY: Term = Term(
    "The boundary of control is made of the firings that lead from a legal marking (R or D) to a forbidden one (F).",
);

#[function_component]
pub fn BoundaryList() -> Html {
    use_session();
    read(|session| view(&session.space, session.cx.net()))
}

fn view(space: &StateSpace, net: &Net) -> Html {
    let boundary = space.boundary.answer.as_ref().zip(space.graph.answer.as_ref()).map(|(explored, graph)| {
        let mut boundary = Boundary::clone(explored);
        boundary.take_in(graph);
        boundary
    });
    let side = |boundary: &Boundary, controllable: bool, heading: &str| {
        let is_on_this_side = |group: &&Crossings| net.transitions[group.transition].controllable == controllable;
        let groups: Vec<&Crossings> = boundary.crossings.iter().filter(is_on_this_side).collect();
        let total = match (groups.iter().map(|group| group.count).sum(), boundary.complete) {
            (0, true) => "none".into(),
            (0, false) => "none found yet".into(),
            (count, true) => counted(count, "firing"),
            (count, false) => format!("at least {}", counted(count, "firing")),
        };
        html! {
            <div data-boundary={if controllable { "controllable" } else { "uncontrollable" }}>
                <p>{format!("{heading}: {total}")}</p>
                {for groups.into_iter().map(|group| crossings(net, group, space.picked.as_deref()))}
            </div>
        }
    };
    html! {
        <div class="stack close" data-testid="boundary">
            <h3>{term("Boundary of control", BOUNDARY)}</h3>
            if net.target.is_empty() {
                <p class="hint">{"Set a target to see which markings are R, D and F, and the firings that lead into F."}</p>
            } else if let Some(boundary) = boundary {
                {side(&boundary, true, "A supervisor must block")}
                {side(&boundary, false, "A supervisor cannot block")}
            }
            {exploring(&space.boundary, || send(SpaceMessage::CancelBoundary), || send(SpaceMessage::TryAgain))}
        </div>
    }
}

fn crossings(net: &Net, group: &Crossings, picked: Option<&Picked>) -> Html {
    let transition = group.transition;
    let item = |crossing: &Crossing| {
        let is_picked =
            picked.is_some_and(|picked| picked.crossing == Some(transition) && picked.holds(&crossing.tokens));
        let way = crossing.way.clone();
        html! {
            <button type="button" class="quiet entry" aria-pressed={is_picked.to_string()}
                onclick={move |_| send(SpaceMessage::PickCrossing(way.clone(), transition))}>
                <span>{describe_tokens(net, &crossing.tokens)}</span>
                <span class="hint">{format!("leads to {}", fate(net, crossing.leads_to))}</span>
                if is_picked { <span class="hint">{format!("A way to it: {}", picked::describe_way(net, &crossing.way))}</span> }
            </button>
        }
    };
    let unlisted = group.count - group.listed.len();
    html! {
        <details key={transition.0}>
            <summary>{format!("{} in {}", net.transitions[transition].name(), counted(group.count, "marking"))}</summary>
            {for group.listed.iter().map(item)}
            if unlisted > 0 {
                {button(format!("List more ({} left)", grouped(unlisted as u64)), move || send(SpaceMessage::ListMore(transition)))}
            }
        </details>
    }
}

fn fate(net: &Net, class: Class) -> String {
    match class {
        Class::Forbidden(Reason::BreaksRule(rule)) => format!("a breach of “{}”", net.rules[rule]),
        Class::Forbidden(Reason::Deadlock) => "a deadlock".into(),
        Class::Forbidden(Reason::OnlyUncontrollable) => "a wait for something uncontrollable".into(),
        _ => "a dead branch".into(),
    }
}
