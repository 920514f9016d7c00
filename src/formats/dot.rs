//! Graphviz DOT: a drawing of the net, which is not read back.

use super::losses::{NetFeature, Written};
use crate::net::{ArcKind, Net, Point, Time};

pub fn write(net: &Net) -> Written {
    let mut text = format!("digraph {} {{\n  rankdir=LR;\n  node [fontname=\"Helvetica\"];\n", id(&net.name));
    for place in &net.places {
        let tokens = (place.tokens > 0).then(|| format!("● {}", place.tokens));
        let capacity = place.capacity.map(|capacity| format!("max {capacity}"));
        let target = net.target.get(&place.id).map(|tokens| format!("target {tokens}"));
        text += &node(&place.id, place.name(), &[tokens, capacity, target], "shape=ellipse", place.position);
    }
    for transition in &net.transitions {
        let (detail, style) = match transition.controllable {
            true => ((transition.delay > Time::ZERO).then(|| net.show_time(transition.delay)), "shape=box"),
            false => (transition.rate.map(|rate| format!("rate {rate}")), "shape=box, style=dashed"),
        };
        text += &node(&transition.id, transition.name(), &[detail], style, transition.position);
    }
    for arc in &net.arcs {
        let weight = (arc.weight > 1).then(|| format!("label=\"{}\"", arc.weight));
        let head = (arc.kind == ArcKind::Inhibitor).then(|| "arrowhead=odot".to_owned());
        let attributes = Vec::from_iter(weight.into_iter().chain(head)).join(", ");
        let attributes = if attributes.is_empty() { attributes } else { format!(" [{attributes}]") };
        text += &format!("  {} -> {}{attributes};\n", id(&arc.from), id(&arc.to));
    }
    let lost = [
        NetFeature::DueDates,
        NetFeature::Rules,
        NetFeature::Groups,
        NetFeature::Notes,
        NetFeature::Lesson,
        NetFeature::Variants,
    ];
    let mut written = Written::new(text + "}\n").losing(net, &lost, "DOT loses", "");
    written.losses.push("DOT is a drawing only, which PetriPilot does not open again.".into());
    written
}

fn node(node: &str, name: &str, details: &[Option<String>], style: &str, position: Option<Point>) -> String {
    let lines = Vec::from_iter([name].into_iter().chain(details.iter().flatten().map(String::as_str)));
    // Graphviz reads entities in a label. Its y grows upwards, and `neato -n` keeps these positions.
    let label = id(&lines.join("\n").replace('&', "&amp;"));
    let position = position.map(|Point { x, y }| format!(", pos=\"{x},{}\"", 0.0 - y)).unwrap_or_default();
    format!("  {} [{style}, label={label}{position}];\n", id(node))
}

fn id(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}
