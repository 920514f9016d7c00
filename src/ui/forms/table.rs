//! Places and transitions as tables, a page at a time, so that a large net costs no more than a small one.

use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::properties::{self as property, Property};
use crate::editor::search;
use crate::net::words::grouped;
use crate::net::{Net, Node};
use crate::session::base::Same;
use crate::ui::browser;
use crate::ui::link::{self, use_net, use_part};
use crate::ui::problems::show_nodes;
use crate::ui::widgets::{Icon, checkbox, icon_button};

const PAGE: usize = 40;
const EARLIER: Icon = Icon("M14 7l-5 5 5 5");
const LATER: Icon = Icon("M10 7l5 5-5 5");
const LOCATE: Icon = Icon("M12 7a5 5 0 100 10 5 5 0 000-10M12 3v4M12 17v4M3 12h4M17 12h4");

const OF_PLACES: [&Property; 4] = [&property::PLACE_NAME, &property::TOKENS, &property::CAPACITY, &property::TARGET];
const OF_TRANSITIONS: [&Property; 4] =
    [&property::TRANSITION_NAME, &property::DELAY, &property::RATE, &property::GROUP];

#[function_component]
pub fn Tables() -> Html {
    let (net, opened) = (use_net(), use_part(|session| session.cx.workspace.opened));
    html! { <div class="tables" key={opened}><Table net={net.clone()} of_places=true /><Table {net} of_places=false /></div> }
}

#[derive(Properties, PartialEq)]
struct TableProps {
    net: Same<Net>,
    of_places: bool,
}

#[function_component]
fn Table(&TableProps { ref net, of_places }: &TableProps) -> Html {
    let state = use_state(<(String, usize)>::default);
    let (filter, page) = (*state).clone();
    let (title, columns) = if of_places { ("Places", OF_PLACES) } else { ("Transitions", OF_TRANSITIONS) };
    let is_listed = |&node: &Node| {
        matches!(node, Node::Place(_)) == of_places
            && (filter.is_empty() || search::node_fit(&filter, net, node).is_some())
    };
    let nodes: Vec<Node> = net.nodes().filter(is_listed).collect();
    let pages = nodes.len().div_ceil(PAGE).max(1);
    let page = page.min(pages - 1);
    let shown = &nodes[page * PAGE..nodes.len().min((page + 1) * PAGE)];
    let turn = |by: usize| {
        let (state, filter) = (state.clone(), filter.clone());
        move || state.set((filter.clone(), (page + by) % pages))
    };
    let (earlier, later) = (turn(pages - 1), turn(1));
    let [first, last, all] = [page * PAGE + 1, page * PAGE + shown.len(), nodes.len()].map(|n| grouped(n as u64));
    let headings = columns.iter().map(|column| column.label).chain((!of_places).then_some("Controllable"));
    html! {
        <section aria-label={title}>
            <header class="row">
                <h2>{title}</h2>
                <input type="search" placeholder="Filter by name" aria-label={format!("Filter the {}", title.to_lowercase())}
                    value={filter} oninput={move |event: InputEvent| state.set((browser::value_of(&event), 0))} />
                <span class="muted">{if pages > 1 { format!("{first}–{last} of {all}") } else { all }}</span>
                if pages > 1 { {icon_button(EARLIER, "Previous page", earlier)}{icon_button(LATER, "Next page", later)} }
            </header>
            <table onkeydown={walk}>
                <thead><tr><td />{for headings.map(|heading| html! { <th scope="col">{heading}</th> })}</tr></thead>
                <tbody>{for shown.iter().map(|&node| row(net, node, columns))}</tbody>
            </table>
        </section>
    }
}

fn row(net: &Net, node: Node, columns: [&'static Property; 4]) -> Html {
    let (Node::Place(index) | Node::Transition(index)) = node;
    let name = net.name_of(node);
    let mut cells = vec![icon_button(LOCATE, "Show on the net", move || show_nodes(vec![node]))];
    cells.extend(
        columns.map(|column| if column.applies(net, index) { column.cell(net, index, name) } else { Html::default() }),
    );
    if let Node::Transition(_) = node {
        let set = Callback::from(move |is_on| link::edit(|net| net.transitions[index].controllable = is_on));
        cells.push(checkbox(format!("{name} is controllable"), net.transitions[index].controllable, set));
    }
    html! { <tr key={index}>{for cells.into_iter().map(|cell| html! { <td>{cell}</td> })}</tr> }
}

/// As in a spreadsheet: Enter and the arrows go along the column, and typing replaces the value.
fn walk(event: KeyboardEvent) {
    let steps = match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() => return,
        "Enter" if event.shift_key() => -1,
        "Enter" | "ArrowDown" => 1,
        "ArrowUp" => -1,
        _ => return,
    };
    let (Some(cell), Some(body)) = (browser::closest(&event, "td:has(input)"), browser::closest(&event, "tbody"))
    else {
        return;
    };
    event.prevent_default();
    let column = std::iter::successors(Some(cell), web_sys::Element::previous_element_sibling).count();
    if let Some(next) = browser::move_focus(&body, &format!("td:nth-child({column}) input"), steps) {
        next.unchecked_into::<HtmlInputElement>().select();
    }
}
