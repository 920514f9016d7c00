//! Many random runs of one policy. A run depends on the seed and its number alone, so any split gives the same figures.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;

use serde::{Deserialize, Serialize};

use super::chance::seed_of_run;
use super::controller::Controller;
use super::decision::Policy;
use super::random_run::{Player, RunEnd, RunError};
use super::repair::ControlledNet;
use super::run::Ending;
use super::tally::Tally;
use crate::analysis::{DueDates, Risk};
use crate::net::Time;
use crate::schedule::Options;
use crate::schedule::mpc::NoPlan;
use crate::timed::{Deadline, TimedState, TransitionIx};

const SECONDS_TO_FIRST_REPORT: f64 = 0.03;
const SECONDS_BETWEEN_REPORTS: f64 = 0.2;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub options: Options,
    pub policy: Policy,
    /// The first plan. If it is empty, the method of the options makes one.
    pub plan: Vec<TransitionIx>,
    /// The numbers of the runs.
    pub runs: Range<u32>,
    /// In seconds, for all runs together, from when the first plan is made.
    pub time_limit: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PolicyReport {
    /// Only in the first report. A run that must begin with a repair has none.
    pub plan: Option<FirstPlan>,
    /// Why the policy cannot start.
    pub refusal: Option<String>,
    /// The runs since the last report.
    pub tally: Tally,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FirstPlan {
    pub sequence: Vec<TransitionIx>,
    pub makespan: Time,
    pub risk: Risk,
}

impl PolicyReport {
    /// Adds another report of the same policy.
    pub fn absorb(&mut self, other: Self) {
        (self.plan, self.refusal) = (self.plan.take().or(other.plan), self.refusal.take().or(other.refusal));
        self.tally.absorb(other.tally);
    }
}

/// Reports the first plan, then hands each run to `report` once, and keeps none.
pub fn simulate(
    controlled: &ControlledNet,
    trial: &Trial,
    report: &mut dyn FnMut(PolicyReport),
) -> Result<(), RunError> {
    let plan = match Controller::new(controlled, &trial.options, trial.policy).first_plan(&trial.plan)? {
        Ok((_, plan)) => {
            plan.map(|plan| FirstPlan { sequence: plan.sequence(), makespan: plan.makespan, risk: plan.risk })
        }
        Err(ending) => {
            let refusal = if let Ending::Failed(why) | Ending::Undecided(why) = ending { Some(why) } else { None };
            report(PolicyReport { refusal, ..PolicyReport::default() });
            return Ok(());
        }
    };
    let batch = Batch {
        controlled,
        trial,
        plan: plan.as_ref().map(|plan| plan.sequence.clone()).unwrap_or_default(),
        next: AtomicU64::new(trial.runs.start.into()),
        deadline: trial.time_limit.map_or(Deadline::NEVER, Deadline::after),
    };
    report(PolicyReport { plan, ..PolicyReport::default() });
    let mut report = |tally| report(PolicyReport { tally, ..PolicyReport::default() });
    if cfg!(target_arch = "wasm32") || trial.options.threads <= 1 {
        return batch.work(&mut report);
    }
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, trial.options.threads) {
            let batch = &batch;
            scope.spawn(move || {
                if let Err(error) = batch.work(&mut |tally| _ = sender.send(Ok(tally))) {
                    batch.next.store(trial.runs.end.into(), Ordering::Relaxed);
                    _ = sender.send(Err(error));
                }
            });
        }
        receiver.into_iter().try_for_each(|tally| tally.map(&mut report))
    })
}

/// The runs of a trial, which any number of threads take one by one.
struct Batch<'a> {
    controlled: &'a ControlledNet<'a>,
    trial: &'a Trial,
    plan: Vec<TransitionIx>,
    next: AtomicU64,
    deadline: Deadline,
}

impl Batch<'_> {
    fn work(&self, report: &mut dyn FnMut(Tally)) -> Result<(), RunError> {
        let (ControlledNet { net, model, .. }, Trial { options, policy, runs, .. }) = (self.controlled, self.trial);
        let mut controller = Controller::new(self.controlled, options, *policy);
        let Ok((first, _)) = controller.first_plan(&self.plan)? else { return Ok(()) };
        controller.deadline = self.deadline;
        let mut player = Player::new(controller, TimedState::initial(model), first)?;
        player.record.firings = net.has_due_dates().then(Vec::new);
        let (dues, mut tally) = (DueDates::new(net, model), Tally::default());
        let mut next_report = Deadline::after(SECONDS_TO_FIRST_REPORT);
        let take = || u32::try_from(self.next.fetch_add(1, Ordering::Relaxed)).ok().filter(|run| runs.contains(run));
        while let Some(run) = take() {
            let end = player.play(seed_of_run(options.seed, run))?;
            // A run that the time limit broke off says nothing about the policy.
            if !(matches!(end, RunEnd::GaveUp(NoPlan::Time)) && self.deadline.passed()) {
                tally.add(run, &end, &player.record, &dues);
            }
            if self.deadline.passed() {
                break;
            }
            if next_report.passed() {
                report(std::mem::take(&mut tally));
                next_report = Deadline::after(SECONDS_BETWEEN_REPORTS);
            }
        }
        report(tally);
        Ok(())
    }
}
