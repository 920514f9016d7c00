//! Editing a net: selection, gestures, undo. It knows nothing of the browser.

pub mod board;
pub mod completion;
mod document;
pub mod edits;
pub mod game;
pub mod library;
mod patch;
pub mod search;
mod selection;
pub mod split;
pub mod typed;

pub use document::Editor;
pub use selection::Selection;

pub use crate::picture::net::{Element, Spot};
