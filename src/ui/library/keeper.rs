//! Saves the open net soon after each change, and on leaving.

use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::shelf::Browser::Lasting;
use super::{crash, list, remember_as_open};
use crate::editor::library::{self, Draft, Elsewhere, Refusal, Saved};
use crate::net::file;
use crate::ui::notice::{self, Notice};
use crate::ui::workspace::{self, BeforeClosing, Mode, Origin, Workspace};
use crate::ui::{browser, store};

const DELAY_MS: u32 = 200;

/// A store.
#[derive(Default)]
pub struct Keeper {
    pub status: Status,
    pub open: Option<Draft>,
    /// Closed while they could not be saved. They last as long as the page.
    pub stranded: Vec<Draft>,
    /// The `Workspace::opened` of `open`.
    opened: u32,
    timer: Option<Timeout>,
    /// The number of the notice that tells of a refusal.
    warning: u32,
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
    store::watch::<Workspace>(follow);
    store::update(|hooks: &mut BeforeClosing| hooks.0.push(close));
    // A phone may end a hidden page with no further event.
    EventListener::new(&document(), "visibilitychange", |_| flush()).forget();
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
fn follow() {
    let (net, opened, origin) = store::read(|w: &Workspace| (w.editor.net().clone(), w.opened, w.origin.clone()));
    crash::note(&net);
    let is_new = store::read(|keeper: &Keeper| keeper.opened != opened);
    let is_same = store::read(|keeper: &Keeper| keeper.open.as_ref().is_none_or(|draft| Rc::ptr_eq(&draft.net, &net)));
    if Mode::current() == Mode::ReadOnly || !is_new && is_same {
        return;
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

/// Saves at once all that needs it.
pub fn flush() {
    follow();
    save();
}

/// What is still being typed counts too.
fn leave() {
    if let Ok(Some(field)) = document().query_selector("input:focus, textarea:focus") {
        let _ = field.unchecked_into::<HtmlElement>().blur();
    }
    flush();
}

fn close() {
    leave();
    store::update(|keeper: &mut Keeper| keeper.stranded.extend(keeper.open.take().filter(Draft::needs_saving)));
    if store::read(|keeper: &Keeper| matches!(keeper.status, Status::Refused(_))) {
        notice::show(Notice {
            is_error: true,
            title: "The net that you closed is not saved.".into(),
            details: vec!["Until you leave this page, you can open or download it under File, My nets.".into()],
            actions: vec![("My nets", Rc::new(list::open))],
        });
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
            notice::show(Notice {
                title: "This net was also changed in another tab. Both versions are kept.".into(),
                actions: vec![("My nets", Rc::new(list::open))],
                ..Notice::default()
            });
        }
        Some(Ok(_)) if matches!(before, Status::Refused(_)) => {
            notice::dismiss(store::read(|keeper: &Keeper| keeper.warning))
        }
        _ => {}
    }
}

pub fn warn(refusal: Refusal) {
    let (title, advice) = match refusal {
        Refusal::Full => ("Not saved: this browser's storage is full.", "or make room by deleting nets under My nets"),
        Refusal::Blocked => ("Not saved: this browser blocks storage.", "or allow this site to keep data"),
    };
    let warning = notice::show(Notice {
        is_error: true,
        title: title.into(),
        details: vec![format!("Download the net to keep it, {advice}.")],
        actions: vec![
            ("Download", Rc::new(|| browser::download_net(&workspace::net()))),
            ("My nets", Rc::new(list::open)),
        ],
    });
    store::update(|keeper: &mut Keeper| keeper.warning = warning);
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
