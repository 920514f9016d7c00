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
}

impl fmt::Display for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exploring(markings) => write!(formatter, "{} markings so far", grouped(markings.into())),
            Self::Classing(markings) => write!(formatter, "Classing {} markings", grouped(markings.into())),
        }
    }
}

/// Reports progress and watches a deadline, reading the clock only after so much work.
pub struct Pace<'a> {
    pub deadline: Deadline,
    report: &'a mut dyn FnMut(Progress),
    next_report: Deadline,
    work: usize,
}

const SECONDS_BETWEEN_REPORTS: f64 = 0.1;
const WORK_BETWEEN_LOOKS: usize = 1 << 15;

impl<'a> Pace<'a> {
    pub fn new(deadline: Deadline, report: &'a mut dyn FnMut(Progress)) -> Self {
        Self { deadline, report, next_report: Deadline::after(SECONDS_BETWEEN_REPORTS), work: 0 }
    }

    /// `work` is about the number of words handled since the last call.
    pub fn is_out_of_time(&mut self, work: usize, progress: Progress) -> bool {
        self.work += work;
        if self.work < WORK_BETWEEN_LOOKS {
            return false;
        }
        self.work = 0;
        if self.next_report.passed() {
            (self.report)(progress);
            self.next_report = Deadline::after(SECONDS_BETWEEN_REPORTS);
        }
        self.deadline.passed()
    }
}
