//! The run on screen and the moment in it. The net, the charts and the result panel all follow this one cursor.

pub mod disturb;
mod played;
mod transport;

use std::rc::Rc;

use gloo::render::{AnimationFrame, request_animation_frame};
pub use played::Played;
use yew::prelude::*;

use super::commands::{Command, Group};
use super::features::{Feature, Slot};
use super::panes::{self, Panes};
use super::store::{self, Same, use_part};
use super::{browser, charts, result, stage, workspace};
use crate::analysis::Class;
use crate::net::Time;
use crate::picture::net::Overlay;
use crate::timed::{Cursor, Firing};

const OWNER: &str = "playback";

pub const FEATURE: Feature = Feature {
    commands: &[
        Command::new(Group::Run, "Play or pause", toggle).keys(&["Space"]).when(is_loaded),
        Command::new(Group::Run, "Next firing", next).keys(&["."]).when(is_loaded),
        Command::new(Group::Run, "Previous firing", previous).keys(&[","]).when(is_loaded),
        Command::new(Group::Run, "Go to the start", || seek(0)).keys(&["Home"]).when(is_loaded),
        Command::new(Group::Run, "Go to the end", || seek(usize::MAX)).keys(&["End"]).when(is_loaded),
        Command::new(Group::Run, "Play with random events", disturb::play_randomly).when(disturb::is_possible),
    ],
    slots: &[(Slot::DockBar, || html! { <transport::Transport /> })],
    start: || store::watch::<stage::Stage>(yield_the_stage),
    ..Feature::EMPTY
};

/// A store.
#[derive(Default)]
pub struct Playback {
    /// Stays on screen, dimmed, while it is out of date.
    pub shown: Option<Rc<Played>>,
    pub outdated: bool,
    pub cursor: Cursor,
    /// A marking off the trajectory that the net shows in place of the cursor's.
    pub inspected: Option<Rc<Inspected>>,
    /// A position in `transport::SPEEDS`, or `None` for normal speed.
    speed: Option<usize>,
    /// The frame that is asked for while it plays.
    frame: Option<AnimationFrame>,
    /// The frame time until which a large net is not drawn again.
    net_rests_until: f64,
}

pub struct Inspected {
    pub marking: Vec<u32>,
    pub class: Class,
    pub caption: String,
}

fn playable(playback: &Playback) -> Option<Same<Played>> {
    playback.shown.clone().filter(|_| !playback.outdated).map(Same)
}

pub fn played() -> Option<Rc<Played>> {
    store::read(playable).map(|played| played.0)
}

#[hook]
pub fn use_played() -> Option<Rc<Played>> {
    use_part(playable).map(|played| played.0)
}

#[hook]
pub fn use_step() -> usize {
    use_part(|playback: &Playback| playback.cursor.step)
}

pub fn cursor() -> Cursor {
    store::read(|playback: &Playback| playback.cursor)
}

fn is_loaded() -> bool {
    played().is_some()
}

fn is_playing() -> bool {
    store::read(|playback: &Playback| playback.frame.is_some())
}

fn wants_stillness() -> bool {
    browser::matches_media("(prefers-reduced-motion: reduce)")
}

/// Shows a new plan from its start.
pub fn load(played: Played) {
    if store::read(|panes: &Panes| panes.dock.is_none()) {
        panes::show(charts::TAB);
    }
    let Held(is_held) = store::update(std::mem::take);
    switch_to(Rc::new(played), Cursor::default(), !is_held);
}

#[derive(Default)]
struct Held(bool);

/// The next plan waits at its start, for someone who steps through it.
pub fn hold_next_plan() {
    store::update(|held: &mut Held| held.0 = true);
}

/// Shows a disturbed run from its start, beside the first plan.
pub fn branch_from_plan(mut run: Played) {
    run.before = first_plan();
    panes::show(charts::TAB);
    load(run);
}

fn first_plan() -> Option<Rc<Played>> {
    std::iter::successors(played(), |run| run.before.clone()).last().filter(|first| first.plan_start == 0)
}

fn switch_to(played: Rc<Played>, cursor: Cursor, and_play: bool) {
    disturb::cancel();
    let outdated = !played.net.behaves_like(&workspace::net());
    let goes_on = cursor.step < played.trajectory.firings.len();
    store::update(|playback: &mut Playback| {
        *playback = Playback { shown: Some(played), outdated, cursor, speed: playback.speed, ..Playback::default() };
    });
    show_on_net();
    if and_play && goes_on && !wants_stillness() {
        play();
    }
}

pub fn unload() {
    disturb::cancel();
    store::update(|playback: &mut Playback| *playback = Playback { speed: playback.speed, ..Playback::default() });
    stage::leave(OWNER);
}

