//! The net file: our own JSON.

pub(super) mod fields;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::read;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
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

/// A net travels to and from the worker as its file, which spares the download a second encoding.
impl Serialize for Net {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&write(self))
    }
}

impl<'de> Deserialize<'de> for Net {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        read::read_any_size(&text).map(|loaded| loaded.net).map_err(serde::de::Error::custom)
    }
}
