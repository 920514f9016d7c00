//! Jobs that visit machines, from a routing table or a job shop file, and the net that they make.

mod build;
mod decimal;
mod drawing;
pub mod preview;
pub mod project;
pub mod table;
pub mod text;

use crate::net::Time;

#[derive(Debug, Default)]
pub struct Shop {
    pub time_unit: String,
    pub jobs: Vec<Job>,
}

#[derive(Debug)]
pub struct Job {
    pub name: String,
    pub quantity: u32,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub struct Step {
    pub name: String,
    /// The alternatives: at least one.
    pub choices: Vec<Choice>,
}

#[derive(Debug)]
pub struct Choice {
    pub machine: String,
    pub time: Time,
    pub breakdown: Option<Breakdown>,
}

#[derive(Clone, Copy, Debug)]
pub struct Breakdown {
    pub rate: f64,
    pub repair: Time,
}

impl Shop {
    fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.jobs.iter().flat_map(|job| &job.steps).flat_map(|step| &step.choices)
    }
}
