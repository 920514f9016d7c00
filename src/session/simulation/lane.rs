//! One policy of a study, and the workers that play its runs.

use crate::schedule::closed_loop::{Policy, PolicyReport, Trial};
use crate::schedule::{Method, Objective, Options};
use crate::service::SimulateJob;
use crate::session::base::{Context, Revision, Task};

/// Each share of the runs is at least this part of a worker's fair share, since each pays for compiling the net.
const MOST_SHARES: u32 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Contender {
    #[default]
    Refined,
    KeepOrder,
    Mpc,
    Robust,
}

pub struct Lane {
    pub contender: Contender,
    /// With the runs that no worker has been given yet.
    pub trial: Trial,
    pub report: PolicyReport,
    tasks: Vec<Task<SimulateJob>>,
    /// A quick job reports its runs once, at its end.
    reports_less_jobs: i64,
}

impl Contender {
    pub const ALL: [Self; 4] = [Self::Refined, Self::KeepOrder, Self::Mpc, Self::Robust];

    /// As a heading, and within a sentence.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Refined => ("Refined", "refined"),
            Self::KeepOrder => ("Keep the order", "keeping the order"),
            Self::Mpc => ("The paper's MPC", "MPC"),
            Self::Robust => ("Robust", "robust"),
        }
    }
}

impl Lane {
    pub(super) fn new(contender: Contender, options: &Options, runs: u32) -> Self {
        let refined = Options { method: Method::Refined, robust: false, ..options.clone() };
        let options = match contender {
            Contender::Refined | Contender::KeepOrder => refined,
            Contender::Mpc => {
                Options { method: Method::Mpc, objective: Objective::Makespan, max_risk: None, ..refined }
            }
            Contender::Robust => Options { robust: true, max_risk: None, ..refined },
        };
        let policy = if contender == Contender::KeepOrder { Policy::KeepOrder } else { Policy::Replan };
        let trial = Trial { options, policy, runs: 0..runs, ..Trial::default() };
        Self { contender, trial, report: PolicyReport::default(), tasks: Vec::new(), reports_less_jobs: 0 }
    }

    pub fn is_running(&self) -> bool {
        self.workers() > 0 || self.has_runs_left()
    }

    pub(super) fn workers(&self) -> usize {
        self.tasks.len()
    }

    pub(super) fn has_runs_left(&self) -> bool {
        !self.trial.runs.is_empty()
    }

    /// Starting a worker costs more than it saves on a quick net.
    pub(super) fn wants_help(&self) -> bool {
        self.has_runs_left() && self.reports_less_jobs > 1
    }

    pub(super) fn stop(&mut self) {
        self.tasks.clear();
        self.trial.runs.start = self.trial.runs.end;
    }

    /// Shares get smaller towards the end, so that the workers finish together.
    pub(super) fn hire(&mut self, cx: &mut Context, revision: &Revision, workers: u32) {
        let left = &mut self.trial.runs;
        let share = (left.end - left.start).div_ceil(workers).max(left.end.div_ceil(MOST_SHARES * workers));
        let runs = left.start..left.end.min(left.start + share);
        left.start = runs.end;
        self.tasks.push(cx.start(SimulateJob { net: revision.to_net(), trial: Trial { runs, ..self.trial.clone() } }));
    }

    /// Takes in the replies, and says whether there were any.
    pub(super) fn collect(&mut self) -> bool {
        let (mut has_news, mut failure) = (false, None);
        for task in &mut self.tasks {
            for report in task.progress() {
                self.reports_less_jobs += i64::from(report.tally.runs() > 0);
                self.report.absorb(report);
                has_news = true;
            }
            if let Some(answer) = task.answer() {
                self.reports_less_jobs -= 1;
                (has_news, failure) = (true, failure.or(answer.err()));
            }
        }
        if !has_news {
            return false;
        }
        self.tasks.retain(Task::is_running);
        self.report.tally.sort();
        if let Some(plan) = self.report.plan.as_ref().filter(|_| self.trial.plan.is_empty()) {
            self.trial.plan.clone_from(&plan.sequence);
        }
        if let Some(failure) = failure {
            self.report = PolicyReport { refusal: Some(failure.0.join(" ")), ..PolicyReport::default() };
        }
        if self.report.refusal.is_some() {
            self.stop();
        }
        true
    }
}
