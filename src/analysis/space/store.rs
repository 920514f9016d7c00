use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// A marking by the order in which it was found. The start is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MarkingIx(pub u32);

impl MarkingIx {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of packed markings, end to end in one array.
pub struct Store {
    words: usize,
    packed: Vec<u64>,
    table: HashTable<MarkingIx>,
}

impl Store {
    pub fn new(words: usize, capacity: usize) -> Self {
        Self { words, packed: Vec::with_capacity(words * capacity), table: HashTable::with_capacity(capacity) }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = MarkingIx> + use<> {
        (0..self.len() as u32).map(MarkingIx)
    }

    pub fn get(&self, marking: MarkingIx) -> &[u64] {
        &self.packed[marking.index() * self.words..][..self.words]
    }

    pub fn find(&self, packed: &[u64]) -> Option<MarkingIx> {
        // Most markings are a word or two, for which a loop beats the call behind `==`.
        self.table.find(hash(packed), |&known| self.get(known).iter().zip(packed).all(|(a, b)| a == b)).copied()
    }

    /// The marking must be new.
    pub fn push(&mut self, packed: &[u64]) {
        let Self { words, packed: all, table } = self;
        let index = MarkingIx(table.len() as u32);
        all.extend_from_slice(packed);
        table.insert_unique(hash(packed), index, |known| hash(&all[known.index() * *words..][..*words]));
    }
}

fn hash(packed: &[u64]) -> u64 {
    let mut hasher = FxHasher::default();
    // A product carries bits upwards only, so the high half of each word is folded down first.
    packed.iter().for_each(|&word| hasher.write_u64(word ^ (word >> 32)));
    hasher.finish()
}
