use clap::Args;
use serde::Serialize;

use super::Status;
use super::input::Input;
use super::limit::LimitFlags;
use super::output::Output;
use super::table::Align::{Left, Right};
use super::table::Table;
use crate::analysis::space::{Census, ClassCounts};
use crate::net::words::grouped;
use crate::service::{ClassifyJob, Failure, Job};

/// Count the reachable markings: robust, dangerous, forbidden, and deadlocks
#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: LimitFlags,
}

#[derive(Serialize)]
struct Counts<'a> {
    complete: bool,
    markings: u32,
    robust: Option<u32>,
    dangerous: Option<u32>,
    forbidden: Option<u32>,
    unknown: Option<u32>,
    strongly_robust: Option<u32>,
    deadlocks: u32,
    /// Why the count is not complete.
    reason: Option<&'a str>,
    growing_place: Option<&'a str>,
}

impl Classify {
    pub fn run(self, output: &Output) -> Result<Status, Failure> {
        let net = self.input.net(output)?;
        let job = ClassifyJob { net: net.clone(), limit: self.flags.limit, time_limit: self.flags.search.time_limit };
        let census = job.run(&mut |progress| output.progress(|| progress.to_string()))?;
        let reason = census.explain_cut_off(&net);
        reason.iter().for_each(|reason| output.warn(reason));
        let class = |count: fn(ClassCounts) -> u32| census.classes.map(count);
        let counts = Counts {
            complete: census.is_complete(),
            markings: census.markings,
            robust: class(|classes| classes.robust),
            dangerous: class(|classes| classes.dangerous),
            forbidden: class(|classes| classes.forbidden),
            unknown: class(|classes| classes.unknown),
            strongly_robust: class(|classes| classes.strongly_robust),
            deadlocks: census.deadlocks,
            reason: reason.as_deref(),
            growing_place: census.growth.map(|growth| net.places[growth.place].id.as_str()),
        };
        output.answer(&counts, || text(&census))?;
        Ok(Status::Answer)
    }
}

fn text(census: &Census) -> String {
    let mut table = Table::new([Left, Right, Left]);
    let mut row = |name: &str, count: u32, meaning: &str| {
        table.row([&name, &grouped(count.into()), &meaning]);
    };
    let extent =
        if census.is_complete() { "all that can be reached" } else { "cut off: only what is proven is counted" };
    row("Markings", census.markings, extent);
    if let Some(classes) = census.classes {
        row("R robust", classes.robust, "the target can be reached, and nothing uncontrollable can fire");
        row("  strongly robust", classes.strongly_robust, "with a way to the target through R markings only");
        row("D dangerous", classes.dangerous, "the target can be reached, but something uncontrollable can fire");
        row("F forbidden", classes.forbidden, "no allowed controllable way to the target");
        if classes.unknown > 0 {
            row("Unknown", classes.unknown, "no way to the target found, and no proof that there is none");
        }
    }
    row("Deadlocks", census.deadlocks, "nothing can fire, away from the target");
    let note = if census.classes.is_none() { "\nThe net has no target, so its markings have no classes." } else { "" };
    format!("{table}{note}")
}
