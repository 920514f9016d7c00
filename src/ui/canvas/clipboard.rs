//! Cut, copy and paste. The system clipboard holds the part as a net file, so it reaches other tabs too.

use std::cell::{Cell, RefCell};

use gloo::events::EventListener;
use gloo::utils::window;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Clipboard, ClipboardEvent, Event, KeyboardEvent};

use super::events::listen_first;
use super::{act, commands, read_board, with_editor};
use crate::editor::board::Action;
use crate::net::{Net, file};
use crate::ui::workspace::Mode;
use crate::ui::{browser, notice};

/// The name that tells a part, which joins the open net, from a whole net, which opens.
const PART: &str = "Copied from PetriPilot";

thread_local! {
    /// For the menu's Paste, which the browser lets read the system clipboard only after asking the user.
    static COPIED: RefCell<String> = RefCell::default();
    static HAS_LEFT_SINCE: Cell<bool> = const { Cell::new(true) };
}

pub fn listen() {
    listen_first(&window(), "keydown", leave_keys_to_browser).forget();
    listen_first(&window(), "copy", on_copy).forget();
    listen_first(&window(), "cut", on_copy).forget();
    listen_first(&window(), "paste", on_paste).forget();
    EventListener::new(&window(), "blur", |_| HAS_LEFT_SINCE.set(true)).forget();
}

/// The command table would swallow these keys, and only the browser's own events give free use of the clipboard.
fn leave_keys_to_browser(event: &Event) {
    let is_clipboard_key = |key: &KeyboardEvent| {
        (key.ctrl_key() || key.meta_key()) && matches!(key.key().to_lowercase().as_str(), "x" | "c" | "v")
    };
    if event.dyn_ref().is_some_and(is_clipboard_key) {
        event.stop_immediate_propagation();
    }
}

fn is_for_canvas(event: &Event) -> bool {
    Mode::current().can_edit() && !browser::is_typing(event) && browser::closest(event, "dialog").is_none()
}

fn on_copy(event: &Event) {
    let has_text = window().get_selection().ok().flatten().is_some_and(|text| !text.is_collapsed());
    let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
    if let Some(data) = data.filter(|_| is_for_canvas(event) && !has_text && commands::applies(Action::Duplicate))
        && data.set_data("text/plain", &remember_selection()).is_ok()
    {
        event.prevent_default();
        if event.type_() == "cut" {
            act(Action::Delete);
        }
    }
}

fn on_paste(event: &Event) {
    let text =
        event.unchecked_ref::<ClipboardEvent>().clipboard_data().and_then(|data| data.get_data("text/plain").ok());
    if is_for_canvas(event) && text.is_some_and(|text| insert(&text)) {
        event.prevent_default();
        event.stop_immediate_propagation();
    }
}

fn remember_selection() -> String {
    let text = file::write(&Net { name: PART.into(), ..read_board(|board| board.copy()) });
    COPIED.set(text.clone());
    HAS_LEFT_SINCE.set(false);
    text
}

/// Says whether the text was a part.
fn insert(text: &str) -> bool {
    let part = text.contains(PART).then(|| file::read(text).ok()).flatten().filter(|loaded| loaded.net.name == PART);
    part.map(|part| with_editor(&mut |board, editor| board.paste(editor, part.net.clone()))).is_some()
}

/// Pages that are not served securely have none.
fn system_clipboard() -> Option<Clipboard> {
    Some(window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined())
}

pub fn copy() {
    let text = remember_selection();
    if let Some(written) = system_clipboard().map(|clipboard| JsFuture::from(clipboard.write_text(&text))) {
        spawn_local(async move { _ = written.await });
    }
}

pub fn cut() {
    copy();
    act(Action::Delete);
}

pub fn paste() {
    let asked =
        system_clipboard().filter(|_| HAS_LEFT_SINCE.get()).map(|clipboard| JsFuture::from(clipboard.read_text()));
    spawn_local(async move {
        let text = if let Some(asked) = asked { asked.await.ok().and_then(|text| text.as_string()) } else { None };
        if !text.is_some_and(|text| insert(&text)) && !insert(&COPIED.with_borrow(String::clone)) {
            notice::brief("There is nothing to paste. Select some nodes and copy them first.");
        }
    });
}
