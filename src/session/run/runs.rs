//! Asking for a schedule, and keeping its result.

use super::playback::Playback;
use super::played::Played;
use super::solved::Solved;
use crate::analysis::Trajectory;
use crate::schedule::closed_loop::Run;
use crate::schedule::{Method, Objective, Options, Outcome, Schedule, SearchProgress};
use crate::service::{Failure, ScheduleJob};
use crate::session::base::{Context, Revision, Same, Tab, Task, Timer, Version};
use crate::timed::Firing;

/// Most small nets are done by then, and MPC's trajectory would only flicker.
const GRACE_MS: u32 = 80;

pub struct Runs {
    pub options: Options,
    pub search: Option<PendingRun>,
    pub failure: Option<(Revision, Failure)>,
    /// The last result, which may be out of date.
    pub solved: Option<Same<Solved>>,
    /// Where refining beat MPC: MPC's result and the refined one. `solved` is one of the two.
    pub pair: Option<[Same<Solved>; 2]>,
    pub playback: Playback,
    /// The version of the net that all this has caught up with.
    seen: Version,
}

pub struct PendingRun {
    task: Task<ScheduleJob>,
    order: Order,
    pub progress: SearchProgress,
    /// MPC's trajectory, while it is being refined.
    first: Option<Trajectory>,
    /// Its playback, once it is on screen.
    pub preview: Option<Same<Played>>,
    grace: Timer,
}

/// What was asked for.
struct Order {
    revision: Revision,
    options: Options,
    label: String,
    has_given_firings: bool,
}

pub enum RunMessage {
    Start,
    /// MPC's trajectory stays, if it has come.
    Cancel,
    SetOptions(Options),
    /// From the refined result to MPC's own, or back.
    PlayTheOther,
    ShowDeadEnd,
}

impl Default for Runs {
    fn default() -> Self {
        let (options, playback) = (Options { method: Method::Refined, ..Options::default() }, Playback::default());
        Self { options, search: None, failure: None, solved: None, pair: None, playback, seen: Version::default() }
    }
}

impl Runs {
    pub fn update(&mut self, message: RunMessage, cx: &mut Context) {
        match message {
            RunMessage::Start => self.start(cx),
            RunMessage::Cancel => self.search = None,
            RunMessage::SetOptions(mut options) => {
                // Refining would hide what a horizon does.
                let horizons = |options: &Options| (options.horizon, options.time_horizon);
                if horizons(&options) != horizons(&self.options) && horizons(&options) != (None, None) {
                    options.method = Method::Mpc;
                }
                self.options = options;
            }
            RunMessage::PlayTheOther => {
                if let Some(other) = self.pair.iter().flatten().find(|&one| Some(one) != self.solved.as_ref()) {
                    self.adopt(cx, other.clone());
                }
            }
            RunMessage::ShowDeadEnd => {
                if let Some((marking, class)) = self.current(cx).and_then(|solved| solved.dead_end()) {
                    self.playback.inspect(cx, marking, class, "A dead end".into());
                }
            }
        }
    }

    pub fn follow(&mut self, cx: &mut Context) {
        self.catch_up(cx);
        if let Some(mut search) = self.search.take() {
            let Options { method, objective, .. } = search.order.options;
            for mut report in search.task.progress() {
                let first =
                    report.improved.take().filter(|_| (method, objective) == (Method::Refined, Objective::Makespan));
                (search.first, search.progress) = (search.first.or(first), report);
            }
            search.grace.has_rung();
            match search.task.answer() {
                Some(answer) => self.finish(cx, search, answer),
                None => {
                    self.preview(cx, &mut search);
                    self.search = Some(search);
                }
            }
        }
        self.playback.follow(cx);
    }

    fn catch_up(&mut self, cx: &mut Context) {
        if self.options.objective == Objective::Lateness && !cx.net().has_due_dates() {
            self.options.objective = Objective::Makespan;
        }
        let seen = std::mem::replace(&mut self.seen, cx.workspace.version());
        if seen.opened != self.seen.opened {
            self.clear(cx);
        } else if seen != self.seen {
            self.failure.take_if(|failure| !cx.is_current(&failure.0));
            self.playback.after_edit(cx);
        }
    }

    /// The result, unless an edit has made it out of date.
    pub fn current(&self, cx: &Context) -> Option<Same<Solved>> {
        self.solved.clone().filter(|solved| cx.is_current(&solved.revision))
    }

    pub fn start(&mut self, cx: &mut Context) {
        self.start_after(cx, Vec::new());
    }

