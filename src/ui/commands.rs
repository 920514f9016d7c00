//! The one table behind the menus, the shortcuts, the context menu, the palette and the shortcut sheet.

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use super::workspace::Mode;
use super::{browser, features};

#[derive(Clone, Copy)]
pub struct Command {
    pub group: Group,
    pub label: &'static str,
    pub run: fn(),
    /// As in `Mod+Shift+Z`, `Delete`, `Space` or `?`. `Mod` is Ctrl, or ⌘ on a Mac.
    pub keys: &'static [&'static str],
    /// Whether it can be run right now.
    pub when: fn() -> bool,
    /// For a switch, whether it is on.
    pub checked: Option<fn() -> bool>,
    pub in_menu: bool,
    pub in_context_menu: bool,
    /// Off in the modes that only show a net.
    pub edits: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    File,
    Edit,
    Arrange,
    Draw,
    View,
    Run,
    Analyse,
    Teach,
    /// Each has its own button in the top bar.
    Bar,
    Help,
}

impl Group {
    pub const ALL: [Self; 10] = [
        Self::File,
        Self::Draw,
        Self::Edit,
        Self::Arrange,
        Self::View,
        Self::Run,
        Self::Analyse,
        Self::Teach,
        Self::Bar,
        Self::Help,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::File => "File",
            Self::Edit => "Edit",
            Self::Arrange => "Arrange",
            Self::Draw => "Draw",
            Self::View => "View",
            Self::Run => "Run and play",
            Self::Analyse => "Analyse",
            Self::Teach => "Teach",
            Self::Bar => "Examples and sharing",
            Self::Help => "Help",
        }
    }
}

impl Command {
    pub const fn new(group: Group, label: &'static str, run: fn()) -> Self {
        Self {
            group,
            label,
            run,
            keys: &[],
            when: || true,
            checked: None,
            in_menu: true,
            in_context_menu: false,
            edits: false,
        }
    }

    pub const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    pub const fn when(self, when: fn() -> bool) -> Self {
        Self { when, ..self }
    }

    pub const fn checked(self, checked: fn() -> bool) -> Self {
        Self { checked: Some(checked), ..self }
    }

    /// Left out of the top bar's menus, to keep them short.
    pub const fn not_in_menu(self) -> Self {
        Self { in_menu: false, ..self }
    }

    pub const fn in_context_menu(self) -> Self {
        Self { in_context_menu: true, ..self }
    }

    pub const fn edits(self) -> Self {
        Self { edits: true, ..self }
    }

    pub fn is_enabled(&self) -> bool {
        (!self.edits || Mode::current().can_edit()) && (self.when)()
    }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    features::ALL.iter().flat_map(|feature| feature.commands)
}

/// A shortcut as this keyboard labels it.
pub fn show_keys(keys: &str) -> String {
    let is_mac =
        gloo::utils::window().navigator().platform().is_ok_and(|name| name.starts_with("Mac") || name == "iPad");
    let names = [("ArrowLeft", "←"), ("ArrowRight", "→"), ("ArrowUp", "↑"), ("ArrowDown", "↓"), ("Escape", "Esc")];
    let keys = keys.replace("Mod", if is_mac { "⌘" } else { "Ctrl" });
    names.iter().fold(keys, |keys, (name, sign)| keys.replace(name, sign))
}

pub fn listen_for_shortcuts() {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&gloo::utils::window(), "keydown", options, |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>().filter(|event| !event.default_prevented()) else { return };
        let chord = chord(event);
        if !belongs_to_focus(event, &chord)
            && let Some(command) = all().find(|command| command.keys.contains(&chord.as_str()) && command.is_enabled())
        {
            event.prevent_default();
            // A field commits when it loses the focus, and the command must see that value.
            browser::leave_field(event);
            // Space is also held down to pan.
            if !(event.repeat() && chord == "Space") {
                (command.run)();
            }
        }
    })
    .forget();
}

fn chord(event: &KeyboardEvent) -> String {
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
