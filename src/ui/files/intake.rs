//! The three ways in: the file chooser, a drop and a paste.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::file::{Blob, File};
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::editor::library::backup;
use crate::net::BadInput;
use crate::session::base::PageMessage;
use crate::session::files::{IntakeMessage, Source};
use crate::session::library::LibraryMessage;
use crate::ui::browser;
use crate::ui::link::{read, send, use_part};
use crate::ui::widgets::progress;

#[function_component]
pub fn OpeningProgress() -> Html {
    let is_slow = use_part(|session| session.intake.is_slow());
    html! { if is_slow { <div class="opening">{progress("Opening…".into(), None, || send(IntakeMessage::Cancel))}</div> } }
}

#[function_component]
pub fn FileInput() -> Html {
    let hovering = use_state_eq(|| false);
    use_memo((), |()| listen(hovering.setter()));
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
            if *hovering {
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

fn can_edit() -> bool {
    read(|session| session.cx.mode.can_edit())
}

/// `hovering` is told whether a file is being dragged over the page.
fn listen(hovering: UseStateSetter<bool>) -> [EventListener; 4] {
    ["dragover", "dragleave", "drop", "paste"].map(|kind| {
        let (hovering, options) = (hovering.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&window(), kind, options, move |event| match kind {
            "paste" if event.default_prevented() || browser::is_typing(event) => {}
            "paste" if browser::closest(event, "dialog").is_some() => {}
            "paste" => take(event.unchecked_ref::<ClipboardEvent>().clipboard_data()),
            "dragleave" if event.unchecked_ref::<DragEvent>().related_target().is_none() => hovering.set(false),
            "dragover" | "drop" if carries_files(event) => {
                // Left alone, the browser would replace the page with the file.
                event.prevent_default();
                hovering.set(kind == "dragover" && can_edit());
                take(event.unchecked_ref::<DragEvent>().data_transfer().filter(|_| kind == "drop"));
            }
            _ => {}
        })
    })
}

fn carries_files(event: &Event) -> bool {
    event.unchecked_ref::<DragEvent>().data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

/// Copied cells come as text and as a picture of them, and a copied file as itself and its name.
fn take(data: Option<DataTransfer>) {
    let Some(data) = data.filter(|_| can_edit()) else { return };
    let (text, files) = (data.get_data("text/plain").unwrap_or_default(), data.files());
    match files.as_ref().and_then(|files| files.get(0)) {
        Some(file) if text.is_empty() || !file.type_().starts_with("image/") => {
            if files.is_some_and(|files| files.length() > 1) {
                send(PageMessage::Mention("Files open one at a time, so only the first was taken.".into()));
            }
            open_file(file);
        }
        _ if text.trim().is_empty() => {}
        _ => send(IntakeMessage::Read(Source::Pasted, text.into_bytes())),
    }
}

/// A file of all nets may be larger than any one net, so its start is read first.
fn open_file(file: web_sys::File) {
    let (source, file) = (Source::File(file.name()), File::from(file));
    let start = Blob::slice(&file, 0, backup::START_BYTES as u64);
    read_then(
        &start,
        source,
        Box::new(move |source, start| {
            let size = usize::try_from(file.size()).unwrap_or(usize::MAX);
            match BadInput::check_bytes(size) {
                _ if backup::recognises(&start) && size <= backup::MOST_BYTES => {
                    read_then(&file, source, Box::new(|_, bytes| send(LibraryMessage::RestoreAll(bytes))));
                }
                Ok(()) => read_then(&file, source, Box::new(|source, bytes| send(IntakeMessage::Read(source, bytes)))),
                Err(too_large) => send(IntakeMessage::Refuse(source, too_large.0)),
            }
        }),
    );
}

fn read_then(blob: &Blob, source: Source, take: Box<dyn FnOnce(Source, Vec<u8>)>) {
    std::mem::forget(gloo::file::callbacks::read_as_bytes(blob, move |bytes| match bytes {
        Ok(bytes) => take(source, bytes),
        Err(_) => send(IntakeMessage::Refuse(source, vec!["The browser could not read it. Is it a folder?".into()])),
    }));
}
