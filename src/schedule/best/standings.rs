//! What the searches know so far.

use std::sync::Arc;

use super::problem::SearchProblem;
use super::turn::{NEVER, Ticks, WorkTurn};
use crate::timed::{Dating, FireError, Overflow, TransitionIx};

/// Hazards this close, as a share, are one sum taken in two orders.
const TOLERANCE: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Fastest,
    /// The fastest trajectory whose hazard, −ln(1 − exact), is at most this.
    FastestWithin(f64),
    /// Every trajectory that no other beats on both makespan and hazard.
    Front,
}

#[derive(Clone, Debug)]
pub struct FrontPoint {
    pub makespan: Ticks,
    /// Infinite if a rate is missing; 0 if the goal ignores risk.
    pub hazard: f64,
    pub sequence: Arc<Vec<TransitionIx>>,
}

#[derive(Clone, Debug)]
pub struct Standings {
    pub goal: Goal,
    /// Fastest first, so each is safer than the one before.
    pub front: Vec<FrontPoint>,
    /// No legal trajectory is faster.
    pub lower: Ticks,
    /// No trajectory that would improve the goal's answer is faster; `NEVER` once there is none.
    pub open_from: Ticks,
    /// A threat without a rate that was met.
    pub unrated: Option<TransitionIx>,
    pub states: u64,
}

impl Standings {
    pub fn new(goal: Goal) -> Self {
        Self { goal, front: Vec::new(), lower: 0, open_from: 0, unrated: None, states: 0 }
    }

    /// The least makespan found, at any risk.
    pub fn fastest(&self) -> Ticks {
        self.front.first().map_or(NEVER, |point| point.makespan)
    }

    /// The fastest point that the goal accepts.
    pub fn answer(&self) -> Option<&FrontPoint> {
        self.front.iter().find(|point| self.accepts(point.hazard))
    }

    /// A bound on the makespan of the best possible answer.
    pub fn answer_bound(&self) -> Ticks {
        self.lower.max(self.open_from).min(self.answer().map_or(NEVER, |point| point.makespan))
    }

    pub fn is_solved(&self) -> bool {
        !self.wants(self.open_from, 0.0)
    }

    /// Whether a trajectory with at least this makespan and hazard could improve the goal's answer.
    pub fn wants(&self, makespan: Ticks, hazard: f64) -> bool {
        let makespan = makespan.max(self.lower);
        match self.goal {
            Goal::Front => makespan < NEVER && !self.beats(makespan, hazard),
            _ => self.accepts(hazard) && makespan < self.answer().map_or(NEVER, |point| point.makespan),
        }
    }

    fn accepts(&self, hazard: f64) -> bool {
        !matches!(self.goal, Goal::FastestWithin(limit) if !is_at_most(hazard, limit))
    }

    fn beats(&self, makespan: Ticks, hazard: f64) -> bool {
        let no_slower = self.front.partition_point(|point| point.makespan <= makespan);
        self.front[..no_slower].last().is_some_and(|point| is_at_most(point.hazard, hazard))
    }

    /// Dates a sequence up to the first target that it meets, and keeps it if it is good. One that ends short goes on
    /// with whatever is due first. Returns the makespan, or `None` if it is not legal.
    pub fn offer(
        &mut self,
        problem: &SearchProblem,
        mut sequence: Vec<TransitionIx>,
    ) -> Result<Option<Ticks>, Overflow> {
        let model = &problem.model;
        let (mut state, mut hazard, mut length) = (Dating::new(model, &problem.timed_start()), 0.0, 0);
        let longest = 2 * sequence.len();
        while !state.at_target() {
            if (sequence.len()..longest).contains(&length) {
                sequence.extend(state.first_due());
            }
            let Some(&next) = sequence.get(length).filter(|next| model.controllable.binary_search(next).is_ok()) else {
                return Ok(None);
            };
            let threats = if self.goal == Goal::Fastest { &[] } else { state.threats() };
            let (entered, rate) = (state.now(), problem.rate(threats.iter().copied(), state.marking()));
            let at = match state.fire(next) {
                Ok(firing) if firing.at.0 > problem.latest => return Err(Overflow::Date),
                Ok(firing) => firing.at,
                Err(FireError::Overflow(overflow)) => return Err(overflow),
                Err(FireError::NotEnabled) => return Ok(None),
            };
            let is_dangerous = problem.robust && !state.threats().is_empty() && !state.at_target();
            if is_dangerous || model.broken_rule(state.marking()).is_some() {
                return Ok(None);
            }
            hazard += rate.map_or(f64::INFINITY, |rate| rate * (at - entered).0 as f64);
            (self.unrated, length) = (self.unrated.or(rate.err()), length + 1);
        }
        sequence.truncate(length);
        self.add(FrontPoint { makespan: state.now().0, hazard, sequence: Arc::new(sequence) });
        Ok(Some(state.now().0))
    }

    fn add(&mut self, point: FrontPoint) {
        if !self.beats(point.makespan, point.hazard) {
            self.front.retain(|old| old.makespan < point.makespan || !is_at_most(point.hazard, old.hazard));
            self.front.insert(self.front.partition_point(|old| old.makespan < point.makespan), point);
        }
    }

    /// Takes in what another thread found.
    pub fn merge(&mut self, other: Self) {
        other.front.into_iter().for_each(|point| self.add(point));
        self.lower = self.lower.max(other.lower);
        self.open_from = self.open_from.max(other.open_from);
        self.unrated = self.unrated.or(other.unrated);
        self.states += other.states;
    }
}

pub fn is_at_most(hazard: f64, other: f64) -> bool {
    hazard <= other * (1.0 + TOLERANCE)
}

/// A search that can be paused.
pub trait Solver: Send {
    /// Returns whether another turn could be of use.
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow>;
}
