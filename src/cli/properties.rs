use clap::Args;
use serde_json::{Map, json};

use super::Status;
use super::input::Input;
use super::limit::LimitFlags;
use super::output::Output;
use super::table::Align::Left;
use super::table::Table;
use crate::analysis::properties::{Verdict, Verdicts};
use crate::net::Net;
use crate::net::rules::Rule;
use crate::service::{Failure, Job, VerdictsJob};
use crate::timed::TransitionIx;

/// Tell whether the net is bounded, safe, deadlock-free, live, reversible and sound
#[derive(Args)]
pub struct Properties {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: LimitFlags,
}

impl Properties {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let net = self.input.net(output)?;
        Rule::parse_all(&net)?;
        let job = VerdictsJob { net: net.clone(), limit: self.flags.limit, time_limit: self.flags.search.time_limit };
        let verdicts = job.run(&mut |progress| output.progress(|| progress.to_string()))?;
        verdicts.cut_off.iter().for_each(|reason| output.warn(reason));
        let mut answer = json!({"markings": verdicts.markings, "complete": verdicts.cut_off.is_none()});
        let mut witnesses = Map::new();
        for Verdict { quality, ruling, .. } in &verdicts.all {
            let key = quality.title().to_lowercase().replace('-', "_");
            answer[&key] = ruling.holds().into();
            witnesses.extend(ruling.counterexample().map(|witness| (key, ids(&net, &witness.firings).into())));
        }
        (answer["witnesses"], answer["reason"]) = (witnesses.into(), verdicts.cut_off.clone().into());
        output.answer(&answer, || text(&net, &verdicts))?;
        Ok(Status::Answer)
    }
}

pub fn ids<'a>(net: &'a Net, firings: &[TransitionIx]) -> Vec<&'a str> {
    firings.iter().map(|&transition| net.transitions[transition].id.as_str()).collect()
}

fn text(net: &Net, verdicts: &Verdicts) -> String {
    let mut table = Table::new([Left, Left, Left]);
    for Verdict { quality, ruling, sentence } in &verdicts.all {
        table.row([&quality.title(), &ruling.word(), sentence]);
        let Some(witness) = ruling.counterexample() else { continue };
        let firings =
            (!witness.firings.is_empty()).then(|| format!("Witness: {}", ids(net, &witness.firings).join(", ")));
        for line in firings.iter().chain(&witness.remarks) {
            table.row([&"", &"", line]);
        }
    }
    table.to_string()
}
