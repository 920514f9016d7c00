//! Jobs on the state space. Each explores up to `limit` markings.

use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::analysis::space::{Boundary, Census, Focus, Progress, StateGraph, Survey};
use crate::net::Net;
use crate::timed::{Model, TransitionIx};

/// As many markings as can be explored while a user hardly waits.
pub const QUICK_LIMIT: u32 = 100_000;
/// The limit of `classify`, unless another is given.
pub const FULL_LIMIT: u32 = 5_000_000;

/// Counts the reachable markings by class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassifyJob {
    pub net: Net,
    pub limit: u32,
    /// In seconds.
    pub time_limit: Option<f64>,
}

impl Job for ClassifyJob {
    type Progress = Progress;
    type Answer = Census;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<Census, Failure> {
        Ok(Survey::new(&Model::compile(&self.net)?, self.limit, self.time_limit, progress)?.census())
    }
}

/// Lays out the reachability graph, or the part of it in focus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateGraphJob {
    pub net: Net,
    pub limit: u32,
    /// Firings from the start, to be drawn on the graph. May be empty.
    pub run: Vec<TransitionIx>,
    pub focus: Focus,
}

impl Job for StateGraphJob {
    type Progress = Progress;
    type Answer = StateGraph;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<StateGraph, Failure> {
        let model = Model::compile(&self.net)?;
        Ok(StateGraph::new(&Survey::new(&model, self.limit, None, progress)?, &self.run, &self.focus)?)
    }
}

/// Finds the firings that lead from a legal marking into F.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoundaryJob {
    pub net: Net,
    pub limit: u32,
    /// Each mention of a transition lists more of its firings.
    pub more_of: Vec<TransitionIx>,
}

impl Job for BoundaryJob {
    type Progress = Progress;
    type Answer = Boundary;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<Boundary, Failure> {
        let listed = |transition| {
            let asked = self.more_of.iter().filter(|&&other| other == transition).count();
            8 * 4usize.pow(asked.min(10) as u32)
        };
        Ok(Survey::new(&Model::compile(&self.net)?, self.limit, None, progress)?.boundary(&listed))
    }
}
