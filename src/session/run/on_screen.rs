//! What the user looks at, for all that export, report, pin or share it.

use super::played::Played;
use super::runs::Runs;
use super::solved::Solved;
use crate::schedule::Outcome;
use crate::session::base::{Context, Same};

impl Runs {
    /// The result, with the plan that is on screen or was before a disturbance, if that is another.
    pub fn plan_on_screen(&self, cx: &Context) -> Option<Same<Solved>> {
        let solved = self.current(cx)?;
        let mut runs = std::iter::successors(self.playback.played(cx), |run| run.before.clone());
        let shown = runs.find(|run| run.plan_start == 0 && run.reaches_target());
        let Some(other) = shown.filter(|shown| Some(&shown.trajectory) != solved.schedule.trajectory()) else {
            return Some(solved);
        };
        let (options, schedule) = (other.options.clone(), Outcome::Reached(other.trajectory.clone()).into());
        Some(Same::new(Solved { options, schedule, label: other.label.clone(), ..Solved::clone(&solved) }))
    }

    /// The run on screen, if chance had a part in it.
    pub fn disturbed_on_screen(&self, cx: &Context) -> Option<Same<Played>> {
        self.playback.played(cx).filter(|played| played.plan_start > 0)
    }
}
