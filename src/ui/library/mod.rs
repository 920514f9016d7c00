//! Keeping the user's nets in the browser.

mod crash;
mod keeper;
mod list;
mod shelf;

use std::rc::Rc;

use gloo::file::Blob;
use yew::prelude::*;

use self::keeper::{Keeper, Status};
use self::shelf::Browser;
use super::browser;
use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::notice::{self, Notice};
use super::store::use_part;
use super::workspace::{self, Mode, Origin};
use crate::editor::library::{self, Entry, Shelf};
use crate::net::{Net, file};

/// Holds the key of the entry that was open last, or the file of a net that has no entry, such as an example.
const LAST_OPEN: &str = "petripilot.open";

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::File, "New", new_net).edits(),
        Command::new(Group::File, "My nets…", list::open).edits(),
    ],
    slots: &[(Slot::Status, || html! { <Sign /> })],
    start: || {
        crash::prepare();
        keeper::start();
    },
    reopen,
    ..Feature::EMPTY
};

fn new_net() {
    workspace::open(Net::default(), Origin::Untouched);
}

fn remember_as_open(key_or_file: &str) {
    for shelf in [Browser::Tab, Browser::Lasting] {
        if shelf.set(LAST_OPEN, key_or_file).is_err() {
            shelf.remove(LAST_OPEN);
        }
    }
}

/// A reload returns to the net of this tab, and a new tab to the one that was used last.
fn reopen() -> bool {
    if Mode::current() == Mode::ReadOnly {
        return false;
    }
    let last = Browser::Tab.get(LAST_OPEN).or_else(|| Browser::Lasting.get(LAST_OPEN)).unwrap_or_default();
    if let Ok(loaded) = file::read(&last) {
        workspace::open(loaded.net, Origin::Untouched);
        return true;
    }
    let newest = || library::entries(&Browser::Lasting).into_iter().next();
    library::find(&Browser::Lasting, &last).or_else(newest).is_some_and(open_entry)
}

/// Says whether it could be read.
fn open_entry(entry: Entry) -> bool {
    match entry.net() {
        Ok(net) => workspace::open(net, Origin::Stored(entry.key)),
        Err(error) => {
            notice::show(Notice {
                is_error: true,
                title: "A saved net cannot be read. It is kept under File, My nets.".into(),
                details: error.0,
                actions: vec![("Download it", Rc::new(move || download_entry(&entry)))],
            });
            return false;
        }
    }
    true
}

fn download_entry(entry: &Entry) {
    let name = entry.net().map_or_else(|_| "damaged net".into(), |net| net.name);
    browser::download(&name, "json", Blob::new_with_options(entry.file(), Some("application/json")));
}

#[function_component]
fn Sign() -> Html {
    let words = match use_part(|keeper: &Keeper| keeper.status) {
        Status::Untouched => return Html::default(),
        Status::Saving => "Saving…",
        Status::Saved => "Saved in this browser",
        Status::Superseded => "Changed in another tab",
        Status::Refused(refusal) => {
            return html! { <button class="not-saved" onclick={move |_| keeper::warn(refusal)}>{"Not saved"}</button> };
        }
    };
    html! { <span class="saved">{words}</span> }
}
