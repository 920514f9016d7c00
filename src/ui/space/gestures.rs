//! Pointer and keyboard on the state graph: drag, pinch, wheel, click and arrow keys.

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, PointerEvent, WheelEvent};

use super::{Explorer, picked};
use crate::analysis::space::StateGraph;
use crate::editor::board::View;
use crate::net::{Net, Point};
use crate::ui::store::{self, Same};
use crate::ui::widgets::turn_wheel;
use crate::ui::{browser, playback};

/// In pixels on the screen: how far a click may slip, and how far it may be from a marking.
const SLIP: f64 = 6.0;
const REACH: f64 = 24.0;

/// A store.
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

struct Surface {
    window: Element,
    net: Same<Net>,
    graph: Same<StateGraph>,
}

type Handler = fn(&Surface, &Event);

pub fn listen(window: &Element, net: &Same<Net>, graph: &Same<StateGraph>) -> Vec<EventListener> {
    let handlers: [(&str, Handler); 6] = [
        ("pointerdown", |surface, event| surface.press(event.unchecked_ref())),
        ("pointermove", |surface, event| surface.drag(event.unchecked_ref())),
        ("pointerup", |surface, event| surface.release(event.unchecked_ref())),
        ("pointercancel", |_, _| store::update(|camera: &mut Camera| camera.pointers.clear())),
        ("wheel", |surface, event| surface.scroll(event.unchecked_ref())),
        ("keydown", |surface, event| surface.key(event.unchecked_ref())),
    ];
    let listener = |(kind, handle): (&'static str, Handler)| {
        let surface = Surface { window: window.clone(), net: net.clone(), graph: graph.clone() };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(window, kind, options, move |event| handle(&surface, event))
    };
    handlers.into_iter().map(listener).collect()
}

impl Surface {
    fn press(&self, event: &PointerEvent) {
        if event.button() > 1 {
            return;
        }
        let _ = self.window.set_pointer_capture(event.pointer_id());
        store::update(|camera: &mut Camera| {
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
        let Some(moved) = store::read(find) else { return };
        let to = browser::point_in(event, &self.window);
        store::update(|camera: &mut Camera| {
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
        let click = store::update(|camera: &mut Camera| {
            let lifted = camera.pointers.iter().position(|pointer| pointer.0 == event.pointer_id())?;
            camera.pointers.remove(lifted);
            (camera.travelled <= SLIP).then_some((camera.view, camera.pressed_plus))
        });
        let Some((view, plus)) = click else { return };
        let spot = view.to_net(browser::point_in(event, &self.window));
        let within_reach = |at: Point| Some((at - spot).length()).filter(|away| away * view.zoom.min(1.0) <= REACH);
        match (plus.filter(|&state| state < self.graph.states.len()), self.nearest(&within_reach)) {
            (Some(state), _) => picked::expand(&self.net, &self.graph, state),
            (None, Some(state)) => picked::pick_state(&self.net, &self.graph, state),
            (None, None) => picked::put_back(),
        }
    }

    fn scroll(&self, event: &WheelEvent) {
        let at = browser::point_in(event, &self.window);
        store::update(|camera: &mut Camera| turn_wheel(event, &mut camera.view, at));
    }

    fn key(&self, event: &KeyboardEvent) {
        let Self { net, graph, .. } = self;
        let selected = store::read(|explorer: &Explorer| explorer.picked.as_ref()?.state_in(graph));
        let current = graph.run.get(playback::cursor().step).copied().flatten().unwrap_or(0);
        let go = |x: f64, y: f64| {
            let next = selected.map_or(Some(current), |from| self.neighbour(from, Point::new(x, y)));
            next.into_iter().for_each(|state| picked::pick_state(net, graph, state));
        };
        match (event.key().as_str(), selected) {
            ("ArrowLeft", _) => go(-1.0, 0.0),
            ("ArrowRight", _) => go(1.0, 0.0),
            ("ArrowUp", _) => go(0.0, -1.0),
            ("ArrowDown", _) => go(0.0, 1.0),
            ("Enter", Some(state)) if graph.states[state].hidden > 0 => picked::expand(net, graph, state),
            ("Enter", _) => picked::pick_state(net, graph, selected.unwrap_or(current)),
            ("Escape", Some(_)) => picked::put_back(),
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
