//! The run on screen and the moment in it. The net, the charts and the result panel all follow this one cursor.

use super::disturb::Disturbance;
use super::played::Played;
use crate::analysis::Class;
use crate::net::Time;
use crate::picture::net::Overlay;
use crate::session::base::{Context, Effect, Mode, Owner, Pane, Same, Tab};
use crate::timed::{Cursor, TransitionIx};

pub const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 16.0];

#[derive(Default)]
pub struct Playback {
    /// Stays on screen, dimmed, while it is out of date.
    pub shown: Option<Same<Played>>,
    pub cursor: Cursor,
    /// A marking off the trajectory that the net shows in place of the cursor's.
    pub inspected: Option<Same<Inspected>>,
    pub disturbance: Disturbance,
    pub is_playing: bool,
    /// The next plan waits at its start, for someone who steps through it.
    pub holds_next_plan: bool,
    /// Paused on the marking that a failure has left, for an audience to see.
    pub awaits_recovery: bool,
    speed: Option<f64>,
    is_frame_asked: bool,
    /// In milliseconds, as is the time until which a large net is not drawn again.
    last_frame: Option<f64>,
    net_rests_until: f64,
    was_docked: bool,
}

pub struct Inspected {
    pub marking: Vec<u32>,
    pub class: Class,
    pub caption: String,
}

#[derive(Clone, Copy)]
pub enum PlaybackMessage {
    /// With the frame's time in milliseconds.
    Frame(f64),
    PlayOrPause,
    Next,
    Previous,
    /// Pauses just after that many firings.
    Seek(usize),
    MoveTo(Cursor),
    SetSpeed(f64),
    StopInspecting,
    /// Fires it at the cursor, and has the controller plan again from there.
    Disturb(TransitionIx),
    /// The whole first plan, with events drawn from the seed.
    PlayRandomly,
    /// Lets chance decide from the end of a run that waits for a repair.
    WaitForChance,
    SetSeed(u64),
    CancelPlanning,
    /// Returns to the run before the last disturbance, at the moment when the two part.
    TakeBack,
    FirstPlan,
}

impl Playback {
    pub fn update(&mut self, message: PlaybackMessage, cx: &mut Context) {
        match (message, self.played(cx)) {
            (PlaybackMessage::Frame(time), played) => {
                self.is_frame_asked = false;
                played.filter(|_| self.is_playing).into_iter().for_each(|played| self.advance(cx, &played, time));
            }
            (PlaybackMessage::SetSpeed(speed), _) => self.speed = Some(speed),
            (PlaybackMessage::SetSeed(seed), _) => self.disturbance.seed = seed,
            (PlaybackMessage::CancelPlanning, _) => self.disturbance.cancel(),
            (PlaybackMessage::StopInspecting, _) => self.stop_inspecting(cx),
            (_, None) => {}
            (PlaybackMessage::PlayOrPause, _) if self.is_playing => {
                self.pause();
                self.show_on_net(cx);
            }
            (PlaybackMessage::PlayOrPause, _) => self.play(cx),
            (PlaybackMessage::Next, _) => self.seek(cx, self.cursor.step + 1),
            (PlaybackMessage::Previous, _) => self.seek(cx, self.cursor.step.saturating_sub(1)),
            (PlaybackMessage::Seek(step), _) => self.seek(cx, step),
            (PlaybackMessage::MoveTo(cursor), Some(played)) => self.move_to(cx, &played, cursor),
            (PlaybackMessage::Disturb(transition), Some(played)) => {
                self.disturbance.fire(cx, played, self.cursor, transition);
                self.pause();
            }
            (PlaybackMessage::PlayRandomly, Some(played)) => {
                self.disturbance.draw_events(cx, self.first_plan(cx).unwrap_or(played), 0);
                self.pause();
            }
            (PlaybackMessage::WaitForChance, Some(played)) => {
                let end = played.trajectory.firings.len();
                self.disturbance.draw_events(cx, played, end);
                self.pause();
            }
            (PlaybackMessage::TakeBack, Some(played)) => {
                played.parting().into_iter().for_each(|(old, cursor)| self.switch_to(cx, old, cursor, false));
            }
            (PlaybackMessage::FirstPlan, _) => {
                self.first_plan(cx).into_iter().for_each(|plan| self.switch_to(cx, plan, Cursor::default(), false));
            }
        }
    }

