//! Six verdicts on a net. They ignore time and rules, and each is true or false only with a proof.

mod decide;
mod liveness;
mod pump;
mod standstill;
#[cfg(test)]
mod tests;
mod verdict;

pub use decide::decide;
pub use verdict::{Counterexample, Quality, Ruling, Verdict, Verdicts};
