//! The frame of the page: top bar, canvas area, side panel and dock.

mod dialog;
mod notices;
mod tabs;
mod top_bar;
mod views;

use yew::prelude::*;

use super::link::use_part;
use super::{canvas, files, teach};
use crate::session::base::Mode;

#[function_component]
pub fn App() -> Html {
    let mode = match use_part(|session| session.cx.mode) {
        Mode::Editing => "editing",
        Mode::Presenting => "presenting",
        Mode::ReadOnly => "read-only",
    };
    html! {
        <div class="app" data-mode={mode}>
            <top_bar::TopBar />
            <main>
                <div class="beside-canvas"><teach::LessonPanel /></div>
                <div class="canvas-area"><files::OpeningProgress /><canvas::Drawing /><notices::NoticeHost /></div>
                <tabs::Side />
                <tabs::Dock />
            </main>
            <files::FileInput />
            <dialog::DialogHost />
        </div>
    }
}
