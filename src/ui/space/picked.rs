//! The card of the marking that was clicked, with a way to reach it.

use yew::prelude::*;

use crate::analysis::space::{StateGraph, describe_tokens};
use crate::net::Net;
use crate::net::words::counted;
use crate::session::base::Revision;
use crate::session::space::{Picked, SpaceMessage};
use crate::timed::TransitionIx;
use crate::ui::link::send;
use crate::ui::widgets::{Icon, button, class_badge, icon_button};

pub fn card(picked: &Picked, revision: &Revision, graph: &StateGraph) -> Html {
    let (Some(index), Ok(model)) = (picked.state_in(graph), revision.model()) else { return Html::default() };
    let net = &revision.net;
    let state = &graph.states[index];
    let why = match state.class {
        _ if state.strongly_robust && !state.target => {
            "The target can be reached with no dangerous marking on the way.".into()
        }
        Some(class) => class.explain(net, &model, &picked.marking),
        None if state.deadlock => "Nothing can fire.".into(),
        None => String::new(),
    };

    html! {
        <div class="card" data-testid="picked-marking">
            <div class="card-head">
                {for state.class.map(class_badge)}
                <h3>{state.title()}</h3>
                {icon_button(Icon::CLOSE, "Stop showing this marking", || send(SpaceMessage::PutBack))}
            </div>
            <p><b>{"Tokens: "}</b>{describe_tokens(net, &state.tokens)}</p>
            <p data-testid="way"><b>{"A way to it: "}</b>{describe_way(net, &picked.way)}</p>
            if !why.is_empty() { <p class="hint">{why}</p> }
            if state.hidden > 0 {
                {button(format!("Show {}", counted(state.hidden, "more firing")), move || send(SpaceMessage::Expand(index)))}
            }
        </div>
    }
}

pub fn describe_way(net: &Net, way: &[TransitionIx]) -> String {
    const SHOWN: usize = 300;
    let same_in_a_row = |firings: &[TransitionIx]| {
        let transition = &net.transitions[firings[0]];
        let times = if firings.len() > 1 { format!("{} × ", firings.len()) } else { String::new() };
        format!("{times}{}{}", transition.name(), if transition.controllable { "" } else { " (uncontrollable)" })
    };
    let mut steps: Vec<String> = way.chunk_by(|a, b| a == b).take(SHOWN + 1).map(same_in_a_row).collect();
    if let Some(last) = steps.get_mut(SHOWN) {
        *last = format!("… ({} in all)", counted(way.len(), "firing"));
    }
    if steps.is_empty() { "it is the start".into() } else { steps.join(" → ") }
}
