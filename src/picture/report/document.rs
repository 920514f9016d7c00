use serde::{Deserialize, Serialize};

use super::design::Design;
use super::html::Html;
use super::safeguards::Safeguards;
use super::{basis, comparison, conclusion, risk, timetable};
use crate::analysis::Trajectory;
use crate::net::Net;
use crate::picture::gantt::Chart;
use crate::picture::net::Overlay;
use crate::picture::{self, svg};
use crate::schedule::best::Tradeoff;
use crate::schedule::closed_loop::Ending;
use crate::schedule::sweep::Sweep;
use crate::schedule::{Options, Outcome, Schedule};
use crate::timed::Model;

const WIDTH: f64 = 900.0;
const STYLE: &str = include_str!("../../../static/css/report.css");

/// What became of a plan when chance had a part in it.
#[derive(Serialize, Deserialize)]
pub struct Disturbed {
    pub trajectory: Trajectory,
    pub ending: Ending,
    /// The positions of the steps that the controller moved.
    pub moved: Vec<usize>,
}

pub struct Report<'a> {
    /// Laid out.
    pub net: &'a Net,
    pub model: &'a Model,
    pub options: &'a Options,
    pub schedule: &'a Schedule,
    pub disturbed: Option<&'a Disturbed>,
    /// The pinned variants, then the net itself if its schedule has a trajectory.
    pub designs: &'a [Design<'a>],
    /// Why some pinned variants are left out.
    pub omissions: &'a [String],
    /// `None` for a net in which nothing is uncontrollable.
    pub tradeoff: Option<Tradeoff>,
    pub sweep: Option<&'a Sweep>,
    /// Or why they could not be worked out.
    pub safeguards: Result<Safeguards, String>,
}

/// For the page, in its theme.
pub fn side_by_side(designs: &[Design], omissions: &[String], width: f64) -> String {
    let mut html = Html::new(svg::inline);
    conclusion::write(&mut html, designs);
    omissions.iter().for_each(|omission| html.element("p", omission));
    comparison::write(&mut html, designs, width);
    html.text
}

impl Report<'_> {
    pub fn write(&self) -> String {
        let mut html = Html::new(svg::standalone);
        let title = self.net.title();
        html.markup("<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n");
        html.markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><link rel=\"icon\" href=\"data:,\">\n");
        html.element("title", &format!("{title}: design report"));
        ["<style>\n", STYLE, "</style></head><body><main>\n"].into_iter().for_each(|markup| html.markup(markup));
        html.element("h1", title);
        let plan = self.designs.last().filter(|_| self.schedule.trajectory().is_some());
        self.conclusion(&mut html, plan);
        self.run(&mut html, plan);
        if !self.net.variants.is_empty() {
            html.element("h2", "Comparison");
            self.omissions.iter().for_each(|omission| html.element("p", omission));
            comparison::write(&mut html, self.designs, WIDTH);
        }
        self.sweep.into_iter().for_each(|sweep| write_sweep(&mut html, sweep));
        plan.into_iter().for_each(|plan| risk::exposure(&mut html, plan));
        self.tradeoff.iter().for_each(|front| risk::tradeoff(&mut html, self.net, front, self.options.max_risk, WIDTH));
        match &self.safeguards {
            Ok(safeguards) => safeguards.write(&mut html, self.net),
            Err(reason) => html.warning(&format!("There are no verdicts and no supervisor. {reason}")),
        }
        html.element("h2", "Net");
        self.net.notes.lines().for_each(|line| html.element("p", line));
        html.figure("", &picture::net::picture(self.net, &Overlay::default()));
        basis::assumptions(&mut html, self.net);
        basis::reproduction(&mut html, self.net, self.options, self.schedule.trajectory());
        html.markup("</main></body></html>\n");
        html.text
    }

    fn conclusion(&self, html: &mut Html, plan: Option<&Design>) {
        html.element("h2", "Conclusion");
        self.disturbed.into_iter().for_each(|run| html.element("p", &self.disturbance(run)));
        conclusion::write(html, self.designs);
        html.element(
            "p",
            &match &self.schedule.outcome {
                Outcome::Reached(_) => plan.map(conclusion::of_design).unwrap_or_default(),
                Outcome::Unreachable(why) => format!("The target cannot be reached. {why}"),
                Outcome::Undecided(why) => format!("No trajectory was found, but one may exist. {why}"),
            },
        );
        self.sweep.and_then(Sweep::conclusion).into_iter().for_each(|sentence| html.element("p", &sentence));
        if let (Some(plan), [_]) = (plan, self.designs) {
            let chart = Chart::new(self.net, self.model, &plan.trajectory, None);
            html.table(&comparison::figures(std::slice::from_ref(plan), &[chart]));
        }
    }

    fn disturbance(&self, Disturbed { trajectory, ending, .. }: &Disturbed) -> String {
        const NAMED: usize = 5;
        let Self { net, model, .. } = self;
        let events = trajectory.firings.iter().filter(|firing| !model.step(firing.transition).controllable);
        let mut events: Vec<String> =
            events.map(|event| format!("{} at {}", net.transitions[event.transition].name(), event.at)).collect();
        if events.len() > NAMED {
            let more = events.split_off(NAMED).len();
            events.push(format!("and {more} more"));
        }
        let at = net.show_time(trajectory.makespan);
        let end = match ending {
            Ending::Reached => format!("reaches the target at {at}."),
            Ending::Waiting { .. } => format!("waits for a repair from {at} on."),
            Ending::Failed(why) => format!("fails at {at}. {why}"),
            Ending::Undecided(why) => format!("is cut off at {at}. {why}"),
        };
        format!(
            "This run was disturbed ({}), and {end} The Gantt chart and the lists under it show this run. All else is \
            about the undisturbed plan.",
            events.join(", ")
        )
    }

    /// The run on screen: its chart, due dates and steps.
    fn run(&self, html: &mut Html, plan: Option<&Design>) {
        let plan: Option<&Trajectory> = plan.map(|plan| &plan.trajectory);
        let Some(run) = self.disturbed.map(|run| &run.trajectory).or(plan) else { return };
        let moved = self.disturbed.map(|run| run.moved.clone()).unwrap_or_default();
        let chart = Chart { moved, ..Chart::new(self.net, self.model, run, self.disturbed.and(plan)) };
        html.element("h2", "Gantt chart");
        html.figure("", &picture::gantt::picture(self.net, &chart, WIDTH));
        timetable::due_dates(html, self.net, &chart);
        timetable::steps(html, self.net, &chart);
    }
}

fn write_sweep(html: &mut Html, sweep: &Sweep) {
    html.element("h2", "Sweep");
    sweep.warnings.iter().for_each(|warning| html.warning(warning));
    html.element("p", &sweep.remarks());
    picture::sweep::pictures(sweep, (WIDTH, 230.0)).iter().for_each(|plot| html.figure("", plot));
    html.table(&sweep.table());
    sweep.misses().iter().for_each(|miss| html.element("p", miss));
}
