//! The incidence matrix. Only the cells in view exist, so a net of any size scrolls.

use rustc_hash::FxHashMap;
use web_sys::Element;
use yew::prelude::*;

use crate::net::{ArcKind, Net, Node};
use crate::session::base::Same;
use crate::session::structure::{AnalysisMessage, ReaderView};
use crate::ui::browser;
use crate::ui::link::send;
use crate::ui::widgets::use_size;

/// In em, as in the style sheet.
const ROW_HEIGHT: f64 = 1.7;
const COLUMN_WIDTH: f64 = 6.0;
const NAMES_WIDTH: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Incidence,
    Pre,
    Post,
}

const KINDS: [(Kind, &str, &str); 3] = [
    (Kind::Incidence, "Post − Pre", "How a firing changes each place. ↺ marks a self-loop, which this matrix loses."),
    (Kind::Pre, "Pre", "The tokens that a firing takes from each place. Inhibitor arcs take none."),
    (Kind::Post, "Post", "The tokens that a firing puts into each place."),
];

/// The weights of the input arc and the output arc, by place and transition.
type Weights = FxHashMap<(Node, Node), (u32, u32)>;

fn weights(net: &Net) -> Weights {
    let (index, mut weights) = (net.index(), Weights::default());
    for arc in net.arcs.iter().filter(|arc| arc.kind == ArcKind::Normal) {
        match (index.get(arc.from.as_str()), index.get(arc.to.as_str())) {
            (Some(&place @ Node::Place(_)), Some(&to)) => weights.entry((place, to)).or_default().0 = arc.weight,
            (Some(&from), Some(&place)) => weights.entry((place, from)).or_default().1 = arc.weight,
            _ => {}
        }
    }
    weights
}

/// The places and the transitions that the search finds, with those that they touch.
fn rows_and_columns(net: &Net, weights: &Weights, reader: &ReaderView) -> (Vec<Node>, Vec<Node>) {
    let slot = |node: Node| match node {
        Node::Place(index) => index,
        Node::Transition(index) => net.places.len() + index,
    };
    let found: Vec<bool> = net.nodes().map(|node| reader.finds(net, node)).collect();
    let mut shown = found.clone();
    for &(place, transition) in weights.keys().filter(|&&(place, to)| found[slot(place)] || found[slot(to)]) {
        (shown[slot(place)], shown[slot(transition)]) = (true, true);
    }
    net.nodes().filter(|&node| shown[slot(node)]).partition(|node| matches!(node, Node::Place(_)))
}

#[derive(Properties, PartialEq)]
pub(super) struct MatrixProps {
    pub net: Same<Net>,
    pub reader: ReaderView,
}

#[function_component]
pub(super) fn Matrix(MatrixProps { net, reader }: &MatrixProps) -> Html {
    let (kind, scrolled) = (use_state_eq(|| KINDS[0]), use_state_eq(|| (0.0, 0.0)));
    let weights = use_memo(net.clone(), |net| weights(net));
    let lines = use_memo((net.clone(), reader.search.clone()), |_| rows_and_columns(net, &weights, reader));
    let (window, em) = (use_node_ref(), use_node_ref());
    let ((width, height), (em_width, _)) = (use_size(&window), use_size(&em));
    let in_em = |pixels: f64| pixels / (em_width / 100.0).max(1.0);
    let (first_row, rows) = in_view(&lines.0, in_em(scrolled.1), in_em(height), ROW_HEIGHT);
    let (first_column, columns) = in_view(&lines.1, in_em(scrolled.0), in_em(width), COLUMN_WIDTH);
    let name = |node: Node, scope: &'static str, position: usize| {
        let (class, name) = (reader.lit.contains(&node).then_some("lit"), net.name_of(node).to_owned());
        html! { <th {scope} {class} title={name.clone()} aria-colindex={position.to_string()}>{name}</th> }
    };
    let row = |(index, &place): (usize, &Node)| {
        let cells = columns.iter().map(|&to| cell(kind.0, weights.get(&(place, to)).copied().unwrap_or_default()));
        html! { <tr aria-rowindex={(first_row + index + 2).to_string()}>{name(place, "row", 1)}{for cells}</tr> }
    };
    let onclick = {
        let (rows, columns) = (rows.to_vec(), columns.to_vec());
        move |event: MouseEvent| {
            let position = |selector| Some(earlier_siblings(browser::closest(&event, selector)?));
            let place = position("tbody tr").and_then(|row| rows.get(row));
            let transition = position("th, td").and_then(|column| columns.get(column.checked_sub(1)?));
            send(AnalysisMessage::SwitchLight(place.into_iter().chain(transition).copied().collect()));
        }
    };
    let set_scrolled = scrolled.setter();
    let onscroll = move |event: Event| {
        let window: Element = event.target_unchecked_into();
        set_scrolled.set((window.scroll_left().into(), window.scroll_top().into()));
    };
    let choice = |option: (Kind, &'static str, &'static str)| {
        let set_kind = kind.setter();
        html! { <button type="button" aria-pressed={(option == *kind).to_string()} onclick={move |_| set_kind.set(option)}>{option.1}</button> }
    };
    let size = |rows: usize, columns: usize| {
        format!("width:{}em;height:{}em", NAMES_WIDTH + columns as f64 * COLUMN_WIDTH, (rows + 1) as f64 * ROW_HEIGHT)
    };
    let offset = format!("padding:{}em 0 0 {}em", first_row as f64 * ROW_HEIGHT, first_column as f64 * COLUMN_WIDTH);
    html! {
        <div class="matrix">
            <div class="row">{for KINDS.map(choice)}<span class="hint">{kind.2}</span></div>
            <div class="matrix-window" ref={window} tabindex="0" role="region" aria-label="Matrix" {onscroll}>
                <div class="hundred-em" ref={em} />
                <div style={format!("{};{offset}", size(lines.0.len(), lines.1.len()))}>
                    <table style={size(rows.len(), columns.len())} {onclick}
                        aria-rowcount={(lines.0.len() + 1).to_string()} aria-colcount={(lines.1.len() + 1).to_string()}>
                        <thead><tr><td />{for columns.iter().zip(first_column + 2..).map(|(&node, at)| name(node, "col", at))}</tr></thead>
                        <tbody>{for rows.iter().enumerate().map(row)}</tbody>
                    </table>
                </div>
            </div>
        </div>
    }
}

/// The lines that a window of `extent` shows from `start` on, with the position of the first.
fn in_view(lines: &[Node], start: f64, extent: f64, each: f64) -> (usize, &[Node]) {
    let count = ((extent / each) as usize + 2).min(lines.len());
    let first = ((start / each) as usize).min(lines.len() - count);
    (first, &lines[first..][..count])
}

fn earlier_siblings(element: Element) -> usize {
    std::iter::successors(element.previous_element_sibling(), Element::previous_element_sibling).count()
}

fn cell(kind: Kind, (pre, post): (u32, u32)) -> Html {
    let text = match kind {
        Kind::Pre => pre.to_string(),
        Kind::Post => post.to_string(),
        Kind::Incidence => {
            let sign = if post > pre {
                "+"
            } else if post < pre {
                "−"
            } else {
                ""
            };
            format!("{sign}{}{}", post.abs_diff(pre), if pre.min(post) > 0 { " ↺" } else { "" })
        }
    };
    html! { <td class={(text == "0").then_some("zero")}>{text}</td> }
}
