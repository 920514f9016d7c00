use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job};
use crate::net::Net;
use crate::schedule::Options;
use crate::schedule::best::{self, Tradeoff};

/// The front of makespan against `exact` risk. Of the options, the time limit, the seed and the threads count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TradeoffJob {
    pub net: Net,
    pub options: Options,
}

impl Job for TradeoffJob {
    type Progress = Tradeoff;
    type Answer = Tradeoff;

    fn run(self, progress: &mut dyn FnMut(Tradeoff)) -> Result<Tradeoff, Failure> {
        let options = Options { robust: false, max_risk: None, ..self.options };
        Ok(best::tradeoff(&self.net, &compile_with_target(&self.net)?, &options, progress)?)
    }
}
