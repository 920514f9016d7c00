//! Timed states in flat arrays, keeping for each marking only those that no other beats.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::schedule::best::standings::is_at_most;
use crate::schedule::best::state::{Countdown, SparseState};
use crate::schedule::best::turn::Ticks;
use crate::timed::{PlaceIx, TransitionIx};

const END: u32 = u32::MAX;

/// How a state was reached, and what it promises.
#[derive(Clone, Copy)]
pub struct Lineage {
    /// The parent's position in the trail.
    pub parent: u32,
    pub transition: TransitionIx,
    pub bound: Ticks,
    /// Lower is better.
    pub rank: f64,
}

struct StoredState {
    label: Lineage,
    now: Ticks,
    hazard: f64,
    marks: Range<u32>,
    clocks: Range<u32>,
    /// The next state with the same key.
    next: u32,
    is_beaten: bool,
}

#[derive(Default)]
pub struct StateStore {
    /// Whether earlier clocks beat later ones. If not, only states with the same time left on each clock compete.
    earlier_is_better: bool,
    nodes: Vec<StoredState>,
    marks: Vec<(PlaceIx, u32)>,
    clocks: Vec<Countdown>,
    /// For each key, its hash and first node.
    table: HashTable<(u32, u32)>,
}

/// Where `StateStore::seek` found a state's key.
pub struct KeySlot {
    hash: u32,
    first: Option<u32>,
}

impl KeySlot {
    pub fn is_new(&self) -> bool {
        self.first.is_none()
    }
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> Range<u32> {
    arena.extend_from_slice(items);
    (arena.len() - items.len()) as u32..arena.len() as u32
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl StateStore {
    pub fn new(earlier_is_better: bool) -> Self {
        Self { earlier_is_better, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.marks.clear();
        self.clocks.clear();
        self.table.clear();
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The same on every platform, so that the page stops where the command line does.
    pub fn bytes(&self) -> usize {
        80 * self.nodes.len() + 8 * self.marks.len() + 16 * self.clocks.len()
    }

    /// `None` if the state was beaten.
    pub fn label(&self, index: usize) -> Option<Lineage> {
        (!self.nodes[index].is_beaten).then_some(self.nodes[index].label)
    }

    pub fn read(&self, index: usize, state: &mut SparseState) {
        let node = &self.nodes[index];
        (state.now, state.hazard) = (node.now, node.hazard);
        self.marks[span(&node.marks)].clone_into(&mut state.marks);
        self.clocks[span(&node.clocks)].clone_into(&mut state.clocks);
    }

    /// Adds a state that competes with no other.
    pub fn push(&mut self, state: &SparseState, label: Lineage) {
        let marks = append(&mut self.marks, &state.marks);
        self.push_sharing(state, label, marks, END);
    }

    fn push_sharing(&mut self, state: &SparseState, label: Lineage, marks: Range<u32>, next: u32) {
        let clocks = append(&mut self.clocks, &state.clocks);
        self.nodes.push(StoredState {
            label,
            now: state.now,
            hazard: state.hazard,
            marks,
            clocks,
            next,
            is_beaten: false,
        });
    }

    pub fn seek(&self, state: &SparseState) -> KeySlot {
        let clocks = if self.earlier_is_better { &[] } else { &state.clocks[..] };
        let hash = FxBuildHasher.hash_one((&state.marks, clocks)) as u32;
        let is_same = |&(other, first): &(u32, u32)| {
            let node = &self.nodes[first as usize];
            other == hash
                && self.marks[span(&node.marks)] == state.marks
                && (self.earlier_is_better || self.clocks[span(&node.clocks)] == state.clocks)
        };
        KeySlot { hash, first: self.table.find(widen(hash), is_same).map(|entry| entry.1) }
    }

    /// Adds a state unless another beats it, and returns how many it beat. `compared` counts the work.
    pub fn insert(
        &mut self,
        slot: &KeySlot,
        state: &SparseState,
        label: Lineage,
        compared: &mut usize,
    ) -> Option<usize> {
        let index = self.nodes.len() as u32;
        let Some(first) = slot.first else {
            self.push(state, label);
            self.table.insert_unique(widen(slot.hash), (slot.hash, index), |entry| widen(entry.0));
            return Some(0);
        };
        let (mut head, mut previous, mut current, mut beaten) = (first, END, first, 0);
        while current != END {
            *compared += 1;
            let node = &self.nodes[current as usize];
            let (old, new) = ((node.now, &self.clocks[span(&node.clocks)]), (state.now, &state.clocks[..]));
            let next = node.next;
            if is_at_most(node.hazard, state.hazard) && is_no_later(old, new) {
                if beaten == 0 {
                    return None;
                }
                previous = current;
            } else if is_at_most(state.hazard, node.hazard) && is_no_later(new, old) {
                self.nodes[current as usize].is_beaten = true;
                beaten += 1;
                *(if previous == END { &mut head } else { &mut self.nodes[previous as usize].next }) = next;
            } else {
                previous = current;
            }
            current = next;
        }
        self.push_sharing(state, label, self.nodes[first as usize].marks.clone(), head);
        if let Some(entry) = self.table.find_mut(widen(slot.hash), |entry| entry.1 == first) {
            entry.1 = index;
        }
        Some(beaten)
    }
}

/// For two states of one marking, which have as many clocks of each transition: whether each is due no later.
fn is_no_later((now, clocks): (Ticks, &[Countdown]), (other_now, others): (Ticks, &[Countdown])) -> bool {
    let (lead, mut others) = (other_now - now, others.iter());
    // Clocks of `others` that are not yet paired off; negative while those of `clocks` are ahead.
    let (mut spare, mut left) = (0_i64, 0);
    lead >= 0
        && clocks.iter().all(|clock| {
            let mut is_ok = spare == 0 || clock.left - left <= lead;
            spare -= i64::from(clock.count);
            while spare < 0
                && let Some(other) = others.next()
            {
                (spare, left) = (spare + i64::from(other.count), other.left);
                is_ok &= clock.left - left <= lead;
            }
            is_ok
        })
}
