//! Transitions compiled against a packing, so that they fire, forwards or backwards, without unpacking a marking.

use super::packing::{Field, Packing};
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
    fn new(field: Field, least: i64, most: i64) -> Option<Self> {
        let (least, most) = (least.max(0), most.min(field.room().into()));
        let shifted = |tokens: i64| (tokens as u64) << field.shift;
        (least <= most).then(|| Self {
            word: field.word,
            mask: shifted(field.room().into()),
            least: shifted(least),
            span: shifted(most - least),
        })
    }

    fn holds(&self, packed: &[u64]) -> bool {
        (packed[self.word] & self.mask).wrapping_sub(self.least) <= self.span
    }
}

#[derive(Clone, Debug)]
pub struct Move {
    pub transition: TransitionIx,
    pub controllable: bool,
    guards: Vec<Test>,
    /// What each place that gains tokens must hold for the gain to fit its field.
    gains: Vec<(PlaceIx, Option<Test>)>,
    /// By word, to be added with wrapping.
    changes: Vec<(usize, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    /// From a marking to one in which the transition is enabled and leads to it.
    Backwards,
}

impl Move {
    /// `None` if no marking of this packing allows it.
    fn new(transition: TransitionIx, step: &Step, packing: &Packing, direction: Direction) -> Option<Self> {
        let (needs, sign) = match direction {
            Direction::Forwards => (&step.inputs, 1),
            Direction::Backwards => (&step.outputs, -1),
        };
        let already_added = |place: PlaceIx| match step.effect.binary_search_by_key(&place, |change| change.0) {
            Ok(found) if direction == Direction::Backwards => step.effect[found].1,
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
        Some(Self { transition, controllable: step.controllable, guards, gains, changes })
    }

    /// Writes the marking after this enabled move to `next`. Fails with a place whose field is too narrow.
    pub fn fire(&self, packed: &[u64], next: &mut [u64]) -> Result<(), PlaceIx> {
        if let Some(&(place, _)) = self.gains.iter().find(|(_, room)| !room.is_some_and(|room| room.holds(packed))) {
            return Err(place);
        }
        next.copy_from_slice(packed);
        for &(word, change) in &self.changes {
            next[word] = next[word].wrapping_add(change);
        }
        Ok(())
    }
}

/// Moves filed under a word in which they need tokens, so that the empty parts of a wide net cost little.
pub struct Moves {
    by_word: Vec<Vec<Move>>,
    needing_no_tokens: Vec<Move>,
}

impl Moves {
    pub fn new(model: &Model, transitions: &[TransitionIx], packing: &Packing, direction: Direction) -> Self {
        let mut moves = Self { by_word: vec![Vec::new(); packing.words], needing_no_tokens: Vec::new() };
        let mut start = Vec::new();
        packing.pack(&model.initial, &mut start);
        for mut new in transitions.iter().filter_map(|&t| Move::new(t, model.step(t), packing, direction)) {
            // A guard that fails at the start is the likeliest to fail anywhere: resources are mostly free.
            new.guards.sort_by_key(|guard| guard.holds(&start));
            match new.guards.iter().find(|guard| guard.least > 0) {
                Some(guard) => moves.by_word[guard.word].push(new),
                None => moves.needing_no_tokens.push(new),
            }
        }
        moves
    }

    /// Replaces the content of `enabled`.
    pub fn enabled<'a>(&'a self, packed: &[u64], enabled: &mut Vec<&'a Move>) {
        enabled.clear();
        let marked = self.by_word.iter().zip(packed).filter(|&(_, &word)| word != 0).map(|(moves, _)| moves);
        for moves in marked.chain([&self.needing_no_tokens]) {
            enabled.extend(moves.iter().filter(|candidate| candidate.guards.iter().all(|guard| guard.holds(packed))));
        }
    }
}
