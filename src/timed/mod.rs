//! The compiled net and the plain rules of firing and time. Every faster path is tested against these.

mod dating;
mod deadline;
mod enabling;
mod fingerprint;
mod ids;
mod model;
mod playhead;
mod state;
mod stepper;
mod strike;

pub use dating::Dating;
pub use deadline::Deadline;
pub use fingerprint::Fingerprint;
pub(crate) use ids::typed_index;
pub use ids::{PlaceIx, TransitionIx};
pub use model::{Model, Overflow, Step};
pub use playhead::{Cursor, States};
pub use state::{Clock, FireError, Firing, TimedState, carry_clocks};
pub use stepper::Stepper;
