//! For a class: the gallery, lessons and their editor, and the exercise.

mod author;
mod exercise;
mod gallery;
mod lesson;
mod prose;

use yew::prelude::*;

pub use self::gallery::Gallery;
use super::link::{send, use_net, use_part};
use super::widgets::{Icon, icon_button};
use crate::net;
use crate::session::base::{Dialog, PageMessage};
use crate::session::teach::{Panel, TeachMessage};

/// The quiet way into the net's lesson, or else to the examples, which all have one.
#[function_component]
pub fn LessonOffer() -> Html {
    let ((panel, can_edit), net) =
        (use_part(|session| (session.teaching.panel, session.cx.mode.can_edit())), use_net());
    let begin =
        |label| html! { <button class="quiet offer" onclick={|_| send(TeachMessage::Begin(0))}>{label}</button> };
    match net::lesson::read(&net) {
        _ if panel != Panel::Closed => Html::default(),
        Some(Ok(_)) => begin("Start the lesson"),
        Some(Err(_)) => begin("The lesson has a problem"),
        None if can_edit => html! {
            <button class="quiet offer to-lessons" onclick={|_| send(PageMessage::OpenDialog(Dialog::Examples))}>{"Lessons"}</button>
        },
        None => Html::default(),
    }
}

#[function_component]
pub fn LessonPanel() -> Html {
    let (title, body) = match use_part(|session| session.teaching.panel) {
        Panel::Closed => return Html::default(),
        Panel::Lesson => ("Lesson", html! { <lesson::LessonView /> }),
        Panel::Exercise => ("Exercise", html! { <div class="lesson-task stack"><exercise::ExerciseView /></div> }),
        Panel::Author(step) => ("Lesson editor", html! { <author::Author {step} /> }),
    };
    html! {
        <section class="lesson" aria-label={title}>
            <header><h2>{title}</h2>{icon_button(Icon::CLOSE, "Close this panel", || send(TeachMessage::Close))}</header>
            {body}
        </section>
    }
}