    pub(super) fn follow(&mut self, cx: &mut Context) {
        if let Some(transition) = cx.stage.take_click(Owner::Playback) {
            self.update(PlaybackMessage::Disturb(transition), cx);
        }
        let pauses = cx.mode == Mode::Presenting && self.disturbance.is_recovering();
        if let Some((played, cursor)) = self.disturbance.answer(cx) {
            self.switch_to(cx, Same::new(played), cursor, !pauses);
            self.awaits_recovery = pauses;
        }
        if !cx.stage.is_held_by(Owner::Playback) && (self.is_playing || self.inspected.is_some()) {
            (self.is_playing, self.inspected, self.cursor.travel) = (false, None, None);
        }
        // With the dock closed, nothing would say that the net shows a later marking than its own.
        let is_docked = cx.panes.shown(Pane::Dock, cx.mode).is_some();
        let is_closed = std::mem::replace(&mut self.was_docked, is_docked) && !is_docked;
        if is_closed && cx.mode.can_edit() && cx.stage.is_held_by(Owner::Playback) {
            self.seek(cx, 0);
        }
        if self.is_playing && !std::mem::replace(&mut self.is_frame_asked, true) {
            cx.outbox.push(Effect::Frame);
        }
    }

    /// The run on screen, unless it is out of date.
    pub fn played(&self, cx: &Context) -> Option<Same<Played>> {
        self.shown.clone().filter(|played| cx.is_current(&played.revision))
    }

    pub fn can_be_disturbed(&self, cx: &Context) -> bool {
        self.played(cx).is_some_and(|played| !played.model.uncontrollable.is_empty())
    }

    /// Whether the user has played, moved or disturbed the run since it was loaded.
    pub(super) fn has_begun(&self) -> bool {
        self.is_playing
            || self.cursor != Cursor::default()
            || self.inspected.is_some()
            || self.disturbance.is_planning()
    }

    pub fn speed(&self) -> f64 {
        self.speed.unwrap_or(1.0)
    }

    /// Shows a new plan from its start.
    pub(super) fn load(&mut self, cx: &mut Context, played: Played) {
        cx.panes.dock.get_or_insert(Tab::Trajectory);
        let is_held = std::mem::take(&mut self.holds_next_plan);
        self.switch_to(cx, Same::new(played), Cursor::default(), !is_held);
    }

    /// Shows a disturbed run from its start, beside the first plan.
    pub(super) fn branch_from_plan(&mut self, cx: &mut Context, mut run: Played) {
        run.before = self.first_plan(cx);
        cx.show(Tab::Trajectory);
        self.load(cx, run);
    }

    fn first_plan(&self, cx: &Context) -> Option<Same<Played>> {
        std::iter::successors(self.played(cx), |run| run.before.clone()).last().filter(|first| first.plan_start == 0)
    }

    fn switch_to(&mut self, cx: &mut Context, played: Same<Played>, cursor: Cursor, and_play: bool) {
        let goes_on = cursor.step < played.trajectory.firings.len();
        self.unload(cx);
        (self.shown, self.cursor) = (Some(played), cursor);
        self.show_on_net(cx);
        if and_play && goes_on && !cx.device.wants_stillness {
            self.play(cx);
        }
    }

    pub(super) fn unload(&mut self, cx: &mut Context) {
        self.disturbance.cancel();
        (self.shown, self.cursor, self.inspected) = (None, Cursor::default(), None);
        (self.is_playing, self.awaits_recovery, self.net_rests_until) = (false, false, 0.0);
        cx.stage.leave(Owner::Playback);
    }

