use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::views;
use crate::session::base::{Mode, PageMessage, Pane, Panes, Tab};
use crate::ui::browser;
use crate::ui::link::{send, use_part};
use crate::ui::transport::Transport;
use crate::ui::widgets::{Icon, icon_button};

#[function_component]
pub fn Side() -> Html {
    let (panes, mode) = use_part(|session| (session.cx.panes, session.cx.mode));
    let Some(shown) = panes.shown(Pane::Side, mode) else { return Html::default() };
    let (unfolded, fold) = (panes.side_unfolded, || send(PageMessage::FoldOrUnfold));
    html! {
        <aside class={classes!("side", unfolded.then_some("unfolded"))} aria-label="Side panel">
            <div class="bar">
                {tab_list(panes, mode, shown)}
                <span class="fold">{icon_button(Icon::DOWN, if unfolded { "Fold the panel" } else { "Unfold the panel" }, fold)}</span>
            </div>
            {panel(shown)}
        </aside>
    }
}

#[function_component]
pub fn Dock() -> Html {
    let (panes, mode) = use_part(|session| (session.cx.panes, session.cx.mode));
    let Some(shown) = panes.shown(Pane::Dock, mode) else { return Html::default() };
    if mode == Mode::Presenting {
        return html! { <section class="dock" aria-label="Charts" key="presented">{panel(shown)}</section> };
    }
    html! {
        <section class="dock" aria-label="Charts">
            {grip()}
            <div class="bar">
                <Transport />
                {tab_list(panes, mode, shown)}
                {icon_button(Icon::CLOSE, "Close the charts", || send(PageMessage::CloseDock))}
            </div>
            {panel(shown)}
        </section>
    }
}

fn tab_list(panes: Panes, mode: Mode, shown: Tab) -> Html {
    let tab = |tab: Tab| {
        let selected = tab == shown;
        html! {
            <button key={tab as usize} role="tab" aria-selected={selected.to_string()} tabindex={if selected { "0" } else { "-1" }}
                onclick={move |_| send(PageMessage::Show(tab))}>{tab.title()}</button>
        }
    };
    let onkeydown = |event: KeyboardEvent| {
        let steps = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => -1,
            _ => return,
        };
        let list = browser::closest(&event, "[role=tablist]");
        list.and_then(|list| browser::move_focus(&list, "button", steps)).inspect(HtmlElement::click);
    };
    html! { <div role="tablist" {onkeydown}>{for panes.listed(shown.pane(), mode).map(tab)}</div> }
}

fn panel(tab: Tab) -> Html {
    html! { <div key={tab as usize} role="tabpanel" aria-label={tab.title()} tabindex="0">{views::tab(tab)}</div> }
}

/// The dock's top edge, which sets its height.
fn grip() -> Html {
    fn move_edge(event: &Event, to: &dyn Fn(f64) -> f64) {
        if let Some(dock) = browser::closest(event, ".dock") {
            let rect = dock.get_bounding_client_rect();
            let _ = dock.set_attribute("style", &format!("height:{}px", rect.bottom() - to(rect.top())));
        }
    }
    let onpointerdown = |event: PointerEvent| {
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    let onpointermove = |event: PointerEvent| {
        if event.target_unchecked_into::<Element>().has_pointer_capture(event.pointer_id()) {
            move_edge(&event, &|_| event.client_y().into());
        }
    };
    let onkeydown = |event: KeyboardEvent| {
        let shift = match event.key().as_str() {
            "ArrowUp" => -40.0,
            "ArrowDown" => 40.0,
            _ => return,
        };
        event.prevent_default();
        move_edge(&event, &|top| top + shift);
    };
    let label = "Drag, or press the up and down keys, to resize the charts";
    html! { <button class="grip" aria-label={label} title={label} {onpointerdown} {onpointermove} {onkeydown} /> }
}
