//! Saves the open net soon after each change, and on leaving.

use std::cell::RefCell;
use std::rc::Rc;
use std::thread::LocalKey;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};

use super::shelf::Browser::Lasting;
use super::store::{self, Kept};
use super::{crash, remember_as_open};
use crate::editor::library::{self, Draft, Elsewhere, Refusal, Saved};
use crate::net::file;
use crate::session::base::{Mode, Notice, Offer, OpenNet, Origin, PageMessage, Topic};
use crate::ui::browser;
use crate::ui::link::{read, send};

const DELAY_MS: u32 = 200;

#[derive(Default)]
pub struct Keeper {
    pub status: Status,
    pub open: Option<Draft>,
    /// Closed while they could not be saved. They last as long as the page.
    pub stranded: Vec<Draft>,
    /// The `Workspace::opened` of `open`.
    opened: u32,
    timer: Option<Timeout>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    #[default]
    Untouched,
    Saving,
    Saved,
    Superseded,
    Refused(Refusal),
}

pub fn start() {
    // A phone may end a hidden page with no further event.
    EventListener::new(&document(), "visibilitychange", |_| save()).forget();
    EventListener::new(&window(), "pagehide", |_| leave()).forget();
    EventListener::new(&window(), "storage", |_| hear_of_other_tab()).forget();
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "beforeunload", options, |event| {
        leave();
        if store::read(|keeper: &Keeper| matches!(keeper.status, Status::Refused(_)) || !keeper.stranded.is_empty()) {
            event.prevent_default();
        }
    })
    .forget();
}

pub fn now() -> u64 {
    js_sys::Date::now() as u64
}

/// Catches up with the workspace, and sets the timer if there is something to save.
pub fn keep(OpenNet { net, opened, origin }: OpenNet) {
    crash::note(&net);
    let is_new = store::read(|keeper: &Keeper| keeper.opened != opened);
    let is_same = store::read(|keeper: &Keeper| keeper.open.as_ref().is_none_or(|draft| Rc::ptr_eq(&draft.net, &net)));
    if read(|session| session.cx.mode == Mode::ReadOnly) || !is_new && is_same {
        return;
    }
    if is_new {
        close();
    }
    store::update(|keeper: &mut Keeper| {
        if is_new {
            let entry = match &origin {
                Origin::Untouched => None,
                Origin::Imported => library::twin(&Lasting, &net),
                Origin::Stored(key) => library::find(&Lasting, key),
            };
            match &entry {
                Some(entry) => remember_as_open(&entry.key),
                None if origin == Origin::Untouched => remember_as_open(&file::write(&net)),
                None => {}
            }
            keeper.status = if entry.is_some() { Status::Saved } else { Status::Untouched };
            keeper.opened = opened;
            keeper.open = Some(match origin {
                Origin::Imported if entry.is_none() => Draft::new(net.clone()),
                // A file that is opened twice is not listed twice, yet editing it leaves its twin alone.
                Origin::Imported => Draft::settled(net.clone(), None),
                _ => Draft::settled(net.clone(), entry),
            });
        }
        let Some(draft) = &mut keeper.open else { return };
        draft.net = net;
        if draft.needs_saving() {
            keeper.timer.get_or_insert_with(|| Timeout::new(DELAY_MS, save));
            if !matches!(keeper.status, Status::Refused(_)) {
                keeper.status = Status::Saving;
            }
        }
    });
}

/// What is still being typed counts too.
fn leave() {
    browser::leave_field();
    save();
}

fn close() {
    save();
    store::update(|keeper: &mut Keeper| keeper.stranded.extend(keeper.open.take().filter(Draft::needs_saving)));
    if store::read(|keeper: &Keeper| matches!(keeper.status, Status::Refused(_))) {
        let advice = "Until you leave this page, you can open or download it under File, My nets.";
        let warning = Notice::error("The net that you closed is not saved.", vec![advice.into()]);
        send(PageMessage::Notify(Notice { offers: vec![Offer::MyNets], ..warning }));
    }
}

pub fn save() {
    let (before, outcome) = store::update(|keeper: &mut Keeper| {
        keeper.timer = None;
        let before = keeper.status;
        let outcome = keeper.open.as_mut().filter(|draft| draft.needs_saving()).map(|draft| {
            let outcome = draft.save(&Lasting, now());
            draft.key().filter(|_| outcome.is_ok()).inspect(|key| remember_as_open(key));
            keeper.status = outcome.map_or_else(Status::Refused, |_| Status::Saved);
            outcome
        });
        keeper.stranded.retain_mut(|draft| draft.save(&Lasting, now()).is_err());
        (before, outcome)
    });
    match outcome {
        Some(Err(refusal)) if before != Status::Refused(refusal) => warn(refusal),
        Some(Ok(Saved::Beside)) => {
            let news = Notice::new("This net was also changed in another tab. Both versions are kept.");
            send(PageMessage::Notify(Notice { offers: vec![Offer::MyNets], ..news }));
        }
        Some(Ok(_)) if matches!(before, Status::Refused(_)) => send(PageMessage::DismissTopic(Topic::Storage)),
        _ => {}
    }
}

pub fn warn(refusal: Refusal) {
    let (title, advice) = match refusal {
        Refusal::Full => ("Not saved: this browser's storage is full.", "or make room by deleting nets under My nets"),
        Refusal::Blocked => ("Not saved: this browser blocks storage.", "or allow this site to keep data"),
    };
    let warning = Notice::error(title, vec![format!("Download the net to keep it, {advice}.")]);
    let (offers, topic) = (vec![Offer::DownloadNet, Offer::MyNets], Some(Topic::Storage));
    send(PageMessage::Notify(Notice { offers, topic, ..warning }));
}

fn hear_of_other_tab() {
    let news = store::update(|keeper: &mut Keeper| {
        let news = keeper.open.as_mut()?.check(&Lasting);
        keeper.status = match (keeper.status, news) {
            (Status::Saved, Some(Elsewhere::Superseded)) => Status::Superseded,
            (Status::Superseded, None) => Status::Saved,
            (status, _) => status,
        };
        news
    });
    if news == Some(Elsewhere::Overwritten) {
        save();
    }
}

impl Kept for Keeper {
    fn cell() -> &'static LocalKey<RefCell<Self>> {
        thread_local!(static CELL: RefCell<Keeper> = RefCell::default());
        &CELL
    }
}
