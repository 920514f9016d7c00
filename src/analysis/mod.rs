//! What can be said of a net and its markings: classes, risk, state space, invariants.

mod class;
mod risk;
pub mod space;
mod trajectory;

pub use class::{Class, Reason};
pub use risk::{Exposure, Risk};
pub use trajectory::{ReplayError, Trajectory};
