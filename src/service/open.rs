use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::formats::{self, Format, Imported, ReadOptions};
use crate::net::layout;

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
        let mut imported = formats::read(&self.bytes, &self.options)?;
        make_drawable(&mut imported);
        layout::complete(&mut imported.net);
        Ok(imported)
    }
}

/// Another tool's drawing may be too cramped for our nodes. Our own is the user's choice, and stays as it is.
pub fn make_drawable(imported: &mut Imported) {
    if imported.format == Format::Foreign && layout::make_room(&mut imported.net) {
        imported.warnings.push("The nodes were moved apart to make room.".into());
    }
}
