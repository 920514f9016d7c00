use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::net::Net;
use crate::schedule::DeadEnd;
use crate::schedule::branches::{self, Branch};
use crate::timed::{Firing, Model};

/// The side branches of a run, from its marking number `from` up to, but without, number `to`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BranchesJob {
    pub net: Net,
    pub run: Vec<Firing>,
    pub dead_ends: Vec<DeadEnd>,
    pub from: usize,
    pub to: usize,
}

impl Job for BranchesJob {
    type Progress = ();
    type Answer = Vec<Branch>;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Vec<Branch>, Failure> {
        Ok(branches::find(&Model::compile(&self.net)?, &self.run, &self.dead_ends, self.from..self.to)?)
    }
}
