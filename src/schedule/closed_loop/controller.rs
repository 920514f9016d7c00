//! What the controller does from a state that it did not plan for.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Ending, Run, repair};
use crate::analysis::{Classifier, Risk};
use crate::net::{Net, Time};
use crate::schedule::mpc::{Explainer, NoPlan, Planner};
use crate::schedule::{Options, Outcome, schedule};
use crate::timed::{Deadline, Fingerprint, FireError, Firing, Model, Overflow, TimedState, TransitionIx};

/// How many firings the remembered decisions may hold, each counted with some more for its own size.
const REMEMBERED_FIRINGS: usize = 200_000;
const FIRINGS_PER_DECISION: usize = 30;
/// After a disturbance the user waits for the new plan, so a method that improves until it is stopped stops soon.
const SECONDS_TO_IMPROVE: f64 = 1.0;

/// A net, compiled as it is and as a repair sees it.
pub struct Plant<'a> {
    pub net: &'a Net,
    pub model: &'a Model,
    obedient: Model,
}

impl<'a> Plant<'a> {
    pub fn new(net: &'a Net, model: &'a Model) -> Self {
        Self { net, model, obedient: repair::obedient(model) }
    }
}

pub struct Decision {
    /// The controllable firings to go through, unless something else happens first.
    pub firings: Vec<TransitionIx>,
    pub then: Then,
}

pub enum Then {
    /// At the target, this long after the decision.
    Arrive(Time),
    Wait(Vec<TransitionIx>),
    GiveUp(NoPlan),
}

pub struct FirstPlan {
    pub decision: Result<Rc<Decision>, Ending>,
    /// Its makespan and risk, unless the run must begin with a repair.
    pub figures: Option<(Time, Risk)>,
}

pub struct Controller<'a> {
    pub plant: &'a Plant<'a>,
    options: Options,
    /// No plan may take longer, whatever the options allow.
    pub deadline: Deadline,
    robust: Option<Planner<'a>>,
    fastest: Planner<'a>,
    repairer: Planner<'a>,
    decisions: FxHashMap<Fingerprint, Rc<Decision>>,
    remembered_firings: usize,
}

impl<'a> Controller<'a> {
    pub fn new(plant: &'a Plant<'a>, options: &Options) -> Self {
        let planner = |model, robust| Planner::new(model, Options { robust, ..options.clone() });
        Self {
            plant,
            options: options.clone(),
            deadline: Deadline::NEVER,
            robust: options.robust.then(|| planner(plant.model, true)),
            fastest: planner(plant.model, false),
            repairer: planner(&plant.obedient, false),
            decisions: FxHashMap::default(),
            remembered_firings: 0,
        }
    }

    /// Plans again from the end of a history, or fires the controllable part of a repair.
    pub fn recover(&mut self, history: &[Firing]) -> Result<Run, FireError> {
        let model = self.plant.model;
        let mut state = TimedState::after(model, history)?;
        let decision = self.decide_with_care(&state)?;
        let mut run = history.to_vec();
        for &transition in &decision.firings {
            run.push(state.fire(model, transition)?);
        }
        let ending = match &decision.then {
            Then::Arrive(_) => Ending::Reached,
            Then::Wait(repairs) => Ending::Waiting { repairs: repairs.clone() },
            Then::GiveUp(why) => self.ending(why, &state.marking),
        };
        Ok(Run { trajectory: Classifier::new(model).trajectory(&run)?, ending })
    }

    /// Plans from the net's start by the method of the options. Without a decision, the ending says why.
    pub(super) fn first_plan(&mut self) -> Result<FirstPlan, Overflow> {
        let start = TimedState::initial(self.plant.model);
        let first = schedule(self.plant.net, self.plant.model, &start, &self.options, &mut drop)?;
        let may_repair = !self.options.robust && self.options.max_risk.is_none();
        Ok(match first.outcome {
            Outcome::Reached(plan) => {
                let decision = Rc::new(Decision { firings: plan.sequence(), then: Then::Arrive(plan.makespan) });
                FirstPlan { decision: Ok(decision), figures: Some((plan.makespan, plan.risk)) }
            }
            Outcome::Unreachable(why) => {
                let repair = may_repair.then(|| self.decide(&start)).transpose()?;
                let repair = repair.filter(|decision| matches!(decision.then, Then::Wait(_)));
                FirstPlan { decision: repair.ok_or(Ending::Failed(why)), figures: None }
            }
            Outcome::Undecided(why) => FirstPlan { decision: Err(Ending::Undecided(why)), figures: None },
        })
    }

    /// As `decide`, but a plan comes from the method of the options if that finds one.
    fn decide_with_care(&mut self, state: &TimedState) -> Result<Rc<Decision>, Overflow> {
        let decision = self.decide(state)?;
        if self.options.uses_mpc() || !matches!(decision.then, Then::Arrive(_)) {
            return Ok(decision);
        }
        let options = Options { time_limit: self.options.time_limit.min(SECONDS_TO_IMPROVE), ..self.options.clone() };
        let better = schedule(self.plant.net, self.plant.model, state, &options, &mut drop)?;
        Ok(better.trajectory().map_or(decision, |plan| {
            Rc::new(Decision { firings: plan.sequence(), then: Then::Arrive(plan.makespan - state.now) })
        }))
    }

    /// Plans by MPC. States that differ only in their date share a decision, and so do all states of a lost marking.
    pub fn decide(&mut self, state: &TimedState) -> Result<Rc<Decision>, Overflow> {
        let marking = Fingerprint::of(&state.marking);
        let timed = Fingerprint::of_future(self.plant.model, state);
        if let Some(decision) = self.decisions.get(&timed).or_else(|| self.decisions.get(&marking)) {
            return Ok(decision.clone());
        }
        let decision = Rc::new(self.think(state)?);
        self.remembered_firings += decision.firings.len() + FIRINGS_PER_DECISION;
        if self.remembered_firings > REMEMBERED_FIRINGS {
            self.decisions.clear();
            self.remembered_firings = 0;
        }
        let key = if matches!(decision.then, Then::GiveUp(_)) { marking } else { timed };
        self.decisions.insert(key, decision.clone());
        Ok(decision)
    }

    fn think(&mut self, state: &TimedState) -> Result<Decision, Overflow> {
        let model = self.plant.model;
        let seconds = self.deadline.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let deadline = Deadline::after(self.options.time_limit.min(seconds));
        let give_up = |why| Ok(Decision { firings: Vec::new(), then: Then::GiveUp(why) });
        // Once no robust plan is left, a dangerous one is better than none.
        for planner in self.robust.iter_mut().chain([&mut self.fastest]) {
            let plan = planner.plan(state, deadline, &mut drop)?;
            match plan.sequence {
                Ok(firings) => return Ok(Decision { firings, then: Then::Arrive(plan.ends - state.now) }),
                Err(why) if why.is_proof() => {}
                Err(why) => return give_up(why),
            }
        }
        match self.repairer.plan(state, deadline, &mut drop)?.sequence {
            Ok(way) => {
                let (firings, repairs) = repair::split(model, &state.marking, &way);
                Ok(Decision { firings, then: Then::Wait(repairs) })
            }
            Err(why) => give_up(why),
        }
    }

    pub(super) fn ending(&self, why: &NoPlan, marking: &[u32]) -> Ending {
        let Plant { net, model, .. } = *self.plant;
        let explainer = Explainer { net, model, marking, options: &self.options };
        if why.is_proof() {
            Ending::Failed(explainer.explain_no_repair(why))
        } else {
            Ending::Undecided(explainer.explain(why))
        }
    }
}
