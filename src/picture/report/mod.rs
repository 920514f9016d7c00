//! The report of a design review: one HTML file that stands alone.

mod comparison;
mod html;

pub use comparison::Design;
use html::Html;

use super::gantt::{self, Chart};
use super::net::Overlay;
use super::svg;
use super::tradeoff::Plot;
use crate::net::words::{counted, percent};
use crate::net::{Net, file};
use crate::schedule::best::Tradeoff;
use crate::schedule::{Objective, Options, Outcome, Schedule};

const WIDTH: f64 = 900.0;
const STYLE: &str = include_str!("../../../static/css/report.css");

pub struct Report<'a> {
    /// Laid out.
    pub net: &'a Net,
    pub options: &'a Options,
    pub schedule: &'a Schedule,
    /// The pinned variants, then the net itself if its schedule has a trajectory.
    pub designs: &'a [Design<'a>],
    /// Why some pinned variants are left out.
    pub omissions: &'a [String],
    /// `None` for a net in which nothing is uncontrollable.
    pub tradeoff: Option<Tradeoff>,
}

/// For the page, in its theme.
pub fn comparison(designs: &[Design], omissions: &[String], width: f64) -> String {
    let mut html = Html::new(svg::inline);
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
        self.net.notes.lines().for_each(|line| html.element("p", line));
        let result = self.designs.last().filter(|_| self.schedule.trajectory().is_some());
        self.summary(&mut html, result);
        html.element("h2", "Net");
        html.figure("", &super::net::picture(self.net, &Overlay::default()));
        self.assumptions(&mut html);
        if let Some(result) = result {
            self.schedule(&mut html, result);
            self.tradeoff(&mut html);
        }
        if !self.net.variants.is_empty() {
            html.element("h2", "Comparison");
            self.omissions.iter().for_each(|omission| html.element("p", omission));
            comparison::write(&mut html, self.designs, WIDTH);
        }
        self.reproduction(&mut html);
        html.markup("</main></body></html>\n");
        html.text
    }

    fn summary(&self, html: &mut Html, result: Option<&Design>) {
        html.element("h2", "Result");
        let verdict = match (&self.schedule.outcome, self.schedule.lower_bound) {
            (Outcome::Unreachable(why), _) => format!("The target cannot be reached. {why}"),
            (Outcome::Undecided(why), _) => format!("No trajectory was found, but one may exist. {why}"),
            _ if self.schedule.optimal => "The makespan is proven optimal for these options.".into(),
            (_, Some(bound)) => {
                format!("The makespan is not proven optimal. No schedule beats {}.", self.net.show_time(bound))
            }
            (_, None) => "The makespan is not proven optimal: a faster schedule may exist.".into(),
        };
        html.element("p", &verdict);
        if let Some(result) = result {
            let chart = Chart::new(self.net, &result.model, &result.trajectory, None);
            html.table(&comparison::figures(std::slice::from_ref(result), std::slice::from_ref(&chart)));
            html.element("h2", "Gantt chart");
            html.figure("", &gantt::picture(self.net, &result.model, &result.trajectory, WIDTH));
        }
    }

    fn assumptions(&self, html: &mut Html) {
        let net = self.net;
        let tokens = |count: &dyn Fn(&crate::net::Place) -> Option<u32>| {
            let listed: Vec<String> =
                net.places.iter().filter_map(|p| Some(format!("{} in {}", count(p)?, p.name()))).collect();
            if listed.is_empty() { "none".to_owned() } else { listed.join(", ") }
        };
        let mut items = vec![
            format!(
                "The net has {} and {}.",
                counted(net.places.len(), "place"),
                counted(net.transitions.len(), "transition")
            ),
            format!("Tokens at the start: {}.", tokens(&|place| Some(place.tokens).filter(|&count| count > 0))),
            format!(
                "Tokens at the target: {}. Other places are free.",
                tokens(&|place| net.target.get(&place.id).copied())
            ),
            format!("Capacities: {}.", tokens(&|place| place.capacity)),
            "Delays are fixed. A transition works on as many sets of tokens at once as its inputs allow.".into(),
        ];
        items.extend(net.rules.iter().map(|rule| format!("This rule always holds: {rule}")));
        let unit = if net.time_unit.is_empty() { "unit of time" } else { &net.time_unit };
        items.extend(net.transitions.iter().filter(|event| !event.controllable).map(|event| match event.rate {
            Some(rate) => format!(
                "{} is uncontrollable: while enabled, it fires at random, {rate} times per {unit}{}.",
                event.name(),
                if event.per_token { " for each token that enables it" } else { "" }
            ),
            None => format!("{} is uncontrollable, and its rate is unknown.", event.name()),
        }));
        html.element("h2", "Assumptions");
        html.list(&items);
    }

    fn schedule(&self, html: &mut Html, Design { model, trajectory, .. }: &Design) {
        html.element("h2", "Schedule and risk");
        html.element("p", "Each firing ends a stay in one marking. A marking is robust (R) if nothing uncontrollable can fire in it, \
            and dangerous (D) otherwise. With d the stay and Λ the sum of the rates that threaten it, the exact chance of being \
            interrupted is 1 − exp(−Σ Λd). RP, 1 − Π 1 / (1 + Λd), is the approximation of Lefebvre's paper. RB is the share of \
            dangerous markings.");
        let mut rows = vec![
            ["Firing", "Enabled at", "Fires at", "From class", "Stay d", "Rate Λ", "Threats"]
                .map(String::from)
                .to_vec(),
        ];
        for ((firing, stay), class) in
            trajectory.firings.iter().zip(trajectory.exposures(model)).zip(&trajectory.classes)
        {
            let name = |transition: &crate::timed::TransitionIx| self.net.transitions[*transition].name();
            rows.push(vec![
                name(&firing.transition).into(),
                firing.enabled_at.to_string(),
                firing.at.to_string(),
                class.code().into(),
                stay.duration.to_string(),
                stay.rate.map_or("unknown".into(), crate::net::words::decimal),
                stay.threats.iter().map(name).collect::<Vec<_>>().join(", "),
            ]);
        }
        html.table(&rows);
    }

    fn tradeoff(&self, html: &mut Html) {
        html.element("h2", "Trade-off between time and risk");
        let Some(Tradeoff { points, complete, reason, unrated }) = &self.tradeoff else {
            return html.element("p", "Nothing in this net is uncontrollable, so no schedule carries any risk.");
        };
        html.element(
            "p",
            match (reason, complete) {
                (Some(reason), _) => reason,
                (None, true) if points.len() == 1 => "The fastest schedule is also the safest.",
                (None, true) => "No schedule beats any of these on both makespan and exact risk, and none is missing.",
                (None, false) => "This front is incomplete: schedules that beat these may exist.",
            },
        );
        if let Some(unrated) = unrated {
            html.element(
                "p",
                &format!(
                    "Schedules that enable {} are left out, since it has no rate.",
                    self.net.transitions[*unrated].name()
                ),
            );
        }
        if points.len() > 1 {
            let plot = Plot {
                net: self.net,
                points,
                complete: *complete,
                limit: self.options.max_risk,
                chosen: None,
                size: (WIDTH, 260.0),
            };
            html.figure("", &plot.picture());
            let row = |point: &crate::analysis::Trajectory| {
                vec![self.net.show_time(point.makespan), point.risk.exact.map(percent).unwrap_or_default()]
            };
            html.table(
                &[vec!["Makespan".into(), "Exact risk".into()]]
                    .into_iter()
                    .chain(points.iter().map(row))
                    .collect::<Vec<_>>(),
            );
        }
    }

    fn reproduction(&self, html: &mut Html) {
        let Options { method, objective, horizon, time_horizon, robust, max_risk, time_limit, seed, threads } =
            self.options;
        let mut flags = vec![format!("--method {}", method.name())];
        flags.extend((*objective == Objective::Lateness).then(|| "--objective lateness".to_owned()));
        flags.extend(horizon.map(|horizon| format!("--horizon {horizon}")));
        flags.extend(time_horizon.map(|time| format!("--time-horizon {time}")));
        flags.extend(robust.then(|| "--robust".to_owned()));
        flags.extend(max_risk.map(|risk| format!("--max-risk {risk}")));
        html.element("h2", "How to reproduce it");
        html.element(
            "p",
            concat!(
                "Made by PetriPilot ",
                env!("CARGO_PKG_VERSION"),
                ". The net file is folded at the end of this HTML file. Save it as net.json, and run:"
            ),
        );
        html.element("pre", &format!("petripilot report net.json -o report.html {} --time-limit {time_limit} --seed {seed} --threads {threads}", flags.join(" ")));
        html.element(
            "p",
            "A search that ends before its time limit gives the same result every time. One that was stopped, \
            or a schedule that was chosen by hand, may differ: “petripilot replay” checks the firings listed here.",
        );
        html.markup("<details><summary>The net file</summary>");
        html.element("pre", &file::write(self.net));
        html.markup("</details>\n");
    }
}
