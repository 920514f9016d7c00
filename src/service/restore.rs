//! Rebuilding what the sender of a link had on screen. The link holds only firings, so each figure is computed anew.

use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job, RecoverJob};
use crate::analysis::{Classifier, DueDates};
use crate::formats::link::{self, Recording};
use crate::net::Net;
use crate::schedule::closed_loop::{Ending, Run};
use crate::schedule::{self, Method, Options, Outcome, Schedule};
use crate::timed::{Model, TimedState};

#[derive(Serialize, Deserialize)]
pub struct RestoreJob {
    pub link: String,
}

/// Each with how it came about, in words.
#[derive(Serialize, Deserialize)]
pub struct Restored {
    pub plan: Option<(Schedule, String)>,
    pub disturbed: Option<(Run, String)>,
}

impl Job for RestoreJob {
    type Progress = ();
    type Answer = Restored;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Restored, Failure> {
        let ((loaded, options), shown) = (link::read(&self.link)?, link::read_shown(&self.link)?);
        let (net, model) = (&loaded.net, &compile_with_target(&loaded.net)?);
        Ok(Restored {
            plan: shown.plan.map(|it| plan(net, model, &options, it)).transpose()?,
            disturbed: shown.disturbed.map(|it| disturbed(net, model, &options, it)).transpose()?,
        })
    }
}

fn misfit() -> Failure {
    Failure::new("Its firings do not fit its net. Press Run for a schedule.")
}

fn plan(net: &Net, model: &Model, options: &Options, recording: Recording) -> Result<(Schedule, String), Failure> {
    let sequence: Vec<_> = recording.firings.iter().map(|firing| firing.transition).collect();
    sequence.iter().all(|&transition| usize::from(transition) < model.steps.len()).then_some(()).ok_or_else(misfit)?;
    let start = TimedState::initial(model);
    let plan = options.admit(model, &start, &sequence).ok_or_else(misfit)?;
    let bounding = Options { method: Method::Refined, ..options.clone() };
    let found = schedule::schedule_from(net, model, &start, &bounding, &sequence, &mut drop)?;
    let lateness = found.lateness_bound.and(DueDates::new(net, model).worst(&plan.firings));
    let optimal = found.bound() == lateness.or(Some(plan.makespan));
    let schedule =
        Schedule { outcome: Outcome::Reached(plan), optimal, dead_ends: Vec::new(), beaten_mpc: None, ..found };
    Ok((schedule, recording.label))
}

fn disturbed(net: &Net, model: &Model, options: &Options, recording: Recording) -> Result<(Run, String), Failure> {
    let trajectory = Classifier::new(model).trajectory(&recording.firings).map_err(|_| misfit())?;
    let job = RecoverJob { net: net.clone(), options: options.clone(), history: recording.firings, agenda: Vec::new() };
    let onward = job.run(&mut drop)?;
    let cut_off = || Ending::Undecided("The link holds no more of it.".into());
    let ending = if onward.trajectory.firings == trajectory.firings { onward.ending } else { cut_off() };
    Ok((Run { trajectory, ending, replans: Vec::new() }, recording.label))
}
