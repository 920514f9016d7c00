//! The browser's storage, which may be missing, blocked or full. `static/browser/store.js` speaks to IndexedDB.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::{document, window};
use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Storage;

use crate::editor::library::{Leftover, Refusal, StoreCall};
use crate::session::base::Mode;
use crate::session::library::LibraryMessage;
use crate::ui::browser;
use crate::ui::link::{read, send};

/// Holds the key of the entry that was open last, or the file of a net that has no entry, such as an example.
const LAST_OPEN: &str = "petripilot.open";

#[wasm_bindgen(js_namespace = netStore)]
extern "C" {
    fn entries() -> Promise;
    fn leftovers() -> Promise;
    fn listen(tell: &JsValue);
    fn swap(key: &str, expected: Option<&str>, text: &str) -> Promise;
    fn remove(key: &str) -> Promise;
    pub fn leave(name: &str, text: &str) -> bool;
    fn clear(name: &str, text: &str);
    #[wasm_bindgen(js_name = isLasting)]
    fn is_lasting(asking: bool) -> Promise;
}

thread_local! {
    static HAS_LEFT_ALL: Cell<bool> = const { Cell::new(true) };
}

pub fn now() -> u64 {
    js_sys::Date::now() as u64
}

/// Ends once the session knows what is stored.
pub async fn start() {
    if read(|session| session.cx.mode == Mode::ReadOnly) {
        return;
    }
    send(LibraryMessage::Start { clock: now, seed: (js_sys::Math::random() * 1e15) as u64 });
    listen(&Closure::<dyn Fn(String, JsValue)>::new(|key, text| learn(key, &text)).into_js_value());
    let (entries, leftovers) = (entries(), leftovers());
    for_pairs(entries, learn).await;
    for_pairs(leftovers, take_in).await;
    tell_lasting(false);
    // A phone may end a hidden page with no further event.
    EventListener::new(&document(), "visibilitychange", |_| send(LibraryMessage::Leave)).forget();
    EventListener::new(&window(), "pagehide", |_| end()).forget();
    EventListener::new_with_options(
        &window(),
        "beforeunload",
        EventListenerOptions::enable_prevent_default(),
        |event| {
            end();
            let is_at_risk = read(|session| {
                let library = &session.keeper.library;
                library.refused().next().is_some() || library.is_writing() && !HAS_LEFT_ALL.get()
            });
            if is_at_risk {
                event.prevent_default();
            }
        },
    )
    .forget();
}

/// What is still being typed counts too.
fn end() {
    browser::leave_field();
    send(LibraryMessage::Leave);
}

/// Another tab may have been closed during a save since this one started.
pub fn look_for_leftovers() {
    spawn_local(for_pairs(leftovers(), take_in));
}

async fn for_pairs(pairs: Promise, take: fn(String, &JsValue)) {
    let Ok(pairs) = JsFuture::from(pairs).await else { return };
    for pair in pairs.unchecked_into::<Array>().iter().map(JsValue::unchecked_into::<Array>) {
        take(pair.get(0).as_string().unwrap_or_default(), &pair.get(1));
    }
}

fn text_of(value: &JsValue) -> Option<Rc<str>> {
    value.as_string().map(Rc::from)
}

fn learn(key: String, text: &JsValue) {
    send(LibraryMessage::Stored(key, text_of(text)));
}

fn take_in(name: String, text: &JsValue) {
    send(LibraryMessage::Found(Leftover { name, text: text_of(text).unwrap_or_default() }));
}

fn then(promise: Promise, act: Box<dyn FnOnce(Result<JsValue, JsValue>)>) {
    spawn_local(async move { act(JsFuture::from(promise).await) });
}

pub fn perform(call: StoreCall) {
    match call {
        StoreCall::Swap { key, expected, text } => {
            let refusal = |error: JsValue| {
                let name = js_sys::Reflect::get(&error, &"name".into()).unwrap_or_default();
                if name == "QuotaExceededError" { Refusal::Full } else { Refusal::Blocked }
            };
            let tell = move |answer: Result<JsValue, JsValue>| {
                send(LibraryMessage::Swapped(answer.map(|text| text_of(&text)).map_err(refusal)));
            };
            then(swap(&key, expected.as_deref(), &text), Box::new(tell));
        }
        StoreCall::Remove { key } => {
            let removing = remove(&key);
            then(removing, Box::new(move |answer| answer.into_iter().for_each(|text| learn(key.clone(), &text))));
        }
        StoreCall::Leave(Leftover { name, text }) => HAS_LEFT_ALL.set(leave(&name, &text) && HAS_LEFT_ALL.get()),
        StoreCall::Clear(Leftover { name, text }) => clear(&name, &text),
    }
}

pub fn ask_to_keep() {
    tell_lasting(true);
}

fn tell_lasting(asking: bool) {
    then(is_lasting(asking), Box::new(|answer| send(LibraryMessage::IsLasting(answer.is_ok_and(|it| it.is_truthy())))));
}

/// This tab's own, which outlives a reload, and the one that all tabs share.
fn notepads() -> impl Iterator<Item = Storage> {
    [window().session_storage(), window().local_storage()].into_iter().flatten().flatten()
}

pub fn remember_as_open(key_or_file: &str) {
    for storage in notepads().filter(|storage| storage.set_item(LAST_OPEN, key_or_file).is_err()) {
        let _ = storage.remove_item(LAST_OPEN);
    }
}

pub fn reopen() {
    send(LibraryMessage::Reopen(notepads().find_map(|storage| storage.get_item(LAST_OPEN).ok()?).unwrap_or_default()));
}
