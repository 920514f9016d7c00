use yew::prelude::*;

use crate::session::commands::Command;
use crate::ui::browser;
use crate::ui::keyboard::{self, show_keys};
use crate::ui::link::read;

/// Commands as a menu, in their groups. `close` is called before one runs.
pub fn command_list(commands: &[&'static Command], close: &Callback<()>) -> Html {
    let item = |&command: &&'static Command| {
        let close = close.clone();
        let onclick = move |_| {
            close.emit(());
            keyboard::run(command);
        };
        let checked = command.checked.map(|checked| read(checked).to_string());
        let role = if checked.is_some() { "menuitemcheckbox" } else { "menuitem" };
        html! {
            <button {role} aria-checked={checked} disabled={!keyboard::is_enabled(command)} {onclick}>
                <span>{command.label}</span>
                if let Some(keys) = command.keys.first() { <kbd aria-hidden="true">{show_keys(keys)}</kbd> }
            </button>
        }
    };
    let group = |commands: &[&'static Command]| {
        let title = commands[0].group.title();
        html! {
            <div role="group" aria-label={title}>
                <span class="menu-heading" aria-hidden="true">{title}</span>
                {for commands.iter().map(item)}
            </div>
        }
    };
    html! { <div class="menu" role="menu" onkeydown={walk}>{for commands.chunk_by(|a, b| a.group == b.group).map(group)}</div> }
}

fn walk(event: KeyboardEvent) {
    let steps = match event.key().as_str() {
        "ArrowDown" => 1,
        "ArrowUp" => -1,
        _ => return,
    };
    event.prevent_default();
    if let Some(menu) = browser::closest(&event, ".menu") {
        browser::move_focus(&menu, "button:enabled", steps);
    }
}
