//! Breadth-first search for every reachable marking. No edges are kept: firing again costs less than their memory.

use serde::{Deserialize, Serialize};

use super::moves::{FiringDirection, Move, Moves};
use super::pace::{Pace, Progress};
use super::packing::Packing;
use super::store::{BATCH_WORDS, MarkingIx, Store};
use super::traits::{Inspector, Traits};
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
    /// If not, nothing fires in a marking that breaks a rule.
    pub past_broken_rules: bool,
}

impl Limits {
    /// Allows 500 MB, or 100 bytes a marking where the limit asks for more.
    pub fn of(markings: u32) -> Self {
        Self { markings, bytes: 100 * u64::from(markings.max(5_000_000)), past_broken_rules: true }
    }

    fn markings_in_memory(self, packing: &Packing) -> u64 {
        // The hash table, the traits and the queue of the backward search.
        const BYTES_BESIDE_WORDS: u64 = 40;
        self.bytes / (8 * packing.words as u64 + BYTES_BESIDE_WORDS)
    }
}

pub struct Space<'a> {
    pub model: &'a Model,
    pub packing: Packing,
    pub store: Store,
    pub traits: Vec<Traits>,
    /// The markings before this one have all their successors in the store.
    pub frontier: usize,
    /// By transition, whether it was seen to fire.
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
        const CHEAP_FIELDS: u64 = 20_000_000;
        let packing = Packing::guess(model);
        let (mut store, mut start) = (Store::new(packing.words), Vec::new());
        packing.pack(&model.initial, &mut start);
        store.push(&start);
        let traits = vec![Inspector::new(model, &packing).traits(&start)];
        let fires = vec![false; model.steps.len()];
        let mut space = Self { model, packing, store, traits, frontier: 0, fires, cutoff: None };
        let (mut widenings, mut fields_repacked) = (0, 0u64);
        space.cutoff = loop {
            let place = match space.expand(limits, pace) {
                Ok(()) => break None,
                Err(Interruption::Cutoff(cutoff)) => break Some(cutoff),
                Err(Interruption::TooNarrow(place)) => place,
            };
            widenings += 1;
            // Compiling the moves again costs about as much as repacking a hundred markings.
            fields_repacked =
                fields_repacked.saturating_add((space.store.len() as u64 + 100) * model.initial.len() as u64);
            let costly = widenings > CHEAP_WIDENINGS && fields_repacked > CHEAP_FIELDS;
            let wider = space.packing.widened(place, costly).ok_or(Overflow::Tokens)?;
            if let Err(cutoff) = space.repack(wider, limits, pace) {
                break Some(cutoff);
            }
        };
        Ok(space)
    }

    pub fn marking(&self, index: MarkingIx) -> Vec<u32> {
        let mut marking = Vec::new();
        self.packing.unpack(self.store.get(index), &mut marking);
        marking
    }

    pub fn tokens(&self, marking: MarkingIx, place: PlaceIx) -> u32 {
        self.packing.field(place).tokens(self.store.get(marking))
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

    pub fn moves(&self, transitions: &[TransitionIx], direction: FiringDirection) -> Moves {
        Moves::new(self.model, transitions, &self.packing, direction)
    }

    pub fn all_moves(&self, direction: FiringDirection) -> Moves {
        self.moves(&self.model.transitions().collect::<Vec<_>>(), direction)
    }

    /// Goes on from the frontier for as long as the packing and the limits allow.
    fn expand(&mut self, limits: Limits, pace: &mut Pace) -> Result<(), Interruption> {
        let (moves, words) = (self.all_moves(FiringDirection::Forwards), self.packing.words);
        let mut inspector = Inspector::new(self.model, &self.packing);
        let in_memory = limits.markings_in_memory(&self.packing);
        let mut batch = Vec::new();
        while self.frontier < self.store.len() {
            let mut expanded = self.frontier;
            batch.clear();
            while expanded < self.store.len() && batch.len() < BATCH_WORDS {
                let packed = self.store.get(MarkingIx(expanded as u32));
                let fire = |firing: &Move| {
                    self.fires[firing.transition] = true;
                    firing.fire(packed, &mut batch)
                };
                if limits.past_broken_rules || !self.traits[expanded].breaks_rule {
                    moves.try_each(packed, fire).map_err(Interruption::TooNarrow)?;
                }
                expanded += 1;
            }
            self.store.warm(&batch);
            for next in batch.chunks_exact(words) {
                pace.spend(words, Progress::Exploring(self.store.len() as u32))
                    .or(Err(Interruption::Cutoff(Cutoff::Time)))?;
                if self.store.find(next).is_some() {
                    continue;
                }
                if self.store.len() >= limits.markings as usize {
                    return Err(Interruption::Cutoff(Cutoff::Markings));
                }
                if self.store.len() as u64 >= in_memory {
                    return Err(Interruption::Cutoff(Cutoff::Memory));
                }
                self.store.push(next);
                self.traits.push(inspector.traits(next));
            }
            self.frontier = expanded;
        }
        Ok(())
    }

    fn repack(&mut self, wider: Packing, limits: Limits, pace: &mut Pace) -> Result<(), Cutoff> {
        if self.store.len() as u64 > limits.markings_in_memory(&wider) {
            return Err(Cutoff::Memory);
        }
        let mut store = Store::new(wider.words);
        let (mut marking, mut packed) = (Vec::new(), Vec::new());
        for index in self.store.indices() {
            pace.spend(marking.len(), Progress::Exploring(self.store.len() as u32)).or(Err(Cutoff::Time))?;
            self.packing.unpack(self.store.get(index), &mut marking);
            wider.pack(&marking, &mut packed);
            store.push(&packed);
        }
        (self.packing, self.store) = (wider, store);
        Ok(())
    }
}
