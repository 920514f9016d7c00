//! Mends what is left of a plan after a disturbance.

use super::bridge::{Bridge, Bridges};
use super::order::{OrderKeeper, Stuck};
use crate::timed::{Model, TimedState, TransitionIx};

/// Bridges that balance but cannot be put in order, before the plan counts as lost.
const MOST_BRIDGES: usize = 4;

/// Works on the net as it is, or as a repair sees it.
pub struct Mender<'a> {
    model: &'a Model,
    bridges: Bridges<'a>,
    pub keeper: OrderKeeper<'a>,
}

impl<'a> Mender<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, bridges: Bridges::new(model), keeper: OrderKeeper::new(model) }
    }

    /// A legal sequence with the old plan's order on every resource, and the repair and repeated work fitted in.
    pub fn mend(&mut self, state: &TimedState, old: &[TransitionIx]) -> Option<Vec<TransitionIx>> {
        let model = self.model;
        let old: Vec<TransitionIx> = old.iter().copied().filter(|&t| model.step(t).controllable).collect();
        self.bridges.balance(&state.marking, &old).take(MOST_BRIDGES).find_map(|Bridge { added, kept }| {
            // The added firings take their turn before all others, or just before the first that misses them.
            let mut marking = state.marking.clone();
            let mut fires = |&&t: &&TransitionIx| model.is_enabled(t, &marking) && model.fire(t, &mut marking).is_ok();
            let latest = if added.is_empty() { 0 } else { kept.iter().take_while(&mut fires).count() };
            let ways = [0, latest].into_iter().take(1 + usize::from(latest > 0)).filter_map(|position| {
                let list = [&kept[..position], &added, &kept[position..]].concat();
                let way = self.keeper.follow(state, &list, Stuck::Overtake)?;
                Some((way.arrival?, way.agenda))
            });
            ways.min_by_key(|way| way.0).map(|way| way.1)
        })
    }
}
