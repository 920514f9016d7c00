//! The canvas: passes events to the session's board, and keeps the page in step with it.

mod clipboard;
mod controls;
mod events;
mod field;
mod layer;
mod menu;
mod painter;
mod repainting;

use std::rc::Rc;

use gloo::utils::document;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{HtmlElement, ResizeObserver};
use yew::prelude::*;

pub use self::clipboard::read_clipboard;
pub use self::events::{GESTURES, focus};
use self::field::InPlace;
use self::painter::Painter;
use self::repainting::Repainting;
use super::link::{self, read, send, use_part};
use super::widgets::progress;
use crate::net::Point;
use crate::session::canvas::CanvasMessage;

#[function_component]
pub fn Drawing() -> Html {
    let surface = use_memo((), |()| make_surface());
    let (mode, is_laying_out) = use_part(|session| (session.cx.mode, session.canvas.is_laying_out()));
    // On a small screen, a run or a lesson takes the place of the tools.
    let is_watched = use_part(|session| session.cx.is_teaching || session.runs.playback.played(&session.cx).is_some());
    use_effect_with((mode, is_watched), |_| measure());
    html! {
        <div class="drawing">
            <div class="tool-bar-holder"><controls::ToolBar /></div>
            <div>{Html::VRef(HtmlElement::clone(&surface).into())}</div>
            <controls::Guidance />
            <div class="view-bar-holder"><controls::ViewBar /></div>
            if is_laying_out {
                <div class="laying-out floating">{progress("Laying out…".into(), None, || send(CanvasMessage::CancelLayout))}</div>
            }
            <menu::ContextMenu />
        </div>
    }
}

/// Made and painted outside Yew, so that it enters the page with the net already drawn. It lives as long as the page.
fn make_surface() -> HtmlElement {
    let surface: HtmlElement = document().create_element("div").expect("div is a valid tag").unchecked_into();
    for (name, value) in [
        ("class", "canvas"),
        ("data-testid", "canvas"),
        ("tabindex", "0"),
        ("role", "application"),
        ("aria-label", "Net canvas"),
        ("aria-describedby", "canvas-keys"),
    ] {
        let _ = surface.set_attribute(name, value);
    }
    let repainting = Painter::new(surface.clone()).map(Repainting::new);
    let in_place = InPlace::new(surface.clone());
    let paint = link::follow(Rc::new(move |_| {
        repainting.iter().for_each(Repainting::paint);
        in_place.show(read(|session| session.canvas.board.field()));
    }));
    paint(false);
    std::mem::forget(paint);
    clipboard::listen();
    events::listen(&surface);
    let on_resize = Closure::<dyn Fn()>::new(measure).into_js_value();
    ResizeObserver::new(on_resize.unchecked_ref()).iter().for_each(|observer| observer.observe(&surface));
    surface
}

fn measure() {
    let size_of = |selector: &str| {
        let element = document().query_selector(selector).ok().flatten();
        element
            .map(|element| Point::new(element.client_width().into(), element.client_height().into()))
            .unwrap_or_default()
    };
    let [size, tool_bar, view_bar] = [".canvas", ".tool-bar-holder", ".view-bar-holder"].map(size_of);
    if size.x > 0.0 && size.y > 0.0 {
        send(CanvasMessage::Resize { size, tool_bar, view_bar });
    }
}
