//! The list under a text field that offers what the typed letters may mean.

use yew::prelude::*;

use crate::ui::browser;

/// Each choice is a name and a remark. The field keeps the focus, and points at `{id}-{chosen}`.
pub fn choices(id: &'static str, choices: Vec<(String, String)>, chosen: usize, pick: Callback<usize>) -> Html {
    let choice = |(index, (name, remark)): (usize, (String, String))| {
        html! {
            <li id={format!("{id}-{index}")} role="option" aria-selected={(index == chosen).to_string()}
                data-choice={index.to_string()}><span>{name}</span><kbd>{remark}</kbd></li>
        }
    };
    let onclick = pick.filter_reform(|event: MouseEvent| browser::index_at(&event, "data-choice"));
    html! {
        <ul {id} class="choices" role="listbox" aria-label={id} onclick={move |event| _ = onclick.emit(event)}
            onmousedown={|event: MouseEvent| event.prevent_default()}>
            {for choices.into_iter().enumerate().map(choice)}
        </ul>
    }
}

/// The choice after an arrow key, going round.
pub fn step_choice(key: &str, chosen: usize, count: usize) -> Option<usize> {
    match key {
        "ArrowDown" => (chosen + 1).checked_rem(count),
        "ArrowUp" => (chosen + count).checked_sub(1)?.checked_rem(count),
        _ => None,
    }
}
