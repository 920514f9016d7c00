//! The panel beside the canvas, and the clicker's keys while presenting.

use super::attempt::{Attempt, Guess, StepStatus};
use super::exercise::Exercise;
use super::presenting::{RunChart, failures, recovery};
use crate::analysis::Class;
use crate::editor::Selection;
use crate::net::{Net, file, lesson};
use crate::service::examples;
use crate::session::base::{Context, Control, Effect, Mode, Notice, Offer, Origin, Owner, Version};
use crate::session::feature::Feature;
use crate::session::run::{PlaybackMessage, Runs};

#[derive(Default)]
pub struct Teaching {
    pub panel: Panel,
    pub attempt: Attempt,
    pub exercise: Option<Exercise>,
    pub chart: RunChart,
    rounds: u64,
    /// The version of the net that all this has caught up with.
    seen: Version,
}

/// What the panel beside the canvas holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Panel {
    #[default]
    Closed,
    Lesson,
    Exercise,
    /// With the position of the step that is being written.
    Author(usize),
}

#[derive(Clone, Copy)]
pub enum TeachMessage {
    Close,
    /// Sets up the lesson's step at that position.
    Begin(usize),
    Next,
    Previous,
    /// Opens the example that follows the open one, and begins its lesson.
    NextLesson,
    Predict(Guess),
    /// The step at that position, in the lesson's editor.
    Write(usize),
    OpenExercise,
    NewRound,
    Mark(Class),
    GoToQuestion(usize),
    Present,
    StopPresenting,
    NextChart,
    /// The first failure that can happen at the cursor.
    Fail,
    /// The two keys of a clicker.
    Forward,
    Back,
}

impl Feature for Teaching {
    type Message = TeachMessage;

    fn update(&mut self, message: TeachMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            TeachMessage::Close => self.turn_to(cx, Panel::Closed),
            TeachMessage::Begin(position) => self.begin(cx, runs, position),
            TeachMessage::Next if self.attempt.position + 1 < self.attempt.steps => {
                self.begin(cx, runs, self.attempt.position + 1);
            }
            TeachMessage::Next => {
                self.turn_to(cx, Panel::Closed);
                if let Some(next) = next_lesson(cx.net()) {
                    let notice = Notice::new(format!("The lesson is finished. The next is “{}”.", next.name));
                    cx.notices.show(Notice { offers: vec![Offer::NextLesson], about: Some(cx.revision()), ..notice });
                }
            }
            TeachMessage::NextLesson => {
                if let Some(next) = next_lesson(cx.net()) {
                    cx.open(next, Origin::Untouched);
                    self.seen = cx.workspace.version();
                    self.begin(cx, runs, 0);
                }
            }
            TeachMessage::Previous => self.begin(cx, runs, self.attempt.position.saturating_sub(1)),
            TeachMessage::Predict(guess) => {
                self.attempt.guess = Some(guess);
                self.attempt.show_answer(cx, runs);
                cx.outbox.push(Effect::Focus(Control::LessonVerdict));
            }
            TeachMessage::Write(position) => self.turn_to(cx, Panel::Author(position)),
            TeachMessage::OpenExercise => {
                self.turn_to(cx, Panel::Exercise);
                self.new_round(cx, runs);
            }
            TeachMessage::NewRound => self.new_round(cx, runs),
            TeachMessage::Mark(class) => self.exercise.iter_mut().for_each(|it| it.mark(cx, Some(class))),
            TeachMessage::GoToQuestion(position) => self.exercise.iter_mut().for_each(|it| it.go_to(cx, position)),
            TeachMessage::Present => {
                if let Panel::Author(step) = self.panel {
                    self.begin(cx, runs, step);
                }
                cx.mode = Mode::Presenting;
                cx.outbox.push(Effect::FullScreen(true));
                cx.workspace.with_editor(|editor| editor.select(Selection::default()));
                cx.notices.dismiss_all_but_errors();
            }
            TeachMessage::StopPresenting if cx.mode == Mode::Presenting => {
                cx.mode = Mode::Editing;
                cx.outbox.push(Effect::FullScreen(false));
            }
            TeachMessage::StopPresenting => {}
            TeachMessage::NextChart => self.chart.turn(cx),
            TeachMessage::Fail => {
                if let Some(&failure) = failures(cx).first() {
                    runs.playback.update(PlaybackMessage::Disturb(failure), cx);
                }
            }
            // A key that comes early must not step through the plan that is being replaced.
            TeachMessage::Forward | TeachMessage::Back if runs.playback.disturbance.is_planning() => {}
            TeachMessage::Forward => self.forward(cx, runs),
            TeachMessage::Back if runs.playback.awaits_recovery => runs.playback.update(PlaybackMessage::TakeBack, cx),
            TeachMessage::Back if self.exercise.as_mut().is_some_and(|exercise| exercise.back(cx)) => {}
            TeachMessage::Back if self.panel == Panel::Lesson => self.update(TeachMessage::Previous, cx, runs),
            TeachMessage::Back => runs.playback.update(PlaybackMessage::Previous, cx),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        let seen = std::mem::replace(&mut self.seen, cx.workspace.version());
        if seen.opened != self.seen.opened {
            self.turn_to(cx, Panel::Closed);
            if let Some(Err(problems)) = lesson::read(cx.net()) {
                cx.complain("The net is open, but its lesson cannot be played.", problems.0);
            }
        } else if seen != self.seen {
            let is_void = self.attempt.follow_edit(cx);
            if self.exercise.take_if(|exercise| is_void || !cx.is_current(&exercise.revision)).is_some() {
                cx.stage.leave(Owner::Lesson);
            }
        }
        match self.attempt.task.answer() {
            Some(Ok(mut worked)) => {
                self.attempt.take_net(cx, &mut worked);
                if !self.attempt.step.fire.is_empty() {
                    cx.stage.show_marking(Owner::Lesson, &worked.marking);
                }
                self.attempt.status = StepStatus::Ready(worked.into());
                if self.attempt.step.exercise {
                    self.new_round(cx, runs)
                } else {
                    self.attempt.show_answer(cx, runs)
                }
                cx.outbox.push(Effect::Focus(Control::LessonTitle));
            }
            Some(Err(failure)) => self.attempt.status = StepStatus::Broken(failure.0),
            None => {}
        }
        self.exercise.iter_mut().for_each(|exercise| exercise.follow(cx));
    }
}

