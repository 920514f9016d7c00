//! What the figures come to, in sentences.

use super::design::Design;
use super::html::Html;
use crate::analysis::resources;
use crate::net::words::{counted, excerpt, listed, percent};
use crate::net::{Node, changes, pools};
use crate::schedule::sweep::{Knob, Quantity};

/// Of one design by itself.
pub fn of_design(design: &Design) -> String {
    let Design { net, trajectory, method, .. } = design;
    let mut text = format!("The plan takes {} ({method}).", net.show_time(trajectory.makespan));
    if let Some(lateness) = &design.lateness {
        let late: Vec<&str> = lateness.late().map(|late| net.places[late.place].name()).collect();
        let (worst, verb) =
            (net.show_time(lateness.worst), if late.len() == 1 { "is late, by" } else { "are late, by up to" });
        text += &if late.is_empty() {
            " Every due date is kept.".into()
        } else {
            format!(" {} {verb} {worst}.", listed(&late))
        };
    }
    let (figure, unbeaten) =
        if design.minds_lateness() { ("worst lateness", "is less late than") } else { ("makespan", "beats") };
    text += &match design.bound {
        _ if design.is_proven() => format!(" The {figure} is proven optimal for these options."),
        Some(bound) => format!(" The {figure} is not proven optimal. No schedule {unbeaten} {}.", net.show_time(bound)),
        None => format!(" The {figure} is not proven optimal: a better schedule may exist."),
    };
    match trajectory.risk.exact {
        _ if design.model.uncontrollable.is_empty() => text,
        Some(0.0) => text + " Nothing can interrupt it.",
        Some(chance) => text + &format!(" The chance that it is interrupted is {}.", percent(chance)),
        None => text + " The chance that it is interrupted is unknown, for lack of a rate.",
    }
}

/// How each design does against the first, and what must be said beside their figures.
pub fn write(html: &mut Html, designs: &[Design]) {
    let Some((first, others)) = designs.split_first() else { return };
    for other in others.iter().rev() {
        html.markup("<p class=\"conclusion\">");
        html.element("strong", &headline(first, other));
        html.element("span", &certainty(first, other));
        html.markup("</p>\n");
    }
    for design in designs {
        let whose = if others.is_empty() { String::new() } else { format!("“{}”. ", design.name) };
        for warning in pools::warnings(design.net) {
            html.warning(&format!("{whose}{warning} Split them into start and finish."));
        }
    }
}

/// Whether better schedules could overturn how some design does against the first.
pub fn is_open(designs: &[Design]) -> bool {
    designs.iter().skip(1).any(|other| are_alike(&designs[0], other) && !is_settled(&designs[0], other))
}

fn are_alike(old: &Design, new: &Design) -> bool {
    old.minds_lateness() == new.minds_lateness() && old.net.time_unit == new.net.time_unit
}

fn is_settled(old: &Design, new: &Design) -> bool {
    old.bound > Some(new.figure()) || new.bound > Some(old.figure()) || old.is_proven() && new.is_proven()
}

/// "A second “Mill”: 41 to 23 min."
fn headline(old: &Design, new: &Design) -> String {
    let both_late = old.minds_lateness() && new.minds_lateness();
    let [was, is] = [old, new].map(|design| if both_late { design.figure() } else { design.trajectory.makespan });
    let (of, shown) = (if both_late { "worst lateness " } else { "" }, new.net.show_time(is));
    let figures = match (old.net.time_unit == new.net.time_unit, was == is) {
        (true, true) => format!("still {shown}"),
        (true, false) => format!("{was} to {shown}"),
        (false, _) => format!("{} to {shown}", old.net.show_time(was)),
    };
    format!("{}: {of}{figures}.", difference(old, new))
}

fn difference(old: &Design, new: &Design) -> String {
    more_machines(old, new).unwrap_or_else(|| match &changes::between(old.net, new.net)[..] {
        [] => format!("“{}”, the same net", new.name),
        [only] => only.replacen(':', ",", 1),
        several => format!("“{}”, with {}", new.name, counted(several.len(), "change")),
    })
}

/// If the count of one resource is all that differs, a split of its steps aside.
fn more_machines(old: &Design, new: &Design) -> Option<String> {
    let index = old.net.index();
    let (at, place) = resources::find(&new.model).iter().find_map(|resource| {
        let place = &new.net.places[resource.place];
        let Some(&Node::Place(at)) = index.get(place.id.as_str()) else { return None };
        (old.net.places[at].tokens != place.tokens).then_some((at, place))
    })?;
    let (mut equalled, was, name) = (old.net.clone(), old.net.places[at].tokens, excerpt(place.name()));
    Knob { quantity: Quantity::Tokens, index: at }.set(&mut equalled, place.tokens.into());
    let ordinal = ["first", "second", "third", "fourth", "fifth"].get(was as usize).filter(|_| place.tokens == was + 1);
    changes::besides_splits(&equalled, new.net).is_empty().then(|| match ordinal {
        Some(ordinal) => format!("A {ordinal} “{name}”"),
        None => format!("{} of “{name}” in place of {was}", place.tokens),
    })
}

fn certainty(old: &Design, new: &Design) -> String {
    let (worse, better) = if old.figure() >= new.figure() { (old, new) } else { (new, old) };
    let reach = |design: &Design| match design.bound {
        Some(bound) => format!("“{}” may yet reach {}", design.name, design.net.show_time(bound)),
        None => format!("“{}” has no known bound", design.name),
    };
    match worse.bound {
        _ if !are_alike(old, new) => "The two differ in their objective or their unit of time.".into(),
        _ if old.is_proven() && new.is_proven() => "Both are proven optimal.".into(),
        Some(bound) if is_settled(old, new) => {
            format!("No schedule of “{}” beats {}, so the order is certain.", worse.name, worse.net.show_time(bound))
        }
        _ if worse.figure() == better.figure() => {
            format!("The bounds leave a difference open: {}.", reach(if old.is_proven() { new } else { old }))
        }
        _ => format!("That is less than the bounds leave open: {}.", reach(worse)),
    }
}
