use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::Status;
use super::convert::replace_file;
use super::flags::ScheduleFlags;
use super::input::Input;
use super::output::Output;
use crate::net::pools;
use crate::schedule::Outcome;
use crate::service::{Failure, Job, ReportExtras, ReportJob, make_drawable};

/// Write a design report as one HTML file that stands alone
#[derive(Args)]
pub struct WriteReport {
    #[command(flatten)]
    input: Input,
    /// The HTML file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    flags: ScheduleFlags,
}

impl WriteReport {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let mut imported = self.input.load()?;
        make_drawable(&mut imported);
        imported.warnings.iter().for_each(|warning| output.warn(warning));
        let (net, options) = (imported.net, self.flags.options());
        output.warn_of_pools(&pools::warnings(&net));
        let schedule = super::schedule::search(&net, options.clone(), output)?;
        let status = match &schedule.outcome {
            Outcome::Reached(_) => Status::Answer,
            Outcome::Unreachable(reason) | Outcome::Undecided(reason) => {
                output.error(reason);
                Status::NoTrajectory
            }
        };
        let job = ReportJob { method: options.describe(), net, options, schedule, extras: ReportExtras::default() };
        let html = job.run(&mut |doing| output.progress(|| doing))?;
        let path = self.output.display().to_string();
        replace_file(&self.output, &html)
            .map_err(|error| Failure::new(format!("“{path}” cannot be written: {error}.")))?;
        output.answer(&json!({"output": path}), || format!("Wrote {path}."))?;
        Ok(status)
    }
}
