use yew::prelude::*;

use crate::ui::browser;
use crate::ui::commands::{Command, show_keys};

/// Commands as a menu, with a line between groups. `close` is called before one runs.
pub fn command_list(commands: &[&'static Command], close: &Callback<()>) -> Html {
    let item = |(index, &command): (usize, &&'static Command)| {
        let close = close.clone();
        let onclick = move |_| {
            close.emit(());
            (command.run)();
        };
        let checked = command.checked.map(|checked| checked().to_string());
        let role = if checked.is_some() { "menuitemcheckbox" } else { "menuitem" };
        html! {
            <>
                if index > 0 && commands[index - 1].group != command.group { <hr /> }
                <button {role} aria-checked={checked} disabled={!command.is_enabled()} {onclick}>
                    <span>{command.label}</span>
                    if let Some(keys) = command.keys.first() { <kbd aria-hidden="true">{show_keys(keys)}</kbd> }
                </button>
            </>
        }
    };
    html! { <div class="menu" role="menu" onkeydown={walk}>{for commands.iter().enumerate().map(item)}</div> }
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
