//! The two things that the searches count: the net's time in ticks, and their own work.

use crate::timed::Deadline;

/// A duration, or a date counted from the start, in the largest unit that measures every delay.
pub type Ticks = i64;

/// The date of what never happens.
pub const NEVER: Ticks = Ticks::MAX;

/// One turn of a search. It is counted in work, each unit about a nanosecond, so that results repeat.
pub struct WorkTurn {
    left: i64,
    next_look: i64,
    pub deadline: Deadline,
    is_late: bool,
}

impl WorkTurn {
    const BETWEEN_LOOKS: i64 = 1_000_000;

    pub fn new(work: i64, deadline: Deadline) -> Self {
        Self { left: work, next_look: work, deadline, is_late: false }
    }

    pub fn spend(&mut self, work: usize) {
        self.left -= work as i64;
        if self.left < self.next_look {
            self.next_look = self.left - Self::BETWEEN_LOOKS;
            self.is_late = self.deadline.passed();
        }
    }

    pub fn is_over(&self) -> bool {
        self.left <= 0 || self.is_late
    }

    /// Past the time limit no search gets another turn, so it may stop in the middle of a step.
    pub fn is_late(&self) -> bool {
        self.is_late
    }

    /// Negative after a step that was longer than the turn.
    pub fn left(&self) -> i64 {
        self.left
    }
}
