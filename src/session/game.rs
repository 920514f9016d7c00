//! The token game. It has the stage while its tab is shown, and keeps its moves while another is.

use super::base::{Context, Owner, Revision, Tab, Task};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::Class;
use crate::editor::game::{Game, take_as_start, take_as_target};
use crate::picture::net::Overlay;
use crate::schedule::Schedule;
use crate::service::{ClassesJob, Failure, ScheduleJob};
use crate::timed::TransitionIx;

#[derive(Default)]
pub struct TokenGame {
    pub game: Option<Game>,
    /// Why the open net cannot be played. `game` is then that of an earlier version.
    pub obstacles: Vec<String>,
    pub rival: SchedulerTry,
    revision: Revision,
    opened: u32,
    was_shown: bool,
    classifier: Task<ClassesJob>,
    /// The markings that `classifier` was given.
    asked: Vec<Vec<u32>>,
}

/// The scheduler's own try, from the start.
#[derive(Default)]
pub enum SchedulerTry {
    #[default]
    Unasked,
    Thinking(Task<ScheduleJob>),
    Done(Box<Schedule>),
    Failed(Failure),
}

#[derive(Clone, Copy)]
pub enum GameMessage {
    BeginOrEnd,
    Fire(TransitionIx),
    StepBack,
    /// Keeps that many firings.
    GoBackTo(usize),
    TakeAsStart,
    TakeAsTarget,
    LetSchedulerFinish,
    Compare,
    CancelComparison,
}

impl Feature for TokenGame {
    type Message = GameMessage;

    fn update(&mut self, message: GameMessage, cx: &mut Context, runs: &mut Runs) {
        let (marking, history) =
            self.game.as_ref().map(|game| (game.marking().to_vec(), game.history.clone())).unwrap_or_default();
        match message {
            GameMessage::BeginOrEnd if cx.is_shown(Tab::Game) => cx.panes.side = None,
            GameMessage::BeginOrEnd => {
                // The charts would show another marking than the game's.
                cx.panes.dock = None;
                cx.show(Tab::Game);
            }
            GameMessage::Fire(transition) => self.change(cx, runs, &|game, cx| {
                game.fire(transition).unwrap_or_else(|error| cx.mention(error.to_string()));
            }),
            GameMessage::StepBack => self.change(cx, runs, &|game, _| game.go_back_to(history.len().saturating_sub(1))),
            GameMessage::GoBackTo(firings) => self.change(cx, runs, &|game, _| game.go_back_to(firings)),
            GameMessage::TakeAsStart => {
                cx.edit(|net| take_as_start(net, &marking));
                if cx.net().places.iter().map(|place| place.tokens).eq(marking) {
                    self.change(cx, runs, &|game, _| game.go_back_to(0));
                }
            }
            GameMessage::TakeAsTarget => cx.edit(|net| take_as_target(net, &marking)),
            GameMessage::LetSchedulerFinish => runs.start_after(cx, history),
            GameMessage::Compare => self.compare(cx, runs),
            GameMessage::CancelComparison => self.rival = SchedulerTry::Unasked,
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if let Some(answer) = self.classifier.answer() {
            let classes = answer.unwrap_or_else(|_| vec![Class::Unknown; self.asked.len()]);
            if let Some(game) = &mut self.game {
                self.asked.iter().zip(classes).for_each(|(marking, class)| game.learn(marking, class));
            }
            self.classify(cx);
        }
        if let SchedulerTry::Thinking(task) = &mut self.rival
            && let Some(answer) = task.answer()
        {
            self.rival = answer.map_or_else(SchedulerTry::Failed, |schedule| SchedulerTry::Done(schedule.into()));
        }
        let was_shown = std::mem::replace(&mut self.was_shown, cx.is_shown(Tab::Game));
        if !self.was_shown {
            cx.stage.leave(Owner::Game);
        } else if !was_shown || !cx.is_current(&self.revision) {
            self.resume(cx);
            self.change(cx, runs, &|_, _| {});
        } else if let Some(transition) = cx.stage.take_click(Owner::Game) {
            self.update(GameMessage::Fire(transition), cx, runs);
        }
    }
}

impl TokenGame {
    /// Brings the game up to date with the open net.
    fn resume(&mut self, cx: &Context) {
        if cx.is_current(&self.revision) {
            return;
        }
        let (revision, opened) = (cx.revision(), cx.workspace.opened);
        let earlier = self.game.take().filter(|_| self.opened == opened);
        let (game, obstacles) = match revision.model() {
            Ok(model) => {
                let mut game = Game::new(revision.net.clone(), model);
                earlier.inspect(|earlier| game.repeat(earlier));
                (Some(game), Vec::new())
            }
            Err(obstacles) => (earlier, obstacles.0),
        };
        *self = Self { game, obstacles, revision, opened, was_shown: true, ..Self::default() };
    }

    /// Every move goes through here.
    fn change(&mut self, cx: &mut Context, runs: &Runs, make: &dyn Fn(&mut Game, &mut Context)) {
        let Some(game) = self.game.as_mut().filter(|_| self.obstacles.is_empty()) else {
            return cx.stage.leave(Owner::Game);
        };
        let was_at_target = game.makespan().is_some();
        make(game, cx);
        let (marking, fills, fireable) = (Some(game.marking().to_vec()), game.fills(), game.enabled());
        cx.stage.show(Owner::Game, Overlay { marking, fills, fireable, ..Overlay::default() });
        if !was_at_target && game.makespan().is_some() {
            self.compare(cx, runs);
        }
        self.classify(cx);
    }

    /// One job at a time: ending one at each quick click would cost a new worker each time.
    fn classify(&mut self, cx: &mut Context) {
        if let Some(game) = self.game.as_ref().filter(|game| !game.model.target.is_empty())
            && !self.classifier.is_running()
        {
            self.asked = game.unclassified();
            if !self.asked.is_empty() {
                self.classifier = cx.start(ClassesJob { net: (*game.net).clone(), markings: self.asked.clone() });
            }
        }
    }

    fn compare(&mut self, cx: &mut Context, runs: &Runs) {
        let job = ScheduleJob { net: self.revision.to_net(), options: runs.options.clone(), history: Vec::new() };
        self.rival = SchedulerTry::Thinking(cx.start(job));
    }
}
