use crate::analysis::Obstacle;
use crate::timed::PlaceIx;

/// Why the scheduler has no sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoPlan {
    NoTarget,
    /// With the places behind `Obstacle::Unbalanced`.
    AtStart(Obstacle, Vec<PlaceIx>),
    Exhausted,
    Time,
    Memory,
}

impl NoPlan {
    pub fn is_proof(&self) -> bool {
        matches!(self, Self::AtStart(..) | Self::Exhausted)
    }
}
