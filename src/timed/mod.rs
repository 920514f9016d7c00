//! The compiled net and the plain rules of firing and time. Every faster path is tested against these.

mod deadline;
mod fingerprint;
mod model;
mod playhead;
mod state;
mod stepper;

pub use deadline::Deadline;
pub use fingerprint::Fingerprint;
pub use model::{Model, Overflow, PlaceIx, Step, TransitionIx};
pub use playhead::{Cursor, States};
pub use state::{Clock, FireError, Firing, TimedState};
pub use stepper::Stepper;
