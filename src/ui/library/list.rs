//! The dialog "My nets".

use std::cell::RefCell;
use std::rc::Rc;
use std::thread::LocalKey;

use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::keeper::{self, Keeper, Status};
use super::shelf::Browser::Lasting;
use super::store::{self, Kept};
use super::{download_entry, new_net, open_entry};
use crate::editor::library::{self, Draft, Entry, Refusal, Shelf};
use crate::net::Net;
use crate::net::words::counted;
use crate::session::base::{Origin, PageMessage};
use crate::ui::browser;
use crate::ui::link::{self, send, use_session};
use crate::ui::widgets::{Field, Icon, button, icon_button, problems};

const UNREADABLE: &str = "A net that cannot be read";
const RENAME: Icon = Icon("M4 20l1-4L16 5l3 3L8 19zM14 7l3 3");
const DUPLICATE: Icon = Icon("M9 9h11v11H9zM5 15H4V4h11v1");
const DOWNLOAD: Icon = Icon("M12 4v11M7 11l5 5 5-5M5 20h14");
const DELETE: Icon = Icon("M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13");

#[derive(Default)]
struct List {
    /// The key of the entry whose name is being typed.
    renaming: Option<String>,
    /// Can be restored for as long as the page lives.
    deleted: Vec<Entry>,
    has_no_room: bool,
}

#[function_component]
pub fn MyNets() -> Html {
    use_session();
    use_effect_with((), |()| {
        keeper::save();
        store::update(|list: &mut List| (list.renaming, list.has_no_room) = (None, false));
    });
    let (deleted, has_no_room) = store::read(|list: &List| (list.deleted.clone(), list.has_no_room));
    let mut rows: Vec<Html> = store::read(|keeper: &Keeper| keeper.stranded.iter().map(stranded_row).collect());
    rows.extend(library::entries(&Lasting).into_iter().map(stored_row));
    rows.extend(deleted.into_iter().rev().map(deleted_row));
    let start_afresh = || {
        send(PageMessage::CloseDialog);
        new_net();
    };
    html! {
        <div class="stack">
            if has_no_room { {problems(&["This browser's storage has no room for that. Delete a net first.".into()])} }
            if rows.is_empty() {
                <p>{"No nets yet. Whatever you draw, open or change is kept here by itself."}</p>
            } else {
                <ul class="my-nets" tabindex="-1">{for rows}</ul>
            }
            <p class="hint">{"They live in this browser only, and go when its site data is cleared. Download what you must keep."}</p>
            <div>{button("New net", start_afresh)}</div>
        </div>
    }
}

fn row(class: &'static str, name: Html, remark: String, actions: Vec<Html>) -> Html {
    html! { <li {class}><div>{name}<p class="hint">{remark}</p></div>{for actions}</li> }
}

fn plain(name: String) -> Html {
    html! { <p>{name}</p> }
}

fn stored_row(entry: Entry) -> Html {
    let entry = Rc::new(entry);
    let with_entry = |act: fn(&Entry)| {
        let entry = entry.clone();
        move || act(&entry)
    };
    let mut actions = vec![
        icon_button(DOWNLOAD, "Download", with_entry(download_entry)),
        icon_button(DELETE, "Delete", with_entry(delete)),
    ];
    let net = match entry.net() {
        Ok(net) => net,
        Err(error) => return row("unsafe", plain(UNREADABLE.into()), error.0[..1].concat(), actions),
    };
    actions.insert(0, icon_button(DUPLICATE, "Duplicate", with_entry(duplicate)));
    actions.insert(0, icon_button(RENAME, "Rename", with_entry(start_renaming)));
    let remarks = [
        is_open(&entry).then(|| "Open now".to_owned()),
        entry.is_fork().then(|| "Second version, from another tab".to_owned()),
        Some(counted(net.nodes().count(), "node")),
        entry.saved().map(show_date),
    ];
    let name = if store::read(|list: &List| list.renaming.as_ref() == Some(&entry.key)) {
        name_field(entry.clone(), &net)
    } else {
        button(net.title().to_owned(), with_entry(switch_to))
    };
    row("", name, remarks.into_iter().flatten().collect::<Vec<String>>().join(" · "), actions)
}

