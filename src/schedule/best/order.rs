//! The parts that a local search has to schedule, and how its plan becomes a firing sequence.

use super::board::{Board, Turn};
use super::doom::Doom;
use super::plant::Plant;
use super::problem::{Problem, Ticks};
use super::state::Stepper;
use crate::timed::{Overflow, PlaceIx, TransitionIx};

/// Past this many firings, one step of a local search takes too long.
const MOST_FIRINGS: u64 = 50_000;

pub struct Order {
    /// Firings that first free every resource, for a start in the middle of a run.
    clearing: Vec<TransitionIx>,
    /// The buffer in which each part then waits.
    pub parts: Vec<PlaceIx>,
    /// No part has a longer route.
    pub longest_route: usize,
}

/// A firing with its date, and a rank that orders those of one date.
pub type Dated = (Ticks, usize, TransitionIx);

impl Order {
    /// `None` if the plant is too large, or has a part with no way out.
    pub fn new(problem: &Problem, plant: &Plant) -> Option<Self> {
        let clearing = Doom::clearing(plant)?;
        let mut marking = problem.model.initial.clone();
        clearing.iter().try_for_each(|&transition| problem.model.fire(transition, &mut marking)).ok()?;
        let mut route = vec![0_u64; problem.places()];
        for place in problem.order.iter().rev() {
            let onward = plant.moves[place.index()].iter().map(|way| 1 + way.to.map_or(0, |to| route[to.index()]));
            route[place.index()] = onward.max().unwrap_or(0);
        }
        let firings: u64 = route.iter().zip(&marking).map(|(route, &parts)| route * u64::from(parts)).sum();
        let is_stuck = plant.parts.iter().any(|(place, _)| route[place.index()] == 0);
        // With this much room, no sum of dates overflows.
        let is_countable = problem.longest_delay.checked_mul(8 * firings.min(MOST_FIRINGS) as Ticks).is_some();
        if is_stuck || !is_countable || !(1..=MOST_FIRINGS).contains(&firings) {
            return None;
        }
        let waiting = (0..).map(PlaceIx).zip(marking).filter(|(place, _)| route[place.index()] > 0);
        let parts: Vec<PlaceIx> = waiting.flat_map(|(place, parts)| (0..parts).map(move |_| place)).collect();
        let longest_route = parts.iter().map(|part| route[part.index()] as usize).max()?;
        Some(Self { clearing, parts, longest_route })
    }
}

/// Hands a local search's best plan to the board.
pub struct Clerk<'a> {
    problem: &'a Problem,
    order: &'a Order,
    stepper: Stepper<'a>,
    /// The makespan of the last plan that was handed in.
    pub handed: Ticks,
}

impl<'a> Clerk<'a> {
    pub fn new(problem: &'a Problem, order: &'a Order) -> Self {
        Self { problem, order, stepper: Stepper::new(problem), handed: Ticks::MAX }
    }

    /// False if the net refuses the plan: it has a rule or an inhibitor arc that the plant does not show.
    pub fn hand_in(&mut self, mut plan: Vec<Dated>, board: &mut Board, turn: &mut Turn) -> Result<bool, Overflow> {
        plan.sort_by_key(|&(date, rank, _)| (date, rank));
        self.handed = plan.last().map_or(0, |last| last.0);
        turn.spend(plan.len() * (150 + 10 * self.problem.start.size()));
        let sequence = self.order.clearing.iter().copied().chain(plan.into_iter().map(|firing| firing.2));
        board.offer(self.problem, &mut self.stepper, sequence.collect())
    }
}
