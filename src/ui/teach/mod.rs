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
use crate::session::base::Mode;
use crate::session::teach::{Panel, TeachMessage};

/// The quiet way into a lesson, and the way out of a presentation.
#[function_component]
pub fn LessonOffer() -> Html {
    let ((panel, mode), net) = (use_part(|session| (session.teaching.panel, session.cx.mode)), use_net());
    let label = match net::lesson::read(&net).filter(|_| panel == Panel::Closed) {
        None => None,
        Some(Ok(_)) => Some("Start the lesson"),
        Some(Err(_)) => Some("The lesson has a problem"),
    };
    html! {
        <>
            if let Some(label) = label { <button class="quiet offer" onclick={|_| send(TeachMessage::Begin(0))}>{label}</button> }
            if mode == Mode::Presenting {
                <button class="quiet offer" onclick={|_| send(TeachMessage::StopPresenting)}>{"Stop presenting"}</button>
            }
        </>
    }
}

#[function_component]
pub fn LessonPanel() -> Html {
    let (title, body) = match use_part(|session| session.teaching.panel) {
        Panel::Closed => return Html::default(),
        Panel::Lesson => ("Lesson", html! { <lesson::LessonView /> }),
        Panel::Exercise => ("Exercise", html! { <div class="lesson-body stack"><exercise::ExerciseView /></div> }),
        Panel::Author(step) => ("Lesson editor", html! { <author::Author {step} /> }),
    };
    html! {
        <section class="lesson" aria-label={title}>
            <header><h2>{title}</h2>{icon_button(Icon::CLOSE, "Close this panel", || send(TeachMessage::Close))}</header>
            {body}
        </section>
    }
}
