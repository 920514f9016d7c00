//! The parts that a local search has to schedule, and how its plan becomes a firing sequence.

use super::board::{Board, Turn};
use super::doom::Doom;
use super::plant::Plant;
use super::problem::{NEVER, Problem, Ticks};
use super::state::Stepper;
use crate::timed::{Overflow, PlaceIx, TransitionIx};

/// Past this many firings, one step of a local search takes too long.
const MOST_FIRINGS: u64 = 50_000;

pub struct Order {
    /// Firings that release the parts, and that free every resource if the start is in the middle of a run.
    pub lead_in: Vec<TransitionIx>,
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
        let lead_in = [&plant.opening[..], &Doom::clearing(plant)?].concat();
        let mut marking = problem.model.initial.clone();
        lead_in.iter().try_for_each(|&transition| problem.model.fire(transition, &mut marking)).ok()?;
        let mut route = vec![0_u64; problem.places()];
        for place in problem.order.iter().rev() {
            let onward = plant.moves[*place].iter().map(|way| 1 + way.to.map_or(0, |to| route[to]));
            route[*place] = onward.max().unwrap_or(0);
        }
        let firings: u64 = route.iter().zip(&marking).map(|(route, &parts)| route * u64::from(parts)).sum();
        let is_stuck = plant.parts.iter().any(|(place, _)| route[*place] == 0);
        // With this much room, no sum of dates overflows.
        let is_countable = problem.longest_delay.checked_mul(8 * firings.min(MOST_FIRINGS) as Ticks).is_some();
        if is_stuck || !is_countable || !(1..=MOST_FIRINGS).contains(&firings) {
            return None;
        }
        let waiting = (0..).map(PlaceIx).zip(marking).filter(|(place, _)| route[*place] > 0);
        let parts: Vec<PlaceIx> = waiting.flat_map(|(place, parts)| (0..parts).map(move |_| place)).collect();
        let longest_route = parts.iter().map(|part| route[*part] as usize).max()?;
        Some(Self { lead_in, parts, longest_route })
    }
}

/// Hands a local search's best plan to the board.
pub struct Clerk<'a> {
    problem: &'a Problem,
    order: &'a Order,
    stepper: Stepper<'a>,
    /// The makespan of the last plan that was handed in.
    pub handed: Ticks,
    /// How much longer its trajectory was, with what comes before and after the plant.
    extra: Ticks,
}

impl<'a> Clerk<'a> {
    pub fn new(problem: &'a Problem, order: &'a Order) -> Self {
        Self { problem, order, stepper: Stepper::new(problem), handed: NEVER, extra: NEVER }
    }

    /// Whether a plan with this makespan leaves nothing to gain.
    pub fn is_content(&self, makespan: Ticks, board: &Board) -> bool {
        makespan.saturating_add(self.extra) <= board.lower
    }

    /// False if the net refuses the plan: it has a rule or an inhibitor arc that the plant does not show.
    pub fn hand_in(&mut self, mut plan: Vec<Dated>, board: &mut Board, turn: &mut Turn) -> Result<bool, Overflow> {
        plan.sort_by_key(|&(date, rank, _)| (date, rank));
        self.handed = plan.last().map_or(0, |last| last.0);
        turn.spend(plan.len() * (150 + 10 * self.problem.start.size()));
        let sequence = self.order.lead_in.iter().copied().chain(plan.into_iter().map(|firing| firing.2));
        let makespan = board.offer(self.problem, &mut self.stepper, sequence.collect())?;
        self.extra = makespan.map_or(NEVER, |makespan| makespan - self.handed);
        Ok(makespan.is_some())
    }
}
