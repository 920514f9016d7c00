//! Presentation mode: full screen, with the keys of a clicker stepping through the lesson or the run.

use gloo::events::EventListener;
use gloo::utils::{document, document_element};

use super::attempt::{self, Attempt, Guess, Status};
use super::{Page, exercise};
use crate::ui::commands::{Command, Group};
use crate::ui::features::Feature;
use crate::ui::workspace::Mode;
use crate::ui::{notice, playback, run, store};

/// Listed before the other features, so that these keys win while presenting.
pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Teach, "Presenting: next", forward)
            .keys(&["PageDown", "ArrowRight", "ArrowDown"])
            .when(is_on)
            .not_in_menu(),
        Command::new(Group::Teach, "Presenting: back", back)
            .keys(&["PageUp", "ArrowLeft", "ArrowUp"])
            .when(is_on)
            .not_in_menu(),
        Command::new(Group::Teach, "Stop presenting", leave).keys(&["Escape"]).when(is_on).not_in_menu(),
    ],
    start: follow_full_screen,
    ..Feature::EMPTY
};

fn is_on() -> bool {
    Mode::current() == Mode::Presenting
}

pub fn enter() {
    if let Page::Author(step) = Page::current() {
        attempt::begin(step);
    }
    Mode::Presenting.enter();
    // Where the browser has no full screen, as on a phone, the window will do.
    if document().fullscreen_enabled() {
        let _ = document_element().request_fullscreen();
    }
    notice::brief("Step with a clicker or the arrow keys. Esc leaves.");
}

pub fn leave() {
    if is_on() {
        Mode::Editing.enter();
    }
    if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    }
}

/// In full screen the browser keeps Escape for itself.
fn follow_full_screen() {
    let follow = |_: &_| document().fullscreen_element().is_none().then(leave).unwrap_or_default();
    EventListener::new(&document(), "fullscreenchange", follow).forget();
}

fn forward() {
    notice::dismiss_all_but_errors();
    match Page::current() {
        _ if exercise::forward() => {}
        Page::Lesson => match store::read(|attempt: &Attempt| (attempt.status.clone(), attempt.is_asking())) {
            // A quick second click must not skip a step that has not been seen.
            (Status::Working, _) => {}
            (Status::Ready(_), true) => attempt::predict(Guess::None),
            _ => attempt::next(),
        },
        Page::Exercise => Page::Closed.turn_to(),
        _ if run::current().is_none() => {
            playback::hold_next_plan();
            run::start();
        }
        _ => playback::next(),
    }
}

fn back() {
    match Page::current() {
        _ if exercise::back() => {}
        Page::Lesson => attempt::previous(),
        _ => playback::previous(),
    }
}
