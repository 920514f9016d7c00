//! A shop in words, to check before its net is made.

use serde::{Deserialize, Serialize};

use super::model::{Choice, Shop, ShopJob, ShopResource, ShopStep, several};
use crate::net::Time;
use crate::net::words::{counted, grouped};

pub const TEMPLATE: &str = "job,step,machine,time (min),quantity,with,setup,family,after,release,due,rate,repair
Wheel,10,Lathe,3,,,4,,,,,,
Frame,10,Saw,2,,,,,,5,,,
Frame,20,Mill,4,,Fitter,,,,,,0.02,10
Frame,20,Lathe,6,,,2,,,,,,
Cart,10,Bench,4,2,Fitter,,,Frame + 2*Wheel,,30,,
Cart,20,Booth,2,,,3,red,,,,,
Cart,30,-,5,,,,,,,,,

resource,count
Lathe,2
";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Routing {
    pub summary: String,
    /// Every job, with its steps.
    pub routes: Vec<(String, String)>,
}

impl Shop {
    pub fn routing(&self) -> Routing {
        Routing { summary: self.summary(), routes: self.jobs.iter().map(|job| self.route(job)).collect() }
    }

    fn summary(&self) -> String {
        let many = |count: u64, noun: &str| format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" });
        let units = |is_meant: &dyn Fn(&ShopResource) -> bool| {
            self.resources.iter().filter(|resource| is_meant(resource)).map(|resource| u64::from(resource.count)).sum()
        };
        let jobs = |is_meant: fn(&ShopJob) -> bool| self.jobs.iter().filter(|job| is_meant(job)).count() as u64;
        let parts = self.jobs.iter().map(|job| u64::from(job.quantity)).sum();
        let mut facts = vec![counted(self.jobs.len(), "job"), many(parts, "part")];
        let mut add = |before: &str, count: u64, noun: &str, after: &str| {
            facts.extend((count > 0).then(|| format!("{before}{}{after}", many(count, noun))));
        };
        for noun in [ShopResource::MACHINE, "operator", "tool", "other resource"] {
            add("", units(&|resource| resource.noun == noun), noun, "");
        }
        add("set-ups on ", units(&|resource| !resource.changes.is_empty()), "machine", "");
        let steps = |is_meant: fn(&ShopStep) -> bool| self.steps().filter(|step| is_meant(step)).count() as u64;
        add("", steps(|step| !step.components.is_empty()), "assembly step", "");
        add("", steps(|step| step.choices.iter().any(|choice| choice.breakdown.is_some())), "step", " that can fail");
        add("", jobs(|job| job.release > Time::ZERO), "release date", "");
        add("", jobs(|job| job.due.is_some()), "due date", "");
        facts.join(", ")
    }

    fn route(&self, job: &ShopJob) -> (String, String) {
        let step = |step: &ShopStep| {
            let choices = Vec::from_iter(step.choices.iter().map(|choice| self.choice(choice))).join(" or ");
            let parts = step.components.iter().map(|&(job, parts)| several(parts, &self.jobs[job].name));
            match Vec::from_iter(parts).join(" + ") {
                parts if parts.is_empty() => choices,
                parts => format!("{choices} using {parts}"),
            }
        };
        let mut route = Vec::from_iter(job.steps.iter().map(step)).join(" → ");
        for (word, date) in [("from", Some(job.release).filter(|&date| date > Time::ZERO)), ("due", job.due)] {
            route.extend(date.map(|date| format!(", {word} {}", self.time(date))));
        }
        (several(job.quantity, &job.name), route)
    }

    fn choice(&self, choice: &Choice) -> String {
        let mut facts = vec![self.time(choice.time)];
        let first = choice.needs.first().filter(|need| need.is_machine).map(|need| &self.resources[need.resource]);
        let setup = first.filter(|machine| machine.state(&choice.family).is_some());
        facts.extend(setup.map(|machine| format!("set-up {}", self.time(machine.families[&choice.family]))));
        facts.extend(choice.breakdown.map(|_| "can fail".to_owned()));
        let machine = if first.is_some() { self.names(choice, true) } else { "no machine".into() };
        let helpers = Some(self.names(choice, false)).filter(|names| !names.is_empty());
        format!("{machine}{} ({})", helpers.map(|names| format!(" with {names}")).unwrap_or_default(), facts.join(", "))
    }

    fn time(&self, time: Time) -> String {
        format!("{time} {}", self.time_unit).trim_end().to_owned()
    }
}
