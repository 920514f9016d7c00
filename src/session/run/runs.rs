//! Asking for a schedule, and keeping its result.

use std::rc::Rc;

use super::playback::Playback;
use super::played::Played;
use crate::analysis::Class;
use crate::net::Net;
use crate::schedule::closed_loop::{Ending, Run};
use crate::schedule::{Options, Outcome, Schedule, SearchProgress};
use crate::service::{Failure, ScheduleJob};
use crate::session::base::{Context, Revision, Same, Tab, Task, Version};
use crate::timed::{Firing, Model};

#[derive(Default)]
pub struct Runs {
    pub options: Options,
    pub search: Option<PendingRun>,
    pub failure: Option<(Revision, Failure)>,
    /// The last result, which may be out of date.
    pub solved: Option<Same<Solved>>,
    pub playback: Playback,
    /// The version of the net that all this has caught up with.
    seen: Version,
}

pub struct PendingRun {
    task: Task<ScheduleJob>,
    revision: Revision,
    options: Options,
    label: String,
    pub progress: SearchProgress,
}

pub struct Solved {
    pub revision: Revision,
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    pub options: Options,
    pub schedule: Schedule,
    /// How it was found, in words.
    pub label: String,
}

pub enum RunMessage {
    Start,
    Cancel,
    SetOptions(Options),
    ShowDeadEnd,
}

impl Runs {
    pub fn update(&mut self, message: RunMessage, cx: &mut Context) {
        match message {
            RunMessage::Start => self.start(cx),
            RunMessage::Cancel => self.search = None,
            RunMessage::SetOptions(options) => self.options = options,
            RunMessage::ShowDeadEnd => {
                if let Some((marking, class)) = self.current(cx).and_then(|solved| solved.dead_end()) {
                    self.playback.inspect(cx, marking, class, "A dead end".into());
                }
            }
        }
    }

    pub fn follow(&mut self, cx: &mut Context) {
        self.catch_up(cx);
        if let Some(search) = &mut self.search {
            search.task.progress().into_iter().for_each(|report| search.progress = report);
            if let Some((answer, search)) = search.task.answer().and_then(|answer| Some((answer, self.search.take()?)))
            {
                self.finish(cx, search.revision, search.options, answer, search.label);
            }
        }
        self.playback.follow(cx);
    }

    fn catch_up(&mut self, cx: &mut Context) {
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
        let task = cx.start(ScheduleJob { net: revision.to_net(), options: options.clone(), history });
        self.search = Some(PendingRun { task, revision, options, label, progress: SearchProgress::default() });
        self.failure = None;
    }

    /// Makes a schedule for the open net the result, and plays it.
    pub fn present(&mut self, cx: &mut Context, options: Options, schedule: Schedule, label: String) {
        self.catch_up(cx);
        self.finish(cx, cx.revision(), options, Ok(schedule), label);
    }

    /// Plays a disturbed run of the open net, with the result as its old plan if there is one.
    pub fn play(&mut self, cx: &mut Context, run: Run, label: String) {
        self.catch_up(cx);
        let Ok(model) = cx.revision().model() else { return };
        let options = self.current(cx).map_or_else(|| self.options.clone(), |solved| solved.options.clone());
        self.playback.branch_from_plan(cx, Played::new(cx.revision(), model, options, run, label));
        cx.show(Tab::Result);
    }

    pub fn clear(&mut self, cx: &mut Context) {
        (self.search, self.failure, self.solved) = (None, None, None);
        self.playback.unload(cx);
    }

    fn finish(
        &mut self,
        cx: &mut Context,
        revision: Revision,
        options: Options,
        answer: Result<Schedule, Failure>,
        label: String,
    ) {
        self.clear(cx);
        let (schedule, model) = match answer.and_then(|schedule| Ok((schedule, revision.model()?))) {
            Ok(found) => found,
            Err(failure) => return self.failure = Some((revision, failure)),
        };
        let solved = Solved { net: revision.net.clone(), revision, model, options, schedule, label };
        solved.played().into_iter().for_each(|played| self.playback.load(cx, played));
        self.solved = Some(Same::new(solved));
    }
}

impl Solved {
    fn played(&self) -> Option<Played> {
        let run = Run { trajectory: self.schedule.trajectory()?.clone(), ending: Ending::Reached };
        let mut played =
            Played::new(self.revision.clone(), self.model.clone(), self.options.clone(), run, self.label.clone());
        played.dead_ends.clone_from(&self.schedule.dead_ends);
        Some(played)
    }

    /// A marking in which the search got stuck on its way from the start.
    pub fn dead_end(&self) -> Option<(Vec<u32>, Class)> {
        let end = self.schedule.dead_ends.iter().find(|end| end.from == 0)?;
        let mut marking = self.model.initial.clone();
        end.sequence.iter().try_for_each(|&transition| self.model.fire(transition, &mut marking)).ok()?;
        let is_proven = matches!(self.schedule.outcome, Outcome::Unreachable(_))
            && !self.options.robust
            && self.options.max_risk.is_none();
        let class = if is_proven { Class::of_illegal(&self.model, &marking) } else { Class::Unknown };
        Some((marking, class))
    }
}
