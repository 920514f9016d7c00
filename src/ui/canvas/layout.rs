//! Automatic layout, in the worker.

use std::rc::Rc;

use yew::prelude::*;

use super::{act, with_editor};
use crate::editor::board::Action;
use crate::net::Net;
use crate::service::{Failure, LayoutJob};
use crate::ui::store::{self, use_part};
use crate::ui::worker::{self, Ticket};
use crate::ui::workspace::{self, Workspace};
use crate::ui::{notice, widgets};

/// A store.
#[derive(Default)]
struct Running(Option<Ticket>);

pub fn lay_out_all() {
    start(Vec::new());
}

pub fn lay_out_selection() {
    start(store::read(|Workspace { editor, .. }: &Workspace| {
        editor.selection().nodes().into_iter().map(|node| editor.net().id(node).to_owned()).collect()
    }));
}

fn start(nodes: Vec<String>) {
    let (asked, is_whole) = (workspace::net(), nodes.is_empty());
    let job = LayoutJob { net: Net::clone(&asked), nodes };
    let ticket = worker::ask(job, |()| {}, move |answer| finish(&asked, answer, is_whole));
    store::update(|running: &mut Running| running.0 = Some(ticket));
}

fn stop() {
    store::update(|running: &mut Running| running.0 = None);
}

fn finish(asked: &Rc<Net>, answer: Result<Net, Failure>, is_whole: bool) {
    stop();
    match answer {
        _ if !Rc::ptr_eq(asked, &workspace::net()) => {
            notice::brief("The net changed meanwhile, so it was not laid out.")
        }
        Err(failure) => notice::error("The net could not be laid out.", vec![failure.to_string()]),
        Ok(arranged) => {
            workspace::edit(|net| *net = arranged);
            if is_whole {
                act(Action::Fit);
            } else {
                with_editor(&mut |board, _| board.reveal_selection());
            }
        }
    }
}

#[function_component]
pub fn Progress() -> Html {
    let is_running = use_part(|running: &Running| running.0.is_some());
    html! { if is_running { <div class="laying-out floating">{widgets::progress("Laying out…".into(), None, stop)}</div> } }
}
