use clap::Args;
use serde::Serialize;

use super::Status;
use super::input::Input;
use super::output::Output;
use super::table::{Align, Table};
use crate::formats::Imported;
use crate::net::words::grouped;
use crate::service::Failure;
use crate::timed::Model;

/// Read a net, count its parts, and warn of likely modelling mistakes
#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Summary {
    places: usize,
    transitions: usize,
    arcs: usize,
    tokens: u64,
    uncontrollable: usize,
    warnings: Vec<String>,
}

impl Check {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let Imported { net, mut warnings, .. } = self.input.load()?;
        let model = Model::compile(&net)?;
        if model.target.is_empty() {
            warnings.push("The net has no target, so it cannot be scheduled.".into());
        }
        warnings.iter().for_each(|warning| output.warn(warning));
        let summary = Summary {
            places: net.places.len(),
            transitions: net.transitions.len(),
            arcs: net.arcs.len(),
            tokens: model.initial.iter().copied().map(u64::from).sum(),
            uncontrollable: model.uncontrollable.len(),
            warnings,
        };
        output.answer(&summary, || format!("{}\n{}", net.name, summary.table()).trim_start().to_owned())?;
        Ok(Status::Answer)
    }
}

impl Summary {
    fn table(&self) -> Table<2> {
        let mut table = Table::new([Align::Left, Align::Right]);
        for (name, count) in [
            ("Places", self.places as u64),
            ("Transitions", self.transitions as u64),
            ("  uncontrollable", self.uncontrollable as u64),
            ("Arcs", self.arcs as u64),
            ("Tokens", self.tokens),
            ("Warnings", self.warnings.len() as u64),
        ] {
            table.row([&name, &grouped(count)]);
        }
        table
    }
}
