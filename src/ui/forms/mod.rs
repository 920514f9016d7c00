//! Typing the values of a net: the side panel's forms and the table.

mod properties;
mod rule;
mod selection;
mod table;
mod target;

use yew::prelude::*;

use super::canvas;
use super::commands::{Command, Group};
use super::features::Feature;
use super::panes::{self, Pane, Panes, Tab};
use super::store::{self, Same, use_part};
use super::workspace::Workspace;
use crate::editor::Selection;
use crate::net::{Net, Node};

pub const SELECTION: &str = "Selection";
pub const TARGET: &str = "Target and rules";
const TABLE: &str = "Table";

pub const FEATURE: Feature = Feature {
    commands: &[Command::new(Group::Edit, "Table of values", || panes::show(TABLE)).keys(&["Shift+T"]).edits()],
    tabs: &[
        Tab::new(Pane::Side, SELECTION, || html! { <selection::SelectionForm /> }).always_listed().edits(),
        Tab::new(Pane::Side, TARGET, || html! { <target::TargetForm /> }).always_listed().edits(),
        Tab::new(Pane::Dock, TABLE, || html! { <table::Tables /> }).edits(),
    ],
    start: || store::watch::<Workspace>(follow_selection),
    ..Feature::EMPTY
};

#[hook]
fn use_net() -> Same<Net> {
    use_part(|workspace: &Workspace| Same(workspace.editor.net().clone()))
}

/// Selects the nodes, and shows them on the canvas and in their form.
pub fn show_nodes(nodes: &[Node]) {
    canvas::reveal(nodes.iter().copied().collect::<Selection>());
    panes::show(SELECTION);
}

/// The selection as it was last seen.
#[derive(Default)]
struct Seen(Selection);

/// Whoever picks an element wants to see its values. But a tab that was asked for by a command stays,
/// and a folded panel stays folded, or the canvas would jump under the finger.
fn follow_selection() {
    let now = store::read(|workspace: &Workspace| workspace.editor.selection().clone());
    let is_picked =
        store::update(|seen: &mut Seen| std::mem::replace(&mut seen.0, now.clone()) != now) && !now.is_empty();
    if is_picked && panes::tabs().any(|tab| tab.pane == Pane::Side && tab.always_listed && panes::is_shown(tab.title)) {
        store::update(|panes: &mut Panes| panes.side = Some(SELECTION));
    }
}
