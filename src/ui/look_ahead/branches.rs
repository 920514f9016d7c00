//! The tree itself, one column per firing, with the best branch on top.

use std::collections::BTreeSet;
use std::rc::Rc;

use yew::prelude::*;

use super::{Inquiry, words};
use crate::net::Net;
use crate::net::words::counted;
use crate::schedule::mpc::{Fate, LookAhead};
use crate::service::ClassesJob;
use crate::ui::playback::{self, Played};
use crate::ui::store::{self, Same};
use crate::ui::{browser, worker};

/// A tree of more nodes opens with its chosen branch alone unfolded.
const SHOWN_WHOLE: usize = 30;

pub fn first_unfolded(tree: &LookAhead) -> Vec<usize> {
    if tree.trace.nodes.len() <= SHOWN_WHOLE { (0..tree.trace.nodes.len()).collect() } else { tree.best_line(None) }
}

pub fn view(played: &Same<Played>, position: usize, tree: &Rc<LookAhead>) -> Html {
    let (unfolded, selected) = store::read(|inquiry: &Inquiry| (inquiry.unfolded.clone(), inquiry.selected));
    let chosen: BTreeSet<usize> = tree.best_line(None).into_iter().filter(|_| !tree.branch.is_empty()).collect();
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
    let onclick = {
        let (played, tree) = (played.clone(), tree.clone());
        move |event: MouseEvent| {
            if let Some(index) = browser::index_at(&event, "data-branch") {
                select(&played, position, &tree, index);
            }
        }
    };
    html! {
        <div class="branches" role="group" aria-label="Look-ahead tree" {onclick}>
            <div class="branch root"><b>{"Now"}</b><span>{format!("at {}", tree.now)}</span></div>
            {for nodes}
        </div>
    }
}

/// A first click unfolds the best line below a node, and a second folds it.
fn select(played: &Played, position: usize, tree: &LookAhead, index: usize) {
    playback::pause();
    let way = tree.way_to(index);
    let mut marking = played.state(position).marking;
    let judging = way.iter().all(|&transition| played.model.fire(transition, &mut marking).is_ok()).then(|| {
        let last = played.net.transitions[tree.trace.nodes[index].transition].name();
        let caption = format!("{} ahead, after {last}", counted(way.len(), "firing"));
        let job = ClassesJob { net: Net::clone(&played.net), markings: vec![marking.clone()] };
        worker::ask(
            job,
            |()| {},
            move |classes| {
                if let Ok(&[class]) = classes.as_deref()
                    && playback::played().is_some()
                {
                    playback::inspect(marking, class, caption);
                }
            },
        )
    });
    store::update(|inquiry: &mut Inquiry| {
        if inquiry.unfolded.insert(index) {
            inquiry.unfolded.extend(tree.best_line(Some(index)));
        } else if inquiry.selected == Some(index) {
            inquiry.unfolded.remove(&index);
        }
        (inquiry.selected, inquiry.judging) = (Some(index), judging);
    });
}
