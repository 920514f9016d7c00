//! The page's one session: how to read it, follow it, and send it a message.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use yew::prelude::*;

use crate::net::{BadInput, Net};
use crate::session::base::{Effect, Notice, PageMessage, Same};
use crate::session::{Message, Session};

/// Is told whether only the playback or the canvas's view has moved.
type Follower = dyn Fn(bool);

#[derive(Default)]
struct Connection {
    session: RefCell<Session>,
    carry_out: Cell<Option<fn(Effect)>>,
    effects: RefCell<VecDeque<Effect>>,
    followers: RefCell<Vec<Weak<Follower>>>,
    /// What the followers are yet to be told.
    news: Cell<Option<bool>>,
    is_busy: Cell<bool>,
}

thread_local! {
    static LINK: &'static Connection = Box::leak(Box::default());
}

fn link() -> &'static Connection {
    LINK.with(|link| *link)
}

pub fn connect(carry_out: fn(Effect)) {
    link().carry_out.set(Some(carry_out));
}

/// `look` must not send.
pub fn read<T>(look: impl FnOnce(&Session) -> T) -> T {
    look(&link().session.borrow())
}

pub fn net() -> Rc<Net> {
    read(|session| session.cx.net().clone())
}

pub fn send(message: impl Into<Message>) {
    fn deliver(message: Message) {
        let is_motion = message.is_motion();
        let effects = link().session.borrow_mut().send(message);
        spread(effects, is_motion);
    }
    deliver(message.into());
}

/// One undo step, or the reason why nothing changed. `change` must not read the session.
pub fn try_edit(change: &mut dyn FnMut(&mut Net) -> Result<(), BadInput>) -> Result<(), BadInput> {
    let (outcome, effects) = link().session.borrow_mut().edit(change);
    spread(effects, false);
    outcome
}

/// As `try_edit`, with a notice for a refusal.
pub fn edit(mut change: impl FnMut(&mut Net)) {
    let outcome = try_edit(&mut |net| {
        change(net);
        Ok(())
    });
    outcome.unwrap_or_else(|refusal| send(PageMessage::Notify(Notice::refused_edit(refusal))));
}

/// An effect or a follower may send in turn, as when a field loses the focus. The outermost call sees to all.
pub fn spread(effects: Vec<Effect>, is_motion: bool) {
    let link = link();
    link.effects.borrow_mut().extend(effects);
    link.news.set(Some(is_motion && link.news.get() != Some(false)));
    if link.is_busy.replace(true) {
        return;
    }
    loop {
        let effect = link.effects.borrow_mut().pop_front();
        if let Some((effect, carry_out)) = effect.zip(link.carry_out.get()) {
            carry_out(effect);
        } else if let Some(is_motion) = link.news.take() {
            link.followers.borrow_mut().retain(|follower| follower.strong_count() > 0);
            let followers = link.followers.borrow().clone();
            followers.iter().filter_map(Weak::upgrade).for_each(|follower| follower(is_motion));
        } else {
            return link.is_busy.set(false);
        }
    }
}

/// Calls `follower` after each message, for as long as the handle lives.
#[must_use]
pub fn follow(follower: Rc<Follower>) -> Rc<Follower> {
    link().followers.borrow_mut().push(Rc::downgrade(&follower));
    follower
}

/// Renders the component again after every message but a frame or a move of the pointer. Get at the state with `read`.
#[hook]
pub fn use_session() {
    use_follower(Rc::new(|is_motion| !is_motion));
}

/// A part of the session. The component renders again only when it differs. `select` runs on each frame.
#[hook]
pub fn use_part<P: Clone + PartialEq + 'static>(select: fn(&Session) -> P) -> P {
    let part = read(select);
    let rendered = part.clone();
    use_follower(Rc::new(move |_| read(select) != rendered));
    part
}

#[hook]
pub fn use_net() -> Same<Net> {
    use_part(|session| Same(session.cx.net().clone()))
}

/// The number of the marking at the playback's cursor.
#[hook]
pub fn use_step() -> usize {
    use_part(|session| session.runs.playback.cursor.step)
}

/// Not generic, so that the download holds it once.
#[hook]
fn use_follower(is_outdated: Rc<dyn Fn(bool) -> bool>) {
    let redraw = use_force_update();
    let latest = use_mut_ref(|| is_outdated.clone());
    latest.replace(is_outdated);
    use_memo((), move |()| {
        follow(Rc::new(move |is_motion| {
            let is_outdated = latest.borrow().clone();
            if is_outdated(is_motion) {
                redraw.force_update();
            }
        }))
    });
}
