//! What the figures of a report rest on: the assumptions, and how to get them again.

use super::html::Html;
use crate::analysis::Trajectory;
use crate::net::words::counted;
use crate::net::{Net, Place, file};
use crate::schedule::{Objective, Options};

pub fn assumptions(html: &mut Html, net: &Net) {
    let tokens = |count: &dyn Fn(&Place) -> Option<u32>| {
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

pub fn reproduction(html: &mut Html, net: &Net, options: &Options, plan: Option<&Trajectory>) {
    let Options { method, objective, horizon, time_horizon, robust, max_risk, time_limit, seed, threads } = options;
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
    html.element(
        "pre",
        &format!(
            "petripilot report net.json -o report.html {} --time-limit {time_limit} --seed {seed} --threads {threads}",
            flags.join(" ")
        ),
    );
    html.element(
        "p",
        "A search that ends before its time limit gives the same result every time. One that was stopped, \
            or a schedule that was chosen by hand, may differ: “petripilot replay” checks the firings listed here.",
    );
    if let Some(plan) = plan {
        let quoted = |id: &str| {
            if id.contains([',', '"', '\n']) { format!("\"{}\"", id.replace('"', "\"\"")) } else { id.to_owned() }
        };
        let ids: Vec<String> =
            plan.firings.iter().map(|firing| quoted(&net.transitions[firing.transition].id)).collect();
        html.markup("<details><summary>The firings of the plan</summary>");
        html.element("pre", &ids.join(","));
        html.markup("</details>\n");
    }
    html.markup("<details><summary>The net file</summary>");
    html.element("pre", &file::write(net));
    html.markup("</details>\n");
}
