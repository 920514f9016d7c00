use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job};
use crate::net::Net;
use crate::schedule::Options;
use crate::schedule::closed_loop::{ControlledNet, Controller, Policy, PolicyReport, Run, Trial, random_run, simulate};
use crate::timed::{Firing, TransitionIx};

/// After a history that ends with a disturbance: plans again, or fires the controllable part of a repair and waits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecoverJob {
    pub net: Net,
    pub options: Options,
    pub history: Vec<Firing>,
    /// What was left of the plan before the disturbance.
    pub agenda: Vec<TransitionIx>,
}

impl Job for RecoverJob {
    type Progress = ();
    type Answer = Run;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Run, Failure> {
        let model = compile_with_target(&self.net)?;
        let controlled = ControlledNet::new(&self.net, &model);
        Ok(Controller::new(&controlled, &self.options, Policy::Replan).recover(&self.history, &self.agenda)?)
    }
}

/// The closed loop with random events, onward from the end of the history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RandomRunJob {
    pub net: Net,
    pub options: Options,
    pub policy: Policy,
    pub history: Vec<Firing>,
    /// What is left of the plan. With no history and no plan, the method of the options makes one.
    pub agenda: Vec<TransitionIx>,
    pub seed: u64,
}

impl Job for RandomRunJob {
    type Progress = ();
    type Answer = Run;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Run, Failure> {
        let model = compile_with_target(&self.net)?;
        let controlled = ControlledNet::new(&self.net, &model);
        let controller = Controller::new(&controlled, &self.options, self.policy);
        let run = random_run(controller, &self.history, &self.agenda, self.seed);
        run.map_err(|error| Failure(error.explain(&self.net)))
    }
}

/// The figures arrive as progress: add them up with `PolicyReport::absorb`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SimulateJob {
    pub net: Net,
    pub trial: Trial,
}

impl Job for SimulateJob {
    type Progress = PolicyReport;
    type Answer = ();

    fn run(self, progress: &mut dyn FnMut(PolicyReport)) -> Result<(), Failure> {
        let model = compile_with_target(&self.net)?;
        simulate(&ControlledNet::new(&self.net, &model), &self.trial, progress)
            .map_err(|error| Failure(error.explain(&self.net)))
    }
}
