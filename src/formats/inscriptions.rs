//! Markings, weights and kinds of arcs in XML, under the names that tools give them.
//!
//! One that is present but not understood is an error, never a default.

use super::draft::{self, ArcRole, Fault, cannot_represent};
use super::notes::quoted;
use super::xml::XmlElement;

pub const MARKING: &[&str] = &["initialMarking", "initial_marking", "marking", "initialTokens", "tokens", "token"];
pub const WEIGHT: &[&str] = &["inscription", "weight", "multiplicity", "mult", "cardinality", "annotation"];
pub const KIND: &[&str] = &["type", "arctype", "kind"];
/// Some tools mark an arc's kind with an element or attribute of that name.
pub const FLAGS: &[&str] = &["inhibitor", "inhibitorArc", "reset", "resetArc", "read", "readArc", "test", "testArc"];

pub fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// What the attributes and children with these names say. They must agree.
pub fn stated(element: XmlElement, names: &[&str], what: &str) -> Result<Option<String>, Fault> {
    let attributes = element.attributes().filter(|it| is_among(it.0, names)).map(|it| Ok(Some(it.1.to_owned())));
    let children = element.children().filter(|it| is_among(it.name(), names)).map(|label| content(label, what));
    let mut found: Option<String> = None;
    for text in attributes.chain(children) {
        match (text?, &found) {
            (Some(text), Some(first)) if text != *first => {
                return Err(format!("the {what} is given twice, as {} and as {}", quoted(first), quoted(&text)));
            }
            (text, _) => found = found.or(text),
        }
    }
    Ok(found)
}

/// The text of a label, or the count that its structure stands for. `None` if it is blank.
pub fn content(label: XmlElement, what: &str) -> Result<Option<String>, Fault> {
    let text = label.text();
    if !text.is_empty() {
        return Ok(Some(text));
    }
    let mut parts = parts(label).filter(|part| !matches!(part.name(), "text" | "value") || !is_blank(*part));
    match (parts.next(), parts.next()) {
        (Some(part), None) => black_tokens(part, what).map(|count| Some(count.to_string())),
        (Some(part), Some(_)) => Err(not_understood(what, part.name())),
        (None, _) => match label.attributes().find(|it| !matches!(it.0, "id" | "idref" | "x" | "y")) {
            Some((name, _)) => Err(not_understood(what, name)),
            None => Ok(None),
        },
    }
}

fn parts(label: XmlElement) -> impl Iterator<Item = XmlElement> {
    label.children().filter(|part| !matches!(part.name(), "graphics" | "toolspecific"))
}

fn is_blank(element: XmlElement) -> bool {
    element.children().next().is_none() && element.text().is_empty()
}

fn not_understood(what: &str, name: &str) -> Fault {
    format!("the {what} is written with {}, which is not understood. Write it as a plain text", quoted(name))
}

/// How many tokens a term of SNAKES stands for. Since every token is black, a variable is one of them.
fn black_tokens(term: XmlElement, what: &str) -> Result<u64, Fault> {
    let sum = |parts: &mut dyn Iterator<Item = XmlElement>| {
        Iterator::try_fold(&mut &mut *parts, 0_u64, |sum, part| Ok(sum.saturating_add(black_tokens(part, what)?)))
    };
    match term.name() {
        "token" if is_blank(term) => Ok(1),
        "variable" => Ok(1),
        "expression" if term.text() == "dot" => Ok(1),
        "multiset" | "multiarc" | "value" | "annotation" | "test" if is_blank(term) || term.text().is_empty() => {
            sum(&mut term.children())
        }
        "inhibitor" if term.all("condition").all(always_holds) => sum(&mut term.all("annotation")),
        "inhibitor" => Err(cannot_represent("inhibitor arcs with a condition")),
        "item" => {
            let times = term.label("multiplicity").unwrap_or_default();
            Ok(sum(&mut term.all("value"))?.saturating_mul(draft::count(times.parse().ok(), what, &times)?.into()))
        }
        "flush" => Err(cannot_represent("reset arcs")),
        "object" | "tuple" | "expression" | "structure" => Err(draft::colours()),
        other => Err(not_understood(what, other)),
    }
}

/// Whether a guard is blank or `true`, however deep its text stands.
pub fn always_holds(guard: XmlElement) -> bool {
    match guard.text().to_ascii_lowercase().as_str() {
        "true" => true,
        "" => parts(guard).all(|part| matches!(part.name(), "text" | "value" | "expression") && always_holds(part)),
        _ => false,
    }
}

/// The role of an arc if it starts at a place.
pub fn role(arc: XmlElement) -> Result<ArcRole, Fault> {
    let mut kinds = vec![arc.name().to_owned()];
    for holder in std::iter::once(arc).chain(arc.all("toolspecific")).chain(arc.all("inscription")) {
        kinds.extend(holder.attributes().filter(|it| is_among(it.0, KIND)).map(|it| it.1.to_owned()));
        let is_raised = |value: &str| !is_among(value, &["false", "0"]);
        let attributes = holder.attributes().filter(|it| is_among(it.0, FLAGS) && is_raised(it.1)).map(|it| it.0);
        let elements = holder.children().filter(|flag| is_among(flag.name(), FLAGS) && is_raised(&flag.text()));
        kinds.extend(attributes.chain(elements.map(XmlElement::name)).map(str::to_owned));
        for label in holder.children().filter(|label| is_among(label.name(), KIND)) {
            kinds.extend(content(label, "kind of arc")?);
        }
    }
    kinds.iter().try_fold(ArcRole::Input, |role, kind| match (role, role_named(kind)?) {
        (ArcRole::Input, other) | (other, ArcRole::Input) => Ok(other),
        (first, second) if first == second => Ok(first),
        _ => Err("the arc is said to be both an inhibitor and a test arc".into()),
    })
}

fn role_named(kind: &str) -> Result<ArcRole, Fault> {
    match kind.to_ascii_lowercase().trim_end_matches("arc").trim_end_matches([' ', '_', '-']) {
        "" | "normal" | "regular" | "ordinary" | "standard" | "default" | "input" | "output" => Ok(ArcRole::Input),
        // TAPAAL's, whose reader sees to their intervals.
        "timed" | "transport" => Ok(ArcRole::Input),
        "inhibitor" | "inhibition" | "inhibitory" | "tapninhibitor" => Ok(ArcRole::Inhibitor),
        "test" | "read" | "biflow" => Ok(ArcRole::Test),
        "reset" => Err(cannot_represent("reset arcs")),
        _ => Err(cannot_represent(&format!("arcs of the kind {}", quoted(kind)))),
    }
}

/// Whether TAPAAL gives this transition to the environment.
pub fn is_environment(transition: XmlElement) -> Result<bool, Fault> {
    match stated(transition, &["player"], "player")?.as_deref() {
        None | Some("0") => Ok(false),
        Some("1") => Ok(true),
        Some(other) => {
            Err(format!("the player {} is neither 0, the controller, nor 1, the environment", quoted(other)))
        }
    }
}

/// An arc of a kind that has an element of its own, such as `resetArc`, must not pass as something to ignore.
pub fn refuse_if_arc(element: XmlElement) -> Result<(), Fault> {
    let joins = |from, to| element.attribute(from).is_some() && element.attribute(to).is_some();
    match joins("source", "target") || joins("from", "to") || element.name().to_ascii_lowercase().ends_with("arc") {
        true => Err(cannot_represent(&format!("arcs of the kind {}", quoted(element.name())))),
        false => Ok(()),
    }
}
