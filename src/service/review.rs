//! Jobs for a design review: a sweep, a comparison and the report.

use serde::{Deserialize, Serialize};

use super::schedule::{compile_with_target, transitions_by_id};
use super::supervision::safeguards;
use super::{Failure, Job, QUICK_LIMIT, TradeoffJob};
use crate::analysis::space::Survey;
use crate::analysis::{DueDates, Trajectory};
use crate::net::{Net, Time, Variant, layout};
use crate::picture::report::{self, Design, Disturbed, Report};
use crate::schedule::sweep::{Knob, Series, Sweep};
use crate::schedule::{self, Method, Objective, Options, Schedule};
use crate::timed::{Model, TimedState};

const SECONDS_FOR_A_BOUND: f64 = 3.0;

/// Progress is the sweep so far.
#[derive(Serialize, Deserialize)]
pub struct SweepJob {
    pub net: Net,
    pub options: Options,
    pub knob: Knob,
    pub values: Vec<f64>,
    /// Of the simulation of each value. 0 for none.
    pub runs: u32,
}

impl Job for SweepJob {
    type Progress = Sweep;
    type Answer = Sweep;

    fn run(self, progress: &mut dyn FnMut(Sweep)) -> Result<Sweep, Failure> {
        compile_with_target(&self.net)?;
        let mut series = Series::new(self.net, self.knob, self.values, &self.options);
        progress(series.sweep.clone());
        series.run(self.runs, &mut |so_far| progress(so_far.clone()));
        Ok(series.sweep)
    }
}

/// Compares designs, each with the bound that is proven for it, if one is known.
#[derive(Serialize, Deserialize)]
pub struct CompareJob {
    pub variants: Vec<(Variant, Option<Time>)>,
    pub width: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Compared {
    /// For the page.
    pub html: String,
    /// By variant, what its objective came to and the bound on that. `None` if it fails its replay.
    pub figures: Vec<Option<(Time, Option<Time>)>>,
    /// Whether better schedules could overturn the outcome.
    pub is_open: bool,
}

impl Job for CompareJob {
    type Progress = ();
    type Answer = Compared;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Compared, Failure> {
        let replayed: Vec<_> = self.variants.iter().map(|(variant, bound)| replay(variant, *bound)).collect();
        let figures = replayed.iter().map(|it| it.as_ref().ok().map(|it| (it.figure(), it.bound))).collect();
        let (designs, omissions) = sort_out(replayed);
        let html = report::side_by_side(&designs, &omissions, self.width);
        Ok(Compared { html, figures, is_open: report::is_open(&designs) })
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
    pub extras: ReportExtras,
}

/// What only the page has to tell.
#[derive(Default, Serialize, Deserialize)]
pub struct ReportExtras {
    pub disturbed: Option<Disturbed>,
    pub sweep: Option<Sweep>,
    /// By pin, the bound that is proven for it.
    pub bounds: Vec<Option<Time>>,
}

impl Job for ReportJob {
    type Progress = String;
    type Answer = String;

