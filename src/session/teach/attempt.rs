//! A student's way through one step of a lesson: setting it up, and holding its answer back until a prediction.

use crate::net::lesson::LessonStep;
use crate::service::{LessonJob, WorkedStep};
use crate::session::base::{Context, Owner, Revision, Tab, Task};
use crate::session::run::Runs;

#[derive(Default)]
pub struct Attempt {
    /// Of the net that the step was set up on.
    pub revision: Revision,
    pub step: LessonStep,
    /// From 0.
    pub position: usize,
    pub steps: usize,
    pub status: StepStatus,
    pub guess: Option<Guess>,
    pub(super) task: Task<LessonJob>,
}

#[derive(Default)]
pub enum StepStatus {
    #[default]
    Working,
    Ready(Box<WorkedStep>),
    Broken(Vec<String>),
    /// The net was edited since, so the figures may no longer hold.
    Outdated,
}

#[derive(Clone, Copy)]
pub enum Guess {
    /// The student asked for the answer.
    None,
    /// From 1.
    Choice(u32),
    Number(f64),
    /// As `Class::word` gives it.
    Class(&'static str),
}

impl Attempt {
    pub(super) fn set_up(cx: &mut Context, mut steps: Vec<LessonStep>, position: usize) -> Self {
        let (count, position) = (steps.len(), position.min(steps.len() - 1));
        let step = steps.swap_remove(position);
        cx.edit(|net| step.set_tokens(net));
        let revision = cx.revision();
        cx.stage.light(step.highlight.iter().filter_map(|id| revision.net.find(id)).collect());
        let task = cx.start(LessonJob { net: revision.to_net(), step: position });
        Self { revision, step, position, steps: count, task, ..Self::default() }
    }

    /// A step may add or remove monitors, which only its job can work out.
    pub(super) fn take_net(&mut self, cx: &mut Context, worked: &mut WorkedStep) {
        if let Some(new) = worked.net.take() {
            cx.edit(|net| *net = new);
            self.revision = cx.revision();
        }
    }

    pub fn is_asking(&self) -> bool {
        !self.step.question.is_empty() && self.guess.is_none()
    }

    /// Plays the step's run and opens its tab, unless its question is still open.
    pub(super) fn show_answer(&self, cx: &mut Context, runs: &mut Runs) {
        let (StepStatus::Ready(worked), false) = (&self.status, self.is_asking()) else { return };
        if let Some((options, schedule)) = worked.run.clone() {
            runs.present_after(cx, !self.step.fire.is_empty(), options, schedule);
            cx.show(Tab::Result);
        }
        self.step.tab.as_deref().and_then(tab_of).into_iter().for_each(|tab| cx.show(tab));
    }

    /// Says whether the edit has voided the step.
    pub(super) fn follow_edit(&mut self, cx: &mut Context) -> bool {
        let holds = cx.is_current(&self.revision) && self.revision.net.lesson == cx.net().lesson;
        if holds || self.steps == 0 || matches!(self.status, StepStatus::Outdated) {
            return false;
        }
        cx.stage.leave(Owner::Lesson);
        cx.stage.light(Vec::new());
        (self.task, self.status) = (Task::default(), StepStatus::Outdated);
        true
    }
}

/// By its key in a net file.
fn tab_of(key: &str) -> Option<Tab> {
    Some(match key {
        "trajectory" => Tab::Trajectory,
        "look-ahead" => Tab::LookAhead,
        "states" => Tab::StateSpace,
        "analysis" => Tab::Analysis,
        "simulation" => Tab::Simulation,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_tab_that_a_lesson_can_name_exists() {
        for (key, title) in crate::net::lesson::TABS {
            assert_eq!(super::tab_of(key).map(super::Tab::title), Some(title));
        }
    }
}
