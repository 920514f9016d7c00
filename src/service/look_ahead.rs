use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job};
use crate::net::Net;
use crate::schedule::Options;
use crate::schedule::mpc::{LookAhead, NoPlan, Planner};
use crate::timed::Firing;

/// The scheduler's tree at marking number `position` of a run that was planned with `options`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LookAheadJob {
    pub net: Net,
    pub options: Options,
    pub run: Vec<Firing>,
    pub position: usize,
    /// Another H to try from the same state.
    pub horizon: Option<u32>,
}

impl Job for LookAheadJob {
    type Progress = ();
    /// `None` where a proof rules out the marking itself, so that no tree is grown.
    type Answer = Option<LookAhead>;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Option<LookAhead>, Failure> {
        let model = compile_with_target(&self.net)?;
        let retrace = self.horizon.is_none() && self.options.uses_mpc();
        let options = Options { horizon: self.horizon.or(self.options.horizon), ..self.options };
        match Planner::new(&model, options).look_ahead(&self.run, self.position, retrace)? {
            Ok(look_ahead) => Ok(Some(look_ahead)),
            Err(NoPlan::Time | NoPlan::Memory) => Err(Failure::new("This tree is too large to grow. Try a lower H.")),
            Err(_) => Ok(None),
        }
    }
}
