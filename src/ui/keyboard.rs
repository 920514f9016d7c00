//! From keys to the commands of the session's table.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use super::browser;
use super::link::{read, send};
use crate::session::commands::{self, Command, CommandId};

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
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&gloo::utils::window(), "keydown", options, |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>().filter(|event| !event.default_prevented()) else { return };
        let chord = chord(event);
        let command = read(|session| commands::for_keys(session, &chord, canvas_has_keyboard()));
        // Only the browser's own events give free use of the clipboard.
        let is_ours = |command: &&Command| !matches!(command.id, CommandId::Cut | CommandId::Copy | CommandId::Paste);
        let Some(command) = command.filter(is_ours).filter(|_| !belongs_to_focus(event, &chord)) else { return };
        event.prevent_default();
        // The command must see what was typed.
        browser::leave_field();
        // Space is also held down to pan.
        if !(event.repeat() && chord == "Space") {
            send(read(|session| command.message_for(session, &chord)));
        }
    })
    .forget();
}

pub fn chord(event: &KeyboardEvent) -> String {
    let key = match event.key() {
        key if key == " " => "Space".to_owned(),
        key if key.chars().count() == 1 => key.to_uppercase(),
        key => key,
    };
    // Which signs need Shift depends on the keyboard.
    let shift = event.shift_key() && key.starts_with(char::is_alphabetic);
    let held = [(event.ctrl_key() || event.meta_key(), "Mod+"), (event.alt_key(), "Alt+"), (shift, "Shift+")];
    held.iter().filter(|(down, _)| *down).map(|(_, name)| *name).chain([key.as_str()]).collect()
}

/// Whether the focused control has its own use for the key.
fn belongs_to_focus(event: &KeyboardEvent, chord: &str) -> bool {
    let within = |selector: &str| browser::closest(event, selector).is_some();
    let moves = chord.starts_with("Arrow") || matches!(chord, "Home" | "End");
    within("dialog, [role=menu]")
        || browser::is_typing(event) && !matches!(chord, "Mod+Enter" | "Mod+S" | "Mod+O" | "Mod+K")
        || matches!(chord, "Space" | "Enter") && within("button, summary, a, input, select")
        || moves && within("input, select, [role=tab], [role=separator]")
}
