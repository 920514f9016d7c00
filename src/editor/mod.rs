//! Editing a net: selection, gestures, undo. It knows nothing of the browser.

pub mod board;
mod document;
pub mod edits;
mod patch;
mod selection;

pub use document::Editor;
pub use selection::Selection;

pub use crate::picture::net::{Element, Spot};
