//! Getting nets in and results out: Open, drop, paste, routing tables, exports, share links and offline use.

mod clipboard;
mod export;
mod intake;
mod offline;
mod open;
mod png;
mod routing;
mod share;

pub use open::{Source, open};
use yew::html;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::{browser, workspace};

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::File, "Open…", intake::choose_file).keys(&["Mod+O"]).edits(),
        Command::new(Group::File, "New from a routing table…", routing::start).edits(),
        Command::new(Group::File, "Save as a file", || browser::download_net(&workspace::net())).keys(&["Mod+S"]),
        Command::new(Group::File, "Export…", export::start),
        Command::new(Group::Bar, "Share", share::start),
    ],
    slots: &[
        (Slot::Page, || html! { <intake::Intake /> }),
        (Slot::Canvas, || html! { <open::Progress /> }),
        (Slot::Status, || html! { <share::WayOut /> }),
    ],
    start: || {
        share::listen();
        intake::listen();
        offline::listen();
    },
    open_from_address: share::open_from_address,
    ..Feature::EMPTY
};
