//! The compiled net and the plain rules of firing and time. Every faster path is tested against these.

mod deadline;
mod model;
mod state;

pub use deadline::Deadline;
pub use model::{Model, Overflow, PlaceIx, Step, TransitionIx};
pub use state::{Clock, FireError, Firing, TimedState};
