//! Many runs against random events, under four policies.

mod lane;
mod study;

pub use lane::{Contender, Lane};
pub use study::Study;

use super::base::{Context, Task};
use super::feature::Feature;
use super::run::Runs;
use crate::analysis::Trajectory;
use crate::net::Time;
use crate::schedule::Options;
use crate::schedule::closed_loop::{Trial, seed_of_run};
use crate::service::RandomRunJob;

pub const DEFAULT_RUNS: u32 = 1_000;

#[derive(Default)]
pub struct Simulation {
    pub runs: Option<u32>,
    pub seed: Option<u32>,
    pub deadline: Option<Time>,
    pub study: Option<Study>,
    /// The policy whose details are shown.
    pub chosen: Contender,
    replaying: Option<Replay>,
    opened: u32,
}

struct Replay {
    task: Task<RandomRunJob>,
    options: Options,
    label: String,
}

pub enum SimulationMessage {
    SetRuns(Option<u32>),
    SetSeed(Option<u32>),
    SetDeadline(Option<Time>),
    Choose(Contender),
    Start,
    Cancel,
    /// Draws one run of the chosen policy again from its seed, and plays it.
    Play {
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
            SimulationMessage::Choose(contender) => self.chosen = contender,
            SimulationMessage::Start => self.start(cx, runs),
            SimulationMessage::Cancel => self.study.iter_mut().for_each(Study::stop),
            SimulationMessage::Play { number, title } => {
                let Some(study) = &self.study else { return };
                let Trial { options, policy, plan: agenda, .. } = study.lane(self.chosen).trial.clone();
                let (net, seed) = (study.revision.to_net(), seed_of_run(options.seed, number));
                let job = RandomRunJob { net, options: options.clone(), policy, history: Vec::new(), agenda, seed };
                let label = format!("{title} of the simulation ({})", self.chosen.names().1);
                self.replaying = Some(Replay { task: cx.start(job), options, label });
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if self.opened != cx.workspace.opened {
            *self = Self { runs: self.runs, seed: self.seed, opened: cx.workspace.opened, ..Self::default() };
        }
        let Some(study) = &mut self.study else { return };
        if !cx.is_current(&study.revision) {
            self.replaying = None;
            return study.stop();
        }
        study.follow(cx);
        let Some(answer) = self.replaying.as_mut().and_then(|replay| replay.task.answer()) else { return };
        match (answer, self.replaying.take()) {
            (Ok(run), Some(Replay { options, label, .. })) => runs.play(cx, run, options, label),
            (Err(failure), _) => cx.complain("The run could not be played.", failure.0),
            (Ok(_), None) => {}
        }
    }
}

impl Simulation {
    /// The plan on screen is the one to put to the test, if refined could have made it.
    fn start(&mut self, cx: &mut Context, runs: &Runs) {
        let options = Options { seed: self.seed.unwrap_or(0).into(), ..runs.options.clone() };
        let suits = |made: &Options| {
            !made.uses_mpc() && !made.robust && (made.max_risk, made.objective) == (options.max_risk, options.objective)
        };
        let solved = runs.current(cx).filter(|solved| suits(&solved.options));
        let plan = solved.and_then(|solved| solved.schedule.trajectory().map(Trajectory::sequence));
        self.study = Some(Study::start(cx, &options, plan.unwrap_or_default(), self.runs.unwrap_or(DEFAULT_RUNS)));
    }
}
