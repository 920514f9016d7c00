//! One search from start to end: what comes before it, its reports, and the check of what it found.

use web_time::{Duration, Instant};

use super::Shortcuts;
use super::board::{Board, Goal, Point};
use super::bounds::{Bounds, Meter};
use super::layers::Setup;
use super::plant::Plant;
use super::problem::{NEVER, Problem};
use super::state::Stepper;
use super::team::{Local, Team};
use crate::analysis::{ReplayError, Trajectory, Walker};
use crate::net::{Net, Time};
use crate::schedule::Options;
use crate::schedule::mpc::{Explainer, NoPlan, Planner};
use crate::timed::{Deadline, Model, Overflow, TimedState, TransitionIx};

/// For all the states in layers. Arrays that grow by doubling may take twice this.
const MEMORY: usize = 320_000_000;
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

pub struct Run<'a> {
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
pub struct Findings {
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
}

/// Replays the points that answer the goal, each only once.
#[derive(Default)]
struct Checker {
    checked: Vec<(Point, Trajectory)>,
    /// How long the last replay took.
    cost: Duration,
    failure: Option<ReplayError>,
}

impl<'a> Run<'a> {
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

    pub fn search(&self, goal: Goal, report: &mut dyn FnMut(Findings)) -> Result<Findings, Overflow> {
        if self.refinement.is_none()
            && let Some(why) = self.obstacle()
        {
            return Ok(Findings { is_complete: why.is_proof(), reason: self.explain(&why), ..Findings::default() });
        }
        let problem = &Problem::new(self.model, self.start, self.options.robust);
        let bounds = &Bounds::new(problem);
        let plant = Plant::recognise(problem);
        let local = plant.as_ref().filter(|_| self.shortcuts.local_search).and_then(|plant| Local::new(problem, plant));
        let is_riskless = self.model.uncontrollable.is_empty() || self.options.robust;
        let mut board = Board::new(if is_riskless { Goal::Fastest } else { goal });
        let threads = self.options.threads.max(1);
        let memory = self.memory / threads / if board.goal == Goal::Fastest { 1 } else { 2 };
        let setup = Setup { problem, bounds, plant: plant.as_ref(), shortcuts: self.shortcuts, memory };
        let mut team = Team::new(&setup, local.as_ref(), board.goal, self.options.seed, threads);

        let mut stepper = Stepper::new(problem);
        let starts_at_target = board.offer(problem, &mut stepper, Vec::new())?.is_some();
        if !starts_at_target && self.shortcuts.bounds {
            board.lower = Meter::new(problem, bounds).outlook(&problem.start).makespan;
        }
        if (problem.latest + 1..NEVER).contains(&board.lower) {
            return Err(Overflow::Date);
        }
        for known in self.refinement.iter().flat_map(|refinement| &refinement.known) {
            board.offer(problem, &mut stepper, known.clone())?;
        }
        let work = self.refinement.as_ref().map_or(i64::MAX, |refinement| refinement.work);
        // MPC stops by the clock, so its schedule is kept apart, where it cannot steer the search.
        let mut reserve = None;
        let mut checker = Checker::default();
        let mut next_report = Instant::now() + BETWEEN_REPORTS / 3;
        let mut deadline = self.deadline;
        while !board.is_solved() && !team.is_spent() {
            team.play_round(&mut board, deadline)?;
            if board.is_solved() || deadline.passed() || team.work() >= work && board.answer().is_some() {
                break;
            }
            let is_unaided = match self.refinement {
                Some(_) => board.front.is_empty() && (team.work() >= work || team.is_spent()),
                None => board.front.is_empty() || !team.has_local_search(),
            };
            if reserve.is_none() && is_unaided && (team.work() > WORK_BEFORE_MPC || team.is_spent()) {
                reserve = Some(self.ask_mpc(problem, &mut stepper, board.goal)?);
                if reserve
                    .as_ref()
                    .is_some_and(|reserve| reserve.lower == NEVER || team.work() >= work && reserve.answer().is_some())
                {
                    break;
                }
            }
            if Instant::now() >= next_report {
                let known = with_reserve(&board, reserve.as_ref());
                let has_changed = self.refinement.is_none() && checker.update(self, &known);
                let trajectories = if has_changed { checker.trajectories() } else { Vec::new() };
                report(Findings { trajectories, ..self.findings(problem, &known) });
                next_report = Instant::now() + BETWEEN_REPORTS.max(20 * checker.cost * u32::from(has_changed));
                // The last replay must fit into the time limit too.
                let left = self.deadline.remaining().map(|left| left.saturating_sub(checker.cost));
                deadline = left.map_or(Deadline::NEVER, |left| Deadline::after(left.as_secs_f64()));
            }
        }
        let why = if team.is_spent() { NoPlan::Memory } else { NoPlan::Time };
        drop(team);
        let known = if board.is_solved() { board } else { with_reserve(&board, reserve.as_ref()) };
        checker.update(self, &known);
        let mut found = Findings { trajectories: checker.trajectories(), ..self.findings(problem, &known) };
        match checker.failure {
            Some(ReplayError::Overflow(overflow)) => return Err(overflow),
            Some(error) => {
                found = Findings {
                    reason: format!("The schedule failed its check. {}", error.explain(self.net)),
                    ..Findings::default()
                };
            }
            None if found.is_reachable => {}
            None => found.reason = self.explain(if found.is_complete { &NoPlan::Exhausted } else { &why }),
        }
        Ok(found)
    }

