//! Explores the supervised net afresh, so that no fault in the search can reach a user.

use super::admissible::Destination;
use crate::analysis::space::{FiringDirection, Limits, Pace, Space};
use crate::net::Net;
use crate::timed::Model;

/// By transition, whether it can fire. `None` unless the net reaches exactly `kept` markings, breaks no rule, can
/// always reach the goal, and lets chance do all that it could in the plant.
pub fn check(
    plant: &Model,
    supervised: &Net,
    destination: &Destination,
    kept: u32,
    pace: &mut Pace,
) -> Option<Vec<bool>> {
    let model = Model::compile(supervised).ok()?;
    // Monitors make each marking wider, but they are no more than the plant's, which fitted.
    let space = Space::explore(&model, Limits { bytes: u64::MAX, ..Limits::of(kept) }, pace).ok()?;
    let is_goal = |marking| destination.is_met(&space, marking);
    let hopeful = space.closure(&space.all_moves(FiringDirection::Backwards), &is_goal, &|_| true, pace).ok()?;
    let leaves_chance_free = |index| {
        let marking = space.marking(index);
        plant.threats(&marking).all(|threat| model.is_enabled(threat, &marking))
    };
    let passes = space.cutoff.is_none()
        && space.store.len() == kept as usize
        && space.store.indices().all(|marking| hopeful[marking] && !space.traits[marking].breaks_rule)
        && (plant.uncontrollable.is_empty() || space.store.indices().all(leaves_chance_free));
    passes.then_some(space.fires)
}
