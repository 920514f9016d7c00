//! After a panic no Rust code can be trusted, so the message is plain HTML whose links need none.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::file::{Blob, ObjectUrl};
use gloo::utils::{body, window};
use wasm_bindgen::JsCast;

use super::storage;
use crate::editor::library::{self, SaveStatus};
use crate::net::{Net, file};
use crate::picture::svg::escape;
use crate::service::examples::FIRST_VISIT;
use crate::ui::link;

thread_local! {
    /// With whether it is yet to be saved. Apart from the session, which may be borrowed for good when the panic comes.
    static LATEST: RefCell<(Rc<Net>, bool)> = RefCell::default();
    static HAS_CRASHED: Cell<bool> = const { Cell::new(false) };
}

pub fn prepare() {
    std::mem::forget(link::follow(Rc::new(|_| {
        LATEST.set(link::read(|session| {
            (session.cx.net().clone(), matches!(session.keeper.status, SaveStatus::Saving | SaveStatus::Refused(_)))
        }));
    })));
    // Through Yew, which would otherwise put its own hook in its place.
    yew::set_custom_panic_hook(Box::new(|panic| show(&panic.to_string())));
    // Running out of memory stops WebAssembly with no panic.
    EventListener::new(&window(), "error", |event| {
        if let Some(event) = event.dyn_ref::<web_sys::ErrorEvent>()
            && event.error().is_instance_of::<js_sys::WebAssembly::RuntimeError>()
        {
            show(&event.message());
        }
    })
    .forget();
}

fn show(cause: &str) {
    if HAS_CRASHED.replace(true) {
        return;
    }
    let (text, is_unsaved) = LATEST.with_borrow(|(net, is_unsaved)| (file::write(net), *is_unsaved));
    let url = ObjectUrl::from(Blob::new_with_options(text.as_str(), Some("application/json")));
    // The example is a way out if this very net is what crashes the page.
    let message = format!(
        r#"<dialog class="crash" role="alertdialog" aria-label="PetriPilot has stopped"><div class="stack">
        <h2>PetriPilot has stopped on a fault</h2>
        <p>Your net is not lost. Download it to be safe, then reload the page.</p>
        <p class="row"><a href="{}" download="net.json">Download the net</a><a href="">Reload</a>
        <a href="?example={FIRST_VISIT}">Reload with an example</a></p>
        <p class="hint">{}</p></div></dialog>"#,
        &*url,
        escape(cause),
    );
    std::mem::forget(url);
    let _ = body().insert_adjacent_html("beforeend", &message);
    if let Some(dialog) = body().last_element_child() {
        let _ = dialog.unchecked_into::<web_sys::HtmlDialogElement>().show_modal();
    }
    // Last, since it may fail in turn.
    if is_unsaved {
        let key = library::key_for(storage::now());
        storage::leave(&key, &text);
        storage::remember_as_open(&key);
    }
}
