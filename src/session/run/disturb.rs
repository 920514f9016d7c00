//! Making uncontrollable transitions fire during playback, and having the controller plan again.

use super::played::Played;
use crate::schedule::closed_loop::Policy;
use crate::service::{RandomRunJob, RecoverJob};
use crate::session::base::{Context, Same, Tab, Task};
use crate::timed::{Cursor, Firing, TransitionIx};

#[derive(Default)]
pub struct Disturbance {
    planning: Option<Replanning>,
    /// For the next run with random events.
    pub seed: u64,
}

struct Replanning {
    work: Work,
    old: Same<Played>,
    label: String,
    /// Where the new run is played from.
    step: usize,
}

enum Work {
    Recover(Task<RecoverJob>),
    Draw(Task<RandomRunJob>),
}

impl Disturbance {
    pub fn is_planning(&self) -> bool {
        self.planning.is_some()
    }

    /// Whether it plans for a failure that the user caused.
    pub(super) fn is_recovering(&self) -> bool {
        self.planning.as_ref().is_some_and(|planning| matches!(planning.work, Work::Recover(_)))
    }

    pub(super) fn cancel(&mut self) {
        self.planning = None;
    }

    pub(super) fn fire(&mut self, cx: &mut Context, old: Same<Played>, cursor: Cursor, transition: TransitionIx) {
        let (step, at) = (cursor.step, old.round(cursor.step, cursor.now));
        let history = [&old.trajectory.firings[..step], &[Firing::by_chance(transition, at)]].concat();
        let label = format!("After {} at t = {}", old.net.transitions[transition].name(), old.net.show_time(at));
        let job = RecoverJob {
            net: old.revision.to_net(),
            options: old.options.clone(),
            history,
            agenda: old.agenda_at(step),
        };
        self.planning = Some(Replanning { work: Work::Recover(cx.start(job)), old, label, step: step + 1 });
        cx.show(Tab::Result);
    }

    pub(super) fn draw_events(&mut self, cx: &mut Context, old: Same<Played>, step: usize) {
        let (seed, history) = (self.seed, old.trajectory.firings[..step].to_vec());
        self.seed += 1;
        let job = RandomRunJob {
            net: old.revision.to_net(),
            options: old.options.clone(),
            policy: Policy::Replan,
            history,
            agenda: old.agenda_at(step),
            seed,
        };
        let label = format!("Random events, seed {seed}");
        self.planning = Some(Replanning { work: Work::Draw(cx.start(job)), old, label, step });
        cx.show(Tab::Result);
    }

    /// The new run once it has come, and where to play it from.
    pub(super) fn answer(&mut self, cx: &mut Context) -> Option<(Played, Cursor)> {
        let answer = match &mut self.planning.as_mut()?.work {
            Work::Recover(task) => task.answer(),
            Work::Draw(task) => task.answer(),
        }?;
        let Replanning { old, label, step, work } = self.planning.take()?;
        let mut run = answer.map_err(|failure| cx.complain("The run could not go on.", failure.0)).ok()?;
        if step > 0 {
            // A click adds one firing to the history. After a wait, the controller only confirms its plan.
            let is_click = matches!(work, Work::Recover(_));
            run.replans.splice(..0, old.replans_until(step - usize::from(is_click)));
        }
        let cursor = Cursor::after(&run.trajectory.firings, step);
        let mut new = Played::new(old.revision.clone(), old.model.clone(), old.options.clone(), run, label);
        new.before = Some(old);
        Some((new, cursor))
    }
}
