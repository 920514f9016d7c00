//! What the store is known to hold, and the writes that are on their way to it.

use std::rc::Rc;

use super::draft::Draft;
use super::entry::{Entry, EntryHeader, Stamp, Summary};
use super::store::{Leftover, Refusal, StoreCall};
use crate::net::file;

const PREFIX: &str = "petripilot.net.";

#[derive(Default)]
pub struct Library {
    stored: Vec<Entry>,
    writes: Vec<Write>,
    /// The one under way.
    swap: Option<Swap>,
    calls: Vec<StoreCall>,
    last_writer: u64,
}

struct Write {
    entry: Entry,
    /// To be cleared once the store holds the entry.
    leftovers: Vec<Leftover>,
    /// It was found as a leftover, so it outlives this page whatever the store says.
    is_found: bool,
    refusal: Option<Refusal>,
    is_due: bool,
}

struct Swap {
    /// The text of the write that it serves.
    of: Rc<str>,
    expected: Option<Rc<str>>,
    entry: Entry,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SaveStatus {
    #[default]
    Untouched,
    Saving,
    Saved,
    /// Another tab went on from this version, or deleted it.
    Superseded,
    Refused(Refusal),
}

pub fn key_for(number: u64) -> String {
    format!("{PREFIX}{number}")
}

impl Library {
    /// `seed` must differ from that of any other tab by more than the nets that either opens.
    pub fn new(seed: u64) -> Self {
        Self { last_writer: seed, ..Self::default() }
    }

    /// What the store is to do now, in order.
    pub fn take_calls(&mut self) -> Vec<StoreCall> {
        self.start_swap();
        std::mem::take(&mut self.calls)
    }

    /// The store holds this under the key.
    pub fn learn(&mut self, key: &str, text: Option<Rc<str>>) {
        self.stored.retain(|entry| entry.key != key);
        self.stored.extend(text.map(|text| Entry::read(key.to_owned(), text)));
    }

    /// Moves a leftover into the store.
    pub fn take_in(&mut self, leftover: Leftover) {
        let key = leftover.name.split('#').next().unwrap_or_default();
        if key.starts_with(PREFIX) && !self.writes.iter().any(|write| write.leftovers.contains(&leftover)) {
            self.queue(Entry::read(key.to_owned(), leftover.text.clone()), Some(leftover));
        }
    }

    /// The answer to `StoreCall::Swap`.
    pub fn swapped(&mut self, answer: Result<Option<Rc<str>>, Refusal>) {
        let Some(Swap { of, expected, entry }) = self.swap.take() else { return };
        let write = self.writes.iter().position(|write| write.entry.text == of);
        match (answer, write) {
            (Ok(found), _) if found != expected => self.learn(&entry.key, found),
            // A store that neither writes nor refuses would be asked for ever.
            (answer, Some(write)) => {
                let write = &mut self.writes[write];
                (write.refusal, write.is_due) = (Some(answer.err().unwrap_or(Refusal::Blocked)), false);
            }
            _ => {}
        }
    }

    /// Those not yet stored too. The last saved first.
    pub fn entries(&self) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = Vec::new();
        for entry in self.all() {
            if !entries.iter().any(|other| other.key == entry.key && other.includes(entry)) {
                entries.retain(|other| other.key != entry.key || !entry.includes(other));
                entries.insert(entries.partition_point(|other| other.saved() >= entry.saved()), entry);
            }
        }
        entries
    }

    pub fn find(&self, key: &str) -> Option<&Entry> {
        self.entries().into_iter().find(|entry| entry.key == key)
    }

    /// The entries that would be lost with this page, since the store refused them.
    pub fn refused(&self) -> impl Iterator<Item = &Entry> {
        self.writes.iter().filter(|write| !write.is_found && write.refusal.is_some()).map(|write| &write.entry)
    }

    pub fn is_writing(&self) -> bool {
        self.writes.iter().any(|write| !write.is_found)
    }

    /// The version of the draft that was last saved or opened, as it is stored if it is.
    pub fn entry_of<'a>(&'a self, draft: &'a Draft) -> Option<&'a Entry> {
        let own = draft.entry.as_ref()?;
        Some(self.home(own).filter(|stored| stored.stamp() == own.stamp() || stored.key != own.key).unwrap_or(own))
    }

    pub fn status(&self, draft: &Draft) -> SaveStatus {
        let Some(own) = &draft.entry else {
            return if draft.needs_saving() { SaveStatus::Saving } else { SaveStatus::Untouched };
        };
        let is_stored =
            |entry: &Entry| entry.text == own.text || own.writer().is_some() && entry.stamp() == own.stamp();
        match self.writes.iter().find(|write| write.entry == *own) {
            Some(Write { refusal: Some(refusal), is_found: false, .. }) => SaveStatus::Refused(*refusal),
            _ if draft.needs_saving() => SaveStatus::Saving,
            Some(write) if !write.is_found => SaveStatus::Saving,
            None if !self.stored.iter().any(is_stored) => SaveStatus::Superseded,
            _ => SaveStatus::Saved,
        }
    }

    /// `now` is in milliseconds since 1970.
    pub fn save(&mut self, draft: &mut Draft, now: u64) {
        let file = file::write(&draft.net);
        if draft.settled.replace(draft.net.clone()).is_none()
            && let Some(twin) = self.twin(&file)
        {
            (draft.entry, draft.is_twin) = (Some(twin.clone()), true);
            return;
        }
        if draft.writer == 0 {
            self.last_writer += 1;
            draft.writer = self.last_writer;
        }
        let before = self.entry_of(draft).filter(|_| !draft.is_twin);
        let revision = draft.entry.as_ref().and_then(Entry::stamp).map_or(0, |stamp| stamp.revision) + 1;
        let header = EntryHeader {
            stamp: Stamp { writer: draft.writer, revision },
            base: draft.base,
            saved: now,
            is_fork: before.is_some_and(Entry::is_fork),
            summary: Some(Summary::of(&draft.net)),
        };
        let entry = Entry::new(before.map_or_else(|| self.unused_key(now), |entry| entry.key.clone()), header, &file);
        (draft.entry, draft.is_twin) = (Some(entry.clone()), false);
        self.queue(entry, None);
    }

