use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::*;

#[derive(Default)]
struct Memory {
    texts: RefCell<BTreeMap<String, String>>,
    is_full: Cell<bool>,
}

impl Shelf for Memory {
    fn keys(&self) -> Vec<String> {
        self.texts.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.texts.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, text: &str) -> Result<(), Refusal> {
        if self.is_full.get() {
            return Err(Refusal::Full);
        }
        self.texts.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.texts.borrow_mut().remove(key);
    }
}

fn named(name: &str) -> Rc<Net> {
    Rc::new(Net { name: name.into(), ..Net::default() })
}

fn names(shelf: &Memory) -> Vec<String> {
    entries(shelf).iter().map(|entry| entry.net().map_or("damaged".into(), |net| net.name)).collect()
}

fn save_as(draft: &mut Draft, name: &str, shelf: &Memory, now: u64) -> Result<Saved, Refusal> {
    draft.net = named(name);
    draft.save(shelf, now)
}

fn two_tabs(shelf: &Memory) -> (Draft, Draft) {
    let mut draft = Draft::new(named("start"));
    draft.save(shelf, 1).unwrap();
    (draft.clone(), draft)
}

#[test]
fn a_net_keeps_its_entry_and_another_gets_its_own() {
    let shelf = Memory::default();
    shelf.set("another.program", "text").unwrap();
    let (mut first, mut second) = (Draft::settled(named("example"), None), Draft::new(named("file")));
    assert!(!first.needs_saving() && second.needs_saving());
    save_as(&mut first, "edited", &shelf, 5).unwrap();
    second.save(&shelf, 5).unwrap();
    save_as(&mut first, "edited again", &shelf, 9).unwrap();
    assert_eq!(names(&shelf), ["edited again", "file"]);
    assert_eq!(twin(&shelf, &named("file")).unwrap().key, second.key().unwrap());
}

#[test]
fn two_tabs_keep_both_versions() {
    let shelf = Memory::default();
    let (mut left, mut right) = two_tabs(&shelf);
    assert_eq!(save_as(&mut left, "left", &shelf, 2), Ok(Saved::InPlace));
    assert_eq!((left.check(&shelf), right.check(&shelf)), (None, Some(Elsewhere::Superseded)));
    assert!(!right.needs_saving());
    assert_eq!(save_as(&mut right, "right", &shelf, 3), Ok(Saved::Beside));
    assert_eq!(save_as(&mut right, "right again", &shelf, 4), Ok(Saved::InPlace));
    assert_eq!(names(&shelf), ["right again", "left"]);
    assert_eq!(entries(&shelf).iter().map(Entry::is_fork).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn of_two_writes_at_one_moment_the_loser_saves_again() {
    let shelf = Memory::default();
    let (mut loser, mut winner) = two_tabs(&shelf);
    let before = entries(&shelf).remove(0);
    save_as(&mut loser, "loser", &shelf, 2).unwrap();
    shelf.set(&before.key, &before.text).unwrap();
    save_as(&mut winner, "winner", &shelf, 2).unwrap();
    assert_eq!(loser.check(&shelf), Some(Elsewhere::Overwritten));
    assert!(loser.needs_saving());
    loser.save(&shelf, 3).unwrap();
    assert_eq!(names(&shelf), ["loser", "winner"]);
}

#[test]
fn a_refused_save_leaves_the_old_version_and_can_be_tried_again() {
    let shelf = Memory::default();
    let mut draft = two_tabs(&shelf).0;
    shelf.is_full.set(true);
    assert_eq!(save_as(&mut draft, "later", &shelf, 2), Err(Refusal::Full));
    assert!(draft.needs_saving());
    assert_eq!(names(&shelf), ["start"]);
    shelf.is_full.set(false);
    draft.save(&shelf, 3).unwrap();
    assert_eq!(names(&shelf), ["later"]);
}

#[test]
fn a_damaged_entry_is_never_written_over() {
    let shelf = Memory::default();
    let mut draft = two_tabs(&shelf).0;
    shelf.set(draft.key().unwrap(), "{\"places\": [").unwrap();
    save_as(&mut draft, "later", &shelf, 2).unwrap();
    assert_eq!(names(&shelf), ["later", "damaged"]);
    assert_eq!(entries(&shelf)[1].file(), "{\"places\": [");
}

#[test]
fn version_1_still_opens_and_a_newer_one_is_refused() {
    let text = include_str!("../../../tests/fixtures/stored-entry-version-1.txt");
    let entry = Entry { key: String::new(), text: text.into() };
    assert_eq!((entry.saved(), entry.is_fork()), (Some(1_790_000_000_000), true));
    assert_eq!(entry.net().unwrap().name, "Kept press");
    let newer = Entry { text: text.replace("\"entry\": 1", "\"entry\": 2"), ..entry };
    assert!(newer.net().unwrap_err().to_string().contains("newer"));
}
