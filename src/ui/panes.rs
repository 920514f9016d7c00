//! Which tabs the side panel and the dock show.

use super::features::{self, View};
use super::store;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    /// Right of the canvas.
    Side,
    /// Under the canvas. Closed until there is something to show.
    Dock,
}

pub struct Tab {
    pub pane: Pane,
    /// Unique, so it also names the tab.
    pub title: &'static str,
    pub view: View,
    /// Any other tab is listed only while it is the one shown.
    pub always_listed: bool,
    /// Hidden in the modes that only show a net.
    pub edits: bool,
}

/// A store.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Panes {
    pub side: Option<&'static str>,
    pub dock: Option<&'static str>,
    /// On a narrow screen the side panel is folded until a tab is chosen.
    pub side_unfolded: bool,
}

impl Tab {
    pub const fn new(pane: Pane, title: &'static str, view: View) -> Self {
        Self { pane, title, view, always_listed: false, edits: false }
    }

    pub const fn always_listed(self) -> Self {
        Self { always_listed: true, ..self }
    }

    pub const fn edits(self) -> Self {
        Self { edits: true, ..self }
    }
}

pub fn tabs() -> impl Iterator<Item = &'static Tab> {
    features::ALL.iter().flat_map(|feature| feature.tabs)
}

pub fn show(title: &str) {
    let Some(tab) = tabs().find(|tab| tab.title == title) else { return };
    store::update(|panes: &mut Panes| match tab.pane {
        Pane::Side => (panes.side, panes.side_unfolded) = (Some(tab.title), true),
        Pane::Dock => panes.dock = Some(tab.title),
    });
}

pub fn is_shown(title: &str) -> bool {
    store::read(|panes: &Panes| [panes.side, panes.dock].contains(&Some(title)))
}

pub fn close_dock() {
    store::update(|panes: &mut Panes| panes.dock = None);
}
