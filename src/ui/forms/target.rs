use web_sys::HtmlSelectElement;
use yew::prelude::*;

use super::properties::TARGET;
use super::rule::RuleField;
use crate::net::words::counted;
use crate::net::{Net, Place};
use crate::ui::browser;
use crate::ui::link::{self, use_net, use_part};
use crate::ui::widgets::{Icon, Term, icon_button, term};

const MOST_ROWS: usize = 100;
const MOST_CHOICES: usize = 2000;

#[function_component]
pub fn TargetForm() -> Html {
    let net = use_net();
    let opened = use_part(|session| session.cx.workspace.opened);
    let (listed, free): (Vec<usize>, Vec<usize>) =
        (0..net.places.len()).partition(|&place| net.target.contains_key(&net.places[place].id));
    let rule = |index: usize| html! { <RuleField key={index} net={net.clone()} {index} /> };
    html! {
        <div class="form" key={opened}>
            <section class="stack">
                <h2>{"Target"}</h2>
                <p class="hint">
                    {if net.places.is_empty() { "Draw a place first. Then say here how many tokens it must hold at the end." }
                    else { "The tokens that these places must hold at the end. Other places may hold any number." }}
                </p>
                <>{for listed.iter().take(MOST_ROWS).map(|&place| goal(&net, place))}</>
                if listed.len() > MOST_ROWS {
                    <p class="hint">{format!("The table shows the other {}.", counted(listed.len() - MOST_ROWS, "place"))}</p>
                }
                if !free.is_empty() { {chooser(&net, &free)} }
            </section>
            <section class="stack">
                <h2>{"Rules"}</h2>
                <p class="hint">
                    {"What must hold in every "}{term("marking", Term::MARKING)}
                    {" on the way. Compare sums of places with <=, <, ==, !=, > or >=, and join them with and, or, not."}
                </p>
                <>{for (0..=net.rules.len()).map(rule)}</>
            </section>
        </div>
    }
}

fn goal(net: &Net, place: usize) -> Html {
    let (id, name) = (net.places[place].id.clone(), net.places[place].name());
    html! {
        <div key={place} class="goal" data-goal={place.to_string()}>
            <span>{name}</span>
            {TARGET.cell(net, place, name)}
            {icon_button(Icon::CLOSE, "Remove from the target", move || link::edit(|net| _ = net.target.remove(&id)))}
        </div>
    }
}

fn chooser(net: &Net, free: &[usize]) -> Html {
    let onchange = |event: Event| {
        let Ok(place) = browser::value_of(&event).parse::<usize>() else { return };
        event.target_unchecked_into::<HtmlSelectElement>().set_selected_index(0);
        link::edit(|net| {
            if let Some(Place { id, tokens, .. }) = net.places.get(place) {
                net.target.insert(id.clone(), (*tokens).max(1));
            }
        });
        browser::focus_soon(format!("[data-goal='{place}'] input"));
    };
    let choice = |&place: &usize| {
        html! { <option key={place} value={place.to_string()}>{net.places[place].name()}</option> }
    };
    html! {
        <select aria-label="Add a place to the target" {onchange} onkeydown={open_the_list}>
            <option value="" selected=true>{"Add a place…"}</option>
            <>{for free.iter().take(MOST_CHOICES).map(choice)}</>
        </select>
    }
}

/// On a closed list an arrow key would choose, and so add, the first place.
fn open_the_list(event: KeyboardEvent) {
    if event.key().starts_with("Arrow")
        && !event.alt_key()
        && browser::call(&event.target_unchecked_into(), "showPicker")
    {
        event.prevent_default();
    }
}
