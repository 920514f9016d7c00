//! One search from start to end: what comes before it, its reports, and the check of what it found.

use web_time::{Duration, Instant};

use super::beam::BeamSetup;
use super::bounds::{LowerBounds, Meter};
use super::portfolio::Portfolio;
use super::problem::SearchProblem;
use super::replays::Replays;
use super::shortcuts::Shortcuts;
use super::standings::{Goal, Standings};
use super::structure::Recognition;
use super::system::ResourceSystem;
use super::turn::NEVER;
use crate::analysis::{Estimator, ReplayError, Trajectory, Walker};
use crate::net::{Net, Time};
use crate::schedule::Options;
use crate::schedule::mpc::{Explainer, NoPlan, Planner};
use crate::timed::{Deadline, Model, Overflow, TimedState, TransitionIx};

/// For all the states of the beam search. Arrays that grow by doubling may take twice this.
const MEMORY: usize = 180_000_000;
/// No longer trajectory fits into memory.
const MOST_FIRINGS: f64 = 5e6;
const BETWEEN_REPORTS: Duration = Duration::from_millis(150);
/// The work after which a net with no local search also gets an MPC schedule.
const WORK_BEFORE_MPC: i64 = 60_000_000;

/// Makes a search one of fixed length.
pub struct Refinement {
    /// Sequences to beat. They need not be legal.
    pub known: Vec<Vec<TransitionIx>>,
    /// After this much the search ends, as soon as it has an answer.
    pub work: i64,
    pub deadline: Deadline,
}

pub struct BestSearch<'a> {
    pub net: &'a Net,
    pub model: &'a Model,
    pub start: &'a TimedState,
    pub options: &'a Options,
    shortcuts: Shortcuts,
    pub deadline: Deadline,
    pub memory: usize,
    pub refinement: Option<Refinement>,
}

#[derive(Default)]
pub struct SearchFindings {
    /// The goal's answer: one trajectory, or a front. In a report, none unless it has changed.
    pub trajectories: Vec<Trajectory>,
    pub lower_bound: Option<Time>,
    /// Whether the answer, or that there is none, is proven.
    pub is_complete: bool,
    /// Whether a legal trajectory is known, whatever its risk.
    pub is_reachable: bool,
    /// Why none is.
    pub reason: String,
    pub unrated: Option<TransitionIx>,
    pub states: u64,
    /// J_FC at the start. A refinement has it from its MPC.
    pub estimate: Option<Time>,
}

impl<'a> BestSearch<'a> {
    pub fn new(
        net: &'a Net,
        model: &'a Model,
        start: &'a TimedState,
        options: &'a Options,
        shortcuts: Shortcuts,
    ) -> Self {
        Self {
            net,
            model,
            start,
            options,
            shortcuts,
            deadline: Deadline::after(options.time_limit),
            memory: MEMORY,
            refinement: None,
        }
    }

    pub fn search(&self, goal: Goal, report: &mut dyn FnMut(SearchFindings)) -> Result<SearchFindings, Overflow> {
        let (estimate, obstacle) = if self.refinement.is_some() { (None, None) } else { self.look_at_start() };
        let found = match obstacle {
            Some(why) => {
                SearchFindings { is_complete: why.is_proof(), reason: self.explain(&why), ..SearchFindings::default() }
            }
            None => self.search_past_start(goal, report)?,
        };
        Ok(SearchFindings { estimate, ..found })
    }

    /// The estimate, and the cheap proofs that the start is forbidden.
    fn look_at_start(&self) -> (Option<Time>, Option<NoPlan>) {
        let (model, deadline) = (self.model, || Deadline::after(self.options.time_limit / 8.0));
        if model.target.is_empty() {
            return (None, Some(NoPlan::NoTarget));
        }
        let mut walker = Walker::new(model, self.options.robust, deadline());
        let obstacle = walker.reset(self.start).map(|obstacle| NoPlan::AtStart(obstacle, walker.unbalanced));
        if !self.options.robust {
            return (walker.estimator.value(), obstacle);
        }
        // In robust mode the walker's own estimate leaves some transitions out.
        let mut estimator = Estimator::new(model, &model.controllable, deadline());
        (estimator.reset(&self.start.marking).ok().and_then(|()| estimator.value()), obstacle)
    }

