//! The Analysis tab: verdicts, the incidence matrix, invariants, bounds, and transitions that can never fire.

mod lists;
mod matrix;
mod verdicts;

use yew::prelude::*;

use super::browser;
use super::link::{read, send, use_session};
use super::widgets::{button, exploring, offer_to_go_on};
use crate::net::Net;
use crate::service::Structure;
use crate::session::Session;
use crate::session::base::Same;
use crate::session::structure::{Analysis, AnalysisMessage, AnalysisTopic as Topic, ReaderView};

const TOPICS: [(Topic, &str); 6] = [
    (Topic::Verdicts, "Verdicts"),
    (Topic::Matrix, "Incidence matrix"),
    (Topic::PlaceInvariants, "Place invariants"),
    (Topic::TransitionInvariants, "Transition invariants"),
    (Topic::Bounds, "Bounds of places"),
    (Topic::Dead, "Never fire"),
];
/// Entries listed before "Show more".
const PAGE: usize = 120;

#[function_component]
pub fn AnalysisTab() -> Html {
    use_session();
    read(view)
}

fn view(session: &Session) -> Html {
    let Analysis { revision, reader, limit, structure, .. } = &session.analysis;
    let Some(net) = revision.as_ref().map(|revision| Same(revision.net.clone())) else { return Html::default() };
    let topic = |(topic, title): (Topic, &'static str)| {
        let onclick = move |_| send(AnalysisMessage::Read(topic));
        html! { <button type="button" class="quiet" aria-pressed={(topic == reader.topic).to_string()} {onclick}>{title}</button> }
    };
    let oninput = |event: InputEvent| send(AnalysisMessage::Search(browser::value_of(&event)));
    html! {
        <div class="analysis" data-testid="analysis">
            <div class="analysis-topics">
                {for TOPICS.map(topic)}
                if reader.topic != Topic::Verdicts {
                    <input type="search" value={reader.search.clone()} placeholder="Find a name" aria-label="Find a name" {oninput} />
                }
            </div>
            if reader.topic == Topic::Verdicts {
                {verdicts::view(session)}
            } else if reader.topic == Topic::Matrix {
                <matrix::Matrix {net} reader={reader.clone()} />
            } else {
                <div class="analysis-list stack">
                    {exploring(structure, || send(AnalysisMessage::Cancel), || send(AnalysisMessage::TryAgain))}
                    {for structure.answer.iter().map(|structure| list(&net, structure, reader, *limit))}
                </div>
            }
        </div>
    }
}

fn list(net: &Net, structure: &Structure, reader: &ReaderView, limit: u32) -> Html {
    let listing = match reader.topic {
        Topic::PlaceInvariants => lists::place_invariants(net, &structure.place_invariants),
        Topic::TransitionInvariants => lists::transition_invariants(net, &structure.transition_invariants),
        Topic::Bounds => lists::bounds(net, &structure.bounds),
        Topic::Dead | Topic::Verdicts | Topic::Matrix => lists::dead(net, &structure.bounds),
    };
    let found: Vec<&lists::ListItem> =
        listing.entries.iter().filter(|entry| entry.nodes.iter().any(|&node| reader.finds(net, node))).collect();
    let shown = found.len().min(PAGE << (2 * reader.more_pages));
    let entry = |entry: &&lists::ListItem| {
        let nodes = entry.nodes.clone();
        html! {
            <button type="button" class="entry" aria-pressed={(reader.lit == nodes).to_string()}
                onclick={move |_| send(AnalysisMessage::SwitchLight(nodes.clone()))}>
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
                    {offer_to_go_on(limit, |limit| send(AnalysisMessage::SetLimit(limit)))}
                </p>
            }
            <div class="row">
                {for found[..shown].iter().map(entry)}
                if shown < found.len() {
                    {button(format!("Show more ({} left)", found.len() - shown), || send(AnalysisMessage::ShowMore))}
                }
                if found.is_empty() && !listing.entries.is_empty() { <p class="muted">{"No entry has that name in it."}</p> }
            </div>
        </>
    }
}
