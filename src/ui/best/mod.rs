//! "Improve" in the result panel, and the tab that plots time against risk.

mod card;
mod race;
mod tradeoff;

use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::panes::{self, Pane, Tab};
use super::run::{self, Runs};
use super::store;

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Run, "Improve the result", race::start).when(|| run::current().is_some() && !race::is_on()),
        Command::new(Group::Run, "Stop improving", race::stop).when(race::is_on).not_in_menu(),
        Command::new(Group::Analyse, tradeoff::TAB, || panes::show(tradeoff::TAB)),
    ],
    tabs: &[Tab::new(Pane::Dock, tradeoff::TAB, || html! { <tradeoff::Panel /> })],
    slots: &[(Slot::Result, || html! { <card::Card /> })],
    start: || store::watch::<Runs>(race::follow_the_result),
    ..Feature::EMPTY
};
