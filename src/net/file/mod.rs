//! The net file: our own JSON.

pub(super) mod fields;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::read;
use serde::{Deserialize, Serialize};
pub use write::write;

use super::Net;

const FORMAT: &str = "petripilot";
const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Loaded {
    pub net: Net,
    /// What was assumed, rounded or dropped.
    pub warnings: Vec<String>,
}
