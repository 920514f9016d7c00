use std::rc::Rc;

use super::played::Played;
use crate::analysis::{Class, Trajectory};
use crate::net::Net;
use crate::schedule::closed_loop::{Ending, Run};
use crate::schedule::{Method, Options, Outcome, Schedule};
use crate::session::base::Revision;
use crate::timed::Model;

/// A result: what was found, for which net, and how.
#[derive(Clone)]
pub struct Solved {
    pub revision: Revision,
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    pub options: Options,
    pub schedule: Schedule,
    /// The user chose its first firings, so a bound or a proof holds only for plans that begin with those.
    pub has_given_firings: bool,
    /// Whether MPC chose each firing, as it has where refining found nothing faster.
    pub is_mpcs_own: bool,
    /// How it was found, in words.
    pub label: String,
}

impl Solved {
    /// The result of MPC alone, within this one of the method `refined`.
    pub(super) fn mpc_alone(&self, trajectory: Trajectory) -> Self {
        let options = Options { method: Method::Mpc, ..self.options.clone() };
        let outcome = Outcome::Reached(trajectory);
        let schedule =
            Schedule { outcome, optimal: false, beaten_mpc: None, dead_ends: Vec::new(), ..self.schedule.clone() };
        Self { label: self.label.replacen("Refined", "MPC", 1), options, schedule, is_mpcs_own: true, ..self.clone() }
    }

    pub(super) fn played(&self) -> Option<Played> {
        let run = Run { trajectory: self.schedule.trajectory()?.clone(), ending: Ending::Reached, replans: Vec::new() };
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
