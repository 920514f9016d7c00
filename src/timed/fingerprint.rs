use super::{Model, PlaceIx, TimedState, TransitionIx};

/// Stands for a marking in sets, whatever the size of the net. Two markings share one with a chance below 2⁻⁹⁵.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(u128);

impl Fingerprint {
    pub fn of(marking: &[u32]) -> Self {
        Self::of_places(marking, (0..marking.len() as u32).map(PlaceIx))
    }

    pub fn of_places(marking: &[u32], places: impl Iterator<Item = PlaceIx>) -> Self {
        Self::sum(places.map(|place| (place, i64::from(marking[place]))))
    }

    /// Of all that decides what can happen next: the marking, and the time left on each clock.
    pub fn of_future(model: &Model, state: &TimedState) -> Self {
        let digest = state.clocks.iter().fold(0, |digest: u64, clock| {
            let left = (model.step(clock.transition).delay - (state.now - clock.since)).0.max(0);
            digest.wrapping_add(clock_digest(clock.transition, left, clock.count))
        });
        Self::of(&state.marking).with(0, digest)
    }

    /// A fingerprint is linear in the tokens, so a firing always adds the same amount.
    pub(super) fn of_effect(model: &Model, transition: TransitionIx) -> Self {
        Self::sum(model.step(transition).effect.iter().copied())
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }

    /// The fingerprint of this marking together with two more numbers.
    pub fn with(self, first: u64, second: u64) -> Self {
        self.plus(Self(u128::from(scramble(first)) << 64 | u128::from(scramble(second))))
    }

    fn sum(tokens: impl Iterator<Item = (PlaceIx, i64)>) -> Self {
        tokens.filter(|&(_, count)| count != 0).fold(Self(0), |sum, (place, count)| {
            let key = Self(0).with(u64::from(place.0), !u64::from(place.0));
            sum.plus(Self(key.0.wrapping_mul(count as u128)))
        })
    }
}

/// Adds up over clocks, however they are grouped.
pub(super) fn clock_digest(transition: TransitionIx, ticks: i64, count: u32) -> u64 {
    scramble(scramble(u64::from(transition.0)) ^ ticks as u64).wrapping_mul(u64::from(count))
}

/// The SplitMix64 mixing function: the same on every platform.
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
