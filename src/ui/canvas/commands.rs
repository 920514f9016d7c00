//! The canvas's part of the command table.

use gloo::utils::document;

use super::events::arrow;
use super::{act, clipboard, focus, layout, menu, read_board, with_editor};
use crate::editor::Editor;
use crate::editor::board::{Action, Tool};
use crate::editor::edits::{Axis, Kind, Side};
use crate::ui::commands::Command;
use crate::ui::commands::Group::{Arrange, Draw, Edit, View};
use crate::ui::workspace::Workspace;
use crate::ui::{game, store};

/// A command that runs an action of the board, and is enabled when that applies.
macro_rules! action {
    ($group:ident, $label:literal, $action:expr $(, $when:expr)?) => {
        Command {
            edits: $action.edits(),
            ..Command::new($group, $label, || act($action)).when(|| applies($action) $(&& $when)?)
        }
    };
}

/// One that is offered in the context menu, and not in the top bar.
macro_rules! in_context {
    ($($arguments:tt)*) => { action!($($arguments)*).in_context_menu().not_in_menu() };
}

macro_rules! tool {
    ($label:literal, $tool:expr) => {
        Command::new(Draw, $label, || choose($tool)).keys(const { &[key_of($tool)] }).edits()
    };
}

pub const ALL: &[Command] = &[
    tool!("Select tool", Tool::Select),
    tool!("Place tool", Tool::Place),
    tool!("Transition tool", Tool::Transition),
    tool!("Arc tool", Tool::Arc),
    tool!("Token tool", Tool::Token),
    tool!("Note tool", Tool::Note),
    tool!("Pan tool", Tool::Pan),
    action!(Draw, "Use the tool, or rename", Action::Enter, has_keyboard()).keys(&["Enter"]),
    action!(Draw, "Abort, or deselect", Action::Escape, has_something_to_escape()).keys(&["Escape"]),
    in_context!(Draw, "Add a place", Action::Add(Kind::Place), nothing_is_selected()),
    in_context!(Draw, "Add a transition", Action::Add(Kind::Transition), nothing_is_selected()),
    in_context!(Draw, "Add a note", Action::AddNote, nothing_is_selected()),
    Command::new(Draw, "Add a connected node", || act(Action::Extend(arrow())))
        .keys(&["Mod+ArrowRight", "Mod+ArrowDown", "Mod+ArrowLeft", "Mod+ArrowUp"])
        .when(|| applies(Action::Extend(arrow())))
        .edits(),
    in_context!(Draw, "Rename", Action::Rename, editor(|editor| !editor.selection().nodes().is_empty())).keys(&["F2"]),
    in_context!(Draw, "Type the weight", Action::Rename, editor(|editor| !editor.selection().arcs().is_empty()))
        .keys(&["F2"]),
    in_context!(Draw, "Edit the note", Action::Rename, editor(|editor| !editor.selection().notes().is_empty()))
        .keys(&["F2"]),
    in_context!(Draw, "Add a token", Action::More, has_places()).keys(&["+", "="]),
    in_context!(Draw, "Take a token away", Action::Fewer, has_places()).keys(&["-"]),
    action!(Draw, "Raise the weight", Action::More, !has_places()).keys(&["+", "="]),
    action!(Draw, "Lower the weight", Action::Fewer, !has_places()).keys(&["-"]),
    in_context!(Draw, "Switch controllable or not", Action::SwitchControllable).keys(&["U"]),
    in_context!(Draw, "Switch inhibitor or ordinary", Action::SwitchInhibitor).keys(&["I"]),
    in_context!(Draw, "Reverse the arc", Action::Reverse),
    Command::new(Edit, "Undo", undo).keys(&["Mod+Z"]).when(|| editor(Editor::can_undo)).edits(),
    Command::new(Edit, "Redo", redo).keys(&["Mod+Shift+Z", "Mod+Y"]).when(|| editor(Editor::can_redo)).edits(),
    Command::new(Edit, "Cut", clipboard::cut).keys(&["Mod+X"]).when(can_copy).in_context_menu().edits(),
    Command::new(Edit, "Copy", clipboard::copy).keys(&["Mod+C"]).when(can_copy).in_context_menu().edits(),
    Command::new(Edit, "Paste", clipboard::paste).keys(&["Mod+V"]).in_context_menu().edits(),
    action!(Edit, "Duplicate", Action::Duplicate).keys(&["Mod+D"]).in_context_menu(),
    action!(Edit, "Delete", Action::Delete).keys(&["Delete", "Backspace"]).in_context_menu(),
    action!(Edit, "Select all", Action::SelectAll).keys(&["Mod+A"]),
    action!(Edit, "Merge the places", Action::Merge).keys(&["M"]).in_context_menu(),
    Command::new(Edit, "Go to the nearest node", || act(Action::Go(arrow())))
        .keys(&["Alt+ArrowRight", "Alt+ArrowDown", "Alt+ArrowLeft", "Alt+ArrowUp"])
        .when(has_keyboard)
        .not_in_menu(),
    action!(Edit, "Go to the next node or arc", Action::Next, has_keyboard()).keys(&["PageDown"]).not_in_menu(),
    action!(Edit, "Go to the previous node or arc", Action::Previous, has_keyboard()).keys(&["PageUp"]).not_in_menu(),
    Command::new(Edit, "Open the context menu", || menu::open(read_board(|board| board.selection_on_screen())))
        .keys(&["Shift+F10", "ContextMenu"])
        .when(has_keyboard)
        .not_in_menu(),
    Command::new(Arrange, "Lay out the net", layout::lay_out_all)
        .keys(&["Shift+L"])
        .when(|| editor(|editor| editor.net().nodes().next().is_some()))
        .edits(),
    Command::new(Arrange, "Lay out the selection", layout::lay_out_selection)
        .when(|| editor(|editor| editor.selection().nodes().len() > 1))
        .in_context_menu()
        .edits(),
    Command::new(Arrange, "Nudge", || act(Action::Arrow { direction: arrow(), is_fine: false }))
        .keys(&["ArrowRight", "ArrowDown", "ArrowLeft", "ArrowUp"])
        .when(has_keyboard)
        .not_in_menu(),
    Command::new(Arrange, "Nudge by one pixel", || act(Action::Arrow { direction: arrow(), is_fine: true }))
        .keys(&["Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowLeft", "Shift+ArrowUp"])
        .when(has_keyboard)
        .not_in_menu(),
    action!(Arrange, "Align in a row", Action::Align(Axis::Vertical, Side::Middle)).in_context_menu(),
    action!(Arrange, "Align in a column", Action::Align(Axis::Horizontal, Side::Middle)).in_context_menu(),
    action!(Arrange, "Align left", Action::Align(Axis::Horizontal, Side::Start)).not_in_menu(),
    action!(Arrange, "Align right", Action::Align(Axis::Horizontal, Side::End)).not_in_menu(),
    action!(Arrange, "Align top", Action::Align(Axis::Vertical, Side::Start)).not_in_menu(),
    action!(Arrange, "Align bottom", Action::Align(Axis::Vertical, Side::End)).not_in_menu(),
    action!(Arrange, "Distribute horizontally", Action::Distribute(Axis::Horizontal)).in_context_menu(),
    action!(Arrange, "Distribute vertically", Action::Distribute(Axis::Vertical)).in_context_menu(),
    in_context!(Arrange, "Remove the bend points", Action::Straighten),
    in_context!(Arrange, "Put the label back", Action::ResetLabels),
    in_context!(Arrange, "Draw in one more spot", Action::AddCopy),
    in_context!(Arrange, "Draw near each far transition", Action::CopyForEachNeighbour),
    in_context!(Arrange, "Draw in one spot again", Action::GatherCopies),
    action!(View, "Fit the net", Action::Fit).keys(&["F"]).in_context_menu(),
    action!(View, "Zoom in", Action::ZoomIn, has_keyboard()).keys(&["Mod++", "Mod+="]).not_in_menu(),
    action!(View, "Zoom out", Action::ZoomOut, has_keyboard()).keys(&["Mod+-"]).not_in_menu(),
    action!(View, "Zoom to 100 %", Action::ActualSize, has_keyboard()).keys(&["Mod+0"]).not_in_menu(),
    action!(View, "Snap to grid and guides", Action::SwitchSnap).checked(|| read_board(|board| !board.is_snap_off)),
];

