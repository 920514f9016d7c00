//! A stored net, version 1: one line of JSON about the entry, then the net file.

use std::rc::Rc;

use serde_json::Value;

use crate::net::{BadInput, Net, file};

const VERSION: u64 = 1;

/// Kept as text, so that one that cannot be read is not lost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub key: String,
    pub text: Rc<str>,
    pub(super) header: Option<EntryHeader>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct EntryHeader {
    pub stamp: Stamp,
    /// The version that its writer opened.
    pub base: Option<Stamp>,
    pub saved: u64,
    pub is_fork: bool,
    /// So that a list need not read every net.
    pub summary: Option<Summary>,
}

/// Names a version. Each opening of a net is a new writer; 0 is an unknown one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp {
    pub writer: u64,
    /// Counts the saves.
    pub revision: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub title: String,
    pub nodes: usize,
}

impl Summary {
    pub(super) fn of(net: &Net) -> Self {
        Self { title: net.title().to_owned(), nodes: net.places.len() + net.transitions.len() }
    }
}

impl EntryHeader {
    fn read(json: &Value) -> Option<Self> {
        let stamp = |writer: &Value, revision: &Value| {
            let revision = revision.as_u64().filter(|&revision| revision < u64::MAX / 2)?;
            Some(Stamp { writer: writer.as_u64().unwrap_or(0), revision })
        };
        let summary = json["title"].as_str().zip(json["nodes"].as_u64());
        (json["entry"] == VERSION).then_some(Self {
            stamp: stamp(&json["writer"], &json["revision"])?,
            base: stamp(&json["base"][0], &json["base"][1]),
            saved: json["saved"].as_u64()?,
            is_fork: json["fork"] == true,
            summary: summary.map(|(title, nodes)| Summary { title: title.into(), nodes: nodes as usize }),
        })
    }

    fn write(&self) -> String {
        let Self { stamp: Stamp { writer, revision }, base, saved, is_fork, summary } = self;
        let mut line = format!(
            r#"{{"entry": {VERSION}, "revision": {revision}, "saved": {saved}, "fork": {is_fork}, "writer": {writer}"#
        );
        if let Some(Stamp { writer, revision }) = base {
            line += &format!(r#", "base": [{writer}, {revision}]"#);
        }
        if let Some(Summary { title, nodes }) = summary {
            line += &format!(r#", "title": {}, "nodes": {nodes}"#, Value::from(title.as_str()));
        }
        line + "}"
    }
}

/// The first line and the rest, if the first line is a header of any version.
fn parts(text: &str) -> Option<(Value, &str)> {
    let (first, rest) = text.split_once('\n')?;
    serde_json::from_str::<Value>(first).ok().filter(|header| header["entry"].is_u64()).map(|header| (header, rest))
}

impl Entry {
    pub fn read(key: String, text: Rc<str>) -> Self {
        Self { key, header: parts(&text).and_then(|(json, _)| EntryHeader::read(&json)), text }
    }

    pub(super) fn new(key: String, header: EntryHeader, file: &str) -> Self {
        Self { key, text: [&header.write(), "\n", file].concat().into(), header: Some(header) }
    }

    /// The same net under another key. A damaged entry keeps its text.
    pub(super) fn moved(&self, key: String, change: &dyn Fn(&mut EntryHeader)) -> Self {
        let Some(mut header) = self.header.clone() else { return Self { key, ..self.clone() } };
        change(&mut header);
        Self::new(key, header, self.file())
    }

    pub(super) fn stamp(&self) -> Option<Stamp> {
        self.header.as_ref().map(|header| header.stamp)
    }

    pub(super) fn writer(&self) -> Option<u64> {
        self.stamp().map(|stamp| stamp.writer).filter(|&writer| writer != 0)
    }

    /// Whether it is `other`, or went on from it, so that nothing is lost with `other`.
    pub(super) fn includes(&self, other: &Self) -> bool {
        let (Some(own), Some(old)) = (&self.header, other.stamp()) else { return self.text == other.text };
        let is_later = |stamp: Stamp| old.writer != 0 && stamp.writer == old.writer && stamp.revision >= old.revision;
        is_later(own.stamp) || own.base.is_some_and(|base| base == old || is_later(base)) || self.text == other.text
    }

    /// In milliseconds since 1970.
    pub fn saved(&self) -> Option<u64> {
        self.header.as_ref().map(|header| header.saved)
    }

    /// Whether it began as the second version of a net that two tabs changed.
    pub fn is_fork(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.is_fork)
    }

    /// The net file, or what is left of it.
    pub fn file(&self) -> &str {
        parts(&self.text).map_or(&self.text, |parts| parts.1)
    }

    pub fn net(&self) -> Result<Net, BadInput> {
        if parts(&self.text).is_some_and(|(header, _)| header["entry"] != VERSION) {
            return Err(BadInput::new("A newer PetriPilot saved it. Reload the page to get that one."));
        }
        file::read_any_size(self.file()).map(|loaded| loaded.net)
    }

    pub fn summary(&self) -> Result<Summary, BadInput> {
        let noted = self.header.as_ref().and_then(|header| header.summary.clone());
        noted.map_or_else(|| self.net().map(|net| Summary::of(&net)), Ok)
    }
}
