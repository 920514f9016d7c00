//! For a class: the gallery, lessons and their editor, the exercise, and presentation mode.

mod attempt;
mod author;
mod exercise;
mod gallery;
mod lesson;
pub mod present;
mod prose;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::store::{self, Same, use_part};
use super::widgets::{Icon, icon_button};
use super::workspace::{self, Mode, Workspace};
use super::{notice, stage};
use crate::net::{self, BadInput};

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Bar, "Examples", gallery::open),
        Command::new(Group::Teach, "Start the lesson", || attempt::begin(0)).when(|| workspace::net().lesson.is_some()),
        Command::new(Group::Teach, "Exercise: R, D or F?", exercise::open),
        Command::new(Group::Teach, "Write or edit the lesson", author::open).edits(),
        Command::new(Group::Teach, "Present", present::enter).edits(),
    ],
    slots: &[(Slot::Status, || html! { <Offer /> }), (Slot::BesideCanvas, || html! { <Panel /> })],
    start: || store::watch::<Workspace>(follow_net),
    ..Feature::EMPTY
};

/// The name under which lessons and the exercise hold the stage.
const OWNER: &str = "lesson";

/// What the panel beside the canvas holds. A store.
#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Closed,
    Lesson,
    Exercise,
    /// With the position of the step that is being written.
    Author(usize),
}

/// The `Workspace::opened` that the panel belongs to. A store.
#[derive(Default)]
struct Opened(u32);

impl Page {
    fn current() -> Self {
        store::read(|page: &Self| *page)
    }

    /// Ends whatever the panel was doing.
    fn turn_to(self) {
        attempt::end();
        exercise::end();
        stage::leave(OWNER);
        if Self::current() != Self::Closed {
            stage::light(Vec::new());
        }
        store::update(|page: &mut Self| *page = self);
    }
}

fn follow_net() {
    let opened = store::read(|workspace: &Workspace| workspace.opened);
    if store::update(|seen: &mut Opened| std::mem::replace(&mut seen.0, opened)) == opened {
        attempt::follow_edit();
        exercise::follow_edit();
        return;
    }
    Page::Closed.turn_to();
    if let Some(Err(BadInput(problems))) = net::lesson::read(&workspace::net()) {
        notice::error("The net is open, but its lesson cannot be played.", problems);
    }
}

/// The quiet way into a lesson, and the way out of a presentation.
#[function_component]
fn Offer() -> Html {
    let (page, mode) = (use_part(|page: &Page| *page), use_part(|mode: &Mode| *mode));
    let net = use_part(|workspace: &Workspace| Same(workspace.editor.net().clone()));
    let label = match net::lesson::read(&net).filter(|_| page == Page::Closed) {
        None => None,
        Some(Ok(_)) => Some("Start the lesson"),
        Some(Err(_)) => Some("The lesson has a problem"),
    };
    html! {
        <>
            if let Some(label) = label { <button class="quiet offer" onclick={|_| attempt::begin(0)}>{label}</button> }
            if mode == Mode::Presenting {
                <button class="quiet offer" onclick={|_| present::leave()}>{"Stop presenting"}</button>
            }
        </>
    }
}

#[function_component]
fn Panel() -> Html {
    let (title, body) = match use_part(|page: &Page| *page) {
        Page::Closed => return Html::default(),
        Page::Lesson => ("Lesson", html! { <lesson::LessonView /> }),
        Page::Exercise => ("Exercise", html! { <div class="lesson-body stack"><exercise::ExerciseView /></div> }),
        Page::Author(step) => ("Lesson editor", html! { <author::Author {step} /> }),
    };
    html! {
        <section class="lesson" aria-label={title}>
            <header><h2>{title}</h2>{icon_button(Icon::CLOSE, "Close this panel", || Page::Closed.turn_to())}</header>
            {body}
        </section>
    }
}
