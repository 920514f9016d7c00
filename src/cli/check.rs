use clap::Args;
use serde::Serialize;

use super::Status;
use super::input::Input;
use super::output::Output;
use super::table::{Align, Table};
use crate::analysis::problems::{self, Problem};
use crate::formats::Imported;
use crate::net::words::grouped;
use crate::net::{BadInput, Net, lesson};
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
        warnings.extend(likely_mistakes(&net, &model));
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

fn likely_mistakes(net: &Net, model: &Model) -> Vec<String> {
    // Past this, solving the state equation would take far longer than reading the file.
    const MOST_TRANSITIONS_TO_SOLVE: usize = 5_000;
    let unbalanced = (model.steps.len() <= MOST_TRANSITIONS_TO_SOLVE).then(|| problems::unbalanced_places(model));
    let in_net = unbalanced
        .flatten()
        .map(Problem::TargetOutOfReach)
        .into_iter()
        .chain(problems::at_a_glance(net))
        .chain(problems::in_the_drawing(net));
    let in_lesson = lesson::read(net).and_then(Result::err).map(|BadInput(faults)| faults).unwrap_or_default();
    in_net.map(|problem| problem.explain(net)).chain(in_lesson.iter().map(|fault| format!("Lesson: {fault}"))).collect()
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
