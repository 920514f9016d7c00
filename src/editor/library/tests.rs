use std::collections::BTreeMap;
use std::rc::Rc;

use super::*;
use crate::net::Net;

const RELEASED: &str = include_str!("../../../tests/fixtures/stored-entry-version-1.txt");

#[derive(Default)]
struct Browser {
    store: BTreeMap<String, Rc<str>>,
    leftovers: BTreeMap<String, Rc<str>>,
    refusal: Option<Refusal>,
    /// Says that it has written, and has not.
    is_forgetful: bool,
    tabs_opened: u64,
}

impl Browser {
    fn open_tab(&mut self) -> Library {
        self.tabs_opened += 1;
        let mut tab = Library::new(self.tabs_opened * 1000);
        self.store.iter().for_each(|(key, text)| tab.learn(key, Some(text.clone())));
        self.leftovers.clone().into_iter().for_each(|(name, text)| tab.take_in(Leftover { name, text }));
        self.serve(&mut tab);
        tab
    }

    fn perform(&mut self, call: StoreCall, tab: &mut Library) {
        match call {
            StoreCall::Swap { key, expected, text } => {
                if self.refusal.is_none() && !self.is_forgetful && self.store.get(&key) == expected.as_ref() {
                    self.store.insert(key.clone(), text);
                }
                tab.swapped(self.refusal.map_or(Ok(self.store.get(&key).cloned()), Err));
            }
            StoreCall::Remove { key } => drop(self.store.remove(&key)),
            StoreCall::Leave(Leftover { name, text }) => drop(self.leftovers.insert(name, text)),
            StoreCall::Clear(Leftover { name, text }) => self.leftovers.retain(|n, t| *n != name || *t != text),
        }
    }

    fn serve(&mut self, tab: &mut Library) {
        while let calls @ [_, ..] = tab.take_calls().as_slice() {
            calls.iter().for_each(|call| self.perform(call.clone(), tab));
        }
    }

    /// Only what is written at once survives.
    fn close(&mut self, mut tab: Library) {
        tab.prepare_to_end();
        for call in tab.take_calls().into_iter().filter(|call| matches!(call, StoreCall::Leave(_))) {
            self.perform(call, &mut tab);
        }
    }

    fn save_as(&mut self, name: &str, (tab, draft): &mut (Library, Draft), now: u64) -> SaveStatus {
        edit(name, tab, draft, now);
        self.serve(tab);
        tab.status(draft)
    }

    fn names(&mut self) -> Vec<String> {
        names(&self.open_tab())
    }

    /// A new tab on the net that was saved last.
    fn reopen(&mut self) -> (Library, Draft) {
        let tab = self.open_tab();
        let entry = tab.entries()[0].clone();
        (tab, Draft::settled(Rc::new(entry.net().unwrap()), Some(entry)))
    }

    fn with_a_net() -> (Self, (Library, Draft)) {
        let mut browser = Self::default();
        let mut first = (browser.open_tab(), Draft::new(named("")));
        browser.save_as("start", &mut first, 1);
        (browser, first)
    }
}

fn named(name: &str) -> Rc<Net> {
    Rc::new(Net { name: name.into(), ..Net::default() })
}

fn edit(name: &str, tab: &mut Library, draft: &mut Draft, now: u64) {
    draft.net = named(name);
    tab.save(draft, now);
}

fn names(tab: &Library) -> Vec<String> {
    tab.entries().iter().map(|entry| entry.net().map_or("damaged".into(), |net| net.name)).collect()
}

#[test]
fn a_file_opened_twice_is_listed_once_and_an_edit_leaves_its_twin_alone() {
    let (mut browser, (tab, _)) = Browser::with_a_net();
    let mut again = (tab, Draft::new(named("")));
    assert_eq!(browser.save_as("start", &mut again, 1), SaveStatus::Saved);
    assert_eq!(browser.names(), ["start"]);
    browser.save_as("edited", &mut again, 1);
    browser.save_as("edited again", &mut again, 2);
    assert_eq!(browser.names(), ["edited again", "start"]);
}

