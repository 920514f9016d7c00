//! The frame of the page: top bar, canvas area, side panel and dock.

mod dialog;
mod notices;
mod presenter;
mod tabs;
mod top_bar;
mod views;

use yew::prelude::*;

use super::link::use_part;
use super::{canvas, files, teach};
use crate::session::base::{Mode, Tab};

#[function_component]
pub fn App() -> Html {
    let (mode, is_in_game) = use_part(|session| (session.cx.mode, session.cx.is_shown(Tab::Game)));
    let is_presenting = mode == Mode::Presenting;
    let mode = match mode {
        Mode::Editing => "editing",
        Mode::Presenting => "presenting",
        Mode::ReadOnly => "read-only",
    };
    html! {
        <div class="app" data-mode={mode}>
            {if is_presenting { html! { <presenter::Presenter /> } } else { html! { <top_bar::TopBar /> } }}
            <main>
                <div class="beside-canvas"><teach::LessonPanel /></div>
                <div class="canvas-area"><files::OpeningProgress /><canvas::Drawing /><notices::NoticeHost /></div>
                if !is_presenting || is_in_game { <tabs::Side /> }
                <tabs::Dock />
            </main>
            <files::FileInput />
            <dialog::DialogHost />
        </div>
    }
}
