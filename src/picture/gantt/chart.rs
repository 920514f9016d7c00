use super::bars::bars;
use super::jobs::Jobs;
use super::rows::{Row, rows};
use super::setups::Setups;
use crate::analysis::{Class, Completion, DueDates, Trajectory, resources};
use crate::net::order::Ordered;
use crate::net::{Net, Time};
use crate::timed::{Firing, Model, TimedState, TransitionIx};

/// The axis runs on to a due date that is no further out than this many makespans.
const FARTHEST_DUE: f64 = 1.5;

pub struct Chart {
    pub rows: Vec<Row>,
    pub stretches: Vec<Stretch>,
    /// The uncontrollable firings of a disturbed run, with their positions in it.
    pub events: Vec<(usize, Firing)>,
    pub makespan: Time,
    /// The makespan of the plan that a disturbance overturned.
    pub old_makespan: Option<Time>,
    /// The positions in the run of the steps that the controller moved.
    pub moved: Vec<usize>,
    /// The busiest shared row.
    pub bottleneck: Option<usize>,
    pub jobs: Jobs,
    /// By transition.
    pub is_setup: Vec<bool>,
    /// Earliest first.
    pub dues: Vec<Due>,
}

pub struct Due {
    /// Its job's, if that tells the place.
    pub name: String,
    pub completion: Completion,
    /// The position in the run of the firing that completed it, and that firing's job.
    pub met_by: Option<(usize, usize)>,
    /// False in a run that stops short of the target, where more tokens may be missing.
    pub is_final: bool,
}

/// A span of time with one class and the same threats.
#[derive(Debug, PartialEq)]
pub struct Stretch {
    pub start: Time,
    pub end: Time,
    pub class: Class,
    pub threats: Vec<TransitionIx>,
}

impl Chart {
    /// Both trajectories begin at the net's start.
    pub fn new(net: &Net, model: &Model, run: &Trajectory, old_plan: Option<&Trajectory>) -> Self {
        let resources = resources::find(model);
        let ghosts = old_plan.map_or(&[][..], |old| &old.firings[old.shared_firings(run)..]);
        let setups = Setups::find(model, &resources);
        let mut bars = bars(model, run, ghosts);
        bars.retain(|bar| !setups.is_move[bar.transition] || bar.start < bar.worked);
        let rows = rows(net, model, &resources, bars, run.makespan);
        let jobs = Jobs::find(net, model, &setups);
        let shared = || rows.iter().enumerate().filter_map(|(index, row)| Some((index, row.utilisation?)));
        let bottleneck = shared().rev().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| shared().count() > 1);
        let is_event = |(_, firing): &(usize, Firing)| !model.step(firing.transition).controllable;
        Self {
            bottleneck: bottleneck.filter(|busiest| busiest.1 > 0.0).map(|busiest| busiest.0),
            rows,
            dues: dues(net, model, run, &jobs),
            jobs,
            is_setup: setups.is_move,
            stretches: stretches(model, run),
            events: run.firings.iter().copied().enumerate().filter(is_event).collect(),
            makespan: run.makespan,
            moved: Vec::new(),
            old_makespan: old_plan.map(|old| old.makespan),
        }
    }

    /// Where the axis ends. Never 0, so that a run that takes no time can be drawn too.
    pub fn end(&self) -> f64 {
        let end = self.makespan.max(self.old_makespan.unwrap_or_default());
        let dues = self.dues.iter().map(|due| due.completion.due);
        let end = dues.filter(|due| due.as_f64() <= FARTHEST_DUE * end.as_f64()).fold(end, Time::max);
        if end == Time::ZERO { 1.0 } else { end.as_f64() }
    }
}

fn dues(net: &Net, model: &Model, run: &Trajectory, jobs: &Jobs) -> Vec<Due> {
    let Some(lateness) = DueDates::new(net, model).of(&run.firings) else { return Vec::new() };
    let is_final = TimedState::after(model, &run.firings).is_ok_and(|end| model.at_target(&end.marking));
    let mut met_by = vec![None; net.places.len()];
    for (position, firing) in run.firings.iter().enumerate() {
        let outputs = &model.step(firing.transition).outputs;
        outputs.iter().for_each(|&(place, _)| met_by[place] = Some((position, jobs.of[firing.transition])));
    }
    let mut dates_of_job = vec![0; jobs.names.len()];
    lateness.places.iter().filter_map(|it| met_by[it.place]).for_each(|(_, job)| dates_of_job[job] += 1);
    let due = |&completion: &Completion| {
        let (place, met_by) = (net.places[completion.place].name(), met_by[completion.place]);
        let job = met_by.filter(|&(_, job)| dates_of_job[job] == 1).map(|(_, job)| jobs.names[job].as_str());
        let name = job.filter(|job| !job.is_empty() && place.starts_with(job)).unwrap_or(place).to_owned();
        Due { name, completion, met_by, is_final }
    };
    let mut dues: Vec<Due> = lateness.places.iter().map(due).collect();
    dues.order_by_key(|due| due.completion.due);
    dues
}

fn stretches(model: &Model, run: &Trajectory) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for ((stay, firing), &class) in run.exposures(model).into_iter().zip(&run.firings).zip(&run.classes) {
        match stretches.last_mut() {
            _ if stay.duration == Time::ZERO => {}
            Some(last) if last.class.code() == class.code() && last.threats == stay.threats => last.end = firing.at,
            _ => stretches.push(Stretch {
                start: firing.at - stay.duration,
                end: firing.at,
                class,
                threats: stay.threats,
            }),
        }
    }
    stretches
}