impl Teaching {
    /// Ends whatever the panel was doing.
    fn turn_to(&mut self, cx: &mut Context, panel: Panel) {
        (self.attempt, self.exercise) = (Attempt::default(), None);
        cx.stage.leave(Owner::Lesson);
        cx.is_teaching = matches!(panel, Panel::Lesson | Panel::Exercise);
        if std::mem::replace(&mut self.panel, panel) != Panel::Closed {
            cx.stage.light(Vec::new());
        }
    }

    fn begin(&mut self, cx: &mut Context, runs: &mut Runs, position: usize) {
        let lesson = lesson::read(cx.net());
        self.turn_to(cx, if lesson.is_some() { Panel::Lesson } else { Panel::Closed });
        match lesson {
            Some(Ok(lesson)) => {
                hide_answers(cx, runs);
                self.attempt = Attempt::set_up(cx, lesson.steps, position);
            }
            Some(Err(problems)) => self.attempt.status = StepStatus::Broken(problems.0),
            None => {}
        }
    }

    fn new_round(&mut self, cx: &mut Context, runs: &mut Runs) {
        hide_answers(cx, runs);
        self.rounds += 1;
        self.exercise = Some(Exercise::begin(cx, cx.device.seed.wrapping_add(self.rounds)));
    }

    fn forward(&mut self, cx: &mut Context, runs: &mut Runs) {
        cx.notices.dismiss_all_but_errors();
        if self.exercise.as_mut().is_some_and(|exercise| exercise.forward(cx)) {
            return;
        } else if let Some((_, message)) = recovery(cx, &runs.playback) {
            return runs.playback.update(message, cx);
        }
        match (self.panel, &self.attempt.status) {
            // A quick second click must not skip a step that has not been seen.
            (Panel::Lesson, StepStatus::Working) => {}
            (Panel::Lesson, StepStatus::Ready(_)) if self.attempt.is_asking() => {
                self.update(TeachMessage::Predict(Guess::None), cx, runs);
            }
            (Panel::Lesson, _) => self.update(TeachMessage::Next, cx, runs),
            (Panel::Exercise, _) => self.turn_to(cx, Panel::Closed),
            _ if runs.current(cx).is_none() => {
                runs.playback.holds_next_plan = true;
                runs.start(cx);
            }
            _ => runs.playback.update(PlaybackMessage::Next, cx),
        }
    }
}

/// The example after the one whose lesson this net has.
pub fn next_lesson(net: &Net) -> Option<Net> {
    let nets = examples::ALL.iter().filter_map(|example| Some(file::read(example.text).ok()?.net));
    nets.skip_while(|example| example.lesson != net.lesson).nth(1)
}

/// An earlier result or an open chart could give the answer away.
fn hide_answers(cx: &mut Context, runs: &mut Runs) {
    runs.clear(cx);
    cx.panes.dock = None;
}
