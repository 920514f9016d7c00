use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{Failure, Job};
use crate::analysis::{Class, Classifier, DueDates};
use crate::net::{BadInput, Net, Node};
use crate::schedule::{self, Options, Outcome, Schedule, SearchProgress};
use crate::timed::{Firing, Model, TimedState, TransitionIx};

/// Plans from the end of `history`. The trajectory is the whole run: the history, then the plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScheduleJob {
    pub net: Net,
    pub options: Options,
    pub history: Vec<Firing>,
}

impl Job for ScheduleJob {
    type Progress = SearchProgress;
    type Answer = Schedule;

    fn run(self, progress: &mut dyn FnMut(SearchProgress)) -> Result<Schedule, Failure> {
        let began = Instant::now();
        let model = compile_with_target(&self.net)?;
        let start = TimedState::after(&model, &self.history)?;
        let options = &self.options.timed_from(began);
        if self.history.is_empty() {
            return Ok(schedule::schedule(&self.net, &model, &start, options, progress)?);
        }
        let mut classifier = Classifier::new(&model);
        let mut whole = |plan: &[Firing]| classifier.trajectory(&[&self.history, plan].concat());
        let mut schedule = schedule::schedule(&self.net, &model, &start, options, &mut |report| {
            let improved = report.improved.as_ref().and_then(|plan| whole(&plan.firings).ok());
            progress(SearchProgress { improved, ..report });
        })?;
        if let Outcome::Reached(trajectory) = &mut schedule.outcome {
            *trajectory = whole(&trajectory.firings)?;
            if let Some(bound) = &mut schedule.lateness_bound {
                let dates = DueDates::new(&self.net, &model);
                *bound = dates.worst(&self.history).map_or(*bound, |past| past.max(*bound));
                schedule.optimal = dates.worst(&trajectory.firings) == Some(*bound);
            }
        }
        schedule.beaten_mpc = schedule.beaten_mpc.map(|plan| whole(&plan.firings).map(Box::new)).transpose()?;
        schedule.dead_ends.iter_mut().for_each(|end| end.from += self.history.len());
        Ok(schedule)
    }
}

/// The class of each marking, with bounded effort.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassesJob {
    pub net: Net,
    pub markings: Vec<Vec<u32>>,
}

impl Job for ClassesJob {
    type Progress = ();
    type Answer = Vec<Class>;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Vec<Class>, Failure> {
        let model = Model::compile(&self.net)?;
        if self.markings.iter().any(|marking| marking.len() != model.initial.len()) {
            return Err(Failure::new("A marking does not fit the places of the net."));
        }
        let mut classifier = Classifier::new(&model);
        Ok(self.markings.iter().map(|marking| classifier.class(marking)).collect())
    }
}

/// A sequence as a file or a user names it. The error lists each step that is no transition.
pub fn transitions_by_id(net: &Net, ids: &[impl AsRef<str>]) -> Result<Vec<TransitionIx>, BadInput> {
    let (index, mut sequence, mut problems) = (net.index(), Vec::new(), Vec::new());
    for (id, step) in ids.iter().map(AsRef::as_ref).zip(1..) {
        match index.get(id).or_else(|| index.get(id.trim())) {
            Some(&Node::Transition(transition)) => sequence.push(TransitionIx(transition as u32)),
            _ => problems.push(format!("Step {step}, “{id}”, is not the id of a transition.")),
        }
    }
    BadInput::check(problems).map(|()| sequence)
}

pub fn compile_with_target(net: &Net) -> Result<Model, Failure> {
    let model = Model::compile(net)?;
    if model.target.is_empty() { Err(Failure::new(schedule::mpc::NO_TARGET)) } else { Ok(model) }
}
