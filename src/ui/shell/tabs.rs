use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::ui::browser;
use crate::ui::features::{Slot, fill};
use crate::ui::panes::{self, Pane, Panes, Tab};
use crate::ui::store::{self, use_part};
use crate::ui::widgets::{Icon, icon_button};
use crate::ui::workspace::Mode;

#[function_component]
pub fn Side() -> Html {
    let (wanted, unfolded) = use_part(|panes: &Panes| (panes.side, panes.side_unfolded));
    let tabs = listed(Pane::Side, wanted, use_part(|mode: &Mode| *mode));
    let Some(&shown) = tabs.iter().find(|tab| Some(tab.title) == wanted).or(tabs.first()) else {
        return Html::default();
    };
    let fold = || store::update(|panes: &mut Panes| panes.side_unfolded = !panes.side_unfolded);
    html! {
        <aside class={classes!("side", unfolded.then_some("unfolded"))} aria-label="Side panel">
            <div class="bar">
                {tab_list(&tabs, shown)}
                <span class="fold">{icon_button(Icon::DOWN, if unfolded { "Fold the panel" } else { "Unfold the panel" }, fold)}</span>
            </div>
            {panel(shown)}
        </aside>
    }
}

#[function_component]
pub fn Dock() -> Html {
    let wanted = use_part(|panes: &Panes| panes.dock);
    let tabs = listed(Pane::Dock, wanted, use_part(|mode: &Mode| *mode));
    let Some(&shown) = tabs.iter().find(|tab| Some(tab.title) == wanted) else { return Html::default() };
    html! {
        <section class="dock" aria-label="Charts">
            {grip()}
            <div class="bar">
                {fill(Slot::DockBar)}
                {tab_list(&tabs, shown)}
                {icon_button(Icon::CLOSE, "Close the charts", panes::close_dock)}
            </div>
            {panel(shown)}
        </section>
    }
}

fn listed(pane: Pane, wanted: Option<&str>, mode: Mode) -> Vec<&'static Tab> {
    let available = panes::tabs().filter(|tab| tab.pane == pane && (!tab.edits || mode.can_edit()));
    available.filter(|tab| tab.always_listed || Some(tab.title) == wanted).collect()
}

fn tab_list(tabs: &[&'static Tab], shown: &Tab) -> Html {
    let tab = |&tab: &&'static Tab| {
        let selected = tab.title == shown.title;
        html! {
            <button key={tab.title} role="tab" aria-selected={selected.to_string()} tabindex={if selected { "0" } else { "-1" }}
                onclick={move |_| panes::show(tab.title)}>{tab.title}</button>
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
    html! { <div role="tablist" {onkeydown}>{for tabs.iter().map(tab)}</div> }
}

fn panel(tab: &Tab) -> Html {
    html! { <div key={tab.title} role="tabpanel" aria-label={tab.title} tabindex="0">{(tab.view)()}</div> }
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
