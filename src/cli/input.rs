use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use clap::Args;

use super::output::Output;
use crate::formats::{self, Imported, Picks, ReadOptions, Role};
use crate::net::{Net, limits, pools, validate};
use crate::service::Failure;

/// The net that a command works on.
#[derive(Args)]
pub struct Input {
    /// A net in any format that the page opens, or - for standard input
    pub file: PathBuf,
    /// For a routing table or a shop file: a job holds its machine until the next one is free
    #[arg(long, display_order = 99)]
    no_buffers: bool,
    /// Split each step that loops on a pool into start and finish, so that the steps share its machines
    #[arg(long, display_order = 99)]
    split_pools: bool,
    /// Gives a column of a routing table its role, or `ignore`; may be repeated
    #[arg(long, value_name = "HEADER=ROLE", value_parser = column, display_order = 99)]
    column: Vec<(String, Role)>,
    /// The sheet of a workbook that holds the routing [default: the first that holds one]
    #[arg(long, value_name = "NAME", display_order = 99)]
    sheet: Option<String>,
    /// The shop to read from a file that holds several [default: the first]
    #[arg(long, value_name = "NAME_OR_NUMBER", display_order = 99)]
    instance: Option<String>,
}

fn column(text: &str) -> Result<(String, Role), String> {
    let parsed = text.rsplit_once('=').and_then(|(header, role)| Some((header.to_owned(), Role::named(role)?)));
    parsed.ok_or_else(|| {
        format!("write HEADER=ROLE, with one of {}", Vec::from_iter(Role::all().map(Role::name)).join(", "))
    })
}

impl Input {
    /// The net, once the reader's warnings are printed.
    pub fn net(&self, output: &Output) -> Result<Net, Failure> {
        let loaded = self.load()?;
        loaded.warnings.iter().for_each(|warning| output.warn(warning));
        output.warn_of_pools(&pools::warnings(&loaded.net));
        Ok(loaded.net)
    }

    pub fn load(&self) -> Result<Imported, Failure> {
        let mut imported = self.read()?;
        while let Some(pool) = self.split_pools.then(|| pools::overrun(&imported.net).pop()).flatten() {
            pools::split(&mut imported.net, &pool);
            validate(&imported.net)?;
        }
        Ok(imported)
    }

    fn read(&self) -> Result<Imported, Failure> {
        let bytes = self
            .bytes()
            .map_err(|error| Failure::new(format!("“{}” cannot be read: {error}.", self.file.display())))?;
        let picks = Picks { columns: self.column.clone(), sheet: self.sheet.clone(), instance: self.instance.clone() };
        Ok(formats::read(&bytes, &ReadOptions { no_buffers: self.no_buffers, picks })?)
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
