//! What can be said of a net and its markings: classes, risk, state space, invariants.

mod class;
mod classifier;
mod critical;
mod estimate;
pub mod invariants;
mod lateness;
pub mod linear;
mod potential;
pub mod problems;
pub mod properties;
pub mod resources;
mod risk;
pub mod space;
pub mod supervisor;
mod trajectory;
mod walker;
mod witness;
mod workflow;

pub use class::{Class, Reason};
pub use classifier::Classifier;
pub use critical::critical_path;
pub use estimate::Estimator;
pub use lateness::{Completion, DueDates, Lateness};
pub use potential::Potential;
pub use risk::{Exposure, Risk};
pub use trajectory::{ReplayError, Trajectory};
pub use walker::{Obstacle, Walker};
pub use witness::{Witness, WitnessSearch};
