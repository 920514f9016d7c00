//! The marking that was clicked: on the net, and in a card with a way to reach it.

use std::rc::Rc;

use yew::prelude::*;

use super::{Explorer, centre_on, explore};
use crate::analysis::Class;
use crate::analysis::space::{StateGraph, describe_tokens, marked_places};
use crate::net::words::counted;
use crate::net::{Net, Node};
use crate::picture::net::Overlay;
use crate::timed::{Model, PlaceIx, TransitionIx};
use crate::ui::playback::{self, Playback};
use crate::ui::stage::{self, Stage};
use crate::ui::store;
use crate::ui::widgets::{Icon, button, class_badge, icon_button};

const OWNER: &str = "state space";

#[derive(PartialEq)]
pub struct Picked {
    marking: Vec<u32>,
    way: Vec<TransitionIx>,
    /// The firing on the boundary of control that it was picked for.
    pub crossing: Option<TransitionIx>,
}

/// Picks a state of the graph.
pub fn pick_state(net: &Net, graph: &StateGraph, state: usize) {
    let picked = Picked { marking: graph.states[state].marking(net), way: graph.way_to(state), crossing: None };
    picked.show(graph.states[state].class);
}

/// Picks a state, and asks for more of the markings that follow it.
pub fn expand(net: &Net, graph: &StateGraph, state: usize) {
    pick_state(net, graph, state);
    explore(|explorer| explorer.focus.expanded.push(state));
}

/// Picks the legal marking at the end of `way`, and brings it into the graph.
pub fn pick_crossing(net: &Net, way: &[TransitionIx], crossing: TransitionIx) {
    let Ok(model) = Model::compile(net) else { return };
    let mut marking = model.initial.clone();
    if way.iter().try_for_each(|&transition| model.fire(transition, &mut marking)).is_err() {
        return;
    }
    let class = Class::of_legal(&model, &marking);
    let picked = Picked { marking, way: way.to_vec(), crossing: Some(crossing) };
    if super::shown_graph().is_none_or(|graph| picked.state_in(&graph).is_none_or(|at| graph.states[at].hidden > 0)) {
        centre_on(way);
    }
    picked.show(Some(class));
}

/// Gives the canvas back to the playback, or to the document.
pub fn put_back() {
    let Some(picked) = forget() else { return };
    if picked.is_on_the_net() {
        stage::leave(OWNER);
        playback::stop_inspecting();
    }
}

fn forget() -> Option<Rc<Picked>> {
    let picked = store::update(|explorer: &mut Explorer| explorer.picked.take())?;
    if picked.crossing.is_some() {
        stage::light(Vec::new());
    }
    Some(picked)
}

/// Lets go of the picked marking as soon as the net shows another.
#[hook]
pub fn use_hold_on_the_net() {
    use_memo((), |()| {
        store::follow::<Stage>(Rc::new(|| {
            if store::read(|explorer: &Explorer| explorer.picked.as_ref().is_some_and(|picked| !picked.is_on_the_net()))
            {
                forget();
            }
        }))
    });
}

impl Picked {
    fn show(self, class: Option<Class>) {
        match class.filter(|_| playback::played().is_some()) {
            // The result panel then speaks of this marking too, and not of the one at the cursor.
            Some(class) => playback::inspect(self.marking.clone(), class, "From the state space"),
            None => stage::show(OWNER, Overlay { marking: Some(self.marking.clone()), ..Overlay::default() }, None),
        }
        stage::light(self.crossing.iter().map(|transition| Node::from(*transition)).collect());
        explore(|explorer| explorer.picked = Some(Rc::new(self)));
    }

    fn is_on_the_net(&self) -> bool {
        let is_inspected = |now: &Playback| now.inspected.as_ref().is_some_and(|shown| shown.marking == self.marking);
        stage::is_held_by(OWNER) || store::read(is_inspected)
    }

    pub fn holds(&self, tokens: &[(PlaceIx, u32)]) -> bool {
        marked_places(&self.marking) == tokens
    }

    pub fn state_in(&self, graph: &StateGraph) -> Option<usize> {
        let tokens = marked_places(&self.marking);
        graph.states.iter().position(|state| state.tokens == tokens)
    }

    pub fn card(&self, net: &store::Same<Net>, graph: &store::Same<StateGraph>) -> Html {
        let (Some(index), Ok(model)) = (self.state_in(graph), Model::compile(net)) else { return Html::default() };
        let state = &graph.states[index];
        let why = match state.class {
            _ if state.strongly_robust && !state.target => {
                "The target can be reached with no dangerous marking on the way.".into()
            }
            Some(class) => class.explain(net, &model, &self.marking),
            None if state.deadlock => "Nothing can fire.".into(),
            None => String::new(),
        };
        let (owner, shown) = (net.clone(), graph.clone());
        html! {
            <div class="card" data-testid="picked-marking">
                <div class="card-head">
                    {for state.class.map(class_badge)}
                    <h3>{state.title()}</h3>
                    {icon_button(Icon::CLOSE, "Stop showing this marking", put_back)}
                </div>
                <p><b>{"Tokens: "}</b>{describe_tokens(net, &state.tokens)}</p>
                <p data-testid="way"><b>{"A way to it: "}</b>{describe_way(net, &self.way)}</p>
                if !why.is_empty() { <p class="hint">{why}</p> }
                if state.hidden > 0 {
                    {button(format!("Show {}", counted(state.hidden, "more firing")), move || expand(&owner, &shown, index))}
                }
            </div>
        }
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
