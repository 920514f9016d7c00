//! The State space tab: the reachability graph, and beside it the boundary of control.

mod boundary;
mod gestures;
mod picked;
mod sheet;

use std::rc::Rc;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::exploring::{Asked, offer_to_go_on, use_answer, use_behaviour};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::playback;
use super::store::{self, Same, use_part};
use super::worker::{self, Ticket};
use crate::analysis::Class;
use crate::analysis::space::{Focus, StateGraph};
use crate::net::Net;
use crate::picture::states;
use crate::service::{ClassesJob, QUICK_LIMIT, StateGraphJob};
use crate::timed::TransitionIx;
use picked::Picked;

const TAB: &str = "State space";

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Analyse, "State space and boundary of control", || panes::show(TAB))],
    tabs: &[Tab::new(Pane::Dock, TAB, || html! { <StateSpace /> }).always_listed()],
    ..Feature::EMPTY
};

/// A store: what the user has asked to see, and of which net.
#[derive(Clone, Default, PartialEq)]
struct Explorer {
    net: Option<Same<Net>>,
    limit: u32,
    focus: Focus,
    picked: Option<Rc<Picked>>,
    /// For `BoundaryJob`.
    more_of: Vec<TransitionIx>,
    /// Counts the presses of "Try again".
    attempts: u32,
}

fn explore(change: impl FnOnce(&mut Explorer)) {
    store::update(change);
}

fn try_again() -> Callback<()> {
    Callback::from(|()| explore(|explorer| explorer.attempts += 1))
}

fn centre_on(centre: &[TransitionIx]) {
    explore(|explorer| explorer.focus = Focus { centre: centre.to_vec(), expanded: Vec::new() });
}

/// The graph as the tab shows it, if it does.
pub fn shown_graph() -> Option<Rc<StateGraph>> {
    Asked::answer(&store::read(|explorer: &Explorer| explorer.net.clone())?).map(|graph| graph.0)
}

#[function_component]
fn StateSpace() -> Html {
    let net = use_behaviour();
    use_effect_with(net.clone(), |net| {
        explore(|explorer| *explorer = Explorer { net: Some(net.clone()), limit: QUICK_LIMIT, ..Explorer::default() });
        picked::put_back
    });
    let explorer = use_part(Explorer::clone);
    if explorer.net.as_ref() != Some(&net) {
        return Html::default();
    }
    html! { <Explored {net} {explorer} /> }
}

#[derive(Properties, PartialEq)]
struct ExploredProps {
    net: Same<Net>,
    explorer: Explorer,
}

#[function_component]
fn Explored(ExploredProps { net, explorer }: &ExploredProps) -> Html {
    let (played, step) = (playback::use_played().map(Same), playback::use_step());
    let run = Same(use_memo(played, |played| played.as_ref().map(|run| run.trajectory.sequence()).unwrap_or_default()));
    let graph = use_answer::<StateGraph>(net);
    let Explorer { limit, focus, attempts, picked, .. } = explorer.clone();
    use_effect_with((net.clone(), run.clone(), limit, focus, attempts), |(net, run, limit, focus, _)| {
        let job = StateGraphJob { net: Net::clone(net), limit: *limit, run: run.to_vec(), focus: focus.clone() };
        Asked::ask(net.clone(), job);
    });
    use_classes(net, graph.clone());
    picked::use_hold_on_the_net();
    use_effect_with((graph.clone(), step, picked.is_some()), move |(graph, step, is_picked)| {
        if let Some(graph) = graph.as_ref().filter(|_| !is_picked && Asked::<StateGraph>::is_idle()) {
            follow_playback(graph, &run, *step);
        }
    });
    let selected = graph.as_ref().zip(picked.as_ref()).and_then(|(graph, picked)| picked.state_in(graph));
    let extent = graph.as_ref().map(|graph| {
        html! {
            <div class="stack close">
                <h3 data-testid="state-extent">{states::extent(graph)}</h3>
                if !graph.is_whole() { <p class="hint">{"A blue + shows what follows."}</p> }
                if let Some(reason) = graph.census.explain_cut_off(net) {
                    <p class="hint">{reason}</p>
                    {offer_to_go_on(limit, |limit| explore(|explorer| explorer.limit = limit))}
                }
            </div>
        }
    });
    html! {
        <div class="state-space">
            <div class="state-graph" data-testid="state-graph" aria-busy={(!Asked::<StateGraph>::is_idle()).to_string()}>
                if let Some(graph) = graph.clone() { <sheet::Sheet net={net.clone()} {graph} {step} {selected} /> }
                {Asked::<StateGraph>::status(try_again())}
            </div>
            if let Some(graph) = &graph {
                <div class="state-aside stack">
                    <div class="picked" aria-live="polite">{for picked.filter(|picked| picked.crossing.is_none()).map(|picked| picked.card(net, graph))}</div>
                    {extent}
                    <boundary::BoundaryList net={net.clone()} graph={graph.clone()} />
                </div>
            }
        </div>
    }
}

/// Moves the neighbourhood on when the run is about to leave it.
fn follow_playback(graph: &StateGraph, run: &[TransitionIx], step: usize) {
    let centre = &run[..step.min(run.len())];
    let leaves = graph.run.iter().skip(centre.len()).take(2).any(Option::is_none);
    if leaves && store::read(|explorer: &Explorer| explorer.focus.centre != centre) {
        centre_on(centre);
    }
}

/// Markings beyond the explored ones show as unknown at once; a search from each may then settle its class.
#[hook]
fn use_classes(net: &Same<Net>, graph: Option<Same<StateGraph>>) {
    let classified = use_mut_ref(|| false);
    let net = net.clone();
    use_effect_with(graph, move |graph| {
        let ask = |graph: Same<StateGraph>| -> Option<Ticket> {
            let unknown = graph.states.iter().filter(|state| state.class == Some(Class::Unknown));
            let markings: Vec<Vec<u32>> = unknown.map(|state| state.marking(&net)).collect();
            if classified.replace(false) || markings.is_empty() {
                return None;
            }
            Some(worker::ask(
                ClassesJob { net: Net::clone(&net), markings },
                |()| {},
                move |classes| {
                    let mut better = StateGraph::clone(&graph);
                    let unknown = better.states.iter_mut().filter(|state| state.class == Some(Class::Unknown));
                    unknown.zip(classes.unwrap_or_default()).for_each(|(state, class)| state.class = Some(class));
                    classified.replace(true);
                    Asked::improve(&graph, better);
                },
            ))
        };
        let ticket = graph.clone().and_then(ask);
        move || drop(ticket)
    });
}