    fn run(mut self, progress: &mut dyn FnMut(String)) -> Result<String, Failure> {
        layout::complete(&mut self.net);
        let Self { net, options, schedule, method, extras } = &self;
        let model = &Model::compile(net)?;
        progress("Counting the markings…".into());
        let bounds = extras.bounds.iter().copied().chain(std::iter::repeat(None));
        let (mut designs, omissions) = sort_out(net.variants.iter().zip(bounds).map(|it| replay(it.0, it.1)).collect());
        let mut tradeoff = None;
        if let Some(trajectory) = schedule.trajectory() {
            let own = design("This design", method, net, model.clone(), trajectory.clone())?;
            let objective = if schedule.lateness_bound.is_some() { Objective::Lateness } else { Objective::Makespan };
            designs.push(Design { objective, bound: schedule.bound(), ..own });
            if !model.uncontrollable.is_empty() {
                progress("Weighing time against risk…".into());
                tradeoff = Some(TradeoffJob { net: net.clone(), options: options.clone() }.run(&mut drop)?);
            }
        }
        progress("Looking for deadlocks, and for a supervisor…".into());
        let safeguards = safeguards(net, options).map_err(|failure| failure.to_string());
        let (designs, omissions, disturbed, sweep) =
            (&designs, &omissions, extras.disturbed.as_ref(), extras.sweep.as_ref());
        Ok(Report { net, model, options, schedule, disturbed, designs, omissions, tradeoff, sweep, safeguards }.write())
    }
}

fn sort_out(replayed: Vec<Result<Design<'_>, String>>) -> (Vec<Design<'_>>, Vec<String>) {
    let omissions = replayed.iter().filter_map(|design| design.as_ref().err().cloned()).collect();
    (replayed.into_iter().flatten().collect(), omissions)
}

/// A variant holds no figures, so one that was tampered with cannot show wrong ones: it fails its replay.
fn replay(variant: &Variant, bound: Option<Time>) -> Result<Design<'_>, String> {
    let Variant { name, net, method, .. } = variant;
    let replayed = compile_with_target(net).and_then(|model| {
        let sequence = transitions_by_id(net, &variant.sequence)?;
        let start = TimedState::initial(&model);
        let trajectory = Trajectory::replay(&model, &start, &sequence).map_err(|it| Failure::new(it.explain(net)))?;
        let options = Options { method: Method::Refined, time_limit: SECONDS_FOR_A_BOUND, ..Options::of_pin(variant) };
        let bound = bound
            .or_else(|| schedule::schedule_from(net, &model, &start, &options, &sequence, &mut drop).ok()?.bound());
        let design = Design { objective: options.objective, ..design(name, method, net, model, trajectory)? };
        // A pin that breaks its own limits can beat their bound.
        Ok(Design { bound: bound.filter(|&bound| bound <= design.figure()), ..design })
    });
    replayed.map_err(|failure| format!("“{name}” is left out. {}", failure.0.join(" ")))
}

fn design<'a>(
    name: &'a str,
    method: &'a str,
    net: &'a Net,
    model: Model,
    trajectory: Trajectory,
) -> Result<Design<'a>, Failure> {
    let census = Survey::new(&model, QUICK_LIMIT, None, &mut drop)?.census();
    let lateness = DueDates::new(net, &model).of(&trajectory.firings);
    Ok(Design { name, method, net, model, trajectory, lateness, objective: Objective::Makespan, bound: None, census })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::pools;
    use crate::service::ScheduleJob;
    use crate::testing::{case, sketch};

    fn report_by(net: Net, method: Method) -> String {
        let options = Options { method, ..Options::default() };
        let job = ScheduleJob { net: net.clone(), options: options.clone(), history: Vec::new() };
        let (schedule, method) = (job.run(&mut drop).unwrap(), options.describe());
        let job = ReportJob { net, options, schedule, method, extras: ReportExtras::default() };
        job.run(&mut drop).unwrap().replace('\n', "").replace(" class=\"words\"", "")
    }

    fn report(net: Net) -> String {
        report_by(net, Method::Mpc)
    }

    fn pinned(name: &str, net: Net, sequence: &str) -> Variant {
        let sequence = sequence.split(' ').map(String::from).collect();
        Variant { name: name.into(), net, sequence, method: "By hand".into(), ..Variant::default() }
    }

    #[track_caller]
    fn assert_holds(html: &str, expected: &[&str]) {
        expected.iter().for_each(|expected| assert!(html.contains(expected), "{expected} in {html:.6000}"));
    }

    #[test]
    fn a_report_holds_the_figures_the_front_and_the_comparison() {
        let (mut net, old) = (case("fast-or-safe").0, case("one-at-a-time").0);
        net.variants = vec![
            pinned("Before", old.clone(), &["load_fast run_fast"; 3].join(" ")),
            pinned("Broken", old, "run_fast"),
        ];
        let expected = [
            "<th>Makespan</th><td>6</td><td>5 (−1)</td>",
            "<th>Risk, probability RP</th><td>42.1 %</td><td>30.6 %</td>",
            "<th>Forbidden markings (F)</th><td>15</td><td>13</td>",
            "<th>Utilisation of slow</th><td>–</td><td>100 %</td>",
            "<li>Rule “on_fast + on_slow &lt;= 1”: removed</li>",
            "<th>10</th><td>18.1 %</td>",
            "“Broken” is left out. Step 1, “run_fast”, is not enabled.",
            "--method mpc --time-limit 10 --seed 0",
        ];
        assert_holds(&report(net), &expected);
    }

    const MILL: &str =
        "mill=1 A_raw=1 B_raw=1 C_raw=1; a@20: A_raw mill -> A_done mill; b@18: B_raw mill -> B_done mill
        c@3: C_raw mill -> C_done mill; target A_done=1 B_done=1 C_done=1; due B_done=2";

    #[test]
    fn a_report_opens_with_its_conclusion_and_has_no_risk_where_there_is_none() {
        let mut net = sketch(MILL);
        net.variants = vec![pinned("One", net.clone(), "a b c")];
        net.places[0].tokens = 2;
        assert_holds(
            &report(net.clone()),
            &["Times may be too short", "<th>Warning</th><td>–</td><td>may be too short"],
        );

        let pool = pools::overrun(&net).remove(0);
        pools::split(&mut net, &pool);
        let html = report_by(net, Method::Refined);
        let expected = [
            "<h2>Conclusion</h2><p class=\"conclusion\"><strong>A second “mill”: 41 to 21.</strong><span>Both are proven",
            "<li>Pool “mill”: its 3 steps are split into start and finish</li><li>Place “mill”: tokens 1 → 2</li></ul>",
            "<th>Utilisation of mill</th><td>100 %</td><td>97.6 %</td>",
            "<th>A</th><td>a</td><td>mill</td><td>0</td><td>20</td>",
            "<th>B</th><td>late</td><td>2</td>",
        ];
        assert_holds(&html, &expected);
        assert!(!html.contains("Risk") && !html.contains("too short"));
    }

    #[test]
    fn a_difference_within_the_bounds_is_called_open() {
        let net = case("fast-or-safe").0;
        let slow = pinned("Slow", net.clone(), &["load_slow run_slow"; 3].join(" "));
        let fast = pinned("Fast", net, &["load_fast run_fast"; 3].join(" "));
        let compare = |slow: Variant| {
            CompareJob { variants: vec![(slow, None), (fast.clone(), None)], width: 600.0 }.run(&mut drop).unwrap()
        };
        let open = compare(slow.clone());
        assert!(open.is_open && open.html.contains("less than the bounds leave open: “Slow” may yet reach 5"));
        assert!(!compare(Variant { robust: true, ..slow }).is_open, "no robust plan is faster");
    }

    #[test]
    fn text_stays_text() {
        let hostile = "<script>alert(1)</script>";
        let mut net = case("fast-or-safe").0;
        (net.name, net.notes, net.time_unit) = (hostile.into(), hostile.into(), hostile.into());
        net.transitions.iter_mut().for_each(|t| (t.label, t.group) = (Some(hostile.into()), Some(hostile.into())));
        net.places.iter_mut().for_each(|place| (place.label, place.due) = (Some(hostile.into()), Some(Time(1))));
        let sound = pinned(hostile, net.clone(), &["load_fast run_fast"; 3].join(" "));
        net.variants = vec![pinned(hostile, net.clone(), hostile), sound];
        let html = report(net);
        assert!(html.contains("<h1>&lt;script&gt;") && !html.contains("<script"));
    }

    #[test]
    fn without_a_trajectory_it_says_why() {
        assert!(report(case("spurious-estimate").0).contains("The target cannot be reached."));
    }
}
