//! Looks for any way to the target, with no regard to time.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::walker::Walker;
use crate::timed::{Deadline, Fingerprint, Overflow, TransitionIx};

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
        // A pass over the net for each marking pays only in a net that has dead ends.
        let mut met_dead_end = false;
        loop {
            if walker.stepper.at_target() || (self.suffices)(walker.stepper.fingerprint()) {
                return Ok(Witness::Found(walker.stepper.path()[root..].to_vec()));
            }
            if self.effort == 0 || (self.effort.is_multiple_of(256) && self.deadline.passed()) {
                return Ok(Witness::Unknown);
            }
            let next = if met_dead_end && walker.doom().is_some() { None } else { self.next(walker, &seen) };
            if let Some(transition) = next {
                self.effort -= 1;
                seen.insert(walker.stepper.fingerprint_after(transition));
                walker.enter(transition)?;
            } else if walker.stepper.path().len() == root {
                return Ok(Witness::Impossible);
            } else {
                met_dead_end = true;
                walker.leave();
            }
        }
    }

    fn next(&self, walker: &Walker, seen: &FxHashSet<Fingerprint>) -> Option<TransitionIx> {
        let is_new = |&transition: &TransitionIx| {
            let fingerprint = walker.stepper.fingerprint_after(transition);
            !seen.contains(&fingerprint) && !(self.avoid)(fingerprint)
        };
        let rank = |&t: &TransitionIx| (walker.estimator.count(t) == 0, Reverse(walker.stage(t)), t);
        walker.stepper.enabled().iter().copied().filter(is_new).min_by_key(rank)
    }
}
