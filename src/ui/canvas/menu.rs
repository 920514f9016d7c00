//! The context menu: those commands of the table that apply to the selection.

use gloo::events::EventListener;
use gloo::utils::document;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::events::{focus, to_window};
use crate::net::Point;
use crate::session::canvas::CanvasMessage;
use crate::session::commands::{self, Command, Group};
use crate::ui::link::{send, use_part};
use crate::ui::widgets::command_list;
use crate::ui::{browser, keyboard};

fn close() {
    send(CanvasMessage::CloseMenu);
}

#[function_component]
pub fn ContextMenu() -> Html {
    let (at, panel) = (use_part(|session| session.canvas.menu), use_node_ref());
    use_effect_with((at, panel.clone()), |(at, panel)| {
        // Not right under a finger, whose lifting would choose an entry.
        let at = at.map(|at| to_window(at) + Point::new(4.0, 4.0));
        let listeners = at.zip(panel.cast::<HtmlElement>()).map(|(Point { x, y }, panel)| {
            let (width, height) = (panel.offset_width(), panel.offset_height());
            let left = format!("max(8px, min({x}px, 100vw - {width}px - 8px))");
            let top = format!("max(8px, min({y}px, 100dvh - {height}px - 8px))");
            let _ = panel.set_attribute("style", &format!("left:{left};top:{top}"));
            browser::move_focus(&panel, "button", 1);
            ["pointerdown", "focusin"].map(|kind| {
                EventListener::new(&document(), kind, |event| {
                    if browser::closest(event, ".context-menu").is_none() {
                        close();
                    }
                })
            })
        });
        move || drop(listeners)
    });
    if at.is_none() {
        return Html::default();
    }
    let applies = |command: &&Command| command.in_context_menu && keyboard::is_enabled(command);
    let of_group = |group: Group| commands::ALL.iter().filter(move |command| command.group == group).filter(applies);
    let entries: Vec<&Command> = Group::ALL.into_iter().flat_map(of_group).collect();
    let back = Callback::from(|()| {
        focus();
        close();
    });
    let list = command_list(&entries, &back);
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            event.prevent_default();
            back.emit(());
        }
    };
    let oncontextmenu = |event: MouseEvent| event.prevent_default();
    html! { <div class="popover context-menu" ref={panel} {onkeydown} {oncontextmenu}>{list}</div> }
}
