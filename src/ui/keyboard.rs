//! From keys to the commands of the session's table.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use super::browser;
use super::link::{read, send};
use crate::session::commands::{self, Command, CommandId, KeyPress};

pub fn run(command: &Command) {
    send(read(command.message));
}

pub fn is_enabled(command: &Command) -> bool {
    read(|session| command.is_enabled(session, canvas_has_keyboard()))
}

fn canvas_has_keyboard() -> bool {
    document().active_element().is_none_or(|focused| focused.matches(".canvas, dialog *, body").unwrap_or(false))
}

/// A shortcut as this keyboard labels it.
pub fn show_keys(keys: &str) -> String {
    let is_mac =
        gloo::utils::window().navigator().platform().is_ok_and(|name| name.starts_with("Mac") || name == "iPad");
    let names = [("ArrowLeft", "←"), ("ArrowRight", "→"), ("ArrowUp", "↑"), ("ArrowDown", "↓"), ("Escape", "Esc")];
    let keys = keys.replace("Mod", if is_mac { "⌘" } else { "Ctrl" });
    names.iter().fold(keys, |keys, (name, sign)| keys.replace(name, sign))
}

pub fn listen() {
    // Space is also held down to pan, so its command waits for its release, and a press of the pointer calls it off.
    let on_release = Rc::new(Cell::new(None));
    for kind in ["keyup", "pointerdown", "pointerup", "blur"] {
        let on_release = on_release.clone();
        EventListener::new(&gloo::utils::window(), kind, move |event| {
            on_release.take().filter(|_| event.type_() == "keyup").into_iter().for_each(run);
        })
        .forget();
    }
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&gloo::utils::window(), "keydown", options, move |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>().filter(|event| !event.default_prevented()) else { return };
        let chord = chord(event);
        let command = read(|session| commands::for_keys(session, &chord, canvas_has_keyboard()));
        // Only the browser's own events give free use of the clipboard.
        let is_ours = |command: &&Command| !matches!(command.id, CommandId::Cut | CommandId::Copy | CommandId::Paste);
        let Some(command) = command.filter(is_ours).filter(|_| !belongs_to_focus(event, &chord)) else { return };
        event.prevent_default();
        // The command must see what was typed.
        browser::leave_field();
        if chord != "Space" {
            send(read(|session| command.message_for(session, &chord)));
        } else if !event.repeat() {
            on_release.set(Some(command));
        }
    })
    .forget();
}

pub fn chord(event: &KeyboardEvent) -> String {
    let (has_mod, alt, shift) = (event.ctrl_key() || event.meta_key(), event.alt_key(), event.shift_key());
    KeyPress { key: &event.key(), code: &event.code(), has_mod, alt, shift }.chord()
}

/// Keys that an input method is using reach no part of the page. It must be the first to listen.
pub fn leave_composition_alone() {
    /// Safari ends a composition before it reports the key that did, and marks that key in this way alone.
    const PROCESSED: u32 = 229;
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    EventListener::new_with_options(&gloo::utils::window(), "keydown", options, |event| {
        if let Some(key) =
            event.dyn_ref::<KeyboardEvent>().filter(|key| key.is_composing() || key.key_code() == PROCESSED)
        {
            event.stop_immediate_propagation();
            // Or else the browser would close a dialog.
            if key.key() == "Escape" {
                event.prevent_default();
            }
        }
    })
    .forget();
}

/// Whether the focused control has its own use for the key.
fn belongs_to_focus(event: &KeyboardEvent, chord: &str) -> bool {
    let within = |selector: &str| browser::closest(event, selector).is_some();
    let moves = chord.starts_with("Arrow") || matches!(chord, "Home" | "End");
    within("dialog, [role=menu]")
        || browser::is_typing(event) && !matches!(chord, "Mod+Enter" | "Mod+S" | "Mod+O" | "Mod+K")
        || matches!(chord, "Space" | "Enter") && within("button, summary, a, input, select")
        || matches!(chord, "Backspace" | "Delete") && within(".side, .dock, .lesson, .popover, .notice")
        || moves && within("input, select, [role=tab], [role=separator]")
}
