//! Transitions compiled against a packing, so that they fire, forwards or backwards, without unpacking a marking.

use std::convert::Infallible;

use super::packing::{BitField, Packing};
use crate::net::order::Ordered;
use crate::timed::{Model, PlaceIx, Step, TransitionIx};

/// A range of tokens in one place, shifted to where the place is kept.
#[derive(Clone, Copy, Debug)]
struct Test {
    word: usize,
    mask: u64,
    least: u64,
    span: u64,
}

impl Test {
    /// `None` if no count that fits the field is in the range.
    fn new(field: BitField, least: i64, most: i64) -> Option<Self> {
        let (least, most) = (least.max(0), most.min(field.room().into()));
        let shifted = |tokens: i64| (tokens as u64) << field.shift;
        (least <= most).then(|| Self {
            word: field.word,
            mask: shifted(field.room().into()),
            least: shifted(least),
            span: shifted(most - least),
        })
    }

    #[inline]
    fn holds(&self, packed: &[u64]) -> bool {
        (packed[self.word] & self.mask).wrapping_sub(self.least) <= self.span
    }
}

#[derive(Clone, Debug)]
pub struct Move {
    pub transition: TransitionIx,
    guards: Vec<Test>,
    /// What each place that gains tokens must hold for the gain to fit its field.
    gains: Vec<(PlaceIx, Option<Test>)>,
    /// By word, to be added with wrapping.
    changes: Vec<(usize, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FiringDirection {
    Forwards,
    /// From a marking to one in which the transition is enabled and leads to it.
    Backwards,
}

impl Move {
    /// `None` if no marking of this packing allows it.
    fn new(transition: TransitionIx, step: &Step, packing: &Packing, direction: FiringDirection) -> Option<Self> {
        let (needs, sign) = match direction {
            FiringDirection::Forwards => (&step.inputs, 1),
            FiringDirection::Backwards => (&step.outputs, -1),
        };
        let already_added = |place: PlaceIx| match step.effect.binary_search_by_key(&place, |change| change.0) {
            Ok(found) if direction == FiringDirection::Backwards => step.effect[found].1,
            _ => 0,
        };
        let enough = needs.iter().map(|&(place, weight)| Test::new(packing.field(place), weight.into(), i64::MAX));
        let unblocked = (step.blockers.iter())
            .map(|&(place, tokens)| Test::new(packing.field(place), 0, i64::from(tokens) - 1 + already_added(place)));
        let guards = enough.chain(unblocked).collect::<Option<_>>()?;
        let (mut gains, mut changes) = (Vec::new(), Vec::<(usize, u64)>::new());
        for &(place, change) in &step.effect {
            let (field, change) = (packing.field(place), sign * change);
            if change > 0 {
                gains.push((place, Test::new(field, 0, i64::from(field.room()) - change)));
            }
            let shifted = (change as u64) << field.shift;
            match changes.last_mut() {
                Some((word, sum)) if *word == field.word => *sum = sum.wrapping_add(shifted),
                _ => changes.push((field.word, shifted)),
            }
        }
        Some(Self { transition, guards, gains, changes })
    }

    /// Appends the marking after this enabled move to `markings`. Fails with a place whose field is too narrow.
    #[inline]
    pub fn fire(&self, packed: &[u64], markings: &mut Vec<u64>) -> Result<(), PlaceIx> {
        if let Some(&(place, _)) = self.gains.iter().find(|(_, room)| !room.is_some_and(|room| room.holds(packed))) {
            return Err(place);
        }
        let start = markings.len();
        match packed {
            &[word] => markings.push(word),
            _ => markings.extend_from_slice(packed),
        }
        for &(word, change) in &self.changes {
            markings[start + word] = markings[start + word].wrapping_add(change);
        }
        Ok(())
    }
}

/// Moves filed under a place in which they need tokens, so that the empty parts of a wide net cost little.
pub struct Moves {
    /// By word, the bits of the places that have moves filed under them.
    keys: Vec<u64>,
    /// By bit of the marking, a position in `files`.
    file_of_bit: Vec<u32>,
    /// Each with the mask of its place.
    files: Vec<(u64, Vec<Move>)>,
    needing_no_tokens: Vec<Move>,
}

impl Moves {
    pub fn new(model: &Model, transitions: &[TransitionIx], packing: &Packing, direction: FiringDirection) -> Self {
        let (keys, file_of_bit) = (vec![0; packing.words], vec![0; 64 * packing.words]);
        let mut moves = Self { keys, file_of_bit, files: Vec::new(), needing_no_tokens: Vec::new() };
        let mut start = Vec::new();
        packing.pack(&model.initial, &mut start);
        for mut new in transitions.iter().filter_map(|&t| Move::new(t, model.step(t), packing, direction)) {
            // A guard that fails at the start is the likeliest to fail anywhere: resources are mostly free.
            new.guards.order_by_key(|guard| guard.holds(&start));
            match new.guards.iter().copied().find(|guard| guard.least > 0) {
                Some(guard) => moves.file_of(guard).push(new),
                None => moves.needing_no_tokens.push(new),
            }
        }
        moves
    }

    fn file_of(&mut self, Test { word, mask, .. }: Test) -> &mut Vec<Move> {
        let first_bit = 64 * word + mask.trailing_zeros() as usize;
        if self.keys[word] & mask == 0 {
            self.keys[word] |= mask;
            self.file_of_bit[first_bit..][..mask.count_ones() as usize].fill(self.files.len() as u32);
            self.files.push((mask, Vec::new()));
        }
        &mut self.files[self.file_of_bit[first_bit] as usize].1
    }

    /// Visits the enabled moves until `visit` fails.
    pub fn try_each<E>(&self, packed: &[u64], mut visit: impl FnMut(&Move) -> Result<(), E>) -> Result<(), E> {
        let mut try_all = |moves: &[Move]| {
            moves.iter().filter(|each| each.guards.iter().all(|guard| guard.holds(packed))).try_for_each(&mut visit)
        };
        for (word, (tokens, keys)) in packed.iter().zip(&self.keys).enumerate() {
            let mut marked = tokens & keys;
            while marked != 0 {
                let (mask, moves) =
                    &self.files[self.file_of_bit[64 * word + marked.trailing_zeros() as usize] as usize];
                marked &= !mask;
                try_all(moves)?;
            }
        }
        try_all(&self.needing_no_tokens)
    }

    pub fn any_enabled(&self, packed: &[u64]) -> bool {
        self.try_each(packed, |_| Err(())).is_err()
    }

    /// Appends every marking that these moves lead to and that fits the packing, telling `fired` of each.
    pub fn fire_all(&self, packed: &[u64], markings: &mut Vec<u64>, mut fired: impl FnMut(TransitionIx)) {
        let Ok(()) = self.try_each::<Infallible>(packed, |firing| {
            if firing.fire(packed, markings).is_ok() {
                fired(firing.transition);
            }
            Ok(())
        });
    }
}
