//! A marking as a few machine words, with just enough bits for each place.

use crate::timed::{Model, PlaceIx};

/// Where the tokens of one place are kept. It never straddles two words.
#[derive(Clone, Copy, Debug)]
pub struct BitField {
    pub word: usize,
    pub shift: u32,
    bits: u32,
}

impl BitField {
    /// The most tokens that fit.
    pub fn room(self) -> u32 {
        u32::MAX >> (u32::BITS - self.bits)
    }

    pub fn tokens(self, packed: &[u64]) -> u32 {
        (packed[self.word] >> self.shift) as u32 & self.room()
    }
}

#[derive(Clone, Debug)]
pub struct Packing {
    fields: Vec<BitField>,
    /// Per marking; at least 1.
    pub words: usize,
}

impl Packing {
    /// Fits the start, and any one firing into an empty place. The search widens it where that is too little.
    pub fn guess(model: &Model) -> Self {
        let mut most = model.initial.clone();
        for &(place, weight) in model.steps.iter().flat_map(|step| &step.outputs) {
            most[place] = most[place].max(weight);
        }
        Self::with_bits(most.into_iter().map(|tokens| tokens.max(1).ilog2() + 1))
    }

    fn with_bits(widths: impl Iterator<Item = u32>) -> Self {
        let (mut word, mut used) = (0, 0);
        let place = |bits: u32| {
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            BitField { word, shift: used - bits, bits }
        };
        let fields = widths.map(place).collect();
        Self { fields, words: word + 1 }
    }

    /// With twice the bits for `place`, and on request for all as narrow. `None` if a count can grow no further.
    pub fn widened(&self, place: PlaceIx, with_its_like: bool) -> Option<Self> {
        let narrow = self.field(place).bits;
        let bits = self.fields.iter().enumerate().map(|(index, field)| {
            let grows = index == usize::from(place) || with_its_like && field.bits == narrow;
            if grows { (2 * narrow).min(u32::BITS) } else { field.bits }
        });
        (narrow < u32::BITS).then(|| Self::with_bits(bits))
    }

    pub fn field(&self, place: PlaceIx) -> BitField {
        self.fields[place]
    }

    pub fn fits(&self, marking: &[u32]) -> bool {
        self.fields.iter().zip(marking).all(|(field, &tokens)| tokens <= field.room())
    }

    /// The marking must fit.
    pub fn pack(&self, marking: &[u32], packed: &mut Vec<u64>) {
        packed.clear();
        packed.resize(self.words, 0);
        for (field, &tokens) in self.fields.iter().zip(marking) {
            packed[field.word] |= u64::from(tokens) << field.shift;
        }
    }

    pub fn unpack(&self, packed: &[u64], marking: &mut Vec<u32>) {
        marking.clear();
        marking.extend(self.fields.iter().map(|field| field.tokens(packed)));
    }
}
