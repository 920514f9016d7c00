//! Saves the open net soon after each change, and on leaving.

use std::rc::Rc;

use super::message::LibraryMessage;
use super::warnings;
use crate::editor::library::{Draft, Entry, Library, SaveStatus, backup};
use crate::net::words::counted;
use crate::net::{Net, file};
use crate::service::examples::FIRST_VISIT;
use crate::session::base::{Context, Dialog, Effect, Origin, PageMessage, Timer, Topic};
use crate::session::feature::Feature;
use crate::session::run::Runs;

const DELAY_MS: u32 = 200;

#[derive(Default)]
pub struct Keeper {
    pub library: Library,
    /// Of the open net.
    pub status: SaveStatus,
    /// Can be restored for as long as the page lives.
    pub deleted: Vec<Entry>,
    /// Whether the browser promises not to erase the store, once it has said.
    pub is_lasting: Option<bool>,
    /// What the last file of all nets brought, for as long as the dialog is open.
    pub restored: Option<String>,
    clock: Option<fn() -> u64>,
    draft: Draft,
    /// The `Workspace::opened` of the draft.
    opened: u32,
    /// Of the draft's entry.
    key: Option<String>,
    /// The number of other nets that the store has refused.
    stranded: usize,
    delay: Timer,
    has_asked_to_last: bool,
    has_news: bool,
}

impl Feature for Keeper {
    type Message = LibraryMessage;

    fn update(&mut self, message: LibraryMessage, cx: &mut Context, _: &mut Runs) {
        self.has_news = true;
        match message {
            LibraryMessage::Start { clock, seed } => (self.clock, self.library) = (Some(clock), Library::new(seed)),
            LibraryMessage::Stored(key, text) => self.library.learn(&key, text),
            LibraryMessage::Found(leftover) => self.library.take_in(leftover),
            LibraryMessage::Swapped(answer) => self.library.swapped(answer),
            LibraryMessage::IsLasting(is_lasting) => self.is_lasting = Some(is_lasting),
            LibraryMessage::Reopen(last) => self.reopen(&last, cx),
            LibraryMessage::Leave => {
                self.save(cx);
                self.library.prepare_to_end();
            }
            LibraryMessage::SaveNow => self.save(cx),
            LibraryMessage::ExplainRefusal => {
                if let SaveStatus::Refused(refusal) = self.status {
                    cx.notices.show(warnings::refused(refusal));
                }
            }
            LibraryMessage::Open(entry) => {
                cx.close_dialog();
                if !self.is_open(&entry) {
                    open(&entry, cx);
                }
            }
            LibraryMessage::Download(entry) => {
                let title = entry.summary().map_or_else(|_| "damaged net".into(), |summary| summary.title);
                cx.outbox.push(Effect::download_json(title, entry.file().into()));
            }
            LibraryMessage::Duplicate(entry) => {
                self.save_changed(&entry, None, &|net| net.name = format!("{} (copy)", net.title()));
            }
            LibraryMessage::Delete(entry) => {
                if self.is_open(&entry) {
                    self.draft = Draft::settled(self.draft.net.clone(), None);
                    cx.update(PageMessage::new_net());
                }
                self.library.delete(&entry.key);
                self.deleted.push(entry);
            }
            LibraryMessage::Restore(entry) => {
                self.library.restore(&entry);
                self.deleted.retain(|other| *other != entry);
            }
            LibraryMessage::Rename(entry, name) if self.is_open(&entry) => cx.edit(|net| net.name = name),
            LibraryMessage::Rename(entry, name) => {
                self.save_changed(&entry, Some(entry.clone()), &|net| net.name.clone_from(&name));
            }
            LibraryMessage::DownloadAll => {
                self.save(cx);
                cx.outbox.push(Effect::download_json("all my nets".into(), backup::write(&self.library.entries())));
            }
            LibraryMessage::RestoreAll(bytes) => self.restore_all(&bytes, cx),
        }
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        if self.clock.is_none() {
            return;
        }
        if self.opened != cx.workspace.opened {
            self.save(cx);
            self.take_up(cx);
        }
        if !Rc::ptr_eq(&self.draft.net, cx.net()) {
            (self.draft.net, self.has_news) = (cx.net().clone(), true);
        }
        if self.delay.has_rung() {
            self.save(cx);
        } else if self.needs_saving() && !self.delay.is_running() {
            self.delay = cx.sleep(DELAY_MS);
        }
        self.restored.take_if(|_| !cx.is_open(Dialog::MyNets));
        if std::mem::take(&mut self.has_news) {
            self.tell(cx);
        }
    }
}

