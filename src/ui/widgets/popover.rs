use gloo::events::EventListener;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::ui::browser;
use crate::ui::link::read;

#[derive(Properties, PartialEq)]
pub struct PopoverProps {
    /// The content of the button.
    pub label: Html,
    #[prop_or_default]
    pub class: Classes,
    /// Gets a callback that closes the popover.
    pub content: Callback<Callback<()>, Html>,
}

/// A button that unfolds a panel under itself, until Escape or a click or focus elsewhere.
#[function_component]
pub fn Popover(props: &PopoverProps) -> Html {
    let open = use_state_eq(|| false);
    let (opener, panel) = (use_node_ref(), use_node_ref());
    use_effect_with(*open, {
        let (open, opener, panel) = (open.clone(), opener.clone(), panel.clone());
        move |_| {
            let listeners = opener.cast::<Element>().zip(panel.cast::<HtmlElement>()).map(|(opener, panel)| {
                place(&opener, &panel);
                browser::move_focus(&panel, ".menu button:enabled", 1);
                ["pointerdown", "focusin"].map(|kind| {
                    let (open, whole) = (open.clone(), opener.parent_element());
                    EventListener::new(&document(), kind, move |event| {
                        let target = event.target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
                        let is_within = whole.as_ref().is_some_and(|whole| whole.contains(target.as_ref()));
                        open.set(is_within || whole.as_ref().is_some_and(holds_a_mistake));
                    })
                })
            });
            move || drop(listeners)
        }
    });
    let close = Callback::from({
        let (open, opener) = (open.clone(), opener.clone());
        move |()| {
            let _ = opener.cast::<HtmlElement>().map(|opener| opener.focus());
            open.set(false);
        }
    });
    let is_open = *open;
    let onkeydown = {
        let close = close.clone();
        move |event: KeyboardEvent| {
            if is_open && event.key() == "Escape" && !event.default_prevented() {
                event.prevent_default();
                close.emit(());
            }
        }
    };
    html! {
        <span class="popover-holder" {onkeydown}>
            <button type="button" ref={opener} class={props.class.clone()} aria-expanded={is_open.to_string()}
                onclick={move |_| open.set(!is_open)}>{props.label.clone()}</button>
            if is_open { <span class="popover" ref={panel}>{props.content.emit(close)}</span> }
        </span>
    }
}

/// For a popover that is about to close: what is being typed in it is committed first.
fn holds_a_mistake(whole: &Element) -> bool {
    let has = |selector| whole.query_selector(selector).is_ok_and(|found| found.is_some());
    if has(".field :focus") {
        browser::leave_field();
    }
    has(".field") && read(|session| session.mistakes.has_one_outside_the_panes())
}

/// Under the opener, or above it where there is no room, and always inside the window.
fn place(opener: &Element, panel: &HtmlElement) {
    const MARGIN: f64 = 8.0;
    let extent = |size: Result<wasm_bindgen::JsValue, _>| size.ok().and_then(|size| size.as_f64()).unwrap_or(0.0);
    let (width, height) = (extent(window().inner_width()), extent(window().inner_height()));
    let (anchor, size) = (opener.get_bounding_client_rect(), panel.get_bounding_client_rect());
    let left = anchor.left().min(width - size.width() - MARGIN).max(MARGIN);
    let (below, above) = (anchor.bottom() + 4.0, anchor.top() - 4.0 - size.height());
    let top = if below + size.height() > height && above > 0.0 { above } else { below };
    let _ = panel.set_attribute("style", &format!("left:{left}px;top:{top}px;max-height:{}px", height - top - MARGIN));
}
