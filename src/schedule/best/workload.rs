//! The parts of a resource system that are left to schedule.

use super::deadlock::DeadlockCheck;
use super::problem::SearchProblem;
use super::system::ResourceSystem;
use super::turn::Ticks;
use crate::net::order::Ordered;
use crate::timed::{PlaceIx, TransitionIx};

/// Past this many firings, one step of a local search takes too long.
const MOST_FIRINGS: u64 = 50_000;

pub struct Workload {
    /// Firings that release the parts, and that free every resource if the start is in the middle of a run.
    pub lead_in: Vec<TransitionIx>,
    /// The buffer in which each part then waits.
    pub parts: Vec<PlaceIx>,
    /// No part has a longer route.
    pub longest_route: usize,
}

/// A firing with its date, and a rank that orders those of one date.
pub type Dated = (Ticks, usize, TransitionIx);

impl Workload {
    /// `None` if the system is too large, or has a part with no way out.
    pub fn new(problem: &SearchProblem, system: &ResourceSystem) -> Option<Self> {
        let lead_in = [&system.opening[..], &DeadlockCheck::clearing(system)?].concat();
        let mut marking = problem.model.initial.clone();
        lead_in.iter().try_for_each(|&transition| problem.model.fire(transition, &mut marking)).ok()?;
        let mut route = vec![0_u64; problem.places()];
        for place in problem.order.iter().rev() {
            let onward = system.moves[*place].iter().map(|way| 1 + way.to.map_or(0, |to| route[to]));
            route[*place] = onward.max().unwrap_or(0);
        }
        let firings: u64 = route.iter().zip(&marking).map(|(route, &parts)| route * u64::from(parts)).sum();
        let is_stuck = system.parts.iter().any(|(place, _)| route[*place] == 0);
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

    /// The firing sequence of a plan.
    pub fn sequence(&self, mut plan: Vec<Dated>) -> Vec<TransitionIx> {
        plan.order_by_key(|&(date, rank, _)| (date, rank));
        self.lead_in.iter().copied().chain(plan.into_iter().map(|firing| firing.2)).collect()
    }
}
