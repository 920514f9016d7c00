//! The frame of the page: top bar, canvas area, side panel and dock.

mod tabs;
mod top_bar;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::dialog::DialogHost;
use super::features::{Feature, Slot, fill};
use super::notice::NoticeHost;
use super::store::use_part;
use super::workspace::Mode;

pub const FEATURE: Feature =
    Feature { commands: &[Command::new(Group::Help, "Manual", open_manual).keys(&["F1"])], ..Feature::EMPTY };

#[function_component]
pub fn App() -> Html {
    let mode = match use_part(|mode: &Mode| *mode) {
        Mode::Editing => "editing",
        Mode::Presenting => "presenting",
        Mode::ReadOnly => "read-only",
    };
    html! {
        <div class="app" data-mode={mode}>
            <top_bar::TopBar />
            <main>
                <div class="beside-canvas">{fill(Slot::BesideCanvas)}</div>
                <div class="canvas-area">{fill(Slot::Canvas)}<NoticeHost /></div>
                <tabs::Side />
                <tabs::Dock />
            </main>
            {fill(Slot::Page)}
            <DialogHost />
        </div>
    }
}

fn open_manual() {
    let _ = gloo::utils::window().open_with_url_and_target("./manual.html", "_blank");
}
