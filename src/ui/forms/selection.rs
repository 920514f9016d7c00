use std::rc::Rc;

use yew::prelude::*;

use super::properties::{self as property, Property};
use crate::net::words::counted;
use crate::net::{ArcKind, Net, Node, rules};
use crate::ui::link::{self, use_net, use_part};
use crate::ui::problems::Remarks;

#[function_component]
pub fn SelectionForm() -> Html {
    let net = use_net();
    let (opened, selection) =
        use_part(|session| (session.cx.workspace.opened, session.cx.workspace.editor().selection().clone()));
    let parts: [(Vec<usize>, &str, &str, FieldsOf); 4] = [
        (selection.places(), "Place", "place", places),
        (selection.transitions(), "Transition", "transition", transitions),
        (selection.arcs(), "Arc", "arc", arcs),
        (selection.notes(), "Note", "note", |net, notes| vec![property::NOTE_TEXT.field(net, notes)]),
    ];
    let part = |(items, title, noun, fields): &(Vec<usize>, &str, &str, FieldsOf)| {
        let heading = if items.len() == 1 { (*title).to_owned() } else { counted(items.len(), noun) };
        // Another key for other items, so that no refused text stays behind in a field.
        Some(section(format!("{opened} {heading} {}", items.first()?), heading, fields(&net, items)))
    };
    let mut sections: Vec<Html> = parts.iter().filter_map(part).collect();
    if sections.is_empty() {
        sections.push(section(opened.to_string(), "Net".into(), whole_net(&net)));
    }
    html! { <div class="form"><>{for sections}</><Remarks nodes={selection.nodes()} /></div> }
}

type FieldsOf = fn(&Net, &[usize]) -> Vec<Html>;

fn section(key: String, heading: String, fields: Vec<Html>) -> Html {
    html! { <section {key} class="fields"><h2>{heading}</h2>{for fields}</section> }
}

fn hint(text: String) -> Html {
    html! { <p class="hint">{text}</p> }
}

fn whole_net(net: &Net) -> Vec<Html> {
    let mut fields =
        [&property::NET_NAME, &property::TIME_UNIT, &property::NET_NOTES].map(|p| p.field(net, &[0])).to_vec();
    let sizes = [(net.places.len(), "place"), (net.transitions.len(), "transition"), (net.arcs.len(), "arc")];
    let sizes = sizes.map(|(count, noun)| counted(count, noun)).join(", ");
    fields.push(hint(format!("{sizes}. Select any of them to edit its values here.")));
    fields
}

/// Names must differ, so only a single node gets the field.
fn name(net: &Net, items: &[usize], property: &'static Property) -> Html {
    if items.len() == 1 { property.field(net, items) } else { Html::default() }
}

fn places(net: &Net, places: &[usize]) -> Vec<Html> {
    let place = &net.places[places[0]];
    let is_labelled = places.len() == 1 && place.name() != place.id;
    vec![
        name(net, places, &property::PLACE_NAME),
        if is_labelled { hint(format!("Rules call it {}.", rules::quote(&place.id))) } else { Html::default() },
        html! { <div class="pair">{property::TOKENS.field(net, places)}{property::CAPACITY.field(net, places)}</div> },
        html! { <div class="pair">{property::TARGET.field(net, places)}{property::DUE.field(net, places)}</div> },
    ]
}

fn transitions(net: &Net, transitions: &[usize]) -> Vec<Html> {
    let all_are = |kind: bool| transitions.iter().all(|&transition| net.transitions[transition].controllable == kind);
    let sides = [
        ("Controllable", all_are(true), "The scheduler decides when it fires."),
        ("Uncontrollable", all_are(false), "It fires by chance, like a breakdown."),
    ];
    vec![
        name(net, transitions, &property::TRANSITION_NAME),
        switch(sides, transitions, |net, transition, first| net.transitions[transition].controllable = first),
        property::DELAY.field(net, transitions),
        property::RATE.field(net, transitions),
        rate_counts(net, transitions),
        property::GROUP.field(net, transitions),
    ]
}

fn rate_counts(net: &Net, transitions: &[usize]) -> Html {
    let events: Vec<usize> =
        transitions.iter().copied().filter(|&index| !net.transitions[index].controllable).collect();
    let all_are = |per_token: bool| events.iter().all(|&event| net.transitions[event].per_token == per_token);
    let sides = [
        ("In all", all_are(false), "One rate, however many tokens enable it."),
        ("Per token", all_are(true), "Two machines at work break down twice as often as one."),
    ];
    html! {
        if !events.is_empty() { {switch(sides, &events, |net, event, first| net.transitions[event].per_token = !first)} }
    }
}

fn arcs(net: &Net, arcs: &[usize]) -> Vec<Html> {
    let index = net.index();
    let mut fields = Vec::new();
    if let &[arc] = arcs {
        let name = |id: &str| net.name_of(index[id]);
        fields.push(hint(format!("From {} to {}", name(&net.arcs[arc].from), name(&net.arcs[arc].to))));
    }
    fields.push(property::WEIGHT.field(net, arcs));
    let leaves_place = |arc: &usize| matches!(index[net.arcs[*arc].from.as_str()], Node::Place(_));
    let inputs: Vec<usize> = arcs.iter().copied().filter(leaves_place).collect();
    let all_are = |kind| inputs.iter().all(|&arc| net.arcs[arc].kind == kind);
    let sides = [
        ("Ordinary", all_are(ArcKind::Normal), "A firing takes as many tokens as the weight."),
        (
            "Inhibitor",
            all_are(ArcKind::Inhibitor),
            "It blocks the transition while the place holds the weight or more.",
        ),
    ];
    if !inputs.is_empty() {
        fields.push(switch(sides, &inputs, |net, arc, first| {
            net.arcs[arc].kind = if first { ArcKind::Normal } else { ArcKind::Inhibitor };
        }));
    }
    fields
}

/// Two buttons, each with its label, whether all items are on its side, and what that means.
/// `set` is told whether the first was pressed.
fn switch(sides: [(&'static str, bool, &'static str); 2], items: &[usize], set: fn(&mut Net, usize, bool)) -> Html {
    let items: Rc<[usize]> = items.into();
    let side = |at: usize| {
        let items = items.clone();
        let onclick = move |_| link::edit(|net| items.iter().for_each(|&item| set(net, item, at == 0)));
        html! { <button aria-pressed={sides[at].1.to_string()} {onclick}>{sides[at].0}</button> }
    };
    let meaning = sides.iter().find(|side| side.1).map_or("Some are of each kind.", |side| side.2);
    html! { <div class="field"><div class="switch">{side(0)}{side(1)}</div>{hint(meaning.into())}</div> }
}
