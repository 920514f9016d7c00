//! The list of features, and the places where one can plug in.

use yew::Html;

use super::commands::Command;
use super::panes::Tab;

/// Their order is that of menus, tabs and slots.
pub const ALL: &[Feature] = &[
    super::teach::present::FEATURE,
    // Files and the library of nets
    super::library::FEATURE,
    super::files::FEATURE,
    // Drawing
    super::workspace::FEATURE,
    super::canvas::FEATURE,
    // Side panel forms
    super::forms::FEATURE,
    super::problems::FEATURE,
    super::game::FEATURE,
    super::palette::FEATURE,
    // Running
    super::run::FEATURE,
    super::playback::FEATURE,
    super::result::FEATURE,
    super::charts::FEATURE,
    // Looking inside
    super::look_ahead::FEATURE,
    super::space::FEATURE,
    super::structure::FEATURE,
    super::simulation::FEATURE,
    // Optimising
    super::best::FEATURE,
    // Reviewing
    super::review::FEATURE,
    // Teaching
    super::teach::FEATURE,
    // Help
    super::shell::FEATURE,
];

pub struct Feature {
    pub commands: &'static [Command],
    pub tabs: &'static [Tab],
    pub slots: &'static [(Slot, View)],
    /// Runs once, before any net is opened.
    pub start: fn(),
    /// Opens the net that the page's address names, and says whether there was one.
    pub open_from_address: fn() -> bool,
    /// Opens the net of the last visit, and says whether there was one.
    pub reopen: fn() -> bool,
}

pub type View = fn() -> Html;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// In the top bar, after the net's name.
    Status,
    /// At the end of the top bar.
    Action,
    /// Fills the middle of the page; each view positions itself.
    Canvas,
    /// A column left of the canvas.
    BesideCanvas,
    /// At the start of the dock's bar.
    DockBar,
    /// In the result panel, under the figures of a result that is up to date.
    Result,
    /// Anywhere: hidden inputs, banners, pop-ups.
    Page,
}

impl Feature {
    pub const EMPTY: Self =
        Self { commands: &[], tabs: &[], slots: &[], start: || {}, open_from_address: || false, reopen: || false };
}

pub fn fill(slot: Slot) -> Html {
    ALL.iter().flat_map(|feature| feature.slots).filter(|(at, _)| *at == slot).map(|(_, view)| view()).collect()
}