    /// Adds an entry that was deleted or saved in a file, and replaces none. Says whether it was missing.
    pub fn restore(&mut self, entry: &Entry) -> bool {
        let is_missing = self.twin(entry.file()).is_none();
        if is_missing {
            let is_free = entry.key.starts_with(PREFIX) && self.all().all(|other| other.key != entry.key);
            let key = if is_free { entry.key.clone() } else { self.unused_key(entry.saved().unwrap_or(0)) };
            // Its writer may still be at work, on a later version.
            self.queue(entry.moved(key, &|header| (header.stamp.writer, header.base) = (0, None)), None);
        }
        is_missing
    }

    pub fn delete(&mut self, key: &str) {
        self.drop_writes(&|write| write.entry.key == key);
        self.learn(key, None);
        self.calls.push(StoreCall::Remove { key: key.to_owned() });
        // It may have made room.
        self.try_again();
    }

    pub fn try_again(&mut self) {
        self.writes.iter_mut().for_each(|write| write.is_due = true);
    }

    /// The page may end before the store answers, so each write leaves a copy for the next page to take in.
    pub fn prepare_to_end(&mut self) {
        for Write { entry, leftovers, .. } in &mut self.writes {
            if !leftovers.iter().any(|leftover| leftover.text == entry.text) {
                let name = format!("{}#{}", entry.key, entry.writer().unwrap_or(self.last_writer));
                leftovers.push(Leftover { name, text: entry.text.clone() });
                self.calls.extend(leftovers.last().cloned().map(StoreCall::Leave));
            }
        }
    }

    /// A writer's later version takes the place of its earlier one.
    fn queue(&mut self, entry: Entry, leftover: Option<Leftover>) {
        let (is_found, mut leftovers) = (leftover.is_some(), Vec::from_iter(leftover));
        let is_earlier = |write: &&mut Write| {
            entry.writer().is_some() && write.entry.writer() == entry.writer() && entry.includes(&write.entry)
        };
        if let Some(write) = self.writes.iter_mut().find(is_earlier) {
            write.leftovers.append(&mut leftovers);
            (write.entry, write.is_found, write.is_due) = (entry, is_found, true);
        } else {
            self.writes.push(Write { entry, leftovers, is_found, refusal: None, is_due: true });
        }
    }

    fn drop_writes(&mut self, which: &dyn Fn(&Write) -> bool) {
        for write in self.writes.iter().filter(|write| which(write)) {
            self.calls.extend(write.leftovers.iter().cloned().map(StoreCall::Clear));
        }
        self.writes.retain(|write| !which(write));
    }

    /// A write is done only once the store has been seen to hold it.
    fn start_swap(&mut self) {
        while self.swap.is_none()
            && let Some(write) = self.writes.iter().find(|write| write.is_due)
        {
            let of = write.entry.text.clone();
            let Some(entry) = self.placed(&write.entry) else {
                self.drop_writes(&|write| Rc::ptr_eq(&write.entry.text, &of));
                continue;
            };
            let expected = self.stored_at(&entry.key).map(|entry| entry.text.clone());
            self.calls.push(StoreCall::Swap {
                key: entry.key.clone(),
                expected: expected.clone(),
                text: entry.text.clone(),
            });
            self.swap = Some(Swap { of, expected, entry });
        }
    }

    /// The entry as it is to be written, unless the store has all that it holds.
    fn placed(&self, entry: &Entry) -> Option<Entry> {
        let beside = |key| entry.moved(key, &|header| header.is_fork = true);
        match self.home(entry).or_else(|| self.stored_at(&entry.key)) {
            None => Some(entry.clone()),
            Some(old) if old.includes(entry) => None,
            Some(old) if entry.includes(old) && old.key == entry.key => Some(entry.clone()),
            Some(old) if entry.includes(old) => Some(beside(old.key.clone())),
            _ if entry.writer().is_none() && self.stored.iter().any(|other| other.file() == entry.file()) => None,
            _ => Some(beside(self.unused_key(entry.saved().unwrap_or(0)))),
        }
    }

    /// The stored entry by the same writer, which has another key if two tabs met.
    fn home(&self, entry: &Entry) -> Option<&Entry> {
        self.stored.iter().find(|other| other.writer().is_some() && other.writer() == entry.writer())
    }

    fn stored_at(&self, key: &str) -> Option<&Entry> {
        self.stored.iter().find(|entry| entry.key == key)
    }

    fn twin(&self, file: &str) -> Option<&Entry> {
        let is_outdated = |old: &Entry| self.writes.iter().any(|new| new.entry != *old && new.entry.includes(old));
        self.all().find(|entry| entry.text.ends_with(file) && entry.file() == file && !is_outdated(entry))
    }

    fn all(&self) -> impl Iterator<Item = &Entry> {
        self.stored.iter().chain(self.writes.iter().map(|write| &write.entry))
    }

    fn unused_key(&self, from: u64) -> String {
        let mut keys = (from.min(u64::MAX / 2)..).map(key_for);
        keys.find(|key| self.all().all(|entry| entry.key != *key)).unwrap_or_default()
    }
}
