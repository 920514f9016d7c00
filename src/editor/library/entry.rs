//! A stored net, version 1: one line of JSON about the entry, then the net file.

use serde_json::Value;

use crate::net::{BadInput, Net, file};

const VERSION: u64 = 1;

/// Kept as text, so that one that cannot be read is not lost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub key: String,
    pub text: String,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    /// Counts the saves.
    pub revision: u64,
    pub saved: u64,
    pub is_fork: bool,
}

impl Entry {
    pub(super) fn new(key: String, Header { revision, saved, is_fork }: Header, net: &Net) -> Self {
        let header = format!(r#"{{"entry": {VERSION}, "revision": {revision}, "saved": {saved}, "fork": {is_fork}}}"#);
        Self { key, text: format!("{header}\n{}", file::write(net)) }
    }

    /// The first line and the rest, if the first line is a header of any version.
    fn parts(&self) -> Option<(Value, &str)> {
        let (first, rest) = self.text.split_once('\n')?;
        serde_json::from_str::<Value>(first).ok().filter(|header| header["entry"].is_u64()).map(|header| (header, rest))
    }

    pub(super) fn header(&self) -> Option<Header> {
        let header = self.parts()?.0;
        let revision = header["revision"].as_u64().filter(|&revision| revision < u64::MAX)?;
        Some(Header { revision, saved: header["saved"].as_u64()?, is_fork: header["fork"] == true })
    }

    /// In milliseconds since 1970.
    pub fn saved(&self) -> Option<u64> {
        self.header().map(|header| header.saved)
    }

    /// Whether it began as the second version of a net that two tabs changed.
    pub fn is_fork(&self) -> bool {
        self.header().is_some_and(|header| header.is_fork)
    }

    /// The net file, or what is left of it.
    pub fn file(&self) -> &str {
        self.parts().map_or(&self.text, |parts| parts.1)
    }

    pub fn net(&self) -> Result<Net, BadInput> {
        if self.parts().is_some_and(|(header, _)| header["entry"] != VERSION) {
            return Err(BadInput::new("A newer PetriPilot saved it. Reload the page to get that one."));
        }
        file::read(self.file()).map(|loaded| loaded.net)
    }
}
