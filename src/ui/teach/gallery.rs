//! The bundled examples, as pictures to choose from.

use yew::prelude::*;

use crate::net::file;
use crate::picture::net::{Overlay, picture};
use crate::service::examples::{self, Example};
use crate::session::base::PageMessage;
use crate::ui::link::send;
use crate::ui::widgets;

#[function_component]
pub fn Gallery() -> Html {
    html! {
        <div class="wide stack">
            <p class="muted">{"Each opens as a new net, and has a short lesson that you can start from the top bar."}</p>
            <div class="gallery">{for examples::ALL.iter().filter_map(card)}</div>
        </div>
    }
}

fn card(example: &'static Example) -> Option<Html> {
    let net = file::read(example.text).ok()?.net;
    let lesson = net.lesson_json();
    let summary = lesson.as_ref().and_then(|lesson| lesson["summary"].as_str()).unwrap_or(&net.notes);
    let onclick = |_| {
        send(PageMessage::CloseDialog);
        send(PageMessage::OpenExample(example.id.into()));
    };
    Some(html! {
        <button data-example={example.id} {onclick}>
            <span class="thumbnail" aria-hidden="true">{widgets::picture(&picture(&net, &Overlay::default()))}</span>
            <strong>{&net.name}</strong>
            <span class="hint">{summary}</span>
        </button>
    })
}
