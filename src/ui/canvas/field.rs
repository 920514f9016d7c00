//! The text box over a node, an arc or a note.

use wasm_bindgen::JsCast;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::controls::Status;
use super::{commands, focus, read_board, with_board, with_editor};
use crate::editor::board::Field;
use crate::net::metrics::text_width;
use crate::ui::store::use_part;
use crate::ui::{browser, notice};

#[function_component]
pub fn InPlace() -> Html {
    let field = use_part(|status: &Status| status.field.clone());
    let (input, typed, problem) = (use_node_ref(), use_state_eq(String::new), use_state_eq(String::new));
    use_effect_with(field.clone().map(|field| (field.typing, field.text)), {
        let (input, typed, problem) = (input.clone(), typed.setter(), problem.setter());
        move |field| {
            if let (Some(input), Some((_, text))) = (input.cast::<HtmlTextAreaElement>(), field) {
                input.set_value(text);
                let _ = input.focus();
                input.select();
                typed.set(text.clone());
                problem.set(String::new());
            }
        }
    });
    let Some(Field { label, text, at, is_note, .. }) = field else { return Html::default() };
    let oninput = {
        let (typed, problem) = (typed.setter(), problem.setter());
        move |event: InputEvent| {
            typed.set(browser::value_of(&event));
            problem.set(String::new());
        }
    };
    let set_problem = problem.setter();
    let onkeydown =
        move |event: KeyboardEvent| on_key(&event, &text, is_note).into_iter().for_each(|text| set_problem.set(text));
    let onblur = |event: FocusEvent| {
        if let Some(problem) = commit(&event) {
            with_board(&mut |board| board.cancel_typing());
            notice::brief(problem);
        }
    };
    let width = typed.lines().map(|line| text_width(line, 1.0)).fold(4.0, f64::max).min(22.0) + 2.0;
    let style = format!("--x:{}px;--y:{}px;--width:{width}em", at.x, at.y);
    let has_problem = !problem.is_empty();
    html! {
        <div class={classes!("in-place", is_note.then_some("for-note"))} {style}>
            <textarea ref={input} aria-label={label} rows={typed.split('\n').count().to_string()} wrap="off"
                aria-invalid={has_problem.then_some("true")} spellcheck="false" autocapitalize="off" enterkeyhint="done"
                {oninput} {onkeydown} {onblur} />
            if has_problem { <p class="card error" role="alert">{(*problem).clone()}</p> }
        </div>
    }
}

/// Returns what is wrong with the text, if anything.
fn commit(event: &Event) -> Option<String> {
    let (text, mut problem) = (browser::value_of(event), None);
    read_board(|board| board.field())?;
    with_editor(&mut |board, editor| problem = board.commit_typing(editor, &text).err());
    problem.map(|problem| problem.to_string())
}

fn on_key(event: &KeyboardEvent, first_text: &str, is_note: bool) -> Option<String> {
    let has_mod = event.ctrl_key() || event.meta_key();
    let cancel = || with_board(&mut |board| board.cancel_typing());
    let problem = match event.key().as_str() {
        _ if event.is_composing() => return None,
        "Enter" if !has_mod && !(is_note && event.shift_key()) => commit(event.unchecked_ref()),
        "Escape" => {
            cancel();
            None
        }
        // With nothing typed, undo can only mean the node that was just added.
        "z" if has_mod && browser::value_of(event) == first_text => {
            cancel();
            commands::undo();
            None
        }
        _ => return None,
    };
    event.prevent_default();
    if problem.is_none() {
        focus();
    }
    problem
}