    /// Any edit stops the playback. One that changes how the net behaves also gives the canvas back to the document.
    pub(super) fn after_edit(&mut self, cx: &mut Context) {
        (self.is_playing, self.inspected) = (false, None);
        if self.played(cx).is_none() {
            self.disturbance.cancel();
        }
        if cx.stage.is_held_by(Owner::Playback) {
            self.show_on_net(cx);
        }
    }

    fn play(&mut self, cx: &mut Context) {
        let Some(played) = self.played(cx) else { return };
        if self.cursor.step == played.trajectory.firings.len() {
            self.cursor = Cursor::default();
        }
        (self.is_playing, self.awaits_recovery, self.last_frame, self.inspected) = (true, false, None, None);
        self.show_on_net(cx);
    }

    pub fn pause(&mut self) {
        self.is_playing = false;
    }

    /// Pauses just after `step` firings.
    pub fn seek(&mut self, cx: &mut Context, step: usize) {
        if let Some(played) = self.played(cx) {
            self.move_to(cx, &played, Cursor::after(&played.trajectory.firings, step));
        }
    }

    fn move_to(&mut self, cx: &mut Context, played: &Played, cursor: Cursor) {
        self.cursor = Cursor { now: played.round(cursor.step, cursor.now), ..cursor };
        (self.is_playing, self.awaits_recovery, self.inspected) = (false, false, None);
        self.show_on_net(cx);
    }

    /// Shows any marking of the open net, and says in the result panel why it has its class.
    pub fn inspect(&mut self, cx: &mut Context, marking: Vec<u32>, class: Class, caption: String) {
        cx.stage.show_marking(Owner::Playback, &marking);
        (self.inspected, self.is_playing) = (Some(Same::new(Inspected { marking, class, caption })), false);
        cx.show(Tab::Result);
    }

    pub fn stop_inspecting(&mut self, cx: &mut Context) {
        self.inspected = None;
        self.show_on_net(cx);
    }

    fn advance(&mut self, cx: &mut Context, played: &Played, time: f64) {
        const LONGEST_FRAME: f64 = 0.1;
        let seconds = self.last_frame.replace(time).map_or(0.0, |last| (time - last) / 1000.0);
        let (run, is_net_due) = (&played.trajectory.firings, self.is_net_due(played, seconds, time));
        let seconds = seconds.min(LONGEST_FRAME) * self.speed();
        // At normal speed, a short run is slow enough to talk over and a long one is not endless.
        let (waiting, travelling) =
            ((run.len() as f64 * 0.7).clamp(5.0, 40.0), if run.len() > 60 { 0.25 } else { 0.55 });
        let waited = Time((played.trajectory.makespan.0 as f64 * seconds / waiting).ceil() as i64);
        self.cursor = self.cursor.advanced(run, waited, seconds / travelling);
        self.is_playing = self.cursor.step < run.len();
        if is_net_due || !self.is_playing {
            self.show_on_net(cx);
        }
    }

    /// Any change to thousands of nodes is slow to paint. Such a net gets a tenth of the time, and the charts the rest.
    fn is_net_due(&mut self, played: &Played, last_frame: f64, time: f64) -> bool {
        const LARGE_NET: usize = 1000;
        const SLOW_FRAME: f64 = 0.06;
        if last_frame > SLOW_FRAME && played.model.steps.len() >= LARGE_NET && time >= self.net_rests_until {
            self.net_rests_until = time + 10.0 * 1000.0 * last_frame.min(0.3);
        }
        time >= self.net_rests_until
    }

    fn show_on_net(&self, cx: &mut Context) {
        let Some(played) = self.played(cx) else { return cx.stage.leave(Owner::Playback) };
        let (cursor, state) = (self.cursor, played.state(self.cursor.step));
        let firing = played.trajectory.firings.get(cursor.step).map(|next| next.transition).zip(cursor.travel);
        let overlay = Overlay {
            fills: cursor.fills(&played.model, &state, &played.trajectory.firings),
            firing: firing.filter(|_| !cx.device.wants_stillness),
            fireable: played.possible_events(&state.marking),
            marking: Some(state.marking),
            ..Overlay::default()
        };
        cx.stage.show(Owner::Playback, overlay);
    }
}
