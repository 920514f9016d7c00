//! Jobs for a design review: a sweep, a comparison and the report.

use serde::{Deserialize, Serialize};

use super::schedule::compile_with_target;
use super::{Failure, Job, QUICK_LIMIT, TradeoffJob};
use crate::analysis::Trajectory;
use crate::analysis::space::Survey;
use crate::net::{Net, Node, Variant, layout};
use crate::picture::report::{self, Design, Report};
use crate::schedule::sweep::{self, Knob, Sample};
use crate::schedule::{Options, Schedule};
use crate::timed::{TimedState, TransitionIx};

/// Reports each sample as it is done.
#[derive(Serialize, Deserialize)]
pub struct SweepJob {
    pub net: Net,
    pub options: Options,
    pub knob: Knob,
    pub values: Vec<f64>,
}

impl Job for SweepJob {
    type Progress = Sample;
    type Answer = ();

    fn run(self, progress: &mut dyn FnMut(Sample)) -> Result<(), Failure> {
        compile_with_target(&self.net)?;
        self.values.iter().for_each(|&value| progress(sweep::sample(&self.net, self.knob, value, &self.options)));
        Ok(())
    }
}

/// Compares the variants of `holder`, as HTML for the page.
#[derive(Serialize, Deserialize)]
pub struct CompareJob {
    pub holder: Net,
    pub width: f64,
}

impl Job for CompareJob {
    type Progress = ();
    type Answer = String;

    fn run(self, _: &mut dyn FnMut(())) -> Result<String, Failure> {
        let (designs, omissions) = replay_all(&self.holder.variants);
        Ok(report::comparison(&designs, &omissions, self.width))
    }
}

/// The report, as the text of an HTML file. Progress says what is being worked on.
#[derive(Serialize, Deserialize)]
pub struct ReportJob {
    pub net: Net,
    pub options: Options,
    pub schedule: Schedule,
    /// How the schedule was found, in words.
    pub method: String,
}

impl Job for ReportJob {
    type Progress = String;
    type Answer = String;

    fn run(mut self, progress: &mut dyn FnMut(String)) -> Result<String, Failure> {
        layout::complete(&mut self.net);
        let Self { net, options, schedule, method } = &self;
        progress("Counting the markings…".into());
        let (mut designs, omissions) = replay_all(&net.variants);
        let mut tradeoff = None;
        if let Some(trajectory) = schedule.trajectory() {
            designs.push(design("This design", method, net, Some(trajectory), &[])?);
            if net.transitions.iter().any(|transition| !transition.controllable) {
                progress("Weighing time against risk…".into());
                tradeoff = Some(TradeoffJob { net: net.clone(), options: options.clone() }.run(&mut drop)?);
            }
        }
        Ok(Report { net, options, schedule, designs: &designs, omissions: &omissions, tradeoff }.write())
    }
}

/// A variant holds no figures, so one that was tampered with cannot show wrong ones: it fails its replay.
fn replay_all(variants: &[Variant]) -> (Vec<Design<'_>>, Vec<String>) {
    let (mut designs, mut omissions) = (Vec::new(), Vec::new());
    for Variant { name, net, sequence, method } in variants {
        match design(name, method, net, None, sequence) {
            Ok(design) => designs.push(design),
            Err(failure) => omissions.push(format!("“{name}” is left out. {}", failure.0.join(" "))),
        }
    }
    (designs, omissions)
}

/// With the trajectory if it is known, and else with the replay of `sequence`.
fn design<'a>(
    name: &'a str,
    method: &'a str,
    net: &'a Net,
    known: Option<&Trajectory>,
    sequence: &[String],
) -> Result<Design<'a>, Failure> {
    let model = compile_with_target(net)?;
    let trajectory = match known {
        Some(trajectory) => trajectory.clone(),
        None => {
            let index = net.index();
            let transition = |id: &String| match index.get(id.as_str()) {
                Some(&Node::Transition(index)) => Ok(TransitionIx(index as u32)),
                _ => Err(Failure::new(format!("It has no transition “{id}”."))),
            };
            let sequence = sequence.iter().map(transition).collect::<Result<Vec<_>, _>>()?;
            Trajectory::replay(&model, &TimedState::initial(&model), &sequence)
                .map_err(|error| Failure::new(error.explain(net)))?
        }
    };
    let census = Survey::new(&model, QUICK_LIMIT, None, &mut drop)?.census();
    Ok(Design { name, method, net, model, trajectory, census })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::service::ScheduleJob;
    use crate::testing::case;

    fn report(net: Net) -> String {
        let options = Options::default();
        let schedule =
            ScheduleJob { net: net.clone(), options: options.clone(), history: Vec::new() }.run(&mut drop).unwrap();
        ReportJob { net, options, schedule, method: "MPC".into() }.run(&mut drop).unwrap().replace('\n', "")
    }

    fn pinned(name: &str, sequence: &str) -> Variant {
        let sequence = sequence.split(' ').map(String::from).collect();
        Variant { name: name.into(), net: case("one-at-a-time").0, sequence, method: "By hand".into() }
    }

    #[test]
    fn a_report_holds_the_figures_the_front_and_the_comparison() {
        let mut net = case("fast-or-safe").0;
        net.variants = vec![pinned("Before", &["load_fast run_fast"; 3].join(" ")), pinned("Broken", "run_fast")];
        let html = report(net);
        for expected in [
            "<th>Makespan</th><td>6</td><td>5 (−1)</td>",
            "<th>Risk, probability RP</th><td>42.1 %</td><td>30.6 %</td>",
            "<th>Forbidden markings (F)</th><td>15</td><td>13</td>",
            "<th>Utilisation of slow</th><td>–</td><td>100 %</td>",
            "<li>Rule “on_fast + on_slow &lt;= 1”: removed</li>",
            "<th>10</th><td>18.1 %</td>",
            "“Broken” is left out. Step 1, “run_fast”, is not enabled.",
            "--method mpc --time-limit 10 --seed 0",
        ] {
            assert!(html.contains(expected), "{expected}");
        }
    }

    #[test]
    fn text_stays_text() {
        let hostile = "<script>alert(1)</script>";
        let mut net = case("fast-or-safe").0;
        (net.name, net.notes, net.time_unit) = (hostile.into(), hostile.into(), hostile.into());
        net.transitions.iter_mut().for_each(|t| (t.label, t.group) = (Some(hostile.into()), Some(hostile.into())));
        net.places.iter_mut().for_each(|place| place.label = Some(hostile.into()));
        net.variants = vec![pinned(hostile, hostile)];
        let html = report(net);
        assert!(html.contains("<h1>&lt;script&gt;") && !html.contains("<script"));
    }

    #[test]
    fn without_a_trajectory_it_says_why() {
        assert!(report(case("spurious-estimate").0).contains("The target cannot be reached."));
    }
}
