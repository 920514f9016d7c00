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
mod review;
mod schedule;
mod space;
mod structure;
mod supervision;
mod tradeoff;

pub use branches::BranchesJob;
pub use closed_loop::{RandomRunJob, RecoverJob, SimulateJob};
pub use export::{ExportJob, FileKind, LinkJob, View};
pub use job::{Failure, Job, Remote, Update};
pub use layout::LayoutJob;
pub use lesson::{ExerciseJob, LessonJob, Question, WorkedStep};
pub use look_ahead::LookAheadJob;
pub use open::{OpenJob, make_drawable};
pub use problems::BalanceJob;
pub use review::{CompareJob, ReportJob, SweepJob};
pub use schedule::{ClassesJob, ScheduleJob};
pub use space::{BoundaryJob, ClassifyJob, FULL_LIMIT, QUICK_LIMIT, StateGraphJob};
pub use structure::{Invariants, Structure, StructureJob};
pub use supervision::{ImpactJob, SuperviseJob, VerdictsJob};
pub use tradeoff::TradeoffJob;

job::jobs! {
    Recover(RecoverJob),
    RandomRun(RandomRunJob),
    Simulate(SimulateJob),
    LookAhead(LookAheadJob),
    Balance(BalanceJob),
    Open(OpenJob),
    Export(ExportJob),
    Link(LinkJob),
    Schedule(ScheduleJob),
    Tradeoff(TradeoffJob),
    Classes(ClassesJob),
    Branches(BranchesJob),
    Sweep(SweepJob),
    Compare(CompareJob),
    Report(ReportJob),
    Layout(LayoutJob),
    Lesson(LessonJob),
    Exercise(ExerciseJob),
    Classify(ClassifyJob),
    StateGraph(StateGraphJob),
    Boundary(BoundaryJob),
    Structure(StructureJob),
    Verdicts(VerdictsJob),
    Supervise(SuperviseJob),
    Impact(ImpactJob),
}
