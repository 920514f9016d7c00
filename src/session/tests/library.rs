use std::collections::BTreeMap;
use std::rc::Rc;

use super::page::Page;
use crate::editor::library::{Refusal, SaveStatus, StoreCall};
use crate::session::base::{Effect, PageMessage};
use crate::session::library::LibraryMessage;

type Store = BTreeMap<String, Rc<str>>;

fn visit() -> Page {
    let mut page = Page::with_example("deadlock");
    page.send(LibraryMessage::Start { clock: || 7, seed: 100 });
    page
}

/// Lets the save's delay pass and the store answer. Gives the names of the nets in the store.
fn settle(page: &mut Page, store: &mut Store, refusal: Option<Refusal>) -> Vec<String> {
    page.wait();
    while let Some(index) = page.effects.iter().position(|effect| matches!(effect, Effect::Store(_))) {
        match page.effects.remove(index) {
            Effect::Store(StoreCall::Swap { key, text, .. }) => {
                store.extend(refusal.is_none().then(|| (key, text.clone())));
                page.send(LibraryMessage::Swapped(refusal.map_or(Ok(Some(text)), Err)));
            }
            Effect::Store(StoreCall::Remove { key }) => drop(store.remove(&key)),
            _ => {}
        }
    }
    let name = |text: &Rc<str>| crate::net::file::read(text.split_once('\n').unwrap().1).unwrap().net.name;
    store.values().map(name).collect()
}

#[test]
fn an_example_is_stored_from_its_first_edit_and_the_last_edit_before_another_net_opens() {
    let (mut page, mut store) = (visit(), Store::new());
    assert!(settle(&mut page, &mut store, None).is_empty());
    page.edit(|net| net.name = "Mine".into());
    assert_eq!(page.session.keeper.status, SaveStatus::Saving);
    page.send(PageMessage::OpenExample("classes".into()));
    assert_eq!(settle(&mut page, &mut store, None), ["Mine"]);
    assert_eq!(page.effects.iter().filter(|effect| matches!(effect, Effect::AskToKeepStorage)).count(), 1);
    page.send(LibraryMessage::Reopen(store.keys().next().unwrap().clone()));
    assert_eq!((page.session.cx.net().name.as_str(), page.session.keeper.status), ("Mine", SaveStatus::Saved));
}

#[test]
fn a_refused_net_is_held_until_there_is_room() {
    let (mut page, mut store) = (visit(), Store::new());
    page.edit(|net| net.name = "Mine".into());
    settle(&mut page, &mut store, Some(Refusal::Full));
    assert_eq!(page.notices(), ["Not saved: this browser's storage is full."]);
    page.send(PageMessage::new_net());
    assert!(settle(&mut page, &mut store, Some(Refusal::Full)).is_empty());
    assert_eq!(page.notices(), ["The net that you closed is not saved."]);
    page.send(LibraryMessage::SaveNow);
    assert_eq!(settle(&mut page, &mut store, None), ["Mine"]);
    assert!(page.notices().is_empty());
}

#[test]
fn the_open_net_is_deleted_and_restored() {
    let (mut page, mut store) = (visit(), Store::new());
    page.edit(|net| net.name = "Mine".into());
    settle(&mut page, &mut store, None);
    let entry = page.session.keeper.library.entries()[0].clone();
    page.send(LibraryMessage::Delete(entry.clone()));
    assert!(settle(&mut page, &mut store, None).is_empty() && page.session.cx.net().places.is_empty());
    page.send(LibraryMessage::Restore(entry));
    assert_eq!(settle(&mut page, &mut store, None), ["Mine"]);
}