/// Any edit stops the playback. One that changes how the net behaves also gives the canvas back to the document.
pub fn after_edit() {
    pause();
    let net = workspace::net();
    let outdated = store::update(|playback: &mut Playback| {
        playback.outdated = playback.shown.as_ref().is_some_and(|played| !played.net.behaves_like(&net));
        playback.inspected = None;
        playback.outdated || playback.shown.is_none()
    });
    if outdated {
        disturb::cancel();
        stage::leave(OWNER);
    } else if stage::is_held_by(OWNER) {
        show_on_net();
    }
}

fn yield_the_stage() {
    if !stage::is_held_by(OWNER) && store::read(|now: &Playback| now.frame.is_some() || now.inspected.is_some()) {
        store::update(|playback: &mut Playback| {
            (playback.frame, playback.inspected, playback.cursor.travel) = (None, None, None);
        });
    }
}

pub fn toggle() {
    if is_playing() {
        pause()
    } else {
        play()
    }
    show_on_net();
}

pub fn play() {
    let Some(played) = played() else { return };
    if cursor().step == played.trajectory.firings.len() {
        seek(0);
    }
    ask_for_frame(None);
    show_on_net();
}

pub fn pause() {
    if is_playing() {
        store::update(|playback: &mut Playback| playback.frame = None);
    }
}

pub fn next() {
    seek(cursor().step + 1);
}

pub fn previous() {
    seek(cursor().step.saturating_sub(1));
}

/// Pauses just after `step` firings.
pub fn seek(step: usize) {
    move_cursor(&|run| Cursor::after(run, step));
}

/// Pauses at the moment that `to` finds in the run.
pub fn move_cursor(to: &dyn Fn(&[Firing]) -> Cursor) {
    let Some(played) = played() else { return };
    let cursor = to(&played.trajectory.firings);
    let cursor = Cursor { now: played.round(cursor.step, cursor.now), ..cursor };
    store::update(|playback: &mut Playback| {
        (playback.cursor, playback.frame, playback.inspected) = (cursor, None, None)
    });
    show_on_net();
}

/// Shows any marking of the open net, and says in the result panel why it has its class.
pub fn inspect(marking: Vec<u32>, class: Class, caption: impl Into<String>) {
    let overlay = Overlay { marking: Some(marking.clone()), ..Overlay::default() };
    let inspected = Rc::new(Inspected { marking, class, caption: caption.into() });
    store::update(|playback: &mut Playback| (playback.inspected, playback.frame) = (Some(inspected), None));
    stage::show(OWNER, overlay, None);
    panes::show(result::TAB);
}

pub fn stop_inspecting() {
    store::update(|playback: &mut Playback| playback.inspected = None);
    show_on_net();
}

fn ask_for_frame(last: Option<f64>) {
    let frame = request_animation_frame(move |time| advance(last.map_or(0.0, |last| (time - last) / 1000.0), time));
    store::update(|playback: &mut Playback| (playback.frame, playback.inspected) = (Some(frame), None));
}

fn advance(seconds: f64, time: f64) {
    const LONGEST_FRAME: f64 = 0.1;
    let Some(played) = played() else { return pause() };
    let run = &played.trajectory.firings;
    let is_net_due = is_net_due(&played, seconds, time);
    let seconds = seconds.min(LONGEST_FRAME) * store::read(transport::speed);
    // At normal speed, a short run is slow enough to talk over and a long one is not endless.
    let (waiting, travelling) = ((run.len() as f64 * 0.7).clamp(5.0, 40.0), if run.len() > 60 { 0.25 } else { 0.55 });
    let waited = Time((played.trajectory.makespan.0 as f64 * seconds / waiting).ceil() as i64);
    let cursor = cursor().advanced(run, waited, seconds / travelling);
    store::update(|playback: &mut Playback| playback.cursor = cursor);
    let goes_on = cursor.step < run.len();
    if goes_on {
        ask_for_frame(Some(time))
    } else {
        pause()
    }
    if is_net_due || !goes_on {
        show_on_net();
    }
}

/// Any change to thousands of nodes is slow to paint. Such a net then gets a tenth of the time, and the charts the rest.
fn is_net_due(played: &Played, last_frame: f64, time: f64) -> bool {
    const LARGE_NET: usize = 1000;
    const SLOW_FRAME: f64 = 0.06;
    store::update(|playback: &mut Playback| {
        if last_frame > SLOW_FRAME && played.model.steps.len() >= LARGE_NET && time >= playback.net_rests_until {
            playback.net_rests_until = time + 10.0 * 1000.0 * last_frame.min(0.3);
        }
        time >= playback.net_rests_until
    })
}

fn show_on_net() {
    let Some(played) = played() else { return stage::leave(OWNER) };
    let cursor = cursor();
    let state = played.state(cursor.step);
    let firing = played.trajectory.firings.get(cursor.step).map(|next| next.transition).zip(cursor.travel);
    let overlay = Overlay {
        fills: cursor.fills(&played.model, &state, &played.trajectory.firings),
        firing: firing.filter(|_| !wants_stillness()),
        fireable: disturb::choices(&played, &state.marking),
        marking: Some(state.marking),
        lit: Vec::new(),
    };
    stage::show(OWNER, overlay, Some(disturb::fire));
}
