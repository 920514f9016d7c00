use clap::Args;
use serde::Serialize;

use super::Status;
use super::input::Input;
use super::output::Output;
use super::trajectory::{TrajectoryJson, figures_table, firings_table};
use crate::analysis::{ReplayError, Trajectory};
use crate::net::{BadInput, Net, pools};
use crate::service::{Failure, transitions_by_id};
use crate::timed::{Model, TimedState, TransitionIx};

/// Check a firing sequence, and give its dates, classes and risk
#[derive(Args)]
pub struct Replay {
    #[command(flatten)]
    input: Input,
    /// Transition ids in firing order; an id with a comma goes in double quotes. Repeat the flag to go on
    #[arg(long, value_name = "a,b,c", required = true, allow_hyphen_values = true)]
    sequence: Vec<String>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    /// What may make the figures wrong.
    warnings: Vec<String>,
    #[serde(flatten)]
    trajectory: TrajectoryJson<'a>,
    /// Why the sequence is no legal trajectory.
    reason: Option<&'a str>,
}

impl Replay {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let net = self.input.net(output)?;
        let model = Model::compile(&net)?;
        if model.target.is_empty() {
            return Err(Failure::new("The net has no target, and a trajectory must end at one. Add a \"target\"."));
        }
        match Trajectory::replay(&model, &TimedState::initial(&model), &self.transitions(&net)?) {
            Ok(trajectory) => {
                let verdict = Verdict {
                    warnings: pools::warnings(&net),
                    trajectory: TrajectoryJson::new(&net, &trajectory),
                    reason: None,
                };
                let text = || format!("{}\n{}", firings_table(&net, &trajectory), figures_table(&net, &trajectory));
                output.answer(&verdict, text)?;
                Ok(Status::Answer)
            }
            Err(ReplayError::Overflow(overflow)) => Err(overflow.into()),
            Err(error) => {
                let reason = error.explain(&net);
                output.error(&reason);
                let verdict = Verdict {
                    warnings: pools::warnings(&net),
                    trajectory: TrajectoryJson::default(),
                    reason: Some(&reason),
                };
                output.answer(&verdict, || "The sequence is no legal trajectory.".into())?;
                Ok(Status::NoTrajectory)
            }
        }
    }

    fn transitions(&self, net: &Net) -> Result<Vec<TransitionIx>, BadInput> {
        let lines = self.sequence.join("\n");
        let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(lines.as_bytes());
        let records: Result<Vec<_>, _> = reader.into_records().collect();
        let records = records.map_err(|error| BadInput::new(format!("The sequence cannot be read: {error}.")))?;
        transitions_by_id(net, &Vec::from_iter(records.iter().flatten().filter(|id| !id.is_empty())))
    }
}
