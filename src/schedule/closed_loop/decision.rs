//! What the controller decides to do, without dates.

use serde::{Deserialize, Serialize};

use crate::schedule::mpc::NoPlan;
use crate::timed::TransitionIx;

/// How the controller answers a disturbance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Policy {
    /// By the method: MPC plans the rest anew, and the others improve on what is left of the old plan.
    #[default]
    Replan,
    /// Every resource keeps its order, and all else waits.
    KeepOrder,
}

pub struct Decision {
    /// A way to the target. Empty if there is none.
    pub agenda: Vec<TransitionIx>,
    /// How many of its firings go ahead, unless something else happens first. The rest wait for a repair.
    pub firings: usize,
    pub origin: PlanOrigin,
}

pub enum PlanOrigin {
    FirstPlan,
    Mended,
    /// With the mended plan that it beats.
    Improved(Vec<TransitionIx>),
    Afresh,
    GiveUp(NoPlan),
}

impl Decision {
    pub fn straight(agenda: Vec<TransitionIx>, origin: PlanOrigin) -> Self {
        Self { firings: agenda.len(), agenda, origin }
    }

    pub fn waits(&self) -> bool {
        self.firings < self.agenda.len()
    }

    pub fn gives_up(&self) -> Option<&NoPlan> {
        if let PlanOrigin::GiveUp(why) = &self.origin { Some(why) } else { None }
    }
}