pub const fn key_of(tool: Tool) -> &'static str {
    match tool {
        Tool::Select => "V",
        Tool::Place => "P",
        Tool::Transition => "T",
        Tool::Arc => "A",
        Tool::Token => "K",
        Tool::Note => "N",
        Tool::Pan => "H",
    }
}

pub fn choose(tool: Tool) {
    game::stop();
    act(Action::Use(tool));
    focus();
}

pub fn undo() {
    with_editor(&mut |_, editor| editor.undo());
}

pub fn redo() {
    with_editor(&mut |_, editor| editor.redo());
}

fn editor(test: fn(&Editor) -> bool) -> bool {
    store::read(|workspace: &Workspace| test(&workspace.editor))
}

pub fn applies(action: Action) -> bool {
    let is_allowed = !(action.edits() && read_board(|board| board.is_view_only));
    is_allowed && store::read(|workspace: &Workspace| action.applies(&workspace.editor))
}

fn can_copy() -> bool {
    applies(Action::Duplicate)
}

fn has_places() -> bool {
    editor(|editor| !editor.selection().places().is_empty())
}

fn nothing_is_selected() -> bool {
    editor(|editor| editor.selection().is_empty())
}

/// Otherwise Escape is free to leave a mode of the page.
fn has_something_to_escape() -> bool {
    read_board(|board| {
        !board.is_view_only && (board.is_busy() || board.tool() != Tool::Select || !nothing_is_selected())
    })
}

/// Keys such as Enter and the arrows mean something else in other parts of the page. The palette is a dialog, and
/// offers these commands too.
fn has_keyboard() -> bool {
    document().active_element().is_none_or(|focused| focused.matches(".canvas, dialog *, body").unwrap_or(false))
}
