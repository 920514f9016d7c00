//! The dialog "My nets", and the sign in the top bar.

use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::storage;
use crate::editor::library::{Entry, SaveStatus};
use crate::net::words::counted;
use crate::session::base::{Dialog, Effect, PageMessage};
use crate::session::library::{Keeper, LibraryMessage};
use crate::ui::browser;
use crate::ui::link::{read, send, use_part, use_session};
use crate::ui::widgets::{Field, Icon, button, icon_button};

const UNREADABLE: &str = "A net that cannot be read";
const NOT_LASTING: &str = "This browser does not promise to keep your nets. It may erase them when it is short of room, \
    and Safari does after seven days without a visit. Save them as a file.";
const RENAME: Icon = Icon("M4 20l1-4L16 5l3 3L8 19zM14 7l3 3");
const DUPLICATE: Icon = Icon("M9 9h11v11H9zM5 15H4V4h11v1");
const DOWNLOAD: Icon = Icon("M12 4v11M7 11l5 5 5-5M5 20h14");
const DELETE: Icon = Icon("M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13");

/// The key of the entry whose name is being typed.
type Renaming = UseStateHandle<Option<String>>;

#[function_component]
pub fn SavedSign() -> Html {
    let words = match use_part(|session| (session.keeper.status, session.keeper.is_lasting)) {
        (SaveStatus::Untouched, _) => return Html::default(),
        (SaveStatus::Saving, _) => "Saving…",
        (SaveStatus::Superseded, _) => "Changed in another tab",
        (SaveStatus::Saved, Some(false)) => {
            let onclick = |_| send(PageMessage::OpenDialog(Dialog::MyNets));
            return html! { <button class="saved" title={NOT_LASTING} {onclick}>{"Saved in this browser, for now"}</button> };
        }
        (SaveStatus::Saved, _) => "Saved in this browser",
        (SaveStatus::Refused(_), _) => {
            let onclick = |_| send(LibraryMessage::ExplainRefusal);
            return html! { <button class="not-saved" {onclick}>{"Not saved"}</button> };
        }
    };
    html! { <span class="saved">{words}</span> }
}

#[function_component]
pub fn MyNets() -> Html {
    use_session();
    use_effect_with((), |()| {
        send(LibraryMessage::SaveNow);
        storage::look_for_leftovers();
    });
    let renaming: Renaming = use_state(|| None);
    let start_afresh = || {
        send(PageMessage::CloseDialog);
        send(PageMessage::new_net());
    };
    read(|session| {
        let (keeper, entries) = (&session.keeper, session.keeper.library.entries());
        let mut rows: Vec<Html> = entries.iter().map(|entry| stored_row(entry, keeper, &renaming)).collect();
        rows.extend(keeper.deleted.iter().rev().map(deleted_row));
        let (class, caution) = match keeper.is_lasting {
            Some(false) if !entries.is_empty() => ("card warning", NOT_LASTING),
            _ => ("hint", "They live in this browser only, and go when its site data is cleared."),
        };
        html! {
            <div class="stack">
                if let Some(restored) = &keeper.restored { <p role="status">{restored}</p> }
                if rows.is_empty() {
                    <p>{"No nets yet. Whatever you draw, open or change is kept here by itself."}</p>
                } else {
                    <ul class="my-nets" tabindex="-1">{for rows}</ul>
                }
                <p {class}>{caution}</p>
                <div class="row">
                    {button("New net", start_afresh)}
                    if !entries.is_empty() { {button("Save all as one file", || send(LibraryMessage::DownloadAll))} }
                    {button("Restore from a file…", restore_from_file)}
                </div>
            </div>
        }
    })
}

/// The page's one file input lies outside the dialog, where nothing can be clicked while that is open.
fn restore_from_file() {
    send(PageMessage::CloseDialog);
    send(PageMessage::Ask(Effect::ChooseFile));
}

fn row(class: &'static str, name: Html, remark: String, actions: Vec<Html>) -> Html {
    html! { <li {class}><div>{name}<p class="hint">{remark}</p></div>{for actions}</li> }
}

fn plain(name: String) -> Html {
    html! { <p>{name}</p> }
}

fn sending(entry: &Entry, message: fn(Entry) -> LibraryMessage) -> impl Fn() + use<> {
    let entry = entry.clone();
    move || send(message(entry.clone()))
}

/// Also takes the focus from a button that may be gone.
fn changing(entry: &Entry, message: fn(Entry) -> LibraryMessage) -> impl Fn() + use<> {
    let send = sending(entry, message);
    move || {
        send();
        browser::focus_soon(".my-nets");
    }
}

fn stored_row(entry: &Entry, keeper: &Keeper, renaming: &Renaming) -> Html {
    let mut actions = vec![
        icon_button(DOWNLOAD, "Download", sending(entry, LibraryMessage::Download)),
        icon_button(DELETE, "Delete", changing(entry, LibraryMessage::Delete)),
    ];
    let summary = match entry.summary() {
        Ok(summary) => summary,
        Err(error) => return row("unsafe", plain(UNREADABLE.into()), error.0[..1].concat(), actions),
    };
    let (key, set) = (entry.key.clone(), renaming.setter());
    let start_renaming = move || {
        set.set(Some(key.clone()));
        browser::focus_soon(".my-nets input");
    };
    actions.insert(0, icon_button(DUPLICATE, "Duplicate", changing(entry, LibraryMessage::Duplicate)));
    actions.insert(0, icon_button(RENAME, "Rename", start_renaming));
    let name = if renaming.as_ref() == Some(&entry.key) {
        name_field(entry.clone(), summary.title, renaming.setter())
    } else {
        button(summary.title, sending(entry, LibraryMessage::Open))
    };
    if keeper.library.refused().any(|refused| refused == entry) {
        return row("unsafe", name, "Not saved: it is lost when you leave this page.".into(), actions);
    }
    let remarks = [
        keeper.is_open(entry).then(|| "Open now".to_owned()),
        entry.is_fork().then(|| "Second version, from another tab".to_owned()),
        Some(counted(summary.nodes, "node")),
        entry.saved().map(show_date),
    ];
    row("", name, remarks.into_iter().flatten().collect::<Vec<String>>().join(" · "), actions)
}

fn deleted_row(entry: &Entry) -> Html {
    let name = entry.summary().map_or_else(|_| UNREADABLE.into(), |summary| summary.title);
    let restore = button("Restore", changing(entry, LibraryMessage::Restore));
    row("deleted", plain(name), "Deleted. You can restore it until you leave this page.".into(), vec![restore])
}

fn show_date(milliseconds: u64) -> String {
    let style = js_sys::JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    js_sys::Date::new(&JsValue::from_f64(milliseconds as f64)).to_locale_string("en-GB", &style).into()
}

fn name_field(entry: Entry, value: String, renaming: UseStateSetter<Option<String>>) -> Html {
    let commit = move |name: String| {
        send(LibraryMessage::Rename(entry.clone(), name.trim().to_owned()));
        send(LibraryMessage::SaveNow);
        Ok(())
    };
    let onkeydown = move |event: KeyboardEvent| {
        if !event.is_composing() && matches!(event.key().as_str(), "Enter" | "Escape") {
            event.prevent_default();
            browser::focus_soon(".my-nets");
        }
    };
    html! {
        <div {onkeydown} onfocusout={move |_| renaming.set(None)}><Field label="New name" bare=true {value} {commit} /></div>
    }
}
