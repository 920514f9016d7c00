use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::analysis::problems;
use crate::net::Net;
use crate::timed::{Model, PlaceIx};

/// The places that prove the target out of reach by the state equation, if any do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BalanceJob {
    pub net: Net,
}

impl Job for BalanceJob {
    type Progress = ();
    type Answer = Option<Vec<PlaceIx>>;

    fn run(mut self, _: &mut dyn FnMut(())) -> Result<Self::Answer, Failure> {
        // Rules play no part in the equation, so a broken one must not hide the answer.
        self.net.rules.clear();
        Ok(problems::unbalanced_places(&Model::compile(&self.net)?))
    }
}
