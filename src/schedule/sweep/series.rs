//! The searches of a sweep. Each value borrows from its neighbours, so that a schedule which is legal for both never
//! makes the easier one look worse.

use super::findings::{Figures, Miss, Simulated, Sweep};
use super::knob::{Knob, Quantity};
use super::machines;
use crate::analysis::{DueDates, Trajectory};
use crate::net::order::Ordered;
use crate::net::{Net, pools};
use crate::schedule::closed_loop::{self, ControlledNet, Policy, PolicyReport, Trial};
use crate::schedule::{Objective, Options, Outcome, schedule_from};
use crate::timed::{Model, TimedState, TransitionIx};

pub struct Series<'a> {
    net: Net,
    knob: Knob,
    options: &'a Options,
    /// By value, the sequence behind its figures.
    plans: Vec<Option<Vec<TransitionIx>>>,
    pub sweep: Sweep,
}

impl<'a> Series<'a> {
    pub fn new(mut net: Net, knob: Knob, mut values: Vec<f64>, options: &'a Options) -> Self {
        let place = (knob.quantity == Quantity::Tokens).then_some(knob.index);
        let split = place.and_then(|place| machines::split(&mut net, place));
        let shared_rates = place.and_then(|place| machines::shared_rates(&net, place));
        values.order_by(f64::total_cmp);
        values.dedup();
        let (name, method, time_unit) = (knob.name(&net), options.describe(), net.time_unit.clone());
        let warnings = pools::warnings(&net);
        let sweep = Sweep { name, method, time_unit, split, shared_rates, warnings, values, samples: Vec::new() };
        Self { net, knob, options, plans: Vec::new(), sweep }
    }

    /// Schedules each value, and then simulates it if `runs` is more than 0. Reports after each search.
    pub fn run(&mut self, runs: u32, report: &mut dyn FnMut(&Sweep)) {
        let count = self.sweep.values.len();
        for index in 0..count {
            let (sample, plan) =
                self.search(index).map_or_else(|miss| (Err(miss), None), |(it, plan)| (Ok(it), Some(plan)));
            self.sweep.samples.push(sample);
            self.plans.push(plan);
            self.borrow(index, self.plans[..index].iter().rposition(Option::is_some));
            report(&self.sweep);
        }
        for index in (0..count).rev() {
            self.borrow(index, (index + 1..count).find(|&next| self.plans[next].is_some()));
        }
        for index in 1..count {
            self.borrow(index, self.plans[..index].iter().rposition(Option::is_some));
        }
        for index in (0..count).filter(|_| runs > 0) {
            let simulated = self.simulate(index, runs);
            self.sweep.samples[index].iter_mut().for_each(|figures| figures.simulated = simulated);
            report(&self.sweep);
        }
    }

    fn compile(&self, index: usize) -> Result<(Net, Model), Miss> {
        let mut net = self.net.clone();
        self.knob.set(&mut net, self.sweep.values[index]);
        let model = Model::compile(&net).map_err(|problems| Miss::Refused(problems.0.join(" ")))?;
        Ok((net, model))
    }

    fn search(&self, index: usize) -> Result<(Figures, Vec<TransitionIx>), Miss> {
        let (net, model) = &self.compile(index)?;
        let known = self.plans.iter().flatten().next_back().map_or(&[][..], Vec::as_slice);
        let found = schedule_from(net, model, &TimedState::initial(model), self.options, known, &mut drop)
            .map_err(|overflow| Miss::Refused(overflow.to_string()))?;
        let (lower_bound, lateness_bound) =
            (found.lateness_bound.map_or(found.bound(), |_| found.lower_bound), found.lateness_bound);
        let plan = match found.outcome {
            Outcome::Reached(plan) => plan,
            Outcome::Unreachable(why) => return Err(Miss::Unreachable(why)),
            Outcome::Undecided(why) => return Err(Miss::Undecided(why)),
        };
        Ok((Figures { lower_bound, lateness_bound, ..figures(net, model, &plan) }, plan.sequence()))
    }

    /// Takes the plan of the value `from` where it is legal and better. The paper's MPC stands by itself.
    fn borrow(&mut self, index: usize, from: Option<usize>) -> Option<()> {
        let sequence = self.plans[from?].as_ref().filter(|_| !self.options.uses_mpc())?;
        let (net, model) = &self.compile(index).ok()?;
        let plan = self.options.admit(model, &TimedState::initial(model), sequence)?;
        let (own, theirs) = (self.sweep.samples[index].as_ref().ok(), figures(net, model, &plan));
        let rank = |it: &Figures| (it.lateness.filter(|_| self.options.objective == Objective::Lateness), it.makespan);
        own.is_none_or(|own| rank(&theirs) < rank(own)).then_some(())?;
        let (lower_bound, lateness_bound) = own.map_or((None, None), |own| (own.lower_bound, own.lateness_bound));
        self.sweep.samples[index] = Ok(Figures { lower_bound, lateness_bound, ..theirs });
        self.plans[index] = Some(plan.sequence());
        Some(())
    }

    /// Every value meets the same random numbers.
    fn simulate(&self, index: usize, runs: u32) -> Option<Simulated> {
        let (plan, (net, model)) = (self.plans[index].clone()?, self.compile(index).ok()?);
        let (options, time_limit) = (self.options.clone(), Some(self.options.time_limit));
        let trial = Trial { options, policy: Policy::Replan, plan, runs: 0..runs, time_limit };
        let mut whole = PolicyReport::default();
        closed_loop::simulate(&ControlledNet::new(&net, &model), &trial, &mut |report| whole.absorb(report)).ok()?;
        let tally = whole.tally;
        Some(Simulated { runs: tally.runs(), reached: tally.reached(), mean: tally.mean(), margin: tally.margin() })
    }
}

fn figures(net: &Net, model: &Model, plan: &Trajectory) -> Figures {
    let (makespan, risk, lateness) = (plan.makespan, plan.risk, DueDates::new(net, model).worst(&plan.firings));
    Figures { makespan, lower_bound: None, lateness, lateness_bound: None, risk, simulated: None }
}
