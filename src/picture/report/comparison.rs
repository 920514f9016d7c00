//! Designs side by side.

use super::design::Design;
use super::html::Html;
use crate::analysis::space::ClassCounts;
use crate::net::words::{grouped, percent};
use crate::net::{Time, changes, pools};
use crate::picture::gantt::{Chart, Frame};

const MOST_CHANGES: usize = 40;

/// The figures of each design, how each differs from the first, and all Gantt charts on one axis.
pub fn write(html: &mut Html, designs: &[Design], width: f64) {
    let Some((first, others)) = designs.split_first() else { return };
    let charts: Vec<Chart> = designs.iter().map(|d| Chart::new(d.net, &d.model, &d.trajectory, None)).collect();
    html.markup("<div class=\"side-by-side\">");
    html.table(&figures(designs, &charts));
    html.markup("<div>");
    for design in others {
        html.element("h3", &format!("From “{}” to “{}”", first.name, design.name));
        let mut changes = changes::between(first.net, design.net);
        if changes.len() > MOST_CHANGES {
            let more = changes.split_off(MOST_CHANGES).len();
            changes.push(format!("and {more} more changes"));
        }
        if changes.is_empty() { html.element("p", "The net is the same.") } else { html.list(&changes) }
    }
    html.markup("</div></div>");
    let to = charts.iter().map(Chart::end).fold(0.0, f64::max);
    let frame = |index: usize| Frame {
        chart: &charts[index],
        net: designs[index].net,
        width,
        from: 0.0,
        to,
        critical: true,
        beside: &charts,
    };
    for (index, design) in designs.iter().enumerate() {
        html.figure(design.name, &frame(index).whole());
    }
}

/// A row for each figure and a column for each design.
pub fn figures(designs: &[Design], charts: &[Chart]) -> Vec<Vec<String>> {
    let row = |name: &str, cell: &dyn Fn(&Design) -> String| {
        [name.to_owned()].into_iter().chain(designs.iter().map(cell)).collect()
    };
    let chance = |share: Option<f64>| share.map_or("unknown".into(), percent);
    let count = |design: &Design, pick: fn(ClassCounts) -> u32| {
        let at_least = if design.census.is_complete() { "" } else { "at least " };
        format!("{at_least}{}", grouped(pick(design.census.classes.unwrap_or_default()).into()))
    };
    let any = |test: &dyn Fn(&Design) -> bool| designs.iter().any(test);
    let is_overrun = |design: &Design| !pools::overrun(design.net).is_empty();
    let time = |design: &Design, time: Option<Time>| time.map_or("–".into(), |time| design.net.show_time(time));
    let mut rows: Vec<Vec<String>> = vec![
        row("Figure", &|design| design.name.into()),
        row("Method", &|design| design.method.into()),
        row("Makespan", &|design| makespan(design, &designs[0])),
    ];
    if any(&is_overrun) {
        rows.push(row("Warning", &|design| if is_overrun(design) { "may be too short" } else { "–" }.into()));
    }
    if any(&|design| design.lateness.is_some()) {
        rows.push(row("Worst lateness", &|design| time(design, design.lateness.as_ref().map(|it| it.worst))));
        let late = |design: &Design| {
            design.lateness.as_ref().map(|it| format!("{} of {}", it.late().count(), it.places.len()))
        };
        rows.push(row("Due dates missed", &|design| late(design).unwrap_or("–".into())));
    }
    rows.push(row("Lower bound", &|design| {
        let of = if design.minds_lateness() { " of lateness" } else { "" };
        if design.is_proven() { "proven optimal".into() } else { time(design, design.bound) + of }
    }));
    if any(&|design| !design.model.uncontrollable.is_empty()) {
        rows.extend([
            row("Risk, probability RP", &|design| chance(design.trajectory.risk.probability)),
            row("Exact chance of interruption", &|design| chance(design.trajectory.risk.exact)),
            row("Risk, belief RB", &|design| percent(design.trajectory.risk.belief)),
            row("Robust markings (R)", &|design| count(design, |counts| counts.robust)),
            row("Dangerous markings (D)", &|design| count(design, |counts| counts.dangerous)),
        ]);
    }
    if any(&|design| design.census.classes.is_some_and(|counts| counts.forbidden > 0)) {
        rows.push(row("Forbidden markings (F)", &|design| count(design, |counts| counts.forbidden)));
    }
    let shared = || charts.iter().map(|chart| chart.rows.iter().filter_map(|row| Some((&row.name, row.utilisation?))));
    let mut names: Vec<&String> = Vec::new();
    for (name, _) in shared().flatten() {
        if !names.contains(&name) {
            names.push(name);
            let busy =
                shared().map(|mut rows| rows.find(|row| row.0 == name).map_or("–".into(), |row| percent(row.1)));
            rows.push([format!("Utilisation of {name}")].into_iter().chain(busy).collect());
        }
    }
    rows
}

fn makespan(design: &Design, first: &Design) -> String {
    let (is, was) = (design.trajectory.makespan, first.trajectory.makespan);
    let shown = design.net.show_time(is);
    if is == was || design.net.time_unit != first.net.time_unit {
        shown
    } else {
        format!("{shown} ({})", Time::signed(is - was))
    }
}
