//! When a search must stop, and how it reports on the way.

use super::no_plan::NoPlan;
use crate::analysis::Walker;
use crate::schedule::SearchProgress;
use crate::timed::{Deadline, Overflow};

/// By our own count, which is the same on every platform. Growing a table can take half as much again.
pub const MEMORY_LIMIT: u64 = 600_000_000;
const BYTES_PER_CLOSED_MARKING: u64 = 64;
const BYTES_PER_FIRING: u64 = 60;
const WORK_BETWEEN_CHECKS: u64 = 500_000;
const SECONDS_BETWEEN_REPORTS: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Or the walker's allowance of work.
    Time,
    Memory,
    Overflow(Overflow),
}

impl Stop {
    /// Running out of time or memory is an answer, and an overflow is an error.
    pub fn settle<T>(result: Result<T, Self>) -> Result<Result<T, NoPlan>, Overflow> {
        match result {
            Ok(value) => Ok(Ok(value)),
            Err(Self::Time) => Ok(Err(NoPlan::Time)),
            Err(Self::Memory) => Ok(Err(NoPlan::Memory)),
            Err(Self::Overflow(overflow)) => Err(overflow),
        }
    }
}

impl From<Overflow> for Stop {
    fn from(overflow: Overflow) -> Self {
        Self::Overflow(overflow)
    }
}

pub struct Budget<'p> {
    pub deadline: Deadline,
    next_report: Deadline,
    states: u64,
    next_check: u64,
    progress: &'p mut dyn FnMut(SearchProgress),
}

impl<'p> Budget<'p> {
    pub fn new(deadline: Deadline, progress: &'p mut dyn FnMut(SearchProgress)) -> Self {
        Self { deadline, next_report: Deadline::after(SECONDS_BETWEEN_REPORTS), states: 0, next_check: 0, progress }
    }

    /// Counts one timed state.
    #[inline]
    pub fn spend(&mut self, walker: &Walker, closed: usize) -> Result<(), Stop> {
        self.states += 1;
        if self.states.is_multiple_of(1024) || walker.estimator.allowance().spent() >= self.next_check {
            self.check(walker, closed)
        } else {
            Ok(())
        }
    }

    pub fn check(&mut self, walker: &Walker, closed: usize) -> Result<(), Stop> {
        self.next_check = walker.estimator.allowance().spent().saturating_add(WORK_BETWEEN_CHECKS);
        let firings = walker.stepper.path().len();
        let bytes = walker.stepper.bytes() + BYTES_PER_FIRING * firings as u64;
        if bytes + BYTES_PER_CLOSED_MARKING * closed as u64 > MEMORY_LIMIT {
            return Err(Stop::Memory);
        }
        if self.next_report.passed() {
            self.next_report = Deadline::after(SECONDS_BETWEEN_REPORTS);
            (self.progress)(SearchProgress { firings, states: self.states, ..SearchProgress::default() });
        }
        let is_late = self.deadline.sparing(firings).passed();
        if walker.estimator.allowance().is_used_up() || is_late { Err(Stop::Time) } else { Ok(()) }
    }
}
