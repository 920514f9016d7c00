//! The text box over a node, an arc or a note.
//!
//! It is no component: Yew may put a render off, and the keys typed meanwhile would be taken for shortcuts.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlTextAreaElement, KeyboardEvent};

use super::events::{Handler, listen_first};
use super::{commands, focus, read_board, surface, with_board, with_editor};
use crate::editor::board::Field;
use crate::net::metrics::text_width;
use crate::ui::{browser, notice};

const MARKUP: &str = r#"<textarea wrap="off" spellcheck="false" autocapitalize="off" enterkeyhint="done"></textarea>
<p class="card error" role="alert"></p>"#;

struct TextBox {
    field: Field,
    frame: Element,
    input: HtmlTextAreaElement,
    _listeners: [EventListener; 3],
}

thread_local! {
    static SHOWN: RefCell<Option<Rc<TextBox>>> = RefCell::default();
}

fn shown() -> Option<Rc<TextBox>> {
    SHOWN.with_borrow(Clone::clone)
}

/// Opens, moves or closes the box.
pub fn show(field: Option<Field>) {
    if shown().map(|shown| shown.field.typing) != field.as_ref().map(|field| field.typing) {
        // Dropped before it is removed, so that losing the focus commits nothing.
        SHOWN.take().map(|old| old.frame.clone()).iter().for_each(Element::remove);
        SHOWN.set(field.clone().and_then(open).map(Rc::new));
    }
    if let Some((shown, Field { at, .. })) = shown().zip(field) {
        let text = shown.input.value();
        let width = text.lines().map(|line| text_width(line, 1.0)).fold(4.0, f64::max).min(22.0) + 2.0;
        let _ = shown.frame.set_attribute("style", &format!("--x:{}px;--y:{}px;--width:{width}em", at.x, at.y));
        shown.input.set_rows(text.split('\n').count() as u32);
    }
}

fn open(field: Field) -> Option<TextBox> {
    let frame = document().create_element("div").ok()?;
    frame.set_class_name(if field.is_note { "in-place for-note" } else { "in-place" });
    frame.set_inner_html(MARKUP);
    let input: HtmlTextAreaElement = frame.first_element_child()?.unchecked_into();
    input.set_attribute("aria-label", field.label).ok()?;
    input.set_value(&field.text);
    surface().after_with_node_1(&frame).ok()?;
    input.focus().ok()?;
    input.select();
    let handlers: [(&str, Handler); 3] = [("input", on_input), ("keydown", on_key), ("blur", on_blur)];
    Some(TextBox { _listeners: handlers.map(|(kind, handle)| listen_first(&input, kind, handle)), field, frame, input })
}

fn explain(problem: Option<&str>) {
    if let Some(shown) = shown() {
        let _ = shown.input.set_attribute("aria-invalid", &problem.is_some().to_string());
        shown.frame.last_element_child().iter().for_each(|line| line.set_text_content(problem));
    }
}

/// Returns what is wrong with the text, if anything.
fn commit(event: &Event) -> Option<String> {
    let (text, mut problem) = (browser::value_of(event), None);
    with_editor(&mut |board, editor| problem = board.commit_typing(editor, &text).err());
    problem.map(|problem| problem.to_string())
}

fn cancel() {
    with_board(&mut |board| board.cancel_typing());
}

fn on_input(_: &Event) {
    explain(None);
    show(read_board(|board| board.field()));
}

fn on_blur(event: &Event) {
    if let Some(problem) = commit(event) {
        cancel();
        notice::brief(problem);
    }
}

fn on_key(event: &Event) {
    let Some((key, Field { text, is_note, .. })) =
        event.dyn_ref::<KeyboardEvent>().zip(read_board(|board| board.field()))
    else {
        return;
    };
    let has_mod = key.ctrl_key() || key.meta_key();
    match key.key().as_str() {
        _ if key.is_composing() => return,
        "Enter" if !(has_mod || is_note && key.shift_key()) => explain(commit(event).as_deref()),
        "Escape" => cancel(),
        // With nothing typed, undo can only mean the node that was just added.
        "z" if has_mod && browser::value_of(event) == text => {
            cancel();
            commands::undo();
        }
        _ => return,
    }
    event.prevent_default();
    if shown().is_none() {
        focus();
    }
}
