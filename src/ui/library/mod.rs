//! Keeping the user's nets in the browser.

mod crash;
mod list;
mod storage;

pub use crash::prepare as prepare_for_crash;
pub use list::{MyNets, SavedSign};
pub use storage::{ask_to_keep, perform, remember_as_open, reopen, start};
