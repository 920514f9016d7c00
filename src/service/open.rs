use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::formats::{self, Format, Imported, Outline, ReadOptions};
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
    /// The outline lets a table that was refused be put right.
    type Answer = (Outline, Result<Imported, Failure>);

    fn run(self, _: &mut dyn FnMut(())) -> Result<Self::Answer, Failure> {
        let mut outline = Outline::default();
        let mut imported = formats::read_outlined(&self.bytes, &self.options, &mut outline);
        if let Ok(imported) = &mut imported {
            make_drawable(imported);
            layout::complete(&mut imported.net);
        }
        Ok((outline, imported.map_err(Failure::from)))
    }
}

/// Another tool's drawing may be too cramped for our nodes. Our own is the user's choice, and stays as it is.
pub fn make_drawable(imported: &mut Imported) {
    if imported.format == Format::Foreign && layout::make_room(&mut imported.net) {
        imported.warnings.push("The nodes were moved apart to make room.".into());
    }
}
