//! The design review: pinned variants and their comparison, a sweep, and the report.

mod caveats;
mod compare;
mod report;
mod sweep;

pub use caveats::Caveats;
pub use compare::{CompareDialog, Pins};
pub use report::ReportDialog;
pub use sweep::SweepTab;
