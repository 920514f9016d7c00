//! The sections on risk.

use super::design::Design;
use super::html::Html;
use crate::analysis::{Class, Trajectory};
use crate::net::Net;
use crate::net::words::{decimal, percent};
use crate::picture::tradeoff::Plot;
use crate::schedule::best::Tradeoff;
use crate::timed::TransitionIx;

/// The stays in dangerous markings, if there are any.
pub fn exposure(html: &mut Html, Design { net, model, trajectory, .. }: &Design) {
    let name = |transition: &TransitionIx| net.transitions[*transition].name();
    let stays = trajectory.firings.iter().zip(trajectory.exposures(model)).zip(&trajectory.classes);
    let rows = stays.filter(|(_, class)| **class == Class::Dangerous).map(|((firing, stay), _)| {
        vec![
            stay.threats.iter().map(name).collect::<Vec<_>>().join(", "),
            name(&firing.transition).into(),
            (firing.at - stay.duration).to_string(),
            stay.duration.to_string(),
            stay.rate.map_or("unknown".into(), decimal),
        ]
    });
    let rows: Vec<Vec<String>> = rows.collect();
    if rows.is_empty() {
        return;
    }
    html.element("h2", "Risk");
    html.element(
        "p",
        "These are the plan's stays in dangerous markings (D), where something uncontrollable can fire. With d the stay \
        and Λ the sum of the rates that threaten it, the exact chance of being interrupted is 1 − exp(−Σ Λd). RP, \
        1 − Π 1 / (1 + Λd), is the approximation of Lefebvre's paper. RB is the share of dangerous markings.",
    );
    html.listing(&["Threats", "Until the firing of", "From", "Stay d", "Rate Λ"], 2, rows);
}

/// Nothing where the fastest schedule is free of risk.
pub fn tradeoff(html: &mut Html, net: &Net, front: &Tradeoff, limit: Option<f64>, width: f64) {
    let Tradeoff { points, complete, reason, unrated } = front;
    if unrated.is_none() && points.first().is_some_and(|fastest| fastest.risk.exact == Some(0.0)) {
        return;
    }
    html.element("h2", "Trade-off between time and risk");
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
            &format!("Schedules that enable {} are left out, since it has no rate.", net.transitions[*unrated].name()),
        );
    }
    if points.len() > 1 {
        let plot = Plot { net, points, complete: *complete, limit, chosen: None, size: (width, 260.0) };
        html.figure("", &plot.picture());
        let row =
            |point: &Trajectory| vec![net.show_time(point.makespan), point.risk.exact.map(percent).unwrap_or_default()];
        html.listing(&["Makespan", "Exact chance"], 1, points.iter().map(row).collect());
    }
}
