//! The design review: pinned variants and their comparison, a sweep, and the report.

mod compare;
mod report;
mod sweep;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::panes::{self, Pane, Tab};
use super::run;

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Analyse, "Pin this result", compare::pin).when(compare::can_pin).edits(),
        Command::new(Group::Analyse, "Compare designs…", compare::open),
        Command::new(Group::Analyse, "Sweep a value", || panes::show(sweep::TAB)),
        Command::new(Group::Analyse, "Download a report…", report::open).when(|| run::current().is_some()),
    ],
    tabs: &[Tab::new(Pane::Dock, sweep::TAB, || html! { <sweep::Sweep /> })],
    slots: &[(Slot::Result, || html! { <compare::Shortcuts /> })],
    ..Feature::EMPTY
};
