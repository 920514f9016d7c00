//! Breadth-first search for every reachable marking. No edges are kept: firing again costs less than their memory.

use serde::{Deserialize, Serialize};

use super::moves::{Direction, Move, Moves};
use super::pace::{Pace, Progress};
use super::packing::Packing;
use super::store::{MarkingIx, Store};
use crate::timed::{Model, Overflow, PlaceIx, TransitionIx};

/// What stopped a search before it had seen everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cutoff {
    Markings,
    Memory,
    Time,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub markings: u32,
    pub bytes: u64,
}

impl Limits {
    /// Allows 500 MB, or 100 bytes a marking where the limit asks for more.
    pub fn of(markings: u32) -> Self {
        Self { markings, bytes: 100 * u64::from(markings.max(5_000_000)) }
    }

    fn markings_in_memory(self, packing: &Packing) -> u64 {
        // The hash table, the traits and the queue of the backward search.
        const BYTES_BESIDE_WORDS: u64 = 20;
        self.bytes / (8 * packing.words as u64 + BYTES_BESIDE_WORDS)
    }
}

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
        !(self.at_target || self.threatened || self.has_choice)
    }
}

pub struct Space<'a> {
    pub model: &'a Model,
    pub packing: Packing,
    pub store: Store,
    pub traits: Vec<Traits>,
    /// The markings before this one have all their successors in the store.
    pub frontier: usize,
    /// By transition, whether some marking found enables it.
    pub fires: Vec<bool>,
    pub cutoff: Option<Cutoff>,
}

enum Interruption {
    Cutoff(Cutoff),
    TooNarrow(PlaceIx),
}

impl<'a> Space<'a> {
    pub fn explore(model: &'a Model, limits: Limits, pace: &mut Pace) -> Result<Self, Overflow> {
        // Repacking for one place at a time keeps markings small, but must not come to cost more than the search.
        const CHEAP_WIDENINGS: u32 = 8;
        const CHEAP_FIELDS: usize = 20_000_000;
        let packing = Packing::guess(model);
        let (mut store, mut start) = (Store::new(packing.words, 1), Vec::new());
        packing.pack(&model.initial, &mut start);
        store.push(&start);
        let fires = vec![false; model.steps.len()];
        let mut space = Self { model, packing, store, traits: Vec::new(), frontier: 0, fires, cutoff: None };
        let (mut widenings, mut fields_repacked) = (0, 0usize);
        space.cutoff = loop {
            let place = match space.expand(limits, pace) {
                Ok(()) => break None,
                Err(Interruption::Cutoff(cutoff)) => break Some(cutoff),
                Err(Interruption::TooNarrow(place)) => place,
            };
            widenings += 1;
            // Compiling the moves again costs about as much as repacking a hundred markings.
            fields_repacked = fields_repacked.saturating_add((space.store.len() + 100) * model.initial.len());
            let costly = widenings > CHEAP_WIDENINGS && fields_repacked > CHEAP_FIELDS;
            let wider = space.packing.widened(place, costly).ok_or(Overflow::Tokens)?;
            if let Err(cutoff) = space.repack(wider, limits, pace) {
                break Some(cutoff);
            }
        };
        space.survey_frontier();
        Ok(space)
    }

    pub fn marking(&self, index: MarkingIx) -> Vec<u32> {
        let mut marking = Vec::new();
        self.packing.unpack(self.store.get(index), &mut marking);
        marking
    }

    pub fn find(&self, marking: &[u32]) -> Option<MarkingIx> {
        let mut packed = Vec::new();
        self.packing.fits(marking).then(|| self.packing.pack(marking, &mut packed))?;
        self.store.find(&packed)
    }

    /// By place, the most tokens in any of these markings.
    pub fn most_tokens(&self, markings: impl Iterator<Item = MarkingIx>) -> Vec<u32> {
        let (mut most, mut marking) = (self.model.initial.clone(), Vec::new());
        for index in markings {
            self.packing.unpack(self.store.get(index), &mut marking);
            most.iter_mut().zip(&marking).for_each(|(most, &tokens)| *most = tokens.max(*most));
        }
        most
    }

