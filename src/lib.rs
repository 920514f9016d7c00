//! PetriPilot: a Petri net editor and scheduler.
//!
//! The library exports only the entry points of its three programs. Scripts use the command line and its JSON.

// Each program uses a part of the library, so only a build of all three can tell what is dead.
#![cfg_attr(not(all(feature = "cli", feature = "page", feature = "worker")), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "cli")]
mod cli;
#[cfg(any(feature = "page", test))]
mod editor;
mod formats;
mod net;
mod picture;
mod schedule;
mod service;
#[cfg(any(feature = "page", test))]
mod session;
#[cfg(test)]
mod testing;
mod timed;
#[cfg(feature = "page")]
mod ui;
#[cfg(feature = "browser")]
mod wire;

#[cfg(feature = "cli")]
pub use cli::run_command_line;
#[cfg(feature = "page")]
pub use ui::run_page;
#[cfg(feature = "worker")]
pub use wire::{run_tools_worker, run_worker};