#[test]
fn two_tabs_keep_both_versions_though_neither_hears_of_the_other() {
    let (mut browser, mut left) = Browser::with_a_net();
    let mut right = browser.reopen();
    for (name, now) in [("left", 2), ("right", 3), ("left again", 4), ("right again", 5)] {
        let tab = if name.starts_with("left") { &mut left } else { &mut right };
        assert_eq!(browser.save_as(name, tab, now), SaveStatus::Saved);
    }
    assert_eq!(browser.names(), ["right again", "left again"]);
    assert_eq!(browser.open_tab().entries().iter().map(|it| it.is_fork()).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_tab_hears_that_another_went_on() {
    let (mut browser, (mut tab, draft)) = Browser::with_a_net();
    let mut other = browser.reopen();
    browser.save_as("later", &mut other, 2);
    browser.store.iter().for_each(|(key, text)| tab.learn(key, Some(text.clone())));
    assert_eq!((tab.status(&draft), names(&tab)), (SaveStatus::Superseded, vec!["later".into()]));
}

#[test]
fn the_last_edit_survives_a_closed_tab_whether_or_not_the_save_before_it_arrived() {
    for has_arrived in [false, true] {
        let mut browser = Browser::with_a_net().0;
        let (mut tab, mut draft) = browser.reopen();
        edit("on its way", &mut tab, &mut draft, 2);
        for call in tab.take_calls().into_iter().filter(|_| has_arrived) {
            browser.perform(call, &mut Library::default());
        }
        edit("last", &mut tab, &mut draft, 3);
        browser.close(tab);
        assert_eq!(browser.names(), ["last"]);
        assert!(browser.leftovers.is_empty());
    }
}

#[test]
fn a_hidden_tab_that_lives_on_makes_no_second_version() {
    let (mut browser, (mut tab, mut draft)) = Browser::with_a_net();
    edit("hidden", &mut tab, &mut draft, 2);
    tab.prepare_to_end();
    let mut calls = tab.take_calls();
    browser.perform(calls.remove(0), &mut tab);
    assert_eq!(browser.names(), ["hidden"]);
    browser.perform(calls.remove(0), &mut tab);
    assert_eq!(browser.save_as("back", &mut (tab, draft), 3), SaveStatus::Saved);
    assert_eq!(browser.names(), ["back"]);
}

#[test]
fn a_refused_save_leaves_the_old_version_and_is_tried_again() {
    let (mut browser, mut open) = Browser::with_a_net();
    browser.refusal = Some(Refusal::Full);
    assert_eq!(browser.save_as("later", &mut open, 2), SaveStatus::Refused(Refusal::Full));
    assert_eq!((browser.names(), names(&open.0)), (vec!["start".into()], vec!["later".into()]));
    assert_eq!(open.0.refused().count(), 1);
    browser.refusal = None;
    open.0.try_again();
    browser.serve(&mut open.0);
    assert_eq!((browser.names(), open.0.status(&open.1)), (vec!["later".into()], SaveStatus::Saved));
}

#[test]
fn a_damaged_entry_is_never_written_over() {
    let (mut browser, mut open) = Browser::with_a_net();
    browser.store.values_mut().for_each(|text| *text = "{\"places\": [".into());
    browser.save_as("later", &mut open, 2);
    assert_eq!(browser.names(), ["later", "damaged"]);
    assert_eq!(open.0.entries()[1].file(), "{\"places\": [");
}

#[test]
fn what_the_release_stored_moves_over_whole_and_goes_only_once_it_is_read_back() {
    let items = [("petripilot.net.1", RELEASED), ("petripilot.net.2", "{\"places\": [")];
    let items: BTreeMap<String, Rc<str>> = items.into_iter().map(|(key, text)| (key.into(), text.into())).collect();
    let mut browser = Browser { leftovers: items.clone(), ..Browser::default() };
    for (refusal, is_forgetful) in [(Some(Refusal::Blocked), false), (None, true)] {
        (browser.refusal, browser.is_forgetful) = (refusal, is_forgetful);
        assert_eq!(browser.names(), ["Kept press", "damaged"]);
        assert_eq!((&browser.leftovers, browser.store.len()), (&items, 0));
    }
    browser.is_forgetful = false;
    let mut open = browser.reopen();
    assert_eq!((&browser.store, browser.leftovers.len()), (&items, 0));

    // A tab of the release was still open, and wrote again.
    browser.save_as("new tab", &mut open, 1_790_000_000_001);
    for _ in 0..2 {
        let text = RELEASED.replacen("\"revision\": ", "\"revision\": 1", 1).replace("Kept press", "old tab");
        browser.leftovers.insert("petripilot.net.1".into(), text.into());
        assert_eq!(browser.names(), ["new tab", "old tab", "damaged"]);
    }
}

#[test]
fn version_1_still_opens_and_a_newer_one_is_refused() {
    let entry = Entry::read(String::new(), RELEASED.into());
    assert_eq!((entry.saved(), entry.is_fork()), (Some(1_790_000_000_000), true));
    assert_eq!(entry.summary().unwrap().title, "Kept press");
    let newer = Entry::read(String::new(), RELEASED.replace("\"entry\": 1", "\"entry\": 2").into());
    assert!(newer.summary().unwrap_err().to_string().contains("newer"));
}

#[test]
fn one_file_restores_all_nets_and_replaces_none() {
    let (mut browser, mut open) = Browser::with_a_net();
    open.0.restore(&Entry::read(String::new(), "{\"places\": [".into()));
    let file = backup::write(&open.0.entries());
    assert!(backup::recognises(file.as_bytes()) && !backup::recognises(open.0.entries()[0].file().as_bytes()));
    browser.save_as("later", &mut open, 2);
    let restored: Vec<bool> = backup::read(file.as_bytes()).unwrap().iter().map(|it| open.0.restore(it)).collect();
    assert_eq!(restored, [true, false]);
    browser.save_as("latest", &mut open, 3);
    assert_eq!(browser.names(), ["latest", "start", "damaged"]);
    assert!(backup::read(&file.as_bytes()[..file.len() - 9]).unwrap_err().to_string().contains("cut off"));

    let kept = backup::read(include_bytes!("../../../tests/fixtures/all-nets-version-1.json")).unwrap();
    assert_eq!(kept[0].net().unwrap().name, "Kept press");
}

#[test]
fn whatever_tabs_and_store_do_each_tabs_last_version_is_kept_or_gone_on_from() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut browser, first) = Browser::with_a_net();
        let mut tabs = [first, browser.reopen(), browser.reopen()];
        let mut calls: [Vec<StoreCall>; 3] = Default::default();
        let mut written = vec!["start".to_owned()];
        for now in 2..30 {
            let which = random.usize(..3);
            let ((tab, draft), calls) = (&mut tabs[which], &mut calls[which]);
            browser.refusal = (random.u8(..8) == 0).then_some(Refusal::Full);
            match random.u8(..6) {
                // Each name holds the whole history of its version.
                0 | 1 => {
                    written.push(format!("{} {now}.", draft.net.name));
                    edit(&written[written.len() - 1], tab, draft, now);
                }
                2 | 3 => std::mem::take(calls).into_iter().for_each(|call| browser.perform(call, tab)),
                4 => browser.store.iter().for_each(|(key, text)| tab.learn(key, Some(text.clone()))),
                _ => {
                    calls.clear();
                    browser.close(std::mem::take(tab));
                    (*tab, *draft) = browser.reopen();
                }
            }
            calls.extend(tab.take_calls());
        }
        browser.refusal = None;
        tabs.into_iter().for_each(|(tab, _)| browser.close(tab));
        let kept = browser.names();
        for name in written {
            assert!(kept.iter().any(|kept| kept.starts_with(&name)), "seed {seed}: {name} is not in {kept:?}");
        }
        assert!(browser.leftovers.is_empty(), "seed {seed}");
    }
}
