//! The canvas as a state machine: pointer events and actions go in, edits and things to draw come out.
//!
//! A gesture works on the scene's draft of the net, and reaches the document as one edit when it ends. So it is one
//! undo step, it can be aborted, and its frames cost the same in a net of any size.

mod action;
mod camera;
mod drag;
mod gesture;
mod grip;
mod hit;
mod input;
mod keyboard;
mod marks;
mod pointer;
mod snap;
mod state;
#[cfg(test)]
mod tests;
mod typing;
mod view;

pub use action::Action;
pub use gesture::{Motion, Typing};
pub use input::{Direction, Hit, Pointer, Tool};
pub use state::{Board, Signal};
pub use typing::InPlaceField;
pub use view::View;