    pub fn moves(&self, transitions: &[TransitionIx], direction: Direction) -> Moves {
        Moves::new(self.model, transitions, &self.packing, direction)
    }

    pub fn all_moves(&self, direction: Direction) -> Moves {
        self.moves(&self.model.transitions().collect::<Vec<_>>(), direction)
    }

    /// Goes on from the frontier for as long as the packing and the limits allow.
    fn expand(&mut self, limits: Limits, pace: &mut Pace) -> Result<(), Interruption> {
        let (moves, words) = (self.all_moves(Direction::Forwards), self.packing.words);
        let (mut packed, mut next) = (vec![0; words], vec![0; words]);
        let (mut enabled, mut marking) = (Vec::new(), Vec::new());
        let in_memory = limits.markings_in_memory(&self.packing);
        while self.frontier < self.store.len() {
            packed.copy_from_slice(self.store.get(MarkingIx(self.frontier as u32)));
            moves.enabled(&packed, &mut enabled);
            if pace.is_out_of_time(words * (1 + enabled.len()), Progress::Exploring(self.store.len() as u32)) {
                return Err(Interruption::Cutoff(Cutoff::Time));
            }
            for firing in &enabled {
                firing.fire(&packed, &mut next).map_err(Interruption::TooNarrow)?;
                if self.store.find(&next).is_some() {
                    continue;
                }
                if self.store.len() >= limits.markings as usize {
                    return Err(Interruption::Cutoff(Cutoff::Markings));
                }
                if self.store.len() as u64 >= in_memory {
                    return Err(Interruption::Cutoff(Cutoff::Memory));
                }
                self.store.push(&next);
            }
            self.survey_next(&enabled, &mut marking);
            self.frontier += 1;
        }
        Ok(())
    }

    fn repack(&mut self, wider: Packing, limits: Limits, pace: &mut Pace) -> Result<(), Cutoff> {
        if self.store.len() as u64 > limits.markings_in_memory(&wider) {
            return Err(Cutoff::Memory);
        }
        let mut store = Store::new(wider.words, self.store.len());
        let (mut marking, mut packed) = (Vec::new(), Vec::new());
        for index in self.store.indices() {
            if pace.is_out_of_time(marking.len(), Progress::Exploring(self.store.len() as u32)) {
                return Err(Cutoff::Time);
            }
            self.packing.unpack(self.store.get(index), &mut marking);
            wider.pack(&marking, &mut packed);
            store.push(&packed);
        }
        (self.packing, self.store) = (wider, store);
        Ok(())
    }

    /// Markings that were found but not expanded still count, so their traits are needed too.
    fn survey_frontier(&mut self) {
        let moves = self.all_moves(Direction::Forwards);
        let (mut enabled, mut marking) = (Vec::new(), Vec::new());
        for index in self.store.indices().skip(self.frontier) {
            moves.enabled(self.store.get(index), &mut enabled);
            self.survey_next(&enabled, &mut marking);
        }
    }

    /// Records the traits of the first marking that has none. `marking` is scratch space.
    fn survey_next(&mut self, enabled: &[&Move], marking: &mut Vec<u32>) {
        let (model, packed) = (self.model, self.store.get(MarkingIx(self.traits.len() as u32)));
        let is_met = |&(place, tokens): &(PlaceIx, u32)| self.packing.field(place).tokens(packed) == tokens;
        let at_target = !model.target.is_empty() && model.target.iter().all(is_met);
        let mut traits = Traits { at_target, ..Traits::default() };
        if !model.rules.is_empty() {
            self.packing.unpack(packed, marking);
            traits.breaks_rule = model.broken_rule(marking).is_some();
        }
        for firing in enabled {
            self.fires[firing.transition.index()] = true;
            traits.has_choice |= firing.controllable;
            traits.threatened |= !firing.controllable;
        }
        self.traits.push(traits);
    }
}
