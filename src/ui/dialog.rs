//! One modal dialog at a time.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::store::{self, use_store};
use super::widgets::{Icon, icon_button};

#[derive(Default)]
struct Shown(Option<(&'static str, Html)>);

/// The body can take the class `wide` on its outer element. An element with `autofocus` gets the focus.
pub fn open(title: &'static str, body: Html) {
    store::update(|shown: &mut Shown| shown.0 = Some((title, body)));
}

pub fn close() {
    // Closing it natively hands the focus back to where it was.
    if let Ok(Some(dialog)) = gloo::utils::document().query_selector("dialog[open]") {
        wasm_bindgen::JsCast::unchecked_into::<HtmlDialogElement>(dialog).close();
    }
    store::update(|shown: &mut Shown| shown.0 = None);
}

#[function_component]
pub fn DialogHost() -> Html {
    use_store::<Shown>();
    let element = use_node_ref();
    let dialog = element.clone();
    use_effect(move || {
        if let Some(dialog) = dialog.cast::<HtmlDialogElement>().filter(|dialog| !dialog.open()) {
            let _ = dialog.show_modal();
        }
    });
    let Some((title, body)) = store::read(|shown: &Shown| shown.0.clone()) else { return Html::default() };
    let is_dialog = {
        let element = element.clone();
        move |event: &Event| event.target() == element.get().map(Into::into)
    };
    let is_own = is_dialog.clone();
    let on_backdrop = move |event: MouseEvent| {
        if is_dialog(&event) {
            event.prevent_default();
            close();
        }
    };
    // A file input inside sends `cancel` too.
    let oncancel = move |event: Event| {
        if is_own(&event) {
            close();
        }
    };
    html! {
        <dialog ref={element} key={title} aria-label={title} onmousedown={on_backdrop} {oncancel}>
            <header><h2>{title}</h2>{icon_button(Icon::CLOSE, "Close", close)}</header>
            <div class="dialog-body">{body}</div>
        </dialog>
    }
}
