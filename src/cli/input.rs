use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use clap::Args;

use super::output::Output;
use crate::formats::{self, Imported, ReadOptions};
use crate::net::{Net, limits};
use crate::service::Failure;

/// The net that a command works on.
#[derive(Args)]
pub struct Input {
    /// A net in any format that the page opens, or - for standard input
    pub file: PathBuf,
    /// For a routing table or a shop file: a job holds its machine until the next one is free
    #[arg(long, display_order = 99)]
    no_buffers: bool,
}

impl Input {
    /// The net, once the reader's warnings are printed.
    pub fn net(&self, output: &Output) -> Result<Net, Failure> {
        let loaded = self.load()?;
        loaded.warnings.iter().for_each(|warning| output.warn(warning));
        Ok(loaded.net)
    }

    pub fn load(&self) -> Result<Imported, Failure> {
        let bytes = self
            .bytes()
            .map_err(|error| Failure::new(format!("“{}” cannot be read: {error}.", self.file.display())))?;
        Ok(formats::read(&bytes, &ReadOptions { no_buffers: self.no_buffers })?)
    }

    /// At most one byte past the limit, since a pipe may never end.
    fn bytes(&self) -> io::Result<Vec<u8>> {
        let source: Box<dyn Read> =
            if self.file.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(&self.file)?) };
        let mut bytes = Vec::new();
        source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
