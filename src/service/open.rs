use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::formats::{self, Imported, ReadOptions};

/// Reads a file of any format, and gives a net that is ready to draw.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenJob {
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub options: ReadOptions,
}

impl Job for OpenJob {
    type Progress = ();
    type Answer = Imported;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Imported, Failure> {
        Ok(formats::import(&self.bytes, &self.options)?)
    }
}
