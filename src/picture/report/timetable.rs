//! The schedule as a planner reads it: job, machine, start and end.

use std::collections::BTreeMap;

use super::html::Html;
use crate::net::{Net, Time};
use crate::picture::axis::with_unit;
use crate::picture::gantt::{Bar, BarKind, Chart};

/// The late ones first.
pub fn due_dates(html: &mut Html, net: &Net, chart: &Chart) {
    if chart.dues.is_empty() {
        return;
    }
    let (late, others): (Vec<_>, Vec<_>) = chart.dues.iter().partition(|due| due.completion.is_late());
    let rows = late.into_iter().chain(others).map(|due| {
        let completion = due.completion;
        let state = match (completion.is_late(), due.is_final) {
            (true, _) => "late",
            (false, true) => "on time",
            (false, false) => "unknown",
        };
        let dates = [completion.at.to_string(), completion.lateness().signed()];
        let [at, lateness] = dates.map(|date| if due.is_final { date } else { "–".into() });
        vec![due.name.clone(), state.into(), completion.due.to_string(), at, lateness]
    });
    html.element("h2", "Due dates");
    html.listing(&["Job", "State", "Due", "Complete", &with_unit("Lateness", &net.time_unit)], 2, rows.collect());
}

/// Firings that take no time are left out, unless there are no others.
pub fn steps(html: &mut Html, net: &Net, chart: &Chart) {
    let is_work = |bar: &Bar| bar.start < bar.worked;
    let has_work = chart.rows.iter().flat_map(|row| &row.bars).any(is_work);
    let mut steps: BTreeMap<(Time, Time, Option<usize>, usize), Vec<&str>> = BTreeMap::new();
    for row in &chart.rows {
        for bar in row.bars.iter().filter(|bar| is_work(bar) || !has_work) {
            let position = match bar.kind {
                BarKind::Fired { step, .. } => Some(step),
                BarKind::CutShort => None,
                BarKind::Ghost => continue,
            };
            let machines = steps.entry((bar.start, bar.end, position, bar.transition.into())).or_default();
            machines.extend(row.units.map(|_| row.name.as_str()));
        }
    }
    let rows = steps.into_iter().map(|((start, end, position, transition), machines)| {
        let step = net.transitions[transition].name().to_owned() + position.map_or(" (cut short)", |_| "");
        let job = if chart.is_setup[transition] {
            "(set-up)".into()
        } else {
            chart.jobs.names[chart.jobs.of[transition]].clone()
        };
        vec![job, step, machines.join(", "), start.to_string(), end.to_string()]
    });
    html.element("h2", "Schedule");
    html.listing(&["Job", "Step", "Machine", "Start", &with_unit("End", &net.time_unit)], 3, rows.collect());
}
