use crate::net::{Rect, Time};

pub const TEXT_SIZE: f64 = 12.0;
/// The height of a bar, with the gap to the next.
pub const LANE: f64 = 22.0;

/// Turns dates into distances from the left edge.
#[derive(Clone, Copy)]
pub struct Scale {
    pub left: f64,
    pub right: f64,
    pub(super) from: f64,
    pub(super) to: f64,
}

impl Scale {
    pub fn x(self, date: f64) -> f64 {
        self.left + (date - self.from) / (self.to - self.from) * (self.right - self.left)
    }

    pub fn date(self, x: f64) -> f64 {
        self.from + (x - self.left) / (self.right - self.left) * (self.to - self.from)
    }

    /// The part of a span of time that is in view.
    pub(super) fn clip(self, start: Time, end: Time, top: f64) -> Option<Rect> {
        let (left, right) = (self.x(start.as_f64()).max(self.left), self.x(end.as_f64()).min(self.right));
        (left <= right).then(|| Rect::new(left, top + 1.0, right - left, LANE - 2.0))
    }
}
