//! A shop, whatever file it came from.

use rustc_hash::FxHashMap;

use crate::net::Time;

#[derive(Debug, Default)]
pub struct Shop {
    pub time_unit: String,
    pub jobs: Vec<ShopJob>,
    pub resources: Vec<ShopResource>,
}

#[derive(Debug, Default)]
pub struct ShopJob {
    pub name: String,
    pub quantity: u32,
    /// How many of its parts other jobs use up.
    pub used_up: u32,
    /// Greater than that of each job whose parts it uses up.
    pub level: usize,
    pub release: Time,
    pub due: Option<Time>,
    pub steps: Vec<ShopStep>,
}

#[derive(Debug, Default)]
pub struct ShopStep {
    pub name: String,
    /// The jobs whose finished parts it uses up, and how many of each.
    pub components: Vec<(usize, u32)>,
    /// The alternatives: at least one.
    pub choices: Vec<Choice>,
}

#[derive(Debug, Default)]
pub struct Choice {
    /// The machines come first. No resource is listed twice.
    pub needs: Vec<Need>,
    pub family: String,
    pub time: Time,
    pub breakdown: Option<Breakdown>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Need {
    pub resource: usize,
    pub units: u32,
    /// The part is on it, and so keeps it in a shop without buffers.
    pub is_machine: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Breakdown {
    pub rate: f64,
    pub repair: Time,
}

#[derive(Debug)]
pub struct ShopResource {
    pub name: String,
    pub noun: &'static str,
    pub count: u32,
    /// The families that it must be set up for, and how long that takes at first. Any other finds it, and leaves it, set up for nothing.
    pub families: FxHashMap<String, Time>,
    pub changes: Vec<Change>,
}

/// From one family's set-up to another's. `None` is no set-up.
#[derive(Debug)]
pub struct Change {
    pub from: Option<String>,
    pub to: String,
    pub time: Time,
    /// Whether the machine may go back from `to` to no set-up, at once.
    pub can_be_cleared: bool,
}

impl ShopResource {
    pub const MACHINE: &str = "machine";

    pub fn new(name: &str, noun: &'static str) -> Self {
        Self { name: name.to_owned(), noun, count: 1, families: FxHashMap::default(), changes: Vec::new() }
    }

    /// What it is set up for while it works on `family`.
    pub fn state<'a>(&self, family: &'a str) -> Option<&'a str> {
        self.families.contains_key(family).then_some(family)
    }
}

impl Shop {
    /// From each job's steps, each with its alternatives as the number of a machine and a time.
    pub fn numbered(routes: Vec<Vec<Vec<(usize, Time)>>>) -> Self {
        let (mut shop, mut resources) = (Self::default(), FxHashMap::default());
        for (route, number) in routes.into_iter().zip(1..) {
            let mut choice = |(machine, time): (usize, Time)| {
                let resource = *resources.entry(machine).or_insert_with(|| {
                    shop.resources.push(ShopResource::new(&format!("M{machine}"), ShopResource::MACHINE));
                    shop.resources.len() - 1
                });
                Choice { needs: vec![Need { resource, units: 1, is_machine: true }], time, ..Choice::default() }
            };
            let step = |(choices, number): (Vec<_>, usize)| ShopStep {
                name: number.to_string(),
                choices: choices.into_iter().map(&mut choice).collect(),
                ..ShopStep::default()
            };
            let steps = route.into_iter().zip(1..).map(step).collect();
            shop.jobs.push(ShopJob { name: format!("J{number}"), quantity: 1, steps, ..ShopJob::default() });
        }
        shop
    }

    pub fn steps(&self) -> impl Iterator<Item = &ShopStep> {
        self.jobs.iter().flat_map(|job| &job.steps)
    }

    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.steps().flat_map(|step| &step.choices)
    }

    /// Its machines, or else what it needs beside them, as in "Fitter + 2 × Crane".
    pub fn names(&self, choice: &Choice, machines: bool) -> String {
        let needs = choice.needs.iter().filter(|need| need.is_machine == machines);
        Vec::from_iter(needs.map(|need| several(need.units, &self.resources[need.resource].name))).join(" + ")
    }
}

pub fn several(count: u32, name: &str) -> String {
    if count == 1 { name.to_owned() } else { format!("{count} × {name}") }
}