    /// The cheap proofs that the start is forbidden.
    fn obstacle(&self) -> Option<NoPlan> {
        if self.model.target.is_empty() {
            return Some(NoPlan::NoTarget);
        }
        let mut walker = Walker::new(self.model, self.options.robust, Deadline::after(self.options.time_limit / 8.0));
        walker.reset(self.start).map(|obstacle| NoPlan::AtStart(obstacle, walker.unbalanced))
    }

    fn ask_mpc(&self, problem: &Problem, stepper: &mut Stepper, goal: Goal) -> Result<Board, Overflow> {
        let deadline =
            self.deadline.remaining().map_or(Deadline::NEVER, |left| Deadline::after(left.as_secs_f64() / 3.0));
        let options = Options { robust: self.options.robust, ..Options::default() };
        let mut board = Board::new(goal);
        match Planner::new(self.model, options).plan(self.start, deadline, &mut |_| {}).map(|plan| plan.sequence) {
            Ok(Ok(sequence)) => _ = board.offer(problem, stepper, sequence)?,
            Ok(Err(why)) if why.is_proof() => board.lower = NEVER,
            _ => {}
        }
        Ok(board)
    }

    fn findings(&self, problem: &Problem, board: &Board) -> Findings {
        let bound = Some(board.answer_bound()).filter(|&bound| bound <= problem.latest);
        Findings {
            lower_bound: bound.map(|bound| Time(self.start.now.0 + bound * problem.tick.0)),
            is_complete: board.is_solved(),
            is_reachable: !board.front.is_empty(),
            unrated: board.unrated,
            states: board.states,
            ..Findings::default()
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

fn with_reserve(board: &Board, reserve: Option<&Board>) -> Board {
    let mut known = board.clone();
    reserve.into_iter().for_each(|reserve| known.merge(reserve.clone()));
    known
}

impl Checker {
    /// Returns whether the answer has changed.
    fn update(&mut self, run: &Run, board: &Board) -> bool {
        let points: Vec<&Point> = match board.goal {
            Goal::Front => board.front.iter().filter(|point| point.hazard.is_finite()).collect(),
            _ => board.answer().into_iter().collect(),
        };
        let (began, mut old, mut has_changed) = (Instant::now(), std::mem::take(&mut self.checked), false);
        for point in points {
            if let Some(known) = old.iter().position(|known| known.0.sequence == point.sequence) {
                self.checked.push(old.swap_remove(known));
                continue;
            }
            has_changed = true;
            match Trajectory::replay(run.model, run.start, &point.sequence) {
                Ok(trajectory) => self.checked.push((point.clone(), trajectory)),
                Err(error) => self.failure = Some(error),
            }
        }
        if has_changed {
            self.cost = began.elapsed();
        }
        has_changed
    }

    fn trajectories(&self) -> Vec<Trajectory> {
        self.checked.iter().map(|checked| checked.1.clone()).collect()
    }
}
