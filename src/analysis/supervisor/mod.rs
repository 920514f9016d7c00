//! The supervisor: monitor places that allow every firing which stays out of trouble, whatever chance does.
//!
//! `admissible` finds the markings to keep, `convex` gives some up if inequalities cannot tell them from the rest,
//! `fewest` shares the markings to forbid among few inequalities, and `check` explores the supervised net.

mod admissible;
mod check;
mod colouring;
mod convex;
mod fewest;
mod hull;
mod inequality;
mod overlap;
mod places;
mod supervision;
mod synthesis;
#[cfg(test)]
mod tests;

pub use supervision::{Supervision, Supervisor, Synthesis};
pub use synthesis::supervise;
