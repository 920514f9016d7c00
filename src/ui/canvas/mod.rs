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

use gloo::utils::document;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{HtmlElement, ResizeObserver};
use yew::prelude::*;

use self::controls::Status;
use self::painter::Painter;
use super::features::{Feature, Slot};
use super::panes::Panes;
use super::stage::Stage;
use super::store::{self, use_part};
use super::workspace::{Mode, Workspace};
use super::{game, notice};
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
    /// Made outside Yew, so that it enters the page with the net already drawn.
    static SURFACE: HtmlElement = make_surface();
}

fn start() {
    store::watch::<Workspace>(refresh);
    store::watch::<Stage>(refresh);
    store::watch::<Mode>(refresh);
    store::watch::<Panes>(refresh);
    clipboard::listen();
    events::listen(&surface());
    STATE.with_borrow_mut(|state| state.painter = Painter::new(surface()));
    let on_resize = Closure::<dyn Fn()>::new(measure).into_js_value();
    ResizeObserver::new(on_resize.unchecked_ref()).iter().for_each(|observer| observer.observe(&surface()));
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
    let _ = surface().focus();
}

fn surface() -> HtmlElement {
    SURFACE.with(HtmlElement::clone)
}

fn make_surface() -> HtmlElement {
    let surface = document().create_element("div").expect("div is a valid tag");
    for (name, value) in [
        ("class", "canvas"),
        ("data-testid", "canvas"),
        ("tabindex", "0"),
        ("role", "application"),
        ("aria-label", "Net canvas"),
        ("aria-describedby", "canvas-keys"),
    ] {
        let _ = surface.set_attribute(name, value);
    }
    surface.unchecked_into()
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
    board.is_view_only = !Mode::current().can_edit() || game::is_on();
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
    field::show(read_board(Board::field));
    if store::read(|shown: &Status| *shown != status) {
        store::update(|shown: &mut Status| *shown = status);
    }
}

/// Tells the board how much room the canvas has, and what the controls cover of it.
fn measure() {
    let size_of = |selector: &str| {
        let element = document().query_selector(selector).ok().flatten();
        element
            .map(|element| Point::new(element.client_width().into(), element.client_height().into()))
            .unwrap_or_default()
    };
    let [size, tool_bar, view_bar] = [".canvas", ".tool-bar-holder", ".view-bar-holder"].map(size_of);
    if size.x > 0.0 && size.y > 0.0 {
        let is_presenting = Mode::current() == Mode::Presenting;
        with_board(&mut |board| {
            board.view.most_fitted_zoom = if is_presenting { 2.5 } else { 1.25 };
            board.view.is_fitted |= is_presenting;
            board.view.corner = view_bar;
            board.resize(size, tool_bar.x);
        });
    }
}

#[function_component]
fn Canvas() -> Html {
    let mode = use_part(|mode: &Mode| *mode);
    use_effect_with(mode, |_| measure());
    html! {
        <div class="drawing">
            <div class="tool-bar-holder"><controls::ToolBar /></div>
            <div>{Html::VRef(surface().into())}</div>
            <controls::Guidance />
            <div class="view-bar-holder"><controls::ViewBar /></div>
            <layout::Progress />
            <menu::ContextMenu />
        </div>
    }
}
