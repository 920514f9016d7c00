//! Many random runs of one or more policies, each run with the same seed under every policy.

use std::rc::Rc;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::Ending;
use super::controller::{Controller, Decision, Plant};
use super::random_run::{End, RunError};
use super::tally::Tally;
use crate::analysis::Risk;
use crate::net::Time;
use crate::schedule::Options;
use crate::schedule::mpc::NoPlan;
use crate::timed::{Deadline, TimedState};

const SECONDS_TO_FIRST_REPORT: f64 = 0.03;
const SECONDS_BETWEEN_REPORTS: f64 = 0.2;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PolicyReport {
    /// The makespan and risk of the first plan. A run that must begin with a repair has none.
    pub plan: Option<(Time, Risk)>,
    /// Why the policy cannot start.
    pub refusal: Option<String>,
    /// The runs since the last report.
    pub tally: Tally,
}

impl PolicyReport {
    /// Adds a later report of the same policy.
    pub fn absorb(&mut self, later: Self) {
        (self.plan, self.refusal) = (later.plan, later.refusal);
        self.tally.absorb(later.tally);
    }
}

/// The seed that plays run number `run` again. Simulations with nearby seeds share no runs.
pub fn seed_of_run(seed: u64, run: u32) -> u64 {
    Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(u64::from(run))).u64(..)
}

struct Policy<'a> {
    controller: Controller<'a>,
    first: Option<Rc<Decision>>,
    seed: u64,
    report: PolicyReport,
}

/// Hands each run to `report` once, and keeps none. The time limit starts once the first plans are made.
pub fn simulate(
    plant: &Plant,
    policies: &[Options],
    runs: u32,
    time_limit: Option<f64>,
    report: &mut dyn FnMut(Vec<PolicyReport>),
) -> Result<(), RunError> {
    let mut policies = policies.iter().map(|options| Policy::new(plant, options)).collect::<Result<Vec<_>, _>>()?;
    let deadline = time_limit.map_or(Deadline::NEVER, Deadline::after);
    policies.iter_mut().for_each(|policy| policy.controller.deadline = deadline);
    let mut next_report = Deadline::after(SECONDS_TO_FIRST_REPORT);
    let start = TimedState::initial(plant.model);
    for run in 0..if policies.iter().any(|policy| policy.first.is_some()) { runs } else { 0 } {
        for policy in &mut policies {
            let Some(first) = policy.first.clone() else { continue };
            let played = policy.controller.play(start.clone(), first, seed_of_run(policy.seed, run))?;
            // A run that the time limit broke off says nothing about the policy.
            if !(matches!(played.end, End::GaveUp(NoPlan::Time)) && deadline.passed()) {
                policy.report.tally.add(run, &played);
            }
        }
        if deadline.passed() {
            break;
        }
        if next_report.passed() {
            report(policies.iter_mut().map(Policy::take_report).collect());
            next_report = Deadline::after(SECONDS_BETWEEN_REPORTS);
        }
    }
    report(policies.iter_mut().map(Policy::take_report).collect());
    Ok(())
}

impl<'a> Policy<'a> {
    fn new(plant: &'a Plant, options: &Options) -> Result<Self, RunError> {
        let mut controller = Controller::new(plant, options);
        let first = controller.first_plan()?;
        let refusal = match &first.decision {
            Err(Ending::Failed(why) | Ending::Undecided(why)) => Some(why.clone()),
            _ => None,
        };
        let report = PolicyReport { plan: first.figures, refusal, tally: Tally::default() };
        Ok(Self { controller, first: first.decision.ok(), seed: options.seed, report })
    }

    fn take_report(&mut self) -> PolicyReport {
        let tally = std::mem::take(&mut self.report.tally);
        PolicyReport { tally, ..self.report.clone() }
    }
}