fn stranded_row(draft: &Draft) -> Html {
    let (net, downloaded) = (draft.net.clone(), draft.net.clone());
    let reopen = move || {
        send(PageMessage::CloseDialog);
        store::update(|keeper: &mut Keeper| keeper.stranded.retain(|draft| !Rc::ptr_eq(&draft.net, &net)));
        send(PageMessage::Open(Net::clone(&net).into(), Origin::Imported));
    };
    let download = icon_button(DOWNLOAD, "Download", move || browser::download_net(&downloaded));
    row(
        "unsafe",
        button(draft.net.title().to_owned(), reopen),
        "Not saved: it is lost when you leave this page.".into(),
        vec![download],
    )
}

fn deleted_row(entry: Entry) -> Html {
    let name = entry.net().map_or_else(|_| UNREADABLE.into(), |net| net.title().to_owned());
    let restore = move || {
        // Another tab may have saved a later version under the same key since.
        let outcome = match entry.net() {
            Ok(net) if Lasting.get(&entry.key).is_some() => add(net),
            _ => Lasting.set(&entry.key, &entry.text),
        };
        store::update(|list: &mut List| list.deleted.retain(|other| outcome.is_err() || *other != entry));
        report(outcome);
    };
    row(
        "deleted",
        plain(name),
        "Deleted. You can restore it until you leave this page.".into(),
        vec![button("Restore", restore)],
    )
}

fn show_date(milliseconds: u64) -> String {
    let style = js_sys::JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    js_sys::Date::new(&JsValue::from_f64(milliseconds as f64)).to_locale_string("en-GB", &style).into()
}

/// Whether the open net is this very version.
fn is_open(entry: &Entry) -> bool {
    store::read(|keeper: &Keeper| {
        keeper.status != Status::Superseded && keeper.open.as_ref().and_then(Draft::key) == Some(&entry.key)
    })
}

fn switch_to(entry: &Entry) {
    send(PageMessage::CloseDialog);
    if !is_open(entry) {
        open_entry(entry.clone());
    }
}

/// Also takes the focus from a button that may be gone.
fn report(outcome: Result<(), Refusal>) {
    store::update(|list: &mut List| list.has_no_room = outcome.is_err());
    browser::focus_soon(".my-nets");
}

fn add(net: Net) -> Result<(), Refusal> {
    Draft::new(Rc::new(net)).save(&Lasting, keeper::now()).map(drop)
}

fn duplicate(entry: &Entry) {
    if let Ok(net) = entry.net() {
        report(add(Net { name: format!("{} (copy)", net.title()), ..net }));
    }
}

fn delete(entry: &Entry) {
    if is_open(entry) {
        new_net();
    }
    Lasting.remove(&entry.key);
    store::update(|list: &mut List| list.deleted.push(entry.clone()));
    report(Ok(()));
    keeper::save();
}

fn start_renaming(entry: &Entry) {
    store::update(|list: &mut List| list.renaming = Some(entry.key.clone()));
    browser::focus_soon(".my-nets input");
}

fn name_field(entry: Rc<Entry>, net: &Net) -> Html {
    let stop = || store::update(|list: &mut List| list.renaming = None);
    let commit = move |name: String| {
        rename(&entry, name.trim().to_owned());
        Ok(())
    };
    let onkeydown = move |event: KeyboardEvent| {
        if !event.is_composing() && matches!(event.key().as_str(), "Enter" | "Escape") {
            event.prevent_default();
            browser::focus_soon(".my-nets");
        }
    };
    html! {
        <div {onkeydown} onfocusout={move |_| stop()}><Field label="New name" bare=true value={net.name.clone()} {commit} /></div>
    }
}

fn rename(entry: &Entry, name: String) {
    if is_open(entry) {
        link::edit(|net| net.name.clone_from(&name));
        keeper::save();
    } else if let Ok(net) = entry.net() {
        let mut draft = Draft::settled(Rc::new(Net { name, ..net }), Some(entry.clone()));
        report(draft.save(&Lasting, keeper::now()).map(drop));
    }
}

impl Kept for List {
    fn cell() -> &'static LocalKey<RefCell<Self>> {
        thread_local!(static CELL: RefCell<List> = RefCell::default());
        &CELL
    }
}
