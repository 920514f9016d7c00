//! A place/transition net of the 2009 standard. What the standard lacks goes into tool-specific elements.

use rustc_hash::FxHashMap;

use super::own::{self, OwnFields, TOOL, VERSION, plain_name};
use crate::formats::losses::{NetFeature, Written};
use crate::net::ids::Ids;
use crate::net::{ArcKind, Net, Point};

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar";
const HIDDEN: &[NetFeature] =
    &[NetFeature::Delays, NetFeature::Control, NetFeature::Capacities, NetFeature::DueDates, NetFeature::Rules];
const IN_PRIVATE: &str = ", which PNML keeps as tool-specific data";
const NO_FINAL_MARKING: &str = ": it leaves places free, and a final marking fixes them all";

/// With inhibitor arcs and the final marking as pm4py, ProM and TAPAAL read them, which the grammar does not allow.
pub fn write(net: &Net) -> Written {
    document(net, false)
}

/// With nothing outside the standard's grammar.
pub fn write_strict(net: &Net) -> Written {
    document(net, true)
}

fn document(net: &Net, is_strict: bool) -> Written {
    let mut ids = Ids::default();
    let xml_ids = xml_ids(net, &mut ids);
    let xml_id = |id: &str| xml_ids.get(id).map_or("", String::as_str);
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<pnml xmlns=\"{GRAMMAR}/pnml\">\n");
    text += &format!("  <net id=\"{}\" type=\"{GRAMMAR}/ptnet\">\n", ids.claim("net"));
    text += &format!("    {}{}\n", name(&net.name, ""), private(Some(own::net_fields(net))));
    text += &format!("    <page id=\"{}\">\n", ids.claim("page"));
    for place in &net.places {
        let id = xml_id(&place.id);
        let fields = OwnFields::of_place(place, id, net.target.get(&place.id).copied()).into_json();
        let marking = number("initialMarking", place.tokens, 0);
        let parts = [name(place.name(), id), graphics(place.position.as_slice()), marking, private(fields)];
        text += &format!("      <place id=\"{id}\">{}</place>\n", parts.concat());
    }
    for transition in &net.transitions {
        let id = xml_id(&transition.id);
        let fields = OwnFields::of_transition(transition, id).into_json();
        let parts = [name(transition.name(), id), graphics(transition.position.as_slice()), private(fields)];
        text += &format!("      <transition id=\"{id}\">{}</transition>\n", parts.concat());
    }
    for arc in &net.arcs {
        let (id, source, target) = (ids.claim("arc"), xml_id(&arc.from), xml_id(&arc.to));
        let fields = OwnFields::of_arc(arc, is_strict).into_json();
        let (attribute, label) = match arc.kind {
            ArcKind::Inhibitor if !is_strict => (" type=\"inhibitor\"", "<arctype><text>inhibitor</text></arctype>"),
            _ => ("", ""),
        };
        let parts =
            [number("inscription", arc.weight, 1), label.into(), graphics(&arc.bends), private(fields)].concat();
        text += &format!("      <arc id=\"{id}\" source=\"{source}\" target=\"{target}\"{attribute}>{parts}</arc>\n");
    }
    text += "    </page>\n";
    let is_final_marking = !is_strict && !net.target.is_empty() && net.target.len() == net.places.len();
    if is_final_marking {
        text += "    <finalmarkings>\n      <marking>\n";
        for (place, tokens) in net.target.iter().filter(|(_, tokens)| **tokens > 0) {
            text += &format!("        <place idref=\"{}\"><text>{tokens}</text></place>\n", xml_id(place));
        }
        text += "      </marking>\n    </finalmarkings>\n";
    }
    text += "  </net>\n</pnml>\n";
    let written = Written::new(text).losing(net, HIDDEN, "Only PetriPilot will read", IN_PRIVATE);
    match (is_strict, is_final_marking) {
        (true, _) => written
            .losing(net, &[NetFeature::Target], "Standard PNML has no final marking, so other tools will miss", "")
            .losing(
                net,
                &[NetFeature::Inhibitors],
                "Standard PNML has no",
                ", so other tools will read them as ordinary arcs",
            ),
        (false, false) => written.losing(net, &[NetFeature::Target], "Other tools will miss", NO_FINAL_MARKING),
        (false, true) => written,
    }
}

/// A node keeps its id where that is a plain XML name.
fn xml_ids<'a>(net: &'a Net, ids: &mut Ids) -> FxHashMap<&'a str, String> {
    let is_plain = |id: &&str| {
        id.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
            && id.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '-' | '.'))
    };
    let (plain, other): (Vec<&str>, Vec<&str>) = net.nodes().map(|node| net.id(node)).partition(is_plain);
    let wanted = plain.into_iter().map(|id| (id, id)).chain(other.into_iter().map(|id| (id, "node")));
    wanted.map(|(id, xml_id)| (id, ids.claim(xml_id))).collect()
}

fn content(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Never an empty one, which TAPAAL refuses.
fn name(name: &str, otherwise: &str) -> String {
    match [plain_name(name).as_str(), otherwise].into_iter().find(|name| !name.is_empty()) {
        Some(name) => format!("<name><text>{}</text></name>", content(name)),
        None => String::new(),
    }
}

fn number(tag: &str, value: u32, default: u32) -> String {
    if value == default { String::new() } else { format!("<{tag}><text>{value}</text></{tag}>") }
}

fn graphics(points: &[Point]) -> String {
    let positions: String = points.iter().map(|Point { x, y }| format!("<position x=\"{x}\" y=\"{y}\"/>")).collect();
    if points.is_empty() { positions } else { format!("<graphics>{positions}</graphics>") }
}

fn private(json: Option<String>) -> String {
    let Some(json) = json else { return String::new() };
    // JSON leaves these two letters as they are, and XML forbids them.
    let fields = content(json.trim_end()).replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff");
    format!("<toolspecific tool=\"{TOOL}\" version=\"{VERSION}\"><fields>{fields}</fields></toolspecific>")
}
