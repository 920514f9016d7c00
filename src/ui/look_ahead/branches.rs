//! The tree itself, one column per firing, with the best branch on top.

use rustc_hash::FxHashSet;

use yew::prelude::*;

use super::words;
use crate::schedule::mpc::{Fate, LookAhead};
use crate::session::look_ahead::{Inquiry, LookAheadMessage};
use crate::session::run::Played;
use crate::ui::browser;
use crate::ui::link::send;

pub fn view(&Inquiry { ref unfolded, selected, .. }: &Inquiry, played: &Played, tree: &LookAhead) -> Html {
    let chosen: FxHashSet<usize> = tree.best_line(None).into_iter().filter(|_| !tree.branch.is_empty()).collect();
    let nodes = tree.lay_out(&|index| unfolded.contains(&index)).into_iter().map(|spot| {
        let node = &tree.trace.nodes[spot.index];
        let name = played.net.transitions[node.transition].name();
        let kind = match node.fate {
            _ if chosen.contains(&spot.index) => "chosen",
            Fate::Expanded | Fate::Leaf { .. } | Fate::Target => "open",
            Fate::Refused(_) | Fate::OnPath | Fate::BackedOut | Fate::SetAside => "refused",
            Fate::Repeat | Fate::TooLate => "skipped",
        };
        let is_open = (spot.below > 0).then(|| unfolded.contains(&spot.index));
        let style = format!("grid-area:{}/{};--drop:{}", spot.row + 1, node.depth + 1, spot.row - spot.parent_row);
        html! {
            <button type="button" class="branch" {style} data-branch={spot.index.to_string()} data-kind={kind}
                data-depth={node.depth.to_string()} title={name.to_owned()}
                aria-expanded={is_open.map(|is_open| is_open.to_string())}
                aria-current={(selected == Some(spot.index)).then_some("true")}>
                <span class="branch-name">
                    <b>{if kind == "chosen" { "✓ " } else { "" }}{name}</b>
                    if is_open == Some(false) { <small>{format!("+{}", spot.below)}</small> }
                </span>
                <span>{words::in_brief(node)}</span>
            </button>
        }
    });
    let onclick = |event: MouseEvent| {
        browser::index_at(&event, "data-branch").into_iter().for_each(|index| send(LookAheadMessage::Select(index)));
    };
    html! {
        <div class="branches" role="group" aria-label="Look-ahead tree" {onclick}>
            <div class="branch root"><b>{"Now"}</b><span>{format!("at {}", tree.now)}</span></div>
            {for nodes}
        </div>
    }
}
