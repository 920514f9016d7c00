//! The state space: every marking that any transitions can reach, and what follows from knowing them all.

mod boundary;
mod bounds;
mod census;
mod classes;
mod coverability;
mod explore;
mod graph;
mod layout;
mod moves;
mod pace;
mod packing;
mod part;
mod reach;
mod store;
mod survey;
#[cfg(test)]
mod tests;
mod tokens;
mod traits;

pub use boundary::{Boundary, Crossing, Crossings};
pub use bounds::{Bound, Bounds, ceilings};
pub use census::{Census, ClassCounts};
pub use coverability::Coverage;
pub use explore::{Cutoff, Limits, Space};
pub use graph::{Focus, State, StateGraph};
pub use layout::{COLUMN_WIDTH, ROW_HEIGHT};
pub use moves::{FiringDirection, Moves};
pub use pace::{OutOfTime, Pace, Progress};
pub use store::MarkingIx;
pub use survey::Survey;
pub use tokens::{describe_tokens, marked_places};
