//! Finding trajectories: the MPC scheduler, the search for the best one, and runs under disturbance.

pub mod branches;
pub mod closed_loop;
pub mod mpc;
mod options;
mod outcome;

pub use mpc::schedule;
pub use options::{Method, Options};
pub use outcome::{DeadEnd, Outcome, Schedule, SearchProgress};
