//! The canvas: passes events to the editor's board, and keeps the page in step with it.

mod clipboard;
mod commands;
mod controls;
mod events;
mod field;
mod layout;
mod menu;
mod painter;

use std::cell::RefCell;

use web_sys::HtmlElement;
use yew::prelude::*;

use self::controls::Status;
use self::painter::Painter;
use super::features::{Feature, Slot};
use super::notice;
use super::stage::Stage;
use super::store::{self, use_part};
use super::widgets::use_size;
use super::workspace::{Mode, Workspace};
use crate::editor::board::{Action, Board, Signal};
use crate::editor::{Editor, Selection};
use crate::net::Point;

pub const FEATURE: Feature =
    Feature { commands: commands::ALL, slots: &[(Slot::Canvas, || html! { <Canvas /> })], start, ..Feature::EMPTY };

/// What the pointer does, for the shortcut sheet.
pub const GESTURES: &[(&str, &str)] = &[
    ("Add a place", "Double-click"),
    ("Add a transition", "Shift+double-click"),
    ("Add an arc or a connected node", "Drag a blue handle"),
    ("Rename, or type a weight", "Double-click it"),
    ("Select several", "Drag a frame, or Shift+click"),
    ("Move without snapping", "Alt+drag"),
    ("Bend an arc", "Drag it"),
    ("Move a label", "Select the node, drag the label"),
    ("Pan", "Scroll, Space+drag, two fingers"),
    ("Zoom", "Ctrl+scroll, pinch"),
    ("Context menu", "Right-click, long press"),
];

/// Not a store: it changes with every move of the pointer, and no component needs to hear of that.
#[derive(Default)]
struct State {
    board: Board,
    painter: Option<Painter>,
    /// The `Workspace::opened` that the board has been fitted to.
    opened: u32,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

fn start() {
    store::watch::<Workspace>(refresh);
    store::watch::<Stage>(refresh);
    store::watch::<Mode>(refresh);
    clipboard::listen();
    events::listen_to_held_keys();
}

/// Selects elements, and brings them into view.
pub fn reveal(selection: impl Into<Selection>) {
    let selection = selection.into();
    with_editor(&mut |board, editor| {
        editor.select(selection.clone());
        board.sync(editor);
        board.reveal_selection();
    });
}

/// Gives the keyboard to the canvas.
pub fn focus() {
    let _ = surface().map(|surface| surface.focus());
}

fn surface() -> Option<HtmlElement> {
    STATE.with_borrow(|state| state.painter.as_ref().map(|painter| painter.surface().clone()))
}

fn act(action: Action) {
    with_editor(&mut |board, editor| board.act(editor, action));
}

fn read_board<T>(look: impl FnOnce(&Board) -> T) -> T {
    STATE.with_borrow(|state| look(&state.board))
}

/// For what cannot change the document or the selection.
fn with_board(change: &mut dyn FnMut(&mut Board)) {
    STATE.with_borrow_mut(|state| change(&mut state.board));
    refresh();
}

fn with_editor(change: &mut dyn FnMut(&mut Board, &mut Editor)) {
    let mut signals = Vec::new();
    STATE.with_borrow_mut(catch_up);
    with_board(&mut |board| {
        store::update(|workspace: &mut Workspace| change(board, &mut workspace.editor));
        signals = board.take_signals();
    });
    for signal in signals {
        match signal {
            Signal::Notice(text) => notice::brief(text),
            Signal::Menu(at) => menu::open(at),
            Signal::Fire(transition) => {
                store::read(|stage: &Stage| stage.on_fire).iter().for_each(|fire| fire(transition))
            }
        }
    }
}

fn catch_up(State { board, opened, .. }: &mut State) {
    board.is_view_only = !Mode::current().can_edit();
    store::read(|stage: &Stage| board.fireable.clone_from(&stage.overlay.fireable));
    store::read(|workspace: &Workspace| {
        board.sync(&workspace.editor);
        if std::mem::replace(opened, workspace.opened) != workspace.opened {
            board.start_afresh();
        }
    });
}

fn refresh() {
    let status = STATE.with_borrow_mut(|state| {
        catch_up(state);
        store::read(|stage: &Stage| {
            state.painter.iter_mut().for_each(|painter| painter.paint(&state.board, &stage.overlay));
            Status::of(&state.board, &stage.overlay)
        })
    });
    if store::read(|shown: &Status| *shown != status) {
        store::update(|shown: &mut Status| *shown = status);
    }
}

#[function_component]
fn Canvas() -> Html {
    let (surface, tool_bar, view_bar) = (use_node_ref(), use_node_ref(), use_node_ref());
    use_effect_with(surface.clone(), |surface| {
        let surface = surface.cast::<HtmlElement>();
        let listeners = surface.as_ref().map(events::listen);
        STATE.with_borrow_mut(|state| state.painter = surface.and_then(Painter::new));
        move || drop(listeners)
    });
    let (size, inset, mode) = (use_size(&surface), use_size(&tool_bar).0, use_part(|mode: &Mode| *mode));
    let corner = use_size(&view_bar);
    use_effect_with((size, inset, corner, mode), |&((width, height), inset, corner, mode)| {
        if width > 0.0 && height > 0.0 {
            with_board(&mut |board| {
                board.view.most_fitted_zoom = if mode == Mode::Presenting { 2.5 } else { 1.25 };
                board.view.is_fitted |= mode == Mode::Presenting;
                board.view.corner = Point::new(corner.0, corner.1);
                board.resize(Point::new(width, height), inset);
            });
        }
    });
    html! {
        <div class="drawing">
            <div class="tool-bar-holder" ref={tool_bar}><controls::ToolBar /></div>
            <div class="canvas" data-testid="canvas" ref={surface} tabindex="0" role="application"
                aria-label="Net canvas" aria-describedby="canvas-keys" />
            <controls::Guidance />
            <field::InPlace />
            <div class="view-bar-holder" ref={view_bar}><controls::ViewBar /></div>
            <layout::Progress />
            <menu::ContextMenu />
        </div>
    }
}
