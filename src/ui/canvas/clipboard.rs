//! Cut, copy and paste through the browser's own events, which alone give free use of the clipboard.

use gloo::events::EventListener;
use gloo::utils::window;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, Event};

use super::events::listen_first;
use crate::session::canvas::{CanvasMessage, read_part};
use crate::session::commands::CommandId;
use crate::ui::browser;
use crate::ui::link::{read, send};

pub fn listen() {
    listen_first(&window(), "copy", on_copy).forget();
    listen_first(&window(), "cut", on_copy).forget();
    listen_first(&window(), "paste", on_paste).forget();
    EventListener::new(&window(), "blur", |_| send(CanvasMessage::LeftPage)).forget();
}

fn is_for_canvas(event: &Event, command: CommandId) -> bool {
    let is_enabled = read(|session| command.row().is_enabled(session, true));
    is_enabled && !browser::is_typing(event) && browser::closest(event, "dialog").is_none()
}

fn on_copy(event: &Event) {
    let has_text = window().get_selection().ok().flatten().is_some_and(|text| !text.is_collapsed());
    let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
    let Some(data) = data.filter(|_| is_for_canvas(event, CommandId::Copy) && !has_text) else { return };
    let text = read(|session| session.canvas.part());
    if data.set_data("text/plain", &text).is_ok() {
        event.prevent_default();
        send(CanvasMessage::Copied { text, cut: event.type_() == "cut" });
    }
}

fn on_paste(event: &Event) {
    let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data();
    let text =
        data.filter(|_| is_for_canvas(event, CommandId::Paste)).and_then(|data| data.get_data("text/plain").ok());
    if let Some(part) = text.and_then(|text| read_part(&text)) {
        event.prevent_default();
        event.stop_immediate_propagation();
        send(CanvasMessage::PastePart(part.into()));
    }
}

/// For the menu's Paste. The browser may ask the user first.
pub fn read_clipboard() {
    let asked = browser::clipboard().map(|clipboard| JsFuture::from(clipboard.read_text()));
    spawn_local(async move {
        let text = if let Some(asked) = asked { asked.await.ok().and_then(|text| text.as_string()) } else { None };
        send(CanvasMessage::PasteText(text));
    });
}
