//! The design review: pinned variants and their comparison, a sweep, and the report.

pub mod compare;
mod report;
mod rivals;
mod sweep;

pub use compare::{CompareMessage, Comparison};
pub use report::{ReportMessage, Reporting};
pub use sweep::{RUNS, SweepMessage, Sweeping};
