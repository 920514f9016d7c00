//! Improves a plan from the middle of a run.
#![allow(dead_code)]

use super::Options;
use super::best::{self, Refinement};
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::timed::{Deadline, Model, TimedState, TransitionIx};

pub struct Improver<'a> {
    model: &'a Model,
    options: Options,
}

impl<'a> Improver<'a> {
    pub fn new(model: &'a Model, robust: bool) -> Self {
        Self { model, options: Options { robust, ..Options::default() } }
    }

    /// A legal sequence from `state` that ends sooner than `sequence`, if `work` of about a nanosecond each finds one.
    pub fn improve(&mut self, state: &TimedState, sequence: &[TransitionIx], work: u32) -> Option<Vec<TransitionIx>> {
        let ends = Trajectory::replay(self.model, state, sequence).ok()?.makespan;
        let refinement = Refinement { known: vec![sequence.to_vec()], work: work.into(), deadline: Deadline::NEVER };
        let found = best::refine(&Net::default(), self.model, state, &self.options, refinement, &mut drop).ok()?;
        found.trajectory().filter(|found| found.makespan < ends).map(Trajectory::sequence)
    }
}
