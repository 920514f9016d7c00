//! The three ways in: the file chooser, a drop and a paste.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::file::File;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::open::{self, Source};
use crate::net::BadInput;
use crate::ui::store::{self, use_part};
use crate::ui::workspace::Mode;
use crate::ui::{browser, notice};

/// Whether a file is being dragged over the page.
#[derive(Default)]
struct Hovering(bool);

#[function_component]
pub fn Intake() -> Html {
    let hovering = use_part(|hovering: &Hovering| hovering.0);
    let onchange = |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            open_file(file);
        }
        // Or else the same file could not be chosen again.
        input.set_value("");
    };
    html! {
        <>
            <input type="file" hidden=true aria-label="Open a file" {onchange} />
            if hovering {
                <div class="drop-veil">{"Drop to open it as a new net"}</div>
            }
        </>
    }
}

pub fn choose_file() {
    if let Ok(Some(input)) = document().query_selector("input[type=file]") {
        input.unchecked_into::<HtmlElement>().click();
    }
}

pub fn listen() {
    let on = |name: &'static str, handle: fn(&Event)| {
        EventListener::new_with_options(&window(), name, EventListenerOptions::enable_prevent_default(), handle)
            .forget();
    };
    on("dragover", |event| {
        if carries_files(event) {
            event.prevent_default();
            set_hovering(Mode::current().can_edit());
        }
    });
    on("dragleave", |event| {
        if event.unchecked_ref::<DragEvent>().related_target().is_none() {
            set_hovering(false);
        }
    });
    on("drop", |event| {
        set_hovering(false);
        if carries_files(event) {
            // Left alone, the browser would replace the page with the file.
            event.prevent_default();
            take(event.unchecked_ref::<DragEvent>().data_transfer());
        }
    });
    on("paste", |event| {
        if !event.default_prevented() && !browser::is_typing(event) && browser::closest(event, "dialog").is_none() {
            take(event.unchecked_ref::<ClipboardEvent>().clipboard_data());
        }
    });
}

fn set_hovering(now: bool) {
    if store::read(|hovering: &Hovering| hovering.0) != now {
        store::update(|hovering: &mut Hovering| hovering.0 = now);
    }
}

fn carries_files(event: &Event) -> bool {
    event.unchecked_ref::<DragEvent>().data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

/// Copied cells come as text and as a picture of them, and a copied file as itself and its name.
fn take(data: Option<DataTransfer>) {
    let Some(data) = data.filter(|_| Mode::current().can_edit()) else { return };
    let (text, files) = (data.get_data("text/plain").unwrap_or_default(), data.files());
    match files.as_ref().and_then(|files| files.get(0)) {
        Some(file) if text.is_empty() || !file.type_().starts_with("image/") => {
            if files.is_some_and(|files| files.length() > 1) {
                notice::brief("Files open one at a time, so only the first was taken.");
            }
            open_file(file);
        }
        _ if text.trim().is_empty() => {}
        _ => open::open(Source::Pasted, text.into_bytes()),
    }
}

fn open_file(file: web_sys::File) {
    let source = Source::File(file.name());
    if let Err(too_large) = BadInput::check_bytes(file.size() as usize) {
        return open::refuse(&source, too_large.0);
    }
    std::mem::forget(gloo::file::callbacks::read_as_bytes(&File::from(file), move |bytes| match bytes {
        Ok(bytes) => open::open(source, bytes),
        Err(_) => open::refuse(&source, vec!["The browser could not read it. Is it a folder?".into()]),
    }));
}
