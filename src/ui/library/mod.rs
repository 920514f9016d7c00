//! Keeping the user's nets in the browser.

mod crash;
mod keeper;
mod list;
mod shelf;
mod store;

use gloo::file::Blob;
use yew::prelude::*;

pub use self::keeper::keep;
use self::keeper::{Keeper, Status};
pub use self::list::MyNets;
use self::shelf::Browser;
use super::browser;
use super::link::{send, use_session};
use crate::editor::library::{self, Entry, Shelf};
use crate::net::file;
use crate::session::base::{Notice, Offer, Origin, PageMessage};

/// Holds the key of the entry that was open last, or the file of a net that has no entry, such as an example.
const LAST_OPEN: &str = "petripilot.open";

pub fn start() {
    crash::prepare();
    keeper::start();
}

fn new_net() {
    send(PageMessage::new_net());
}

fn remember_as_open(key_or_file: &str) {
    for shelf in [Browser::Tab, Browser::Lasting] {
        if shelf.set(LAST_OPEN, key_or_file).is_err() {
            shelf.remove(LAST_OPEN);
        }
    }
}

/// A reload returns to the net of this tab, and a new tab to the one that was used last.
pub fn reopen() -> bool {
    let last = Browser::Tab.get(LAST_OPEN).or_else(|| Browser::Lasting.get(LAST_OPEN)).unwrap_or_default();
    if let Ok(loaded) = file::read(&last) {
        send(PageMessage::Open(loaded.net.into(), Origin::Untouched));
        return true;
    }
    let newest = || library::entries(&Browser::Lasting).into_iter().next();
    library::find(&Browser::Lasting, &last).or_else(newest).is_some_and(open_entry)
}

/// Says whether it could be read.
fn open_entry(entry: Entry) -> bool {
    match entry.net() {
        Ok(net) => send(PageMessage::Open(net.into(), Origin::Stored(entry.key))),
        Err(error) => {
            let warning = Notice::error("A saved net cannot be read. It is kept under File, My nets.", error.0);
            send(PageMessage::Notify(Notice { offers: vec![Offer::DownloadDamaged(entry.file().into())], ..warning }));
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
pub fn SavedSign() -> Html {
    use_session();
    let words = match store::read(|keeper: &Keeper| keeper.status) {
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
