//! Many runs against random events, under the fastest and the robust policy.

use std::rc::Rc;

use super::base::{Context, Revision, Task};
use super::feature::Feature;
use super::run::Runs;
use crate::net::{Net, Time};
use crate::schedule::Options;
use crate::schedule::closed_loop::{PolicyReport, seed_of_run};
use crate::service::{Failure, RandomRunJob, SimulateJob};

pub const DEFAULT_RUNS: u32 = 1_000;

#[derive(Default)]
pub struct Simulation {
    pub runs: Option<u32>,
    pub seed: Option<u32>,
    pub deadline: Option<Time>,
    pub running: Task<SimulateJob>,
    pub failure: Option<(Revision, Failure)>,
    pub study: Option<Study>,
    /// With the title of the run.
    replaying: (Task<RandomRunJob>, &'static str),
    opened: u32,
}

pub struct Study {
    pub revision: Revision,
    pub net: Rc<Net>,
    /// The fastest policy, then the robust one.
    pub policies: [Options; 2],
    pub reports: [PolicyReport; 2],
    pub runs: u32,
}

pub enum SimulationMessage {
    SetRuns(Option<u32>),
    SetSeed(Option<u32>),
    SetDeadline(Option<Time>),
    Start,
    Cancel,
    /// Draws one run of the study again from its seed, and plays it.
    Play {
        policy: usize,
        number: u32,
        title: &'static str,
    },
}

impl Feature for Simulation {
    type Message = SimulationMessage;

    fn update(&mut self, message: SimulationMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            SimulationMessage::SetRuns(count) => self.runs = count,
            SimulationMessage::SetSeed(seed) => self.seed = seed,
            SimulationMessage::SetDeadline(deadline) => self.deadline = deadline,
            SimulationMessage::Start => self.start(cx, &runs.options),
            SimulationMessage::Cancel => self.running.cancel(),
            SimulationMessage::Play { policy, number, title } => {
                let Some(study) = &self.study else { return };
                let options = study.policies[policy].clone();
                let seed = seed_of_run(options.seed, number);
                let job = RandomRunJob { net: study.revision.to_net(), options, history: Vec::new(), seed };
                self.replaying = (cx.start(job), title);
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if self.opened != cx.workspace.opened {
            *self = Self { runs: self.runs, seed: self.seed, opened: cx.workspace.opened, ..Self::default() };
        }
        self.failure.take_if(|failure| !cx.is_current(&failure.0));
        let Some(study) = self.study.as_mut().filter(|study| cx.is_current(&study.revision)) else {
            self.running.cancel();
            return self.replaying.0.cancel();
        };
        for later in self.running.progress() {
            for (report, later) in study.reports.iter_mut().zip(later) {
                report.absorb(later);
                report.tally.sort();
            }
        }
        if let Some(Err(failure)) = self.running.answer() {
            (self.failure, self.study) = (Some((cx.revision(), failure)), None);
        }
        match self.replaying.0.answer() {
            Some(Ok(run)) => runs.play(cx, run, format!("{} of the simulation", self.replaying.1)),
            Some(Err(failure)) => cx.complain("The run could not be played.", failure.0),
            None => {}
        }
    }
}

impl Simulation {
    fn start(&mut self, cx: &mut Context, options: &Options) {
        let (runs, seed, revision) = (self.runs.unwrap_or(DEFAULT_RUNS), self.seed.unwrap_or(0).into(), cx.revision());
        let policies = [false, true].map(|robust| Options { robust, max_risk: None, seed, ..options.clone() });
        let job = SimulateJob { net: revision.to_net(), policies: policies.to_vec(), runs, time_limit: None };
        (self.running, self.failure) = (cx.start(job), None);
        self.study = Some(Study { net: revision.net.clone(), revision, policies, reports: Default::default(), runs });
    }
}
