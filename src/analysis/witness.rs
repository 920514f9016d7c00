//! Looks for any way to the target, with no regard to time.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::walker::Walker;
use crate::timed::{Deadline, Fingerprint, Overflow, TransitionIx};

/// The proof of F that costs a pass over the net pays only for this many steps after a dead end.
const WARY_STEPS: u32 = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    Found(Vec<TransitionIx>),
    /// Every marking that can be reached was tried.
    Impossible,
    Unknown,
}

/// A depth-first search that finishes what is begun before it begins more, which keeps clear of most deadlocks.
pub struct WitnessSearch<'a> {
    /// How many markings it may try.
    pub effort: u64,
    /// How many firings it may take back.
    pub setbacks: u64,
    pub deadline: Deadline,
    /// Markings that it must not enter.
    pub avoid: &'a dyn Fn(Fingerprint) -> bool,
    /// Markings that are known to be legal, at which it may stop short.
    pub suffices: &'a dyn Fn(Fingerprint) -> bool,
}

impl WitnessSearch<'_> {
    /// Leaves the walker where it was. Lowers `effort` by what it spent.
    pub fn run(&mut self, walker: &mut Walker) -> Result<Witness, Overflow> {
        let root = walker.stepper.path().len();
        let witness = self.descend(walker, root);
        walker.return_to(root);
        witness
    }

    fn descend(&mut self, walker: &mut Walker, root: usize) -> Result<Witness, Overflow> {
        let mut seen = FxHashSet::from_iter([walker.stepper.fingerprint()]);
        let mut wary_for = 1_u32;
        loop {
            if walker.stepper.at_target() || (self.suffices)(walker.stepper.fingerprint()) {
                return Ok(Witness::Found(walker.stepper.path()[root..].to_vec()));
            }
            if self.effort == 0
                || walker.estimator.allowance().is_used_up()
                || (self.effort.is_multiple_of(256) && self.deadline.passed())
            {
                return Ok(Witness::Unknown);
            }
            let next = if wary_for > 0 && walker.obstacle_ahead().is_some() { None } else { self.next(walker, &seen) };
            wary_for = wary_for.saturating_sub(1);
            if let Some(transition) = next {
                self.effort -= 1;
                seen.insert(walker.stepper.fingerprint_after(transition));
                walker.enter(transition)?;
            } else if walker.stepper.path().len() == root {
                return Ok(Witness::Impossible);
            } else if self.setbacks == 0 {
                return Ok(Witness::Unknown);
            } else {
                self.setbacks -= 1;
                wary_for = WARY_STEPS;
                walker.leave();
            }
        }
    }

    fn next(&self, walker: &Walker, seen: &FxHashSet<Fingerprint>) -> Option<TransitionIx> {
        let mut best = None;
        for &transition in walker.stepper.enabled() {
            let rank = (walker.estimator.count(transition) == 0, Reverse(walker.stage(transition)), transition);
            let fingerprint = walker.stepper.fingerprint_after(transition);
            if best.is_none_or(|best| rank < best) && !seen.contains(&fingerprint) && !(self.avoid)(fingerprint) {
                best = Some(rank);
            }
        }
        best.map(|rank| rank.2)
    }
}
