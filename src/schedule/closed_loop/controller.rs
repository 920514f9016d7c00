//! What the controller does from a state that it did not plan for. It sees the state and its own plan, never chance.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::decision::{Decision, PlanOrigin, Policy};
use super::mender::Mender;
use super::moves;
use super::order::Stuck;
use super::polisher::Polisher;
use super::region::Regions;
use super::repair::{self, ControlledNet};
use super::run::{Ending, Gain, Replan, Response, Run};
use crate::analysis::{Classifier, Trajectory};
use crate::schedule::mpc::{Explainer, NoPlan, Planner};
use crate::schedule::{Method, Objective, Options, Outcome, schedule};
use crate::timed::{Deadline, Fingerprint, FireError, Firing, Overflow, TimedState, TransitionIx};

/// How many firings the remembered decisions may hold, each counted with some more for its own size.
const REMEMBERED_FIRINGS: usize = 2_000_000;
const FIRINGS_PER_DECISION: usize = 30;
/// One plan that a person waits for, or one with no good plan to start from, gets this many times the usual work.
const CARE: u64 = 5;

pub struct Controller<'a> {
    pub(super) controlled: &'a ControlledNet<'a>,
    options: Options,
    policy: Policy,
    /// No plan may take longer, whatever the options allow.
    pub(super) deadline: Deadline,
    effort: u64,
    regions: Regions,
    /// Each is compiled when it is first needed.
    planners: [Option<Planner<'a>>; 3],
    direct: Mender<'a>,
    repairing: Mender<'a>,
    /// Without repairs, and with them.
    polishers: [Polisher<'a>; 2],
    decisions: FxHashMap<Fingerprint, Rc<Decision>>,
    remembered_firings: usize,
}

/// The first decision, with its trajectory unless the run must begin with a repair.
type Opening = (Rc<Decision>, Option<Trajectory>);

/// What a fresh plan may use.
#[derive(Clone, Copy, PartialEq)]
enum Means {
    Robust,
    Controllable,
    Repairs,
}

impl<'a> Controller<'a> {
    pub fn new(controlled: &'a ControlledNet<'a>, options: &Options, policy: Policy) -> Self {
        let model = controlled.model;
        let dues = controlled.net.places.iter().filter_map(|place| place.due);
        let regions = match options.max_risk {
            Some(_) => Regions::exact(model),
            None => Regions::new(model, dues.chain(options.time_horizon)),
        };
        Self {
            controlled,
            // More threads would find another first plan, and the figures must not depend on them.
            options: Options { threads: 1, ..options.clone() },
            policy,
            deadline: Deadline::NEVER,
            effort: 1,
            regions,
            planners: Default::default(),
            direct: Mender::new(model),
            repairing: Mender::new(&controlled.obedient),
            polishers: controlled.polishers(options.objective),
            decisions: FxHashMap::default(),
            remembered_firings: 0,
        }
    }

    /// Goes on from the end of a history, given what was left of the plan before its last firing.
    pub fn recover(mut self, history: &[Firing], agenda: &[TransitionIx]) -> Result<Run, FireError> {
        let model = self.controlled.model;
        let mut state = TimedState::after(model, history)?;
        self.effort = CARE;
        let decision = self.decide(&state, agenda)?;
        let replan = self.report(&decision, &state, history.len());
        let (mut run, (now, later)) = (history.to_vec(), decision.agenda.split_at(decision.firings));
        for &transition in now {
            run.push(state.fire(model, transition)?);
        }
        let ending = match decision.gives_up() {
            Some(why) => self.ending(why, &state.marking),
            None if later.is_empty() => Ending::Reached,
            None => Ending::Waiting { repairs: model.threats(&state.marking).filter(|t| later.contains(t)).collect() },
        };
        Ok(Run { trajectory: Classifier::new(model).trajectory(&run)?, ending, replans: vec![replan] })
    }

    /// From the net's start: the plan that is given, if it is legal, or else one by the method of the options.
    pub(super) fn first_plan(&mut self, given: &[TransitionIx]) -> Result<Result<Opening, Ending>, Overflow> {
        let ControlledNet { net, model, .. } = *self.controlled;
        let start = TimedState::initial(model);
        let outcome = match Trajectory::replay(model, &start, given) {
            Ok(plan) if !given.is_empty() => Outcome::Reached(plan),
            _ => schedule(net, model, &start, &self.options, &mut drop)?.outcome,
        };
        let may_repair = !self.options.robust && self.options.max_risk.is_none();
        Ok(match outcome {
            Outcome::Reached(plan) => {
                Ok((Rc::new(Decision::straight(plan.sequence(), PlanOrigin::FirstPlan)), Some(plan)))
            }
            Outcome::Unreachable(why) => {
                let repair = may_repair.then(|| self.decide(&start, &[])).transpose()?;
                repair.filter(|decision| decision.waits()).map(|decision| (decision, None)).ok_or(Ending::Failed(why))
            }
            Outcome::Undecided(why) => Err(Ending::Undecided(why)),
        })
    }

    /// Equal for a state and an agenda that differ from these only in the date, or in nothing that the policy reads.
    pub(super) fn situation(&self, state: &TimedState, agenda: &[TransitionIx]) -> Fingerprint {
        let entries =
            agenda.iter().zip(1..).filter(|_| self.mends()).map(|(t, position)| position << 32 | u64::from(t.0));
        entries.fold(Fingerprint::of_future(self.controlled.model, state), |key, entry| key.with(entry, !entry))
    }

    /// The states of a region share a decision, and so do all states of a lost marking.
    pub(super) fn decide(&mut self, state: &TimedState, agenda: &[TransitionIx]) -> Result<Rc<Decision>, Overflow> {
        let marking = Fingerprint::of(&state.marking);
        if let Some(lost) = self.decisions.get(&marking) {
            return Ok(lost.clone());
        }
        let state = self.regions.representative(self.controlled.model, state);
        let situation = self.situation(&state, agenda);
        if let Some(decision) = self.decisions.get(&situation) {
            return Ok(decision.clone());
        }
        let decision = Rc::new(self.think(&state, agenda)?);
        self.remember(if decision.gives_up().is_some() { marking } else { situation }, decision.clone());
        Ok(decision)
    }

    fn remember(&mut self, key: Fingerprint, decision: Rc<Decision>) {
        self.remembered_firings += 2 * decision.agenda.len() + FIRINGS_PER_DECISION;
        if self.remembered_firings > REMEMBERED_FIRINGS {
            self.decisions.clear();
            self.remembered_firings = 0;
        }
        self.decisions.insert(key, decision);
    }

    /// Whether a new plan starts from the old one.
    fn mends(&self) -> bool {
        self.policy == Policy::KeepOrder || self.improves()
    }

    /// A limit on the risk alone changes only the first plan of MPC.
    fn improves(&self) -> bool {
        self.options.method != Method::Mpc || self.options.objective == Objective::Lateness
    }

    /// Once no robust plan is left, a dangerous one is better than none. Chance is the last resort.
    fn think(&mut self, state: &TimedState, agenda: &[TransitionIx]) -> Result<Decision, Overflow> {
        let mut why = NoPlan::Exhausted;
        let all = [Means::Robust, Means::Controllable, Means::Repairs];
        let is_forbidden = self.decisions.contains_key(&repair_key(state));
        for &means in &all[if is_forbidden { 2 } else { usize::from(!self.options.robust) }..] {
            let may_mend = self.mends() && means != Means::Robust && !agenda.is_empty();
            if let Some(way) = may_mend.then(|| self.mender(means).mend(state, agenda)).flatten() {
                return Ok(self.settle(state, way, means, PlanOrigin::Mended));
            }
            match if means == Means::Repairs { self.way_out(state) } else { self.plan_afresh(state, means) }? {
                Ok(way) => return Ok(self.settle(state, way, means, PlanOrigin::Afresh)),
                Err(reason) => why = reason,
            }
            if !why.is_proof() {
                break;
            }
        }
        Ok(Decision::straight(Vec::new(), PlanOrigin::GiveUp(why)))
    }

    fn mender(&mut self, means: Means) -> &mut Mender<'a> {
        if means == Means::Repairs { &mut self.repairing } else { &mut self.direct }
    }

    /// From an F marking. Nobody knows when chance will act, so the clocks are left out and each marking needs one search.
    fn way_out(&mut self, state: &TimedState) -> Result<Result<Vec<TransitionIx>, NoPlan>, Overflow> {
        if let Some(known) = self.decisions.get(&repair_key(state)) {
            return Ok(Ok(known.agenda.clone()));
        }
        let way = self.plan_afresh(&TimedState { clocks: Vec::new(), ..state.clone() }, Means::Repairs)?;
        if let Ok(way) = &way {
            self.remember(repair_key(state), Rc::new(Decision::straight(way.clone(), PlanOrigin::Afresh)));
        }
        Ok(way)
    }

    fn plan_afresh(&mut self, state: &TimedState, means: Means) -> Result<Result<Vec<TransitionIx>, NoPlan>, Overflow> {
        let seconds = self.deadline.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let deadline = Deadline::after(self.options.time_limit.min(seconds));
        let planner = self.planners[means as usize].get_or_insert_with(|| {
            let model = if means == Means::Repairs { &self.controlled.obedient } else { self.controlled.model };
            Planner::new(model, Options { robust: means == Means::Robust, ..self.options.clone() })
        });
        Ok(planner.plan(state, deadline, &mut drop)?.sequence)
    }

    /// Improves a way to the target as far as the policy allows, and finds where it has to wait.
    fn settle(
        &mut self,
        state: &TimedState,
        mut way: Vec<TransitionIx>,
        means: Means,
        mut origin: PlanOrigin,
    ) -> Decision {
        let is_fresh = matches!(origin, PlanOrigin::Afresh);
        // Even a controller that keeps the order wants a good one to keep.
        let improves = self.improves() && (is_fresh || self.policy == Policy::Replan);
        if improves && let Some(better) = self.improve(state, &way, means, if is_fresh { CARE } else { self.effort }) {
            let old = std::mem::replace(&mut way, better);
            origin = if is_fresh { origin } else { PlanOrigin::Improved(old) };
        }
        if means != Means::Repairs {
            return Decision::straight(way, origin);
        }
        if !self.mends() {
            way = repair::work_first(self.controlled.model, &state.marking, &way);
        }
        match self.direct.keeper.follow(state, &way, Stuck::Wait) {
            Some(kept) => Decision { agenda: kept.agenda, firings: kept.fired, origin },
            None => Decision { agenda: way, firings: 0, origin },
        }
    }

    /// A gain must not come from more risk than the options allow, nor from hoping for more luck.
    fn improve(
        &mut self,
        state: &TimedState,
        way: &[TransitionIx],
        means: Means,
        effort: u64,
    ) -> Option<Vec<TransitionIx>> {
        let (model, limit) = (self.controlled.model, self.options.max_risk);
        let risk = |way: &[TransitionIx]| Trajectory::replay(model, state, way).ok().and_then(|way| way.risk.exact);
        let luck = |way: &[TransitionIx]| way.iter().filter(|&&t| !model.step(t).controllable).count();
        match means {
            Means::Robust => None,
            Means::Controllable => self.polishers[0].improve(state, way, effort).filter(|better| {
                limit.is_none_or(|limit| risk(better).is_some_and(|new| new <= risk(way).unwrap_or(0.0).max(limit)))
            }),
            Means::Repairs => {
                let state = repair::with_obedient_clocks(self.controlled, state);
                self.polishers[1].improve(&state, way, effort).filter(|better| luck(better) <= luck(way))
            }
        }
    }

    /// A decision that was taken in this state, after `step` firings, for a person.
    pub(super) fn report(&self, decision: &Decision, state: &TimedState, step: usize) -> Replan {
        let response = match &decision.origin {
            PlanOrigin::FirstPlan => Response::FirstPlan,
            PlanOrigin::Mended => Response::KeptOrder,
            PlanOrigin::Afresh if step == 0 => Response::FirstPlan,
            PlanOrigin::Afresh if self.mends() => Response::Afresh,
            PlanOrigin::Afresh => Response::Mpc,
            PlanOrigin::GiveUp(_) => Response::GaveUp,
            PlanOrigin::Improved(old) => Response::Moved {
                steps: moves::moved(self.controlled.model, old, &decision.agenda),
                gain: self.polishers[0].gain(state, old, &decision.agenda).unwrap_or(Gain::Expected),
            },
        };
        Replan { step, agenda: decision.agenda.clone(), response }
    }

    pub(super) fn ending(&self, why: &NoPlan, marking: &[u32]) -> Ending {
        let ControlledNet { net, model, .. } = *self.controlled;
        let explainer = Explainer { net, model, marking, options: &self.options };
        if why.is_proof() {
            Ending::Failed(explainer.explain_no_repair(why))
        } else {
            Ending::Undecided(explainer.explain(why))
        }
    }
}

/// Under which the way out of an F marking is remembered.
fn repair_key(state: &TimedState) -> Fingerprint {
    Fingerprint::of(&state.marking).with(1, 1)
}
