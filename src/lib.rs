//! PetriPilot: a Petri net editor and scheduler.
//!
//! [`Net::read`] opens a file of any format. A net then schedules, replays, classifies and simulates, as in
//! `examples/review_a_shop.rs`. With `default-features = false` the library has no command line or browser dependency.

// Each program uses a part of the library, so only a build of all three can tell what is dead.
#![cfg_attr(not(all(feature = "cli", feature = "page", feature = "worker")), allow(dead_code, unused_imports))]

mod analysis;
mod api;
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

pub use api::{Census, Class, Classes, Error, Firing, Method, Net, Outcome, Risk, Settings, Simulation, Trajectory};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
#[cfg(feature = "page")]
pub use ui::run_page;
#[cfg(feature = "worker")]
pub use wire::run_worker;
