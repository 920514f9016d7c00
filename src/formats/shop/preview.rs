//! A routing table in words, to check before its net is made.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Choice, Job, Shop, Step};
use crate::net::words::counted;

const MOST_JOBS_LISTED: usize = 100;
const MOST_STEPS_LISTED: usize = 50;
const LONGEST_EDITED: usize = 200_000;

pub const TEMPLATE: &str = "job,step,machine,time (min),quantity,rate,repair
Shaft,1,Saw,2,2,,
Shaft,2,Lathe,5,2,0.02,10
Bracket,1,Saw,3,1,,
Bracket,2,Mill,4,1,,
Bracket,2,Lathe,6,1,0.02,10
";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Routing {
    /// The decoded table, unless it is too long to edit in a text field.
    pub text: Option<String>,
    pub summary: String,
    /// The first jobs, each with its steps.
    pub routes: Vec<(String, String)>,
}

impl Shop {
    pub fn routing(&self, text: &str) -> Routing {
        let machines: FxHashSet<&str> = self.choices().map(|choice| choice.machine.as_str()).collect();
        let steps = self.jobs.iter().map(|job| job.steps.len()).sum();
        let counts = [(self.jobs.len(), "job"), (steps, "step"), (machines.len(), "machine")];
        let mut routes: Vec<_> = self.jobs.iter().take(MOST_JOBS_LISTED).map(|job| self.route(job)).collect();
        routes.extend((self.jobs.len() > MOST_JOBS_LISTED).then(|| (String::new(), "…".into())));
        Routing {
            text: (text.len() <= LONGEST_EDITED).then(|| text.to_owned()),
            summary: counts.map(|(count, noun)| counted(count, noun)).join(", "),
            routes,
        }
    }

    fn route(&self, job: &Job) -> (String, String) {
        let choice = |Choice { machine, time, breakdown }: &Choice| {
            let time = format!("{time} {}", self.time_unit);
            format!("{machine} ({}{})", time.trim_end(), if breakdown.is_some() { ", can fail" } else { "" })
        };
        let step = |step: &Step| Vec::from_iter(step.choices.iter().map(choice)).join(" or ");
        let mut steps: Vec<String> = job.steps.iter().take(MOST_STEPS_LISTED).map(step).collect();
        steps.extend((job.steps.len() > MOST_STEPS_LISTED).then(|| "…".into()));
        let name = if job.quantity == 1 { job.name.clone() } else { format!("{} × {}", job.quantity, job.name) };
        (name, steps.join(" → "))
    }
}
