//! The browser's events, as the board wants them.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Event, EventTarget, HtmlElement, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use crate::editor::board::Pointer;
use crate::net::Point;
use crate::session::canvas::CanvasMessage;
use crate::ui::link::{read, send};
use crate::ui::widgets::turn_wheel;

const LONG_PRESS_MS: u32 = 550;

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

struct Surface {
    element: HtmlElement,
    is_space_down: Cell<bool>,
    /// While a drag scrolls the view.
    is_scrolling: Cell<bool>,
    /// Asking for it makes the browser lay the page out, so it is not asked in the course of a drag.
    corner: Cell<Point>,
}

type Handler = fn(&Rc<Surface>, &Event);

/// Hears the event before any other part of the page.
pub fn listen_first(target: &EventTarget, kind: &'static str, handle: impl Fn(&Event) + 'static) -> EventListener {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    EventListener::new_with_options(target, kind, options, Box::new(handle) as Box<dyn Fn(&Event)>)
}

pub fn listen(element: &HtmlElement) {
    let surface = Rc::new(Surface {
        element: element.clone(),
        is_space_down: false.into(),
        is_scrolling: false.into(),
        corner: Cell::default(),
    });
    let handlers: [(&str, Handler); 9] = [
        ("pointerenter", |surface, _| surface.measure_corner()),
        ("pointerdown", |surface, event| surface.press(event.unchecked_ref())),
        ("pointermove", |surface, event| surface.move_to(event.unchecked_ref())),
        ("pointerup", |surface, event| send(CanvasMessage::Release(surface.pointer(event.unchecked_ref())))),
        ("pointercancel", |_, _| send(CanvasMessage::Abort)),
        ("pointerleave", |_, _| send(CanvasMessage::Leave)),
        // A tap ends with a `mousedown`, which would take the focus from the field that the tap opened.
        ("mousedown", |_, event| event.prevent_default()),
        ("contextmenu", |surface, event| surface.ask_for_menu(event.unchecked_ref())),
        ("wheel", |surface, event| surface.scroll(event.unchecked_ref())),
    ];
    for (kind, handle) in handlers {
        let (surface, options) = (surface.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(element, kind, options, move |event| handle(&surface, event)).forget();
    }
    for kind in ["keydown", "keyup", "blur"] {
        let surface = surface.clone();
        listen_first(&window(), kind, move |event| surface.note_key(event)).forget();
    }
}

fn find() -> Option<HtmlElement> {
    document().query_selector(".canvas").ok().flatten().map(JsCast::unchecked_into)
}

/// Gives the keyboard to the canvas.
pub fn focus() {
    let _ = find().map(|surface| surface.focus());
}

pub fn to_window(screen: Point) -> Point {
    screen + find().as_ref().map(corner_of).unwrap_or_default()
}

fn corner_of(element: &HtmlElement) -> Point {
    let rect = element.get_bounding_client_rect();
    Point::new(rect.left(), rect.top())
}

impl Surface {
    fn note_key(&self, event: &Event) {
        let is_space = event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == " ");
        if is_space || event.target().is_some_and(|target| target == window().into()) {
            self.is_space_down.set(event.type_() == "keydown");
        }
    }

    fn measure_corner(&self) {
        self.corner.set(corner_of(&self.element));
    }

    fn on_screen(&self, event: &MouseEvent) -> Point {
        Point::new(event.client_x().into(), event.client_y().into()) - self.corner.get()
    }

    fn pointer(&self, event: &PointerEvent) -> Pointer {
        Pointer {
            id: event.pointer_id(),
            at: self.on_screen(event),
            millis: event.time_stamp(),
            is_touch: event.pointer_type() == "touch",
            pans: event.button() == 1 || self.is_space_down.get(),
            shift: event.shift_key() || event.meta_key() || event.ctrl_key(),
            alt: event.alt_key(),
        }
    }

    fn press(&self, event: &PointerEvent) {
        // First, since a field that loses the focus commits its text.
        focus();
        let _ = window().get_selection().map(|text| text.map(|text| text.remove_all_ranges()));
        if event.button() > 1 {
            return;
        }
        self.measure_corner();
        let _ = self.element.set_pointer_capture(event.pointer_id());
        let press = self.pointer(event);
        send(CanvasMessage::Press(press));
        if event.pointer_type() != "mouse" {
            Timeout::new(LONG_PRESS_MS, move || send(CanvasMessage::Hold(press))).forget();
        }
    }

    fn move_to(self: &Rc<Self>, event: &PointerEvent) {
        send(CanvasMessage::Move(self.pointer(event)));
        if !self.is_scrolling.get() {
            self.clone().scroll_at_edge(event.time_stamp());
        }
    }

    /// A pointer that rests at the edge sends no events, so each frame asks for the next.
    fn scroll_at_edge(self: Rc<Self>, since: f64) {
        self.is_scrolling.set(read(|session| session.canvas.board.is_at_edge()));
        if self.is_scrolling.get() {
            let frame = Closure::once_into_js(move |time: f64| {
                send(CanvasMessage::ScrollAtEdge(((time - since) / 1000.0).clamp(0.0, 0.1)));
                self.scroll_at_edge(time);
            });
            let _ = window().request_animation_frame(frame.unchecked_ref());
        }
    }

    fn ask_for_menu(&self, event: &MouseEvent) {
        event.prevent_default();
        // Some browsers report a long press this way too, but `press` has its own timer.
        if event.dyn_ref::<PointerEvent>().is_some_and(|event| event.pointer_type() == "touch") {
            return;
        }
        self.measure_corner();
        send(CanvasMessage::OpenMenu(Some(self.on_screen(event))));
    }

    fn scroll(&self, event: &WheelEvent) {
        let mut view = read(|session| session.canvas.board.view);
        turn_wheel(event, &mut view, self.on_screen(event));
        send(CanvasMessage::Look(view));
    }
}
