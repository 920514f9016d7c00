use gloo::utils::{body, document};
use js_sys::{Array, Object, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Clipboard, ClipboardItem, HtmlElement, HtmlTextAreaElement};
use yew::Callback;

use crate::ui::browser::clipboard;

const COPIED: &str = "Copied.";
const REFUSED: &str = "The browser does not allow copying here.";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = document, js_name = execCommand)]
    fn exec_command(command: &str) -> bool;
}

/// `tell` gets a sentence on how it went.
pub fn copy_text(text: &str, tell: Callback<&'static str>) {
    report(clipboard().map(|clipboard| clipboard.write_text(text)), Some(text.into()), tell);
}

pub fn copy_png(png: &web_sys::Blob, tell: Callback<&'static str>) {
    let write = |clipboard: Clipboard| {
        let kinds = Object::new();
        Reflect::set(&kinds, &"image/png".into(), png).ok()?;
        let item = ClipboardItem::new_with_record_from_str_to_blob_promise(&kinds).ok()?;
        Some(clipboard.write(&Array::of1(&item)))
    };
    report(clipboard().and_then(write), None, tell);
}

fn report(writing: Option<Promise>, text: Option<String>, tell: Callback<&'static str>) {
    spawn_local(async move {
        let is_written = if let Some(writing) = writing { JsFuture::from(writing).await.is_ok() } else { false };
        tell.emit(if is_written || text.is_some_and(|text| copy_by_selecting(&text).is_some()) {
            COPIED
        } else {
            REFUSED
        });
    });
}

/// For plain HTTP, and for a frame that was not given the clipboard.
fn copy_by_selecting(text: &str) -> Option<()> {
    let (focused, field) = (document().active_element(), document().create_element("textarea").ok()?);
    let field: HtmlTextAreaElement = field.unchecked_into();
    field.set_attribute("style", "position: fixed; opacity: 0").ok()?;
    field.set_value(text);
    // Nothing outside an open dialog can be selected.
    document().query_selector("dialog[open]").ok()?.unwrap_or_else(|| body().into()).append_child(&field).ok()?;
    let _ = field.focus();
    field.select();
    let is_copied = exec_command("copy");
    field.remove();
    let _ = focused.map(|focused| focused.unchecked_into::<HtmlElement>().focus());
    is_copied.then_some(())
}
