//! Minimal semiflows: weighted sums of tokens that never change, and sets of firings that change nothing.

mod elimination;
#[cfg(test)]
mod tests;
mod tracing;

use crate::net::order::Ordered;
use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};
use elimination::{Effort, Sparse};
pub use tracing::traced;

/// Entries of vectors that one call may touch: a few tenths of a second.
const EFFORT: u64 = 50_000_000;

/// Each flow lists its members in order, with positive weights that have no common factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Semiflows<Index> {
    pub flows: Vec<Vec<(Index, u64)>>,
    /// False if the effort or the time ran out. The flows that are listed are still true and minimal.
    pub complete: bool,
}

/// The weighted sums of tokens that no firing changes.
pub fn of_places(model: &Model) -> Semiflows<PlaceIx> {
    kept_by(model, &model.transitions().collect::<Vec<_>>(), Deadline::NEVER)
}

/// The weighted sums of tokens that no firing of these transitions changes.
pub fn kept_by(model: &Model, transitions: &[TransitionIx], deadline: Deadline) -> Semiflows<PlaceIx> {
    let mut rows = vec![Sparse::new(); model.initial.len()];
    for (&transition, column) in transitions.iter().zip(0..) {
        for &(place, change) in &model.step(transition).effect {
            rows[place].push((column, change));
        }
    }
    // In a manufacturing net each flow has one marked place, so a basis on those places is already the answer.
    let is_marked = |place: usize| model.initial[place] > 0;
    typed(elimination::minimal(rows, transitions.len(), &is_marked, Effort::new(EFFORT, deadline)), PlaceIx)
}

/// The firing counts that lead back to the marking that they start from.
pub fn of_transitions(model: &Model) -> Semiflows<TransitionIx> {
    let rows = model.steps.iter().map(|step| step.effect.iter().map(|&(place, change)| (place.0, change)).collect());
    let effort = Effort::new(EFFORT, Deadline::NEVER);
    typed(elimination::minimal(rows.collect(), model.initial.len(), &|_| false, effort), TransitionIx)
}

/// The weighted sum of a place semiflow at a marking.
pub fn tokens(flow: &[(PlaceIx, u64)], marking: &[u32]) -> u128 {
    flow.iter().map(|&(place, weight)| u128::from(weight) * u128::from(marking[place])).sum()
}

fn typed<Index>((mut flows, complete): (Vec<Sparse>, bool), index: fn(u32) -> Index) -> Semiflows<Index> {
    flows.order();
    let typed = |flow: Sparse| flow.into_iter().map(|(member, weight)| (index(member), weight as u64)).collect();
    Semiflows { flows: flows.into_iter().map(typed).collect(), complete }
}