    fn search_past_start(
        &self,
        goal: Goal,
        report: &mut dyn FnMut(SearchFindings),
    ) -> Result<SearchFindings, Overflow> {
        let out_of_time = || Ok(SearchFindings { reason: self.explain(&NoPlan::Time), ..SearchFindings::default() });
        let problem = &SearchProblem::new(self.model, self.start, self.options.robust, self.deadline);
        let Some(bounds) = &LowerBounds::new(problem, self.deadline) else { return out_of_time() };
        let system = ResourceSystem::recognise(problem);
        if self.deadline.passed() {
            return out_of_time();
        }
        let structure = match self.shortcuts.local_search {
            true => Recognition::new(problem, system.as_ref()),
            false => Recognition::default(),
        };
        let is_riskless = self.model.uncontrollable.is_empty() || self.options.robust;
        let mut standings = Standings::new(if is_riskless { Goal::Fastest } else { goal });
        let threads = self.options.threads.max(1);
        let memory = self.memory / threads / if standings.goal == Goal::Fastest { 1 } else { 2 };
        let setup = BeamSetup { problem, bounds, system: system.as_ref(), shortcuts: self.shortcuts, memory };
        let mut portfolio = Portfolio::new(&setup, &structure, standings.goal, self.options.seed, threads);

        let starts_at_target = standings.offer(problem, Vec::new())?.is_some();
        if !starts_at_target && self.shortcuts.bounds {
            standings.lower = Meter::new(problem, bounds).outlook(&problem.start).makespan;
        }
        if (problem.latest + 1..NEVER).contains(&standings.lower) {
            return Err(Overflow::Date);
        }
        for known in self.refinement.iter().flat_map(|refinement| &refinement.known) {
            standings.offer(problem, known.clone())?;
        }
        let mut replays = Replays::default();
        let last_call = self.deadline.sparing(bounds.firings.min(MOST_FIRINGS) as usize);
        let known = self.take_turns(problem, &mut portfolio, standings, &mut replays, last_call, report)?;
        let why = if portfolio.is_spent(&known) { NoPlan::Memory } else { NoPlan::Time };
        drop(portfolio);
        replays.update(self.model, self.start, &known);
        let mut found = SearchFindings { trajectories: replays.trajectories(), ..self.findings(problem, &known) };
        match replays.failure {
            Some(ReplayError::Overflow(overflow)) => return Err(overflow),
            Some(error) => {
                found = SearchFindings {
                    reason: format!("The schedule failed its check. {}", error.explain(self.net)),
                    ..SearchFindings::default()
                };
            }
            None if found.is_reachable => {}
            None => found.reason = self.explain(if found.is_complete { &NoPlan::Exhausted } else { &why }),
        }
        Ok(found)
    }

    /// Until there is a proof, or the time or the work is used up. Returns all that is known then.
    fn take_turns(
        &self,
        problem: &SearchProblem,
        portfolio: &mut Portfolio,
        mut standings: Standings,
        replays: &mut Replays,
        last_call: Deadline,
        report: &mut dyn FnMut(SearchFindings),
    ) -> Result<Standings, Overflow> {
        let (is_refining, mut deadline) = (self.refinement.is_some(), last_call);
        let work = self.refinement.as_ref().map_or(i64::MAX, |refinement| refinement.work);
        // MPC stops by the clock, so its schedule is kept apart, where it cannot steer the search.
        let mut reserve: Option<Standings> = None;
        let mut next_report = Instant::now() + BETWEEN_REPORTS / 3;
        while !standings.is_solved() && !portfolio.is_spent(&standings) {
            portfolio.play_round(&mut standings, deadline)?;
            let is_done = |known: &Standings| known.is_solved() || portfolio.work() >= work && known.answer().is_some();
            if is_done(&standings) || deadline.passed() {
                break;
            }
            let is_unaided = standings.front.is_empty() || !is_refining && !portfolio.has_local_search();
            let has_waited = portfolio.work() >= if is_refining { work } else { WORK_BEFORE_MPC };
            if reserve.is_none() && is_unaided && (has_waited || portfolio.is_spent(&standings)) {
                let found = reserve.insert(self.ask_mpc(problem, standings.goal)?);
                if found.lower == NEVER || is_refining && is_done(found) {
                    break;
                }
            }
            if Instant::now() >= next_report {
                let known = with_reserve(&standings, reserve.as_ref());
                // A refinement shows nothing on the way, but must learn what a replay costs.
                let has_changed =
                    (!is_refining || replays.cost.is_zero()) && replays.update(self.model, self.start, &known);
                let trajectories = if has_changed && !is_refining { replays.trajectories() } else { Vec::new() };
                report(SearchFindings { trajectories, ..self.findings(problem, &known) });
                next_report = Instant::now() + BETWEEN_REPORTS.max(20 * replays.cost * u32::from(has_changed));
                // The last schedule is dated and then replayed, and both must fit into the time limit.
                deadline = last_call.earlier_by(2 * replays.cost);
            }
        }
        Ok(if standings.is_solved() { standings } else { with_reserve(&standings, reserve.as_ref()) })
    }

    fn ask_mpc(&self, problem: &SearchProblem, goal: Goal) -> Result<Standings, Overflow> {
        let deadline =
            self.deadline.remaining().map_or(Deadline::NEVER, |left| Deadline::after(left.as_secs_f64() / 3.0));
        let options = Options { robust: self.options.robust, ..Options::default() };
        let mut standings = Standings::new(goal);
        match Planner::new(self.model, options).plan(self.start, deadline, &mut |_| {}).map(|plan| plan.sequence) {
            Ok(Ok(sequence)) => _ = standings.offer(problem, sequence)?,
            Ok(Err(why)) if why.is_proof() => standings.lower = NEVER,
            _ => {}
        }
        Ok(standings)
    }

    fn findings(&self, problem: &SearchProblem, standings: &Standings) -> SearchFindings {
        let bound = Some(standings.answer_bound()).filter(|&bound| bound <= problem.latest);
        SearchFindings {
            lower_bound: bound.map(|bound| Time(self.start.now.0 + bound * problem.tick.0)),
            is_complete: standings.is_solved(),
            is_reachable: !standings.front.is_empty(),
            unrated: standings.unrated,
            states: standings.states,
            ..SearchFindings::default()
        }
    }

    fn explain(&self, why: &NoPlan) -> String {
        let options = &Options { horizon: None, ..self.options.clone() };
        match why {
            NoPlan::Memory => "The search filled its memory with no trajectory, and no proof that there is none. \
                A place may grow without bound, or the target may need many millions of firings."
                .into(),
            _ => Explainer { net: self.net, model: self.model, marking: &self.start.marking, options }.explain(why),
        }
    }
}

fn with_reserve(standings: &Standings, reserve: Option<&Standings>) -> Standings {
    let mut known = standings.clone();
    reserve.into_iter().for_each(|reserve| known.merge(reserve.clone()));
    known
}
