use super::moves::{FiringDirection, Moves};
use super::packing::Packing;
use crate::timed::{Model, PlaceIx};

/// What can be seen in a marking alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    pub at_target: bool,
    pub breaks_rule: bool,
    /// An uncontrollable transition is enabled.
    pub threatened: bool,
    /// A controllable transition is enabled.
    pub has_choice: bool,
}

impl Traits {
    pub fn is_deadlock(self) -> bool {
        self.is_stuck() && !self.at_target
    }

    pub fn is_stuck(self) -> bool {
        !self.threatened && !self.has_choice
    }
}

/// Reads the traits of packed markings.
pub struct Inspector<'a> {
    model: &'a Model,
    packing: &'a Packing,
    choices: Moves,
    threats: Moves,
    unpacked: Vec<u32>,
}

impl<'a> Inspector<'a> {
    pub fn new(model: &'a Model, packing: &'a Packing) -> Self {
        let [choices, threats] = [&model.controllable, &model.uncontrollable]
            .map(|list| Moves::new(model, list, packing, FiringDirection::Forwards));
        Self { model, packing, choices, threats, unpacked: Vec::new() }
    }

    pub fn traits(&mut self, packed: &[u64]) -> Traits {
        let Self { model, packing, choices, threats, unpacked } = self;
        let is_met = |&(place, tokens): &(PlaceIx, u32)| packing.field(place).tokens(packed) == tokens;
        if !model.rules.is_empty() {
            packing.unpack(packed, unpacked);
        }
        Traits {
            at_target: !model.target.is_empty() && model.target.iter().all(is_met),
            breaks_rule: model.broken_rule(unpacked).is_some(),
            threatened: threats.any_enabled(packed),
            has_choice: choices.any_enabled(packed),
        }
    }
}
