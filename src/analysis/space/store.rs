//! A set of packed markings. Nearly all the time of a large search goes to waiting for this table's memory.

use std::hint::black_box;

use crate::timed::typed_index;

typed_index! {
    /// A marking by the order in which it was found.
    MarkingIx
}

impl MarkingIx {
    pub const START: Self = Self(0);
}

/// With the hash at hand, the table grows and tells most markings apart without reading them.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    marking: MarkingIx,
}

const VACANT: Slot = Slot { hash: 0, marking: MarkingIx(u32::MAX) };

/// How many words of markings to gather for `Store::warm`.
pub const BATCH_WORDS: usize = 512;

pub struct Store {
    words: usize,
    len: usize,
    /// The markings, end to end.
    packed: Vec<u64>,
    /// Open addressing, a power of two long. A table from a crate would not let `warm` reach a slot ahead of time.
    slots: Vec<Slot>,
}

impl Store {
    pub fn new(words: usize) -> Self {
        Self { words, len: 0, packed: Vec::new(), slots: vec![VACANT; 16] }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = MarkingIx> + use<> {
        (0..self.len as u32).map(MarkingIx)
    }

    pub fn get(&self, marking: MarkingIx) -> &[u64] {
        &self.packed[usize::from(marking) * self.words..][..self.words]
    }

    /// Brings into the cache what `find` will read for these markings. With no branch between the reads, the
    /// processor waits for many at once. The store must not be empty.
    pub fn warm(&self, markings: &[u64]) {
        let mut reads = [0; BATCH_WORDS];
        let reads = &mut reads[..BATCH_WORDS.min(markings.len() / self.words)];
        for (read, packed) in reads.iter_mut().zip(markings.chunks_exact(self.words)) {
            *read = self.home(hash(packed));
        }
        for read in reads.iter_mut() {
            *read = usize::from(self.slots[*read].marking).min(self.len - 1);
        }
        black_box(reads.iter().fold(0, |all, marking| all ^ self.packed[marking * self.words]));
    }

    #[inline]
    pub fn find(&self, packed: &[u64]) -> Option<MarkingIx> {
        let wanted = hash(packed);
        let mut position = self.home(wanted);
        loop {
            let Slot { hash, marking } = self.slots[position];
            if marking == VACANT.marking {
                return None;
            }
            // Most markings are a word or two, for which a loop beats the call behind `==`.
            if hash == wanted && self.get(marking).iter().enumerate().all(|(word, &bits)| bits == packed[word]) {
                return Some(marking);
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
    }

    /// The marking must be new.
    pub fn push(&mut self, packed: &[u64]) {
        if 2 * self.len >= self.slots.len() {
            let larger = vec![VACANT; 2 * self.slots.len()];
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| slot.marking != VACANT.marking).for_each(|slot| self.place(slot));
        }
        self.place(Slot { hash: hash(packed), marking: MarkingIx(self.len as u32) });
        self.packed.extend_from_slice(packed);
        self.len += 1;
    }

    fn place(&mut self, slot: Slot) {
        let mut position = self.home(slot.hash);
        while self.slots[position].marking != VACANT.marking {
            position = (position + 1) & (self.slots.len() - 1);
        }
        self.slots[position] = slot;
    }

    /// By the high bits, so that slots keep their order when the table grows.
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }
}

fn hash(packed: &[u64]) -> u32 {
    // 2^64 over the golden ratio. A product carries bits upwards only, so each round folds the high half back down.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let round = |state: u64, &word: &u64| (state ^ (state >> 32) ^ word ^ (word >> 29)).wrapping_mul(SPREAD);
    (round(packed.iter().fold(0, round), &0) >> 32) as u32
}
