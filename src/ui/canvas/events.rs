//! The browser's events, as the board wants them.

use std::cell::Cell;

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{Event, EventTarget, HtmlElement, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::{focus, menu, read_board, surface, with_board, with_editor};
use crate::editor::board::{Board, Direction, Pointer};
use crate::net::Point;
use crate::ui::widgets::turn_wheel;

const LONG_PRESS_MS: u32 = 550;

pub type Handler = fn(&Event);

thread_local! {
    static IS_SPACE_DOWN: Cell<bool> = const { Cell::new(false) };
    static ARROW: Cell<Option<Direction>> = const { Cell::new(None) };
    /// Asking for it makes the browser lay the page out, so it is not asked in the course of a drag.
    static CORNER: Cell<Point> = const { Cell::new(Point::new(0.0, 0.0)) };
}

/// Hears the event before any other part of the page.
pub fn listen_first(target: &EventTarget, kind: &'static str, handle: Handler) -> EventListener {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    EventListener::new_with_options(target, kind, options, handle)
}

pub fn listen(surface: &HtmlElement) {
    let handlers: [(&str, Handler); 9] = [
        ("pointerenter", |_| measure_corner()),
        ("pointerdown", |event| press(event.unchecked_ref())),
        ("pointermove", |event| move_to(event.unchecked_ref())),
        ("pointerup", |event| with_editor(&mut |board, editor| board.release(editor, pointer(event.unchecked_ref())))),
        ("pointercancel", |_| with_editor(&mut |board, editor| _ = board.abort(editor))),
        ("pointerleave", leave),
        // A tap ends with a `mousedown`, which would take the focus from the field that the tap opened.
        ("mousedown", Event::prevent_default),
        ("contextmenu", |event| ask_for_menu(event.unchecked_ref())),
        ("wheel", |event| scroll(event.unchecked_ref())),
    ];
    for (kind, handle) in handlers {
        EventListener::new_with_options(surface, kind, EventListenerOptions::enable_prevent_default(), handle).forget();
    }
    for kind in ["keydown", "keyup", "blur"] {
        listen_first(&window(), kind, note_key).forget();
    }
}

fn note_key(event: &Event) {
    let key = event.dyn_ref::<KeyboardEvent>().map(KeyboardEvent::key).unwrap_or_default().to_lowercase();
    let is_down = event.type_() == "keydown";
    if key == " " || event.target().is_some_and(|target| target == window().into()) {
        IS_SPACE_DOWN.set(is_down);
    }
    ARROW.set(
        Direction::ALL.into_iter().find(|direction| is_down && key.strip_prefix("arrow") == Some(direction.name())),
    );
}

/// The arrow key that is down, so that one command serves all four.
pub fn arrow() -> Direction {
    ARROW.get().unwrap_or(Direction::Right)
}

fn measure_corner() {
    let rect = surface().get_bounding_client_rect();
    CORNER.set(Point::new(rect.left(), rect.top()));
}

pub fn to_window(screen: Point) -> Point {
    measure_corner();
    screen + CORNER.get()
}

fn on_screen(event: &MouseEvent) -> Point {
    Point::new(event.client_x().into(), event.client_y().into()) - CORNER.get()
}

fn pointer(event: &PointerEvent) -> Pointer {
    Pointer {
        id: event.pointer_id(),
        at: on_screen(event),
        millis: event.time_stamp(),
        is_touch: event.pointer_type() == "touch",
        pans: event.button() == 1 || IS_SPACE_DOWN.get(),
        shift: event.shift_key() || event.meta_key() || event.ctrl_key(),
        alt: event.alt_key(),
    }
}

fn press(event: &PointerEvent) {
    // First, since a field that loses the focus commits its text.
    focus();
    let _ = window().get_selection().map(|text| text.map(|text| text.remove_all_ranges()));
    if event.button() > 1 {
        return;
    }
    measure_corner();
    let _ = surface().set_pointer_capture(event.pointer_id());
    let press = pointer(event);
    with_editor(&mut |board, editor| board.press(editor, press));
    if event.pointer_type() != "mouse" {
        Timeout::new(LONG_PRESS_MS, move || with_editor(&mut |board, editor| board.hold(editor, press))).forget();
    }
}

fn move_to(event: &PointerEvent) {
    with_board(&mut |board| board.move_to(pointer(event)));
    if menu::is_open() && read_board(Board::is_dragging) {
        menu::close();
    }
}

fn leave(_: &Event) {
    // The menu's commands work at the point where it was opened.
    if !menu::is_open() {
        with_board(&mut |board| board.leave());
    }
}

fn ask_for_menu(event: &MouseEvent) {
    event.prevent_default();
    // Some browsers report a long press this way too, but `press` has its own timer.
    if event.dyn_ref::<PointerEvent>().is_some_and(|event| event.pointer_type() == "touch") {
        return;
    }
    measure_corner();
    with_editor(&mut |board, editor| board.ask_for_menu(editor, on_screen(event)));
}

fn scroll(event: &WheelEvent) {
    with_board(&mut |board| turn_wheel(event, &mut board.view, on_screen(event)));
}
