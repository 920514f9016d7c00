//! What happened in one run, and what the controller did about it.

use serde::{Deserialize, Serialize};

use crate::analysis::Trajectory;
use crate::net::words::counted;
use crate::net::{Net, Time};
use crate::timed::TransitionIx;

/// A run from the net's start, which may hold uncontrollable firings and F markings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub trajectory: Trajectory,
    pub ending: Ending,
    /// In order. A run without any follows one plan throughout.
    pub replans: Vec<Replan>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Reached,
    /// In an F marking, until one of these enabled uncontrollable transitions fires.
    Waiting {
        repairs: Vec<TransitionIx>,
    },
    /// Proven: a rule is broken, or no firings of any kind lead to the target.
    Failed(String),
    /// Cut off, with no proof either way.
    Undecided(String),
}

/// The plan that came into force after `step` firings of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replan {
    pub step: usize,
    /// All the way to the target, with any repairs that only chance can make.
    pub agenda: Vec<TransitionIx>,
    pub response: Response,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Response {
    /// There was nothing to respond to yet.
    FirstPlan,
    KeptOrder,
    /// The positions in the agenda of the steps that moved, and the gain over keeping the order.
    Moved {
        steps: Vec<usize>,
        gain: Gain,
    },
    /// The policy is the paper's MPC.
    Mpc,
    /// The old plan could not be mended.
    Afresh,
    GaveUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gain {
    Sooner(Time),
    LessLate(Time),
    /// The end depends on a repair by chance.
    Expected,
}

impl Replan {
    /// What the controller meant to fire after `step` firings. It knew nothing of the events that came later.
    pub fn agenda_at(replans: &[Self], run: &Trajectory, step: usize) -> Vec<TransitionIx> {
        match replans.iter().rfind(|replan| replan.step <= step) {
            Some(replan) => replan.agenda.get(step - replan.step..).unwrap_or_default().to_vec(),
            None => run.firings.iter().skip(step).map(|firing| firing.transition).collect(),
        }
    }

    /// The positions in the run of the firings that their plan had moved.
    pub fn moved_steps(replans: &[Self], run: &Trajectory) -> Vec<usize> {
        let mut moved = Vec::new();
        for replan in replans {
            let Response::Moved { steps, .. } = &replan.response else { continue };
            // A later event may have shifted a step, so it is known by how often its transition fires before it.
            moved.extend(steps.iter().filter_map(|&position| {
                let transition = replan.agenda[position];
                let earlier = replan.agenda[..position].iter().filter(|&&other| other == transition).count();
                (replan.step..run.firings.len()).filter(|&step| run.firings[step].transition == transition).nth(earlier)
            }));
        }
        moved
    }
}

impl Response {
    /// Completes "The controller …".
    pub fn describe(&self, net: &Net) -> Option<String> {
        Some(match self {
            Self::FirstPlan | Self::GaveUp => return None,
            Self::KeptOrder => "kept the order".into(),
            Self::Mpc => "planned the rest anew by MPC".into(),
            Self::Afresh => "planned afresh, since the old plan could not be mended".into(),
            Self::Moved { steps, gain } => {
                let change = match steps.len() {
                    0 => "changed the plan".into(),
                    count => format!("moved {}", counted(count, "step")),
                };
                match *gain {
                    Gain::Sooner(time) => format!("{change}, {} sooner than waiting", net.show_time(time)),
                    Gain::LessLate(time) => format!("{change}, {} less lateness than waiting", net.show_time(time)),
                    Gain::Expected => format!("{change}, to gain time if the repair takes its mean time"),
                }
            }
        })
    }
}
