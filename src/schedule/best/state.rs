//! Timed states that list only their marked places and running clocks.

use super::turn::Ticks;
use crate::timed::{PlaceIx, TransitionIx};

/// `count` clocks of one transition that are due in `left` ticks; 0 for those that are overdue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Countdown {
    pub transition: TransitionIx,
    pub count: u32,
    pub left: Ticks,
}

#[derive(Clone, Debug, Default)]
pub struct SparseState {
    /// The marked places, in order.
    pub marks: Vec<(PlaceIx, u32)>,
    /// By transition, then oldest first.
    pub clocks: Vec<Countdown>,
    pub now: Ticks,
    /// Σ Λ(k) d(k) so far.
    pub hazard: f64,
}

impl SparseState {
    /// The clocks of each enabled transition.
    pub fn groups(&self) -> impl Iterator<Item = &[Countdown]> {
        self.clocks.chunk_by(|a, b| a.transition == b.transition)
    }

    /// A measure of the work that one pass over the state takes.
    pub fn size(&self) -> usize {
        self.marks.len() + self.clocks.len()
    }
}
