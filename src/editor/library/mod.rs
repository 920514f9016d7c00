//! The nets that live in the browser. No write ever replaces a version that this tab has not seen.

mod entry;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use entry::Entry;
use entry::Header;

use crate::net::{Net, file};

const PREFIX: &str = "petripilot.net.";

/// Texts by key, shared with other tabs.
pub trait Shelf {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    fn set(&self, key: &str, text: &str) -> Result<(), Refusal>;
    fn remove(&self, key: &str);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Full,
    Blocked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saved {
    InPlace,
    /// Another tab had changed the entry, so this version got one of its own.
    Beside,
}

/// What another tab did to the entry of a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elsewhere {
    /// Went on from this version, or deleted it.
    Superseded,
    /// Wrote at the same moment, without having seen this version, which needs saving again.
    Overwritten,
}

/// A net that is open in this tab, and the entry that it grew from.
#[derive(Clone, Default)]
pub struct Draft {
    pub net: Rc<Net>,
    /// The version that needs no saving.
    settled: Option<Rc<Net>>,
    base: Option<Entry>,
}

pub fn find(shelf: &dyn Shelf, key: &str) -> Option<Entry> {
    key.starts_with(PREFIX).then(|| Some(Entry { key: key.to_owned(), text: shelf.get(key)? }))?
}

/// The last saved first.
pub fn entries(shelf: &dyn Shelf) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for entry in shelf.keys().iter().filter_map(|key| find(shelf, key)) {
        entries.insert(entries.partition_point(|other| other.saved() >= entry.saved()), entry);
    }
    entries
}

/// An entry that holds just this net.
pub fn twin(shelf: &dyn Shelf, net: &Net) -> Option<Entry> {
    let text = file::write(net);
    entries(shelf).into_iter().find(|entry| entry.file() == text)
}

impl Draft {
    /// Needs no saving until it is edited. Without a `base`, it then gets a new entry.
    pub fn settled(net: Rc<Net>, base: Option<Entry>) -> Self {
        Self { settled: Some(net.clone()), net, base }
    }

    /// Is yet to get its entry.
    pub fn new(net: Rc<Net>) -> Self {
        Self { net, settled: None, base: None }
    }

    pub fn key(&self) -> Option<&str> {
        self.base.as_ref().map(|entry| entry.key.as_str())
    }

    pub fn needs_saving(&self) -> bool {
        self.settled.as_ref().is_none_or(|settled| !Rc::ptr_eq(settled, &self.net))
    }

    /// `now` is in milliseconds since 1970.
    pub fn save(&mut self, shelf: &dyn Shelf, now: u64) -> Result<Saved, Refusal> {
        let own = self.base.as_ref().filter(|base| shelf.get(&base.key).is_none_or(|text| text == base.text));
        let is_beside = self.base.is_some() && own.is_none();
        let before = own.and_then(Entry::header).unwrap_or_default();
        let header = Header { revision: before.revision + 1, saved: now, is_fork: before.is_fork || is_beside };
        let entry = Entry::new(own.map_or_else(|| unused_key(shelf, now), |base| base.key.clone()), header, &self.net);
        shelf.set(&entry.key, &entry.text)?;
        *self = Self::settled(self.net.clone(), Some(entry));
        Ok(if is_beside { Saved::Beside } else { Saved::InPlace })
    }

    /// To be called when another tab has written. Browsers give tabs no lock on the shelf.
    pub fn check(&mut self, shelf: &dyn Shelf) -> Option<Elsewhere> {
        let base = self.base.as_ref()?;
        let revision = |entry: &Entry| entry.header().map(|header| header.revision);
        match find(shelf, &base.key) {
            Some(entry) if entry == *base => None,
            Some(entry) if revision(&entry) <= revision(base) => {
                self.settled = None;
                Some(Elsewhere::Overwritten)
            }
            _ => Some(Elsewhere::Superseded),
        }
    }
}

fn unused_key(shelf: &dyn Shelf, now: u64) -> String {
    (now..).map(|number| format!("{PREFIX}{number}")).find(|key| shelf.get(key).is_none()).unwrap_or_default()
}
