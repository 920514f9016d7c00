//! All that the page knows. Messages go in; new state and effects come out. It knows nothing of the browser.

pub mod base;
pub mod branches;
pub mod canvas;
pub mod census;
pub mod commands;
mod feature;
pub mod files;
pub mod game;
pub mod improve;
pub mod library;
pub mod look_ahead;
pub mod mistakes;
pub mod problems;
pub mod review;
pub mod run;
pub mod simulation;
pub mod space;
mod state;
pub mod structure;
pub mod supervisor;
pub mod teach;
#[cfg(test)]
mod tests;
pub mod tradeoff;
pub mod witness;

pub use state::{Message, Session};
