//! Six verdicts on a net. They ignore time and rules, and each is true or false only with a proof.

mod judge;
mod liveness;
mod pump;
mod standstill;
#[cfg(test)]
mod tests;
mod verdict;

pub use judge::judge;
pub use verdict::{Counterexample, Quality, Ruling, Verdict, Verdicts};
