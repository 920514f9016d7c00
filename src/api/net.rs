use super::results::{Census, Class, Classes, Error, Firing, Outcome, Risk, Simulation, Trajectory};
use super::settings::Settings;
use crate::analysis::space::ClassCounts;
use crate::formats::{self, ReadOptions};
use crate::net::{self, Time, pools};
use crate::schedule::closed_loop::{PolicyReport, Trial};
use crate::service::{ClassifyJob, Job, ScheduleJob, SimulateJob, compile_with_target, transitions_by_id};
use crate::timed::TimedState;
use crate::{analysis, schedule};

/// A Petri net with its target and rules.
#[derive(Clone, Debug)]
pub struct Net {
    document: net::Net,
    warnings: Vec<String>,
}

impl Net {
    /// Reads a file of any format that PetriPilot opens, which it recognises by the content.
    pub fn read(file: impl AsRef<[u8]>) -> Result<Self, Error> {
        let imported = formats::read(file.as_ref(), &ReadOptions::default()).map_err(Error::new)?;
        let warnings = [imported.warnings, pools::warnings(&imported.net)].concat();
        Ok(Self { document: imported.net, warnings })
    }

    /// What the reader assumed or dropped, and what may make figures wrong. Show them beside any result.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Searches for a fast trajectory to the target.
    pub fn schedule(&self, settings: &Settings) -> Result<Outcome, Error> {
        let job = ScheduleJob { net: self.document.clone(), options: settings.options()?, history: Vec::new() };
        let found = job.run(&mut drop).map_err(Error::new)?;
        Ok(match found.outcome {
            schedule::Outcome::Reached(trajectory) => Outcome::Reached {
                trajectory: self.named(&trajectory),
                lower_bound: found.lower_bound.map(Time::as_f64),
                optimal: found.optimal,
            },
            schedule::Outcome::Unreachable(reason) => Outcome::Unreachable(reason),
            schedule::Outcome::Undecided(reason) => Outcome::Undecided(reason),
        })
    }

    /// Dates a sequence of transition ids. If it is no legal trajectory, the error names the step.
    pub fn replay(&self, ids: &[&str]) -> Result<Trajectory, Error> {
        let model = compile_with_target(&self.document).map_err(Error::new)?;
        let sequence = transitions_by_id(&self.document, ids).map_err(Error::new)?;
        match analysis::Trajectory::replay(&model, &TimedState::initial(&model), &sequence) {
            Ok(trajectory) => Ok(self.named(&trajectory)),
            Err(error) => Err(Error::new(error.explain(&self.document))),
        }
    }

    /// Counts the reachable markings by class, up to `limit` markings.
    pub fn classify(&self, limit: u32) -> Result<Census, Error> {
        let job = ClassifyJob { net: self.document.clone(), limit: limit.max(1), time_limit: None };
        let census = job.run(&mut drop).map_err(Error::new)?;
        let classes = (census.classes).map(|ClassCounts { robust, dangerous, forbidden, unknown, .. }| Classes {
            robust,
            dangerous,
            forbidden,
            unknown,
        });
        Ok(Census { complete: census.is_complete(), markings: census.markings, deadlocks: census.deadlocks, classes })
    }

    /// Runs the controller against random events, planning again after each. Fails if no run can start.
    pub fn simulate(&self, settings: &Settings, runs: u32) -> Result<Simulation, Error> {
        let options = settings.options()?;
        let trial = Trial { time_limit: Some(options.time_limit), options, runs: 0..runs, ..Trial::default() };
        let mut report = PolicyReport::default();
        SimulateJob { net: self.document.clone(), trial }.run(&mut |later| report.absorb(later)).map_err(Error::new)?;
        if let Some(reason) = report.refusal {
            return Err(Error::new(reason));
        }
        let tally = &mut report.tally;
        tally.sort();
        let percentile = |percent| tally.percentile(percent).map(|run| run.0.as_f64());
        Ok(Simulation {
            runs: tally.runs(),
            reached: tally.reached(),
            deviated: tally.deviated,
            mean: tally.mean().map(Time::as_f64),
            p50: percentile(50),
            p95: percentile(95),
        })
    }

    fn named(&self, trajectory: &analysis::Trajectory) -> Trajectory {
        let firings = trajectory.firings.iter().map(|firing| Firing {
            transition: self.document.transitions[firing.transition].id.clone(),
            enabled_at: firing.enabled_at.as_f64(),
            at: firing.at.as_f64(),
        });
        let class = |&class| if class == analysis::Class::Robust { Class::Robust } else { Class::Dangerous };
        let analysis::Risk { belief, probability, exact } = trajectory.risk;
        Trajectory {
            firings: firings.collect(),
            classes: trajectory.classes.iter().map(class).collect(),
            makespan: trajectory.makespan.as_f64(),
            risk: Risk { belief, probability, exact },
        }
    }
}
