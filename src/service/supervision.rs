//! Jobs for the verdicts and the supervisor. Each explores up to `limit` markings, within `time_limit` seconds.

use serde::{Deserialize, Serialize};

use super::job::{Failure, Job};
use super::schedule::ScheduleJob;
use super::space::QUICK_LIMIT;
use crate::analysis::properties::{Verdicts, decide};
use crate::analysis::space::Progress;
use crate::analysis::supervisor::{Supervision, Synthesis, supervise};
use crate::net::words::percent;
use crate::net::{Net, layout};
use crate::picture::report::Safeguards;
use crate::schedule::{Options, Outcome};
use crate::timed::Model;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VerdictsJob {
    pub net: Net,
    pub limit: u32,
    pub time_limit: Option<f64>,
}

impl Job for VerdictsJob {
    type Progress = Progress;
    type Answer = Verdicts;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<Verdicts, Failure> {
        // Rules disable nothing, so a rule that is still being typed must not hold the verdicts up.
        let net = Net { rules: Vec::new(), ..self.net };
        Ok(decide(&net, &Model::compile(&net)?, self.limit, self.time_limit, progress)?)
    }
}

/// Monitors that the net already has count as ordinary places. New ones are placed if the net is drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SuperviseJob {
    pub net: Net,
    pub limit: u32,
    pub time_limit: Option<f64>,
}

impl Job for SuperviseJob {
    type Progress = Progress;
    type Answer = Supervision;

    fn run(self, progress: &mut dyn FnMut(Progress)) -> Result<Supervision, Failure> {
        let mut supervision = supervise(&self.net, &Model::compile(&self.net)?, self.limit, self.time_limit, progress)?;
        if let Synthesis::Found(supervisor) = &mut supervision.synthesis {
            layout::place_monitors(&mut supervisor.net);
        }
        Ok(supervision)
    }
}

/// What a supervisor costs: a table of makespan and risk, with a heading row. It is empty without a target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ImpactJob {
    pub before: Net,
    pub after: Net,
    pub options: Options,
}

impl Job for ImpactJob {
    type Progress = ();
    type Answer = Vec<[String; 3]>;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Self::Answer, Failure> {
        if self.before.target.is_empty() {
            return Ok(Vec::new());
        }
        let figures = |net: Net| -> Result<[String; 2], Failure> {
            let job = ScheduleJob { net: net.clone(), options: self.options.clone(), history: Vec::new() };
            let schedule = job.run(&mut drop)?;
            Ok(match &schedule.outcome {
                Outcome::Reached(trajectory) => {
                    let is_shortest = schedule.optimal && schedule.lateness_bound.is_none();
                    let proof = if is_shortest { " (optimal)" } else { "" };
                    [net.show_time(trajectory.makespan) + proof, percent(trajectory.risk.score())]
                }
                Outcome::Unreachable(_) => ["no schedule".into(), "–".into()],
                Outcome::Undecided(_) => ["unknown".into(), "unknown".into()],
            })
        };
        let ([time_before, risk_before], [time_after, risk_after]) = (figures(self.before)?, figures(self.after)?);
        Ok(vec![
            [String::new(), "Before".into(), "After".into()],
            ["Makespan".into(), time_before, time_after],
            ["Risk".into(), risk_before, risk_after],
        ])
    }
}

/// For the report, which must not keep its reader waiting on a large net.
pub fn safeguards(net: &Net, options: &Options) -> Result<Safeguards, Failure> {
    let (limit, time_limit) = (QUICK_LIMIT, Some(options.time_limit));
    let verdicts = VerdictsJob { net: net.clone(), limit, time_limit }.run(&mut drop)?;
    let supervision = SuperviseJob { net: net.clone(), limit, time_limit }.run(&mut drop)?;
    let impact = supervision.supervisor().filter(|supervisor| supervisor.monitors > 0).map(|supervisor| {
        ImpactJob { before: net.clone(), after: supervisor.net.clone(), options: options.clone() }.run(&mut drop)
    });
    Ok(Safeguards { verdicts, impact: impact.transpose()?.unwrap_or_default(), supervision })
}
