//! The result of Run, and its playback with disturbances.

mod disturb;
mod on_screen;
mod playback;
mod played;
mod runs;
mod solved;

pub use playback::{Playback, PlaybackMessage, SPEEDS};
pub use played::Played;
pub use runs::{RunMessage, Runs};
pub use solved::Solved;