    /// Plans the rest of a run whose first firings are given.
    pub fn start_after(&mut self, cx: &mut Context, history: Vec<Firing>) {
        self.catch_up(cx);
        self.playback.pause();
        cx.notices.dismiss_all_but_errors();
        cx.show(Tab::Result);
        let (revision, options) = (cx.revision(), self.options.clone());
        let label = format!("{}{}", options.describe(), if history.is_empty() { "" } else { ", after your firings" });
        let has_given_firings = !history.is_empty();
        let task = cx.start(ScheduleJob { net: revision.to_net(), options: options.clone(), history });
        let (order, grace) = (Order { revision, options, label, has_given_firings }, cx.sleep(GRACE_MS));
        self.search = Some(PendingRun { task, order, progress: Default::default(), first: None, preview: None, grace });
        self.failure = None;
    }

    /// Makes a schedule for the open net the result, and plays it.
    pub fn present(&mut self, cx: &mut Context, options: Options, schedule: Schedule, label: String) {
        self.fulfil(cx, Order { revision: cx.revision(), options, label, has_given_firings: false }, schedule);
    }

    /// As `present`, for a schedule whose first firings may have been given.
    pub fn present_after(&mut self, cx: &mut Context, has_given_firings: bool, options: Options, schedule: Schedule) {
        let label = options.describe();
        self.fulfil(cx, Order { revision: cx.revision(), options, label, has_given_firings }, schedule);
    }

    fn fulfil(&mut self, cx: &mut Context, order: Order, schedule: Schedule) {
        self.catch_up(cx);
        self.clear(cx);
        if let Ok(solved) = order.fill(schedule) {
            let solved = self.pair_up(solved);
            self.adopt(cx, solved);
        }
    }

    /// Plays a disturbed run of the open net, with the result as its old plan if there is one.
    pub fn play(&mut self, cx: &mut Context, run: Run, options: Options, label: String) {
        self.catch_up(cx);
        let Ok(model) = cx.revision().model() else { return };
        self.playback.branch_from_plan(cx, Played::new(cx.revision(), model, options, run, label));
        cx.show(Tab::Result);
    }

    pub fn clear(&mut self, cx: &mut Context) {
        (self.search, self.failure, self.solved, self.pair) = (None, None, None, None);
        self.playback.unload(cx);
    }

    fn adopt(&mut self, cx: &mut Context, solved: Same<Solved>) {
        match solved.played() {
            Some(played) => self.playback.load(cx, played),
            None => self.playback.unload(cx),
        }
        self.solved = Some(solved);
    }

    fn pair_up(&mut self, solved: Solved) -> Same<Solved> {
        let beaten = solved.schedule.beaten_mpc.as_deref().filter(|_| solved.options.objective == Objective::Makespan);
        let (mpc, solved) = (beaten.map(|own| Same::new(solved.mpc_alone(own.clone()))), Same::new(solved));
        self.pair = mpc.map(|mpc| [mpc, solved.clone()]);
        solved
    }

    /// Shows MPC's trajectory, waiting at its start.
    fn preview(&mut self, cx: &mut Context, search: &mut PendingRun) {
        let Some(first) = search.first.as_ref().filter(|_| search.preview.is_none() && !search.grace.is_running())
        else {
            return;
        };
        let Ok(solved) = search.order.fill(Schedule::from(Outcome::Undecided(String::new()))) else { return };
        let was_held = std::mem::replace(&mut self.playback.holds_next_plan, true);
        self.adopt(cx, Same::new(solved.mpc_alone(first.clone())));
        (self.pair, self.playback.holds_next_plan, search.preview) = (None, was_held, self.playback.shown.clone());
    }

    fn finish(&mut self, cx: &mut Context, search: PendingRun, answer: Result<Schedule, Failure>) {
        let mut solved = match answer.and_then(|schedule| search.order.fill(schedule)) {
            Ok(solved) => solved,
            Err(failure) => {
                if search.preview.is_none() {
                    self.clear(cx);
                }
                return self.failure = Some((search.order.revision, failure));
            }
        };
        solved.is_mpcs_own |= search.first.is_some() && solved.schedule.beaten_mpc.is_none();
        let solved = self.pair_up(solved);
        // Nothing jumps under someone who has begun to play MPC's trajectory.
        if search.preview.is_some() && (search.preview != self.playback.shown || self.playback.has_begun()) {
            self.playback.holds_next_plan = false;
            self.solved = Some(self.pair.as_ref().map_or(solved, |[mpc, _]| mpc.clone()));
        } else {
            self.adopt(cx, solved);
        }
    }
}

impl Order {
    fn fill(&self, schedule: Schedule) -> Result<Solved, Failure> {
        let Self { revision, options, label, has_given_firings } = self;
        let is_unbeaten = options.method == Method::Refined && schedule.optimal && schedule.beaten_mpc.is_none();
        Ok(Solved {
            revision: revision.clone(),
            net: revision.net.clone(),
            model: revision.model()?,
            options: options.clone(),
            schedule,
            has_given_firings: *has_given_firings,
            is_mpcs_own: options.uses_mpc() || is_unbeaten,
            label: label.clone(),
        })
    }
}