impl Keeper {
    /// Whether the open net is this very version.
    pub fn is_open(&self, entry: &Entry) -> bool {
        self.status != SaveStatus::Superseded && self.library.entry_of(&self.draft) == Some(entry)
    }

    fn needs_saving(&self) -> bool {
        self.opened > 0 && self.draft.needs_saving()
    }

    fn now(&self) -> u64 {
        self.clock.map_or(0, |clock| clock())
    }

    /// A reload returns to the net of this tab, and a new tab to the one that was used last.
    fn reopen(&self, last: &str, cx: &mut Context) {
        if let Ok(loaded) = file::read(last) {
            return cx.open(loaded.net, Origin::Untouched);
        }
        let entry = self.library.find(last).or_else(|| self.library.entries().first().copied());
        if !entry.is_some_and(|entry| open(entry, cx)) {
            cx.update(PageMessage::OpenExample(FIRST_VISIT.into()));
        }
    }

    /// Another net has been opened.
    fn take_up(&mut self, cx: &mut Context) {
        let net = cx.net().clone();
        self.draft = match cx.workspace.origin() {
            Origin::Stored(entry) => Draft::settled(net, Some(entry.clone())),
            Origin::Imported => Draft::new(net),
            Origin::Untouched => {
                cx.outbox.push(Effect::RememberOpen(file::write(&net)));
                Draft::settled(net, None)
            }
        };
        (self.opened, self.key, self.status) = (cx.workspace.opened, None, SaveStatus::Untouched);
    }

    fn save(&mut self, cx: &mut Context) {
        (self.delay, self.has_news) = (Timer::default(), true);
        self.library.try_again();
        if self.needs_saving() {
            let now = self.now();
            self.library.save(&mut self.draft, now);
            self.key.iter().for_each(|key| cx.outbox.push(Effect::RememberOpen(key.clone())));
            if !std::mem::replace(&mut self.has_asked_to_last, true) {
                cx.outbox.push(Effect::AskToKeepStorage);
            }
        }
    }

    /// Saves a net that is not open, over `base` or else as a new entry.
    fn save_changed(&mut self, entry: &Entry, base: Option<Entry>, change: &dyn Fn(&mut Net)) {
        if let Ok(mut net) = entry.net() {
            change(&mut net);
            let now = self.now();
            self.library.save(&mut Draft::settled(Rc::new(net), base), now);
        }
    }

    fn restore_all(&mut self, bytes: &[u8], cx: &mut Context) {
        let entries = match backup::read(bytes) {
            Ok(entries) => entries,
            Err(error) => return cx.complain("Could not restore your nets.", error.0),
        };
        self.save(cx);
        let added = entries.iter().filter(|entry| self.library.restore(entry)).count();
        self.restored = Some(match entries.len() - added {
            0 => format!("Restored {}.", counted(added, "net")),
            known => format!("Restored {}, and skipped {known} that you already have.", counted(added, "net")),
        });
        cx.panes.dialog = Some(Dialog::MyNets);
    }

    /// Passes on to the store and to the user what has changed.
    fn tell(&mut self, cx: &mut Context) {
        self.library.take_calls().into_iter().for_each(|call| cx.outbox.push(Effect::Store(call)));
        let entry = self.library.entry_of(&self.draft);
        if let Some(entry) = entry.filter(|entry| self.key.as_ref() != Some(&entry.key)) {
            cx.outbox.push(Effect::RememberOpen(entry.key.clone()));
            if self.key.replace(entry.key.clone()).is_some() && entry.is_fork() {
                cx.notices.show(warnings::both_kept());
            }
        }
        let status = if self.opened > 0 { self.library.status(&self.draft) } else { SaveStatus::Untouched };
        let stranded = self.library.refused().filter(|refused| Some(*refused) != entry).count();
        match (std::mem::replace(&mut self.status, status), status) {
            (before, SaveStatus::Refused(refusal)) if before != status => cx.notices.show(warnings::refused(refusal)),
            // The dialog marks them itself.
            _ if stranded > self.stranded && !cx.is_open(Dialog::MyNets) => cx.notices.show(warnings::closed_unsaved()),
            _ if self.library.refused().next().is_none() => cx.notices.dismiss_topic(Topic::Storage),
            _ => {}
        }
        self.stranded = stranded;
    }
}

/// Says whether it could be read.
fn open(entry: &Entry, cx: &mut Context) -> bool {
    match entry.net() {
        Ok(net) => cx.open(net, Origin::Stored(entry.clone())),
        Err(error) => {
            cx.notices.show(warnings::unreadable(entry, error));
            return false;
        }
    }
    true
}
