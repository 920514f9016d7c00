//! Calls the painter after each message, and then frame after frame until a large net is whole.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;

use super::painter::Painter;
use crate::ui::link::read;

pub struct Repainting {
    painter: RefCell<Painter>,
    /// The `Workspace::opened` of the net that is drawn.
    opened: Cell<u32>,
    is_frame_due: Cell<bool>,
}

impl Repainting {
    pub fn new(painter: Painter) -> Rc<Self> {
        Rc::new(Self { painter: painter.into(), opened: Cell::new(0), is_frame_due: Cell::new(false) })
    }

    pub fn paint(self: &Rc<Self>) {
        read(|session| {
            let mut painter = self.painter.borrow_mut();
            if self.opened.replace(session.cx.workspace.opened) != self.opened.get() {
                painter.clear();
            }
            painter.paint(&session.canvas.board, &session.cx.stage.overlay);
        });
        self.ask_for_frame();
    }

    fn ask_for_frame(self: &Rc<Self>) {
        if self.painter.borrow().is_whole() || self.is_frame_due.replace(true) {
            return;
        }
        let this = self.clone();
        let go_on = Closure::once_into_js(move |_: f64| {
            this.is_frame_due.set(false);
            read(|session| this.painter.borrow_mut().go_on(&session.canvas.board));
            this.ask_for_frame();
        });
        let _ = gloo::utils::window().request_animation_frame(go_on.unchecked_ref());
    }
}
