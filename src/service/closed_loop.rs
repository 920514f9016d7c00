use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job};
use crate::net::Net;
use crate::schedule::Options;
use crate::schedule::closed_loop::{Controller, Plant, PolicyReport, Run, simulate};
use crate::timed::Firing;

/// After a history that ends with a disturbance: plans again, or fires the controllable part of a repair and waits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecoverJob {
    pub net: Net,
    pub options: Options,
    pub history: Vec<Firing>,
}

impl Job for RecoverJob {
    type Progress = ();
    type Answer = Run;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Run, Failure> {
        let model = compile_with_target(&self.net)?;
        Ok(Controller::new(&Plant::new(&self.net, &model), &self.options).recover(&self.history)?)
    }
}

/// The closed loop with random events, onward from the end of the history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RandomRunJob {
    pub net: Net,
    pub options: Options,
    pub history: Vec<Firing>,
    pub seed: u64,
}

impl Job for RandomRunJob {
    type Progress = ();
    type Answer = Run;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Run, Failure> {
        let model = compile_with_target(&self.net)?;
        let run = Controller::new(&Plant::new(&self.net, &model), &self.options).random_run(&self.history, self.seed);
        run.map_err(|error| Failure(error.explain(&self.net)))
    }
}

/// The figures arrive as progress, one report per policy: add them up with `PolicyReport::absorb`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SimulateJob {
    pub net: Net,
    pub policies: Vec<Options>,
    pub runs: u32,
    /// In seconds, for all runs together.
    pub time_limit: Option<f64>,
}

impl Job for SimulateJob {
    type Progress = Vec<PolicyReport>;
    type Answer = ();

    fn run(self, progress: &mut dyn FnMut(Vec<PolicyReport>)) -> Result<(), Failure> {
        let model = compile_with_target(&self.net)?;
        simulate(&Plant::new(&self.net, &model), &self.policies, self.runs, self.time_limit, progress)
            .map_err(|error| Failure(error.explain(&self.net)))
    }
}
