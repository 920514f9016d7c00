use std::fmt;

use serde::{Deserialize, Serialize};

use crate::net::words::grouped;
use crate::timed::Deadline;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Progress {
    /// With the markings found so far.
    Exploring(u32),
    /// With the markings found in all.
    Classing(u32),
    /// With the fewest monitors that are known to do.
    Separating(Option<u32>),
}

impl fmt::Display for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exploring(markings) => write!(formatter, "{} markings so far", grouped(markings.into())),
            Self::Classing(markings) => write!(formatter, "Classing {} markings", grouped(markings.into())),
            Self::Separating(None) => write!(formatter, "Looking for monitors"),
            Self::Separating(Some(count)) => {
                write!(formatter, "Monitors so far: {count}. Looking for fewer and simpler")
            }
        }
    }
}

#[derive(Debug)]
pub struct OutOfTime;

/// Reports progress and watches a deadline, reading the clock only after so much work.
pub struct Pace<'a> {
    pub deadline: Deadline,
    report: &'a mut dyn FnMut(Progress),
    next_report: Deadline,
    work: usize,
    /// All work so far. Budgets count this, so that results repeat.
    pub spent: u64,
}

const SECONDS_BETWEEN_REPORTS: f64 = 0.1;
const WORK_BETWEEN_LOOKS: usize = 1 << 15;

impl<'a> Pace<'a> {
    pub fn new(deadline: Deadline, report: &'a mut dyn FnMut(Progress)) -> Self {
        Self { deadline, report, next_report: Deadline::after(SECONDS_BETWEEN_REPORTS), work: 0, spent: 0 }
    }

    /// `work` is about the number of words handled since the last call.
    pub fn spend(&mut self, work: usize, progress: Progress) -> Result<(), OutOfTime> {
        self.work += work;
        self.spent += work as u64;
        if self.work < WORK_BETWEEN_LOOKS {
            return Ok(());
        }
        self.work = 0;
        if self.next_report.passed() {
            (self.report)(progress);
            self.next_report = Deadline::after(SECONDS_BETWEEN_REPORTS);
        }
        if self.deadline.passed() { Err(OutOfTime) } else { Ok(()) }
    }
}
