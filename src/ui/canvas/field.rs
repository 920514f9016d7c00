//! The text box over a node, an arc or a note.
//!
//! It is no component: Yew may put a render off, and the keys typed meanwhile would be taken for shortcuts.

use std::cell::RefCell;

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, FocusEvent, HtmlElement, HtmlTextAreaElement, KeyboardEvent};

use super::events::{focus, listen_first};
use crate::editor::board::{InPlaceField, Typing};
use crate::net::metrics::text_width;
use crate::session::base::{Notice, PageMessage};
use crate::session::canvas::CanvasMessage;
use crate::ui::link::{read, send};
use crate::ui::{browser, keyboard};

const MARKUP: &str = r#"<textarea wrap="off" spellcheck="false" autocapitalize="off" enterkeyhint="done"></textarea>
<p class="card error" role="alert"></p>"#;

pub struct InPlace {
    surface: HtmlElement,
    shown: RefCell<Option<(Typing, TextBox, [EventListener; 3])>>,
}

#[derive(Clone)]
struct TextBox {
    frame: Element,
    input: HtmlTextAreaElement,
}

type BoxHandler = fn(&TextBox, &Event);

impl InPlace {
    pub fn new(surface: HtmlElement) -> Self {
        Self { surface, shown: RefCell::default() }
    }

    /// Opens, moves or closes the box.
    pub fn show(&self, field: Option<InPlaceField>) {
        let mut shown = self.shown.borrow_mut();
        if shown.as_ref().map(|shown| shown.0) != field.as_ref().map(|field| field.typing) {
            if let Some((_, old, listeners)) = shown.take() {
                // Before it is removed, so that losing the focus commits nothing.
                drop(listeners);
                old.frame.remove();
            }
            *shown = field.as_ref().and_then(|field| self.open(field));
        }
        shown.iter().zip(&field).for_each(|(shown, field)| shown.1.place(field));
    }

    fn open(&self, field: &InPlaceField) -> Option<(Typing, TextBox, [EventListener; 3])> {
        let frame = document().create_element("div").ok()?;
        frame.set_class_name(if field.is_note { "in-place for-note" } else { "in-place" });
        frame.set_inner_html(MARKUP);
        let input: HtmlTextAreaElement = frame.first_element_child()?.unchecked_into();
        input.set_attribute("aria-label", field.label).ok()?;
        input.set_value(&field.text);
        self.surface.after_with_node_1(&frame).ok()?;
        input.focus().ok()?;
        input.select();
        let text_box = TextBox { frame, input };
        let handlers: [(&str, BoxHandler); 3] =
            [("input", TextBox::on_input), ("keydown", TextBox::on_key), ("blur", TextBox::on_blur)];
        let listeners = handlers.map(|(kind, handle)| {
            let own = text_box.clone();
            listen_first(&text_box.input, kind, move |event| handle(&own.clone(), event))
        });
        Some((field.typing, text_box, listeners))
    }
}

fn field() -> Option<InPlaceField> {
    read(|session| session.canvas.board.field())
}

/// Returns what is wrong with the text, if anything.
fn commit(event: &Event) -> Option<String> {
    send(CanvasMessage::CommitTyping(browser::value_of(event)));
    read(|session| session.canvas.typing_error.clone())
}

impl TextBox {
    fn place(&self, InPlaceField { at, .. }: &InPlaceField) {
        let text = self.input.value();
        let width = text.lines().map(|line| text_width(line, 1.0)).fold(4.0, f64::max).min(22.0) + 2.0;
        let _ = self.frame.set_attribute("style", &format!("--x:{}px;--y:{}px;--width:{width}em", at.x, at.y));
        self.input.set_rows(text.split('\n').count() as u32);
    }

    fn explain(&self, problem: Option<&str>) {
        let _ = self.input.set_attribute("aria-invalid", &problem.is_some().to_string());
        self.frame.last_element_child().iter().for_each(|line| line.set_text_content(problem));
    }

    fn on_input(&self, _: &Event) {
        self.explain(None);
        field().iter().for_each(|field| self.place(field));
    }

    /// A refused text stays in its box, unless the user goes on drawing.
    fn on_blur(&self, event: &Event) {
        let Some(problem) = commit(event) else { return };
        let next =
            event.unchecked_ref::<FocusEvent>().related_target().and_then(|next| next.dyn_into::<Element>().ok());
        if let Some(field) = field().filter(|_| next.is_some_and(|next| next.matches(".canvas") == Ok(true))) {
            send(PageMessage::Notify(Notice::refused_text(
                &format!("the {}", field.label.to_lowercase()),
                &self.input.value(),
                problem,
            )));
            send(CanvasMessage::CancelTyping);
        } else {
            self.explain(Some(&problem));
        }
    }

    fn on_key(&self, event: &Event) {
        let Some((key, InPlaceField { text, is_note, .. })) = event.dyn_ref::<KeyboardEvent>().zip(field()) else {
            return;
        };
        match keyboard::chord(key).as_str() {
            "Shift+Enter" if is_note => return,
            "Enter" | "Shift+Enter" => self.explain(commit(event).as_deref()),
            "Escape" => send(CanvasMessage::CancelTyping),
            // With nothing typed, undo can only mean the node that was just added.
            "Mod+Z" if browser::value_of(event) == text => {
                send(CanvasMessage::CancelTyping);
                send(CanvasMessage::Undo);
            }
            _ => return,
        }
        event.prevent_default();
        if field().is_none() {
            focus();
        }
    }
}
