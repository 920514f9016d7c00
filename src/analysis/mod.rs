//! What can be said of a net and its markings: classes, risk, state space, invariants.

mod class;
mod estimate;
mod judge;
mod potential;
mod critical;
pub mod invariants;
pub mod resources;
mod risk;
pub mod space;
mod trajectory;
mod walker;
mod witness;

pub use class::{Class, Reason};
pub use estimate::Estimator;
pub use judge::Judge;
pub use critical::critical_path;
pub use risk::{Exposure, Risk};
pub use trajectory::{ReplayError, Trajectory};
pub use walker::{Obstacle, Walker};
pub use witness::{Witness, WitnessSearch};
