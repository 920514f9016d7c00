//! Showing the run that a link holds.

use crate::service::{RestoreJob, Restored};
use crate::session::base::{Context, Revision, Tab, Task};
use crate::session::run::Runs;

#[derive(Default)]
pub struct Restoring {
    revision: Revision,
    task: Task<RestoreJob>,
}

impl Restoring {
    /// For the link whose net has just been opened.
    pub fn start(cx: &mut Context, link: String) -> Self {
        cx.show(Tab::Result);
        Self { revision: cx.revision(), task: cx.start(RestoreJob { link }) }
    }

    pub fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if !cx.is_current(&self.revision) || runs.search.is_some() {
            return *self = Self::default();
        }
        match self.task.answer() {
            Some(Ok(Restored { plan, disturbed })) => {
                plan.into_iter().for_each(|(schedule, label)| runs.present(cx, runs.options.clone(), schedule, label));
                disturbed.into_iter().for_each(|(run, label)| runs.play(cx, run, runs.options.clone(), label));
            }
            Some(Err(failure)) => cx.complain("The run in the link cannot be shown.", failure.0),
            None => {}
        }
    }
}
