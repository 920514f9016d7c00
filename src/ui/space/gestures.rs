//! Pointer and keyboard on the state graph: drag, pinch, wheel, click and arrow keys.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, PointerEvent, WheelEvent};
use yew::UseForceUpdateHandle;

use crate::analysis::space::StateGraph;
use crate::editor::board::View;
use crate::net::Point;
use crate::session::base::Same;
use crate::session::space::SpaceMessage;
use crate::ui::browser;
use crate::ui::link::{read, send};
use crate::ui::widgets::turn_wheel;

/// In pixels on the screen: how far a click may slip, and how far it may be from a marking.
const SLIP: f64 = 6.0;
const REACH: f64 = 24.0;

/// What the sheet shows of the graph. A change draws the sheet again.
#[derive(Clone)]
pub struct Lens(pub Rc<RefCell<Camera>>, pub UseForceUpdateHandle);

impl Lens {
    pub fn update<T>(&self, change: impl FnOnce(&mut Camera) -> T) -> T {
        self.1.force_update();
        change(&mut self.0.borrow_mut())
    }
}

#[derive(Default)]
pub struct Camera {
    pub view: View,
    /// The pointers that are down, each where it was last seen.
    pointers: Vec<(i32, Point)>,
    /// How far they have moved since the first came down.
    travelled: f64,
    /// The state whose + the press began on.
    pressed_plus: Option<usize>,
}

pub fn middle(view: View) -> Point {
    view.size * 0.5
}

struct SheetWindow {
    window: Element,
    lens: Lens,
    graph: Same<StateGraph>,
}

type SheetHandler = fn(&SheetWindow, &Event);

pub fn listen(window: &Element, lens: &Lens, graph: &Same<StateGraph>) -> Vec<EventListener> {
    let handlers: [(&str, SheetHandler); 6] = [
        ("pointerdown", |surface, event| surface.press(event.unchecked_ref())),
        ("pointermove", |surface, event| surface.drag(event.unchecked_ref())),
        ("pointerup", |surface, event| surface.release(event.unchecked_ref())),
        ("pointercancel", |surface, _| surface.lens.update(|camera| camera.pointers.clear())),
        ("wheel", |surface, event| surface.scroll(event.unchecked_ref())),
        ("keydown", |surface, event| surface.key(event.unchecked_ref())),
    ];
    let listener = |(kind, handle): (&'static str, SheetHandler)| {
        let surface = SheetWindow { window: window.clone(), lens: lens.clone(), graph: graph.clone() };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(window, kind, options, move |event| handle(&surface, event))
    };
    handlers.into_iter().map(listener).collect()
}

impl SheetWindow {
    fn press(&self, event: &PointerEvent) {
        if event.button() > 1 {
            return;
        }
        let _ = self.window.set_pointer_capture(event.pointer_id());
        self.lens.update(|camera| {
            if event.is_primary() {
                camera.pointers.clear();
            }
            camera.travelled = if event.is_primary() { 0.0 } else { f64::INFINITY };
            camera.pressed_plus = browser::index_at(event, "data-expand");
            camera.pointers.push((event.pointer_id(), browser::point_in(event, &self.window)));
        });
    }

    fn drag(&self, event: &PointerEvent) {
        let find = |camera: &Camera| camera.pointers.iter().position(|pointer| pointer.0 == event.pointer_id());
        let Some(moved) = find(&self.lens.0.borrow()) else { return };
        let to = browser::point_in(event, &self.window);
        self.lens.update(|camera| {
            let from = std::mem::replace(&mut camera.pointers[moved].1, to);
            camera.travelled += (to - from).length();
            match camera.pointers.iter().find(|pointer| pointer.0 != event.pointer_id()) {
                Some(&(_, other)) => {
                    let stretch = (to - other).length().max(1.0) / (from - other).length().max(1.0);
                    camera.view.zoom_by(stretch, from.towards(other, 0.5));
                    camera.view.pan((to - from) * 0.5);
                }
                None if camera.travelled > SLIP => camera.view.pan(to - from),
                None => {}
            }
        });
    }

    fn release(&self, event: &PointerEvent) {
        let click = self.lens.update(|camera| {
            let lifted = camera.pointers.iter().position(|pointer| pointer.0 == event.pointer_id())?;
            camera.pointers.remove(lifted);
            (camera.travelled <= SLIP).then_some((camera.view, camera.pressed_plus))
        });
        let Some((view, plus)) = click else { return };
        let spot = view.to_net(browser::point_in(event, &self.window));
        let within_reach = |at: Point| Some((at - spot).length()).filter(|away| away * view.zoom.min(1.0) <= REACH);
        match (plus.filter(|&state| state < self.graph.states.len()), self.nearest(&within_reach)) {
            (Some(state), _) => send(SpaceMessage::Expand(state)),
            (None, Some(state)) => send(SpaceMessage::Pick(state)),
            (None, None) => send(SpaceMessage::PutBack),
        }
    }

    fn scroll(&self, event: &WheelEvent) {
        let at = browser::point_in(event, &self.window);
        self.lens.update(|camera| turn_wheel(event, &mut camera.view, at));
    }

    fn key(&self, event: &KeyboardEvent) {
        let graph = &self.graph;
        let (selected, step) = read(|session| (session.space.selected(), session.runs.playback.cursor.step));
        let current = graph.run.get(step).copied().flatten().unwrap_or(0);
        let go = |x: f64, y: f64| {
            let next = selected.map_or(Some(current), |from| self.neighbour(from, Point::new(x, y)));
            next.into_iter().for_each(|state| send(SpaceMessage::Pick(state)));
        };
        match (event.key().as_str(), selected) {
            ("ArrowLeft", _) => go(-1.0, 0.0),
            ("ArrowRight", _) => go(1.0, 0.0),
            ("ArrowUp", _) => go(0.0, -1.0),
            ("ArrowDown", _) => go(0.0, 1.0),
            ("Enter", Some(state)) if graph.states[state].hidden > 0 => send(SpaceMessage::Expand(state)),
            ("Enter", _) => send(SpaceMessage::Pick(selected.unwrap_or(current))),
            ("Escape", Some(_)) => send(SpaceMessage::PutBack),
            _ => return,
        }
        event.prevent_default();
    }

    /// The nearest state in the next column to the left or right, or in the same column above or below.
    fn neighbour(&self, from: usize, direction: Point) -> Option<usize> {
        self.nearest(&|at| {
            let shift = at - self.graph.states[from].position;
            let lies_ahead = shift.x * direction.x > 0.0 || shift.x == 0.0 && shift.y * direction.y > 0.0;
            lies_ahead.then(|| 1000.0 * shift.x.abs() + shift.y.abs())
        })
    }

    fn nearest(&self, distance: &dyn Fn(Point) -> Option<f64>) -> Option<usize> {
        let distances =
            self.graph.states.iter().enumerate().filter_map(|(index, state)| Some((distance(state.position)?, index)));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1)
    }
}
