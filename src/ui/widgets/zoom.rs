//! What the drawings that pan and zoom have in common.

use web_sys::WheelEvent;

use super::Icon;
use crate::editor::board::View;
use crate::net::Point;

impl Icon {
    pub const FIT: Self = Self("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5");
}

/// The wheel pans. With Ctrl, which is also how a touchpad reports a pinch, it zooms about `pointer`.
pub fn turn_wheel(event: &WheelEvent, view: &mut View, pointer: Point) {
    event.prevent_default();
    let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 20.0 };
    let Point { x, y } = Point::new(event.delta_x(), event.delta_y()) * -unit;
    if event.ctrl_key() || event.meta_key() {
        view.zoom_by((y.clamp(-25.0, 25.0) / 100.0).exp(), pointer);
    } else {
        view.pan(if event.shift_key() && x == 0.0 { Point::new(y, 0.0) } else { Point::new(x, y) });
    }
}
