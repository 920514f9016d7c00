//! Runs under disturbance: planning again, waiting for repairs, and simulation.

mod bridge;
mod chance;
mod controller;
mod course;
mod decision;
mod mender;
mod moves;
mod order;
mod polisher;
mod random_run;
mod region;
mod repair;
mod run;
mod simulation;
mod tally;
#[cfg(test)]
mod tests;
mod verdict;

pub use self::chance::seed_of_run;
pub use self::controller::Controller;
pub use self::decision::Policy;
pub use self::random_run::random_run;
pub use self::repair::ControlledNet;
pub use self::run::{Ending, Replan, Response, Run};
pub use self::simulation::{FirstPlan, PolicyReport, Trial, simulate};
pub use self::tally::{Share, Tally, plus_or_minus, rounded};
pub use self::verdict::verdict;
