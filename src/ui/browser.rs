//! Small services of the browser that several features use.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlAnchorElement, HtmlElement, HtmlInputElement, UrlSearchParams};

use crate::net::Point;

const TEXT_FIELDS: &str = "textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])";

/// A parameter of the page's address, such as `example` in `?example=cell`.
pub fn query(name: &str) -> Option<String> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()?.get(name)
}

/// Takes the example or link out of the address, so that a reload returns to the user's own work.
pub fn clear_address() {
    if let (Ok(history), Ok(path)) = (window().history(), window().location().pathname()) {
        let _ = history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&path));
    }
}

/// A page that is not served over HTTPS has none.
pub fn clipboard() -> Option<web_sys::Clipboard> {
    Some(window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined())
}

/// The event's target or its nearest ancestor that matches.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// The number in the nearest attribute of that name around the event's target, such as `data-step`.
pub fn index_at(event: &Event, attribute: &str) -> Option<usize> {
    closest(event, &format!("[{attribute}]"))?.get_attribute(attribute)?.parse().ok()
}

/// Where a pointer event lies in an element's own pixels, which differ from the window's under CSS `zoom`.
pub fn point_in(event: &web_sys::MouseEvent, element: &Element) -> Point {
    let rect = element.get_bounding_client_rect();
    let scale =
        element.dyn_ref::<HtmlElement>().map_or(1.0, |own| f64::from(own.offset_width()) / rect.width().max(1.0));
    Point::new(f64::from(event.client_x()) - rect.left(), f64::from(event.client_y()) - rect.top()) * scale
}

/// The value of the input, text area or select that the event came from.
pub fn value_of(event: &Event) -> String {
    let value = event.target().and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// Calls a method that not every browser has, and says whether that worked.
pub fn call(element: &Element, method: &str) -> bool {
    let method = js_sys::Reflect::get(element, &method.into()).and_then(|found| found.dyn_into::<js_sys::Function>());
    method.and_then(|method| method.call0(element)).is_ok()
}

pub fn is_checked(event: &Event) -> bool {
    event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok()).is_some_and(|input| input.checked())
}

pub fn is_typing(event: &Event) -> bool {
    closest(event, TEXT_FIELDS).is_some()
}

/// A field commits when it loses the focus.
pub fn leave_field() {
    if let Some(field) = document().active_element().filter(|focused| focused.matches(TEXT_FIELDS) == Ok(true)) {
        let _ = field.unchecked_into::<HtmlElement>().blur();
    }
}

/// Focuses the first element that matches, once the page has been drawn again.
pub fn focus_soon(selector: impl Into<String>) {
    // A slow render yields to timers before it is done.
    fn attempt(selector: String, tries: u32) {
        Timeout::new(0, move || match document().query_selector(&selector) {
            Ok(Some(element)) => {
                let _ = element.closest("details").ok().flatten().map(|folded| folded.set_attribute("open", ""));
                let _ = element.unchecked_into::<HtmlElement>().focus();
            }
            _ if tries > 1 => attempt(selector, tries - 1),
            _ => {}
        })
        .forget();
    }
    attempt(selector.into(), 10);
}

/// Moves the focus round the elements in `within` that match, by `steps` forwards or backwards.
pub fn move_focus(within: &Element, selector: &str, steps: i32) -> Option<HtmlElement> {
    let items = within.query_selector_all(selector).ok().filter(|items| items.length() > 0)?;
    let focused = document().active_element().map(web_sys::Node::from);
    let from = (0..items.length()).position(|index| items.get(index) == focused).map_or(-steps.max(0), |at| at as i32);
    let next: HtmlElement = items.get((from + steps).rem_euclid(items.length() as i32) as u32)?.unchecked_into();
    next.focus().ok().map(|()| next)
}

/// Offers a file named after `title`, such as the net's name.
pub fn download(title: &str, extension: &str, content: Blob) {
    const KEEP_MS: u32 = 60_000;
    let words: Vec<&str> = title.split(|letter: char| !letter.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let stem = if words.is_empty() { "net".to_owned() } else { words.join("-").to_lowercase() };
    let Ok(link) = document().create_element("a") else { return };
    let (link, url): (HtmlAnchorElement, _) = (link.unchecked_into(), ObjectUrl::from(content));
    link.set_href(&url);
    link.set_download(&format!("{stem}.{extension}"));
    link.click();
    Timeout::new(KEEP_MS, move || drop(url)).forget();
}
