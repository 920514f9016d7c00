use clap::Args;
use serde::Serialize;

use super::Status;
use super::output::Output;
use crate::service::{Failure, examples};

/// List the bundled example nets, or print one
#[derive(Args)]
pub struct PrintExample {
    /// The example to print as a net file
    id: Option<String>,
}

#[derive(Serialize)]
struct List<'a> {
    examples: &'a [&'a str],
}

impl PrintExample {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let ids: Vec<&str> = examples::ALL.iter().map(|example| example.id).collect();
        match self.id {
            None => output.answer(&List { examples: &ids }, || ids.join("\n"))?,
            Some(id) => {
                let missing = || Failure::new(format!("There is no example “{id}”. Choose from: {}.", ids.join(", ")));
                output.verbatim(examples::find(&id).ok_or_else(missing)?.text)?;
            }
        }
        Ok(Status::Answer)
    }
}
