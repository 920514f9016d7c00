//! One modal dialog at a time.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::views;
use crate::session::base::PageMessage;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{Icon, icon_button};

fn close() {
    send(PageMessage::CloseDialog);
}

#[function_component]
pub fn DialogHost() -> Html {
    use_session();
    let element = use_node_ref();
    let dialog = element.clone();
    use_effect(move || {
        if let Some(dialog) = dialog.cast::<HtmlDialogElement>().filter(|dialog| !dialog.open()) {
            let _ = dialog.show_modal();
        }
    });
    let Some((title, body)) = read(|session| session.cx.panes.dialog).map(views::dialog) else {
        return Html::default();
    };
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
