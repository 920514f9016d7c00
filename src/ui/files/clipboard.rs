use js_sys::{Array, Object, Promise, Reflect};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Clipboard, ClipboardItem};
use yew::Callback;

use crate::ui::browser::clipboard;

const COPIED: &str = "Copied.";
const REFUSED: &str = "The browser does not allow copying here.";

/// `tell` gets a sentence on how it went.
pub fn copy_text(text: &str, tell: Callback<&'static str>) {
    report(clipboard().map(|clipboard| clipboard.write_text(text)), tell);
}

pub fn copy_png(png: &web_sys::Blob, tell: Callback<&'static str>) {
    let write = |clipboard: Clipboard| {
        let kinds = Object::new();
        Reflect::set(&kinds, &"image/png".into(), png).ok()?;
        let item = ClipboardItem::new_with_record_from_str_to_blob_promise(&kinds).ok()?;
        Some(clipboard.write(&Array::of1(&item)))
    };
    report(clipboard().and_then(write), tell);
}

fn report(writing: Option<Promise>, tell: Callback<&'static str>) {
    let Some(writing) = writing else { return tell.emit(REFUSED) };
    spawn_local(async move { tell.emit(if JsFuture::from(writing).await.is_ok() { COPIED } else { REFUSED }) });
}
