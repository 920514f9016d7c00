//! The Analysis tab: the incidence matrix, invariants, bounds, and transitions that can never fire.

mod lists;
mod matrix;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::exploring::{Asked, offer_to_go_on, use_answer, use_behaviour};
use super::features::Feature;
use super::panes::{self, Pane, Tab};
use super::store::{self, Same, use_part};
use super::widgets::button;
use super::{browser, stage};
use crate::net::{Net, Node};
use crate::service::{QUICK_LIMIT, Structure, StructureJob};

const TAB: &str = "Analysis";

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Analyse, "Matrix, invariants and bounds", || panes::show(TAB))],
    tabs: &[Tab::new(Pane::Dock, TAB, || html! { <Analysis /> })],
    ..Feature::EMPTY
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Topic {
    #[default]
    Matrix,
    PlaceInvariants,
    TransitionInvariants,
    Bounds,
    Dead,
}

const TOPICS: [(Topic, &str); 5] = [
    (Topic::Matrix, "Incidence matrix"),
    (Topic::PlaceInvariants, "Place invariants"),
    (Topic::TransitionInvariants, "Transition invariants"),
    (Topic::Bounds, "Bounds of places"),
    (Topic::Dead, "Never fire"),
];
/// Entries listed before "Show more".
const PAGE: usize = 120;

/// A store.
#[derive(Clone, Default, PartialEq)]
struct Reader {
    topic: Topic,
    /// In lower case.
    search: String,
    more_pages: usize,
    lit: Vec<Node>,
    /// The markings to explore, if more than at first.
    limit: Option<u32>,
    attempts: u32,
}

fn change(change: impl FnOnce(&mut Reader)) {
    store::update(change);
}

/// Lights these nodes up on the net, or puts them out if they are lit.
fn toggle_light(nodes: Vec<Node>) {
    change(|reader| reader.lit = if reader.lit == nodes { Vec::new() } else { nodes });
}

impl Reader {
    fn finds(&self, net: &Net, node: Node) -> bool {
        self.search.is_empty() || net.name_of(node).to_lowercase().contains(&self.search)
    }
}

#[function_component]
fn Analysis() -> Html {
    let (net, reader) = (use_behaviour(), use_part(Reader::clone));
    let structure = use_answer::<Structure>(&net);
    let search = use_node_ref();
    use_effect_with((net.clone(), search.clone()), |(_, search)| {
        let search: Option<web_sys::HtmlInputElement> = search.cast();
        move || {
            search.inspect(|search| search.set_value(""));
            change(|reader| *reader = Reader { topic: reader.topic, ..Reader::default() });
        }
    });
    let limit = reader.limit.unwrap_or(QUICK_LIMIT);
    use_effect_with((net.clone(), limit, reader.attempts), |(net, limit, _)| {
        Asked::ask(net.clone(), StructureJob { net: Net::clone(net), limit: *limit });
    });
    use_effect_with(reader.lit.clone(), |lit| {
        stage::light(lit.clone());
        || stage::light(Vec::new())
    });
    let topic = |(topic, title): (Topic, &'static str)| {
        let onclick = move |_| change(|reader| (reader.topic, reader.more_pages, reader.lit) = (topic, 0, Vec::new()));
        html! { <button type="button" class="quiet" aria-pressed={(topic == reader.topic).to_string()} {onclick}>{title}</button> }
    };
    let oninput = |event: InputEvent| change(|reader| reader.search = browser::value_of(&event).trim().to_lowercase());
    html! {
        <div class="analysis" data-testid="analysis">
            <div class="analysis-topics">
                {for TOPICS.map(topic)}
                <input type="search" ref={search} placeholder="Find a name" aria-label="Find a name" {oninput} />
            </div>
            if reader.topic == Topic::Matrix {
                <matrix::Matrix {net} {reader} />
            } else {
                <div class="analysis-list stack">
                    {Asked::<Structure>::status(Callback::from(|()| change(|reader| reader.attempts += 1)))}
                    {for structure.map(|structure| list(&net, &structure, &reader, limit))}
                </div>
            }
        </div>
    }
}

fn list(net: &Same<Net>, structure: &Structure, reader: &Reader, limit: u32) -> Html {
    let listing = match reader.topic {
        Topic::PlaceInvariants => lists::place_invariants(net, &structure.place_invariants),
        Topic::TransitionInvariants => lists::transition_invariants(net, &structure.transition_invariants),
        Topic::Bounds => lists::bounds(net, &structure.bounds),
        Topic::Dead | Topic::Matrix => lists::dead(net, &structure.bounds),
    };
    let found: Vec<&lists::Entry> =
        listing.entries.iter().filter(|entry| entry.nodes.iter().any(|&node| reader.finds(net, node))).collect();
    let shown = found.len().min(PAGE << (2 * reader.more_pages));
    let entry = |entry: &&lists::Entry| {
        let nodes = entry.nodes.clone();
        html! {
            <button type="button" class="entry" aria-pressed={(reader.lit == nodes).to_string()}
                onclick={move |_| toggle_light(nodes.clone())}>
                <span>{&entry.text}</span>
                if !entry.value.is_empty() { <b>{&entry.value}</b> }
            </button>
        }
    };
    html! {
        <>
            <div>
                <h3 data-testid="analysis-summary">{&listing.summary}</h3>
                <p class="hint">{listing.meaning}</p>
            </div>
            if listing.is_unsettled {
                <p class="row hint">
                    {"The state space was not explored to its end."}
                    {offer_to_go_on(limit, |limit| change(|reader| reader.limit = Some(limit)))}
                </p>
            }
            <div class="row">
                {for found[..shown].iter().map(entry)}
                if shown < found.len() {
                    {button(format!("Show more ({} left)", found.len() - shown), || change(|reader| reader.more_pages += 1))}
                }
                if found.is_empty() && !listing.entries.is_empty() { <p class="muted">{"No entry has that name in it."}</p> }
            </div>
        </>
    }
}
