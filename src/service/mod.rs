//! The work that the command line and the page's worker can be asked for, so that neither has logic of its own.

mod branches;
mod closed_loop;
pub mod examples;
mod export;
mod job;
mod layout;
mod lesson;
mod look_ahead;
mod open;
mod problems;
mod remote;
mod requests;
mod review;
mod schedule;
mod space;
mod structure;
mod supervision;
mod tradeoff;

pub use branches::BranchesJob;
pub use closed_loop::{RandomRunJob, RecoverJob, SimulateJob};
pub use export::{ExportJob, FileKind, LinkJob, View};
pub use job::{Failure, Job};
pub use layout::LayoutJob;
pub use lesson::{ExerciseJob, LessonJob, Question, WorkedStep};
pub use look_ahead::LookAheadJob;
pub use open::{OpenJob, make_drawable};
pub use problems::BalanceJob;
pub use remote::{Serve, Update, WorkerKind};
pub use requests::{Remote, Reply, Request, serve};
pub use review::{CompareJob, ReportJob, SweepJob};
pub use schedule::{ClassesJob, ScheduleJob};
pub use space::{BoundaryJob, ClassifyJob, FULL_LIMIT, QUICK_LIMIT, StateGraphJob};
pub use structure::{Invariants, Structure, StructureJob};
pub use supervision::{ImpactJob, SuperviseJob, VerdictsJob};
pub use tradeoff::TradeoffJob;
