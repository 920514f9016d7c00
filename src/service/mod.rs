//! The work that the command line and the page's worker can be asked for, so that neither has logic of its own.

pub mod examples;
mod job;

pub use job::{Failure, Job, Remote, Update};

job::jobs! {}
