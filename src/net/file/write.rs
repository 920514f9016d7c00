use crate::net::{Annotation, Arc, ArcKind, Monitor, Net, Place, Point, Time, Transition, Variant};

pub(super) const FORMAT: &str = "petripilot";
pub(super) const VERSION: u64 = 1;

/// Deterministic, one node or arc a line, with defaults left out.
pub fn write(net: &Net) -> String {
    net_object(net) + "\n"
}

/// The `"key": value` members of a JSON object.
#[derive(Default)]
struct Members(Vec<String>);

impl Members {
    fn put(mut self, key: &str, value: Option<String>) -> Self {
        self.0.extend(value.map(|value| [&string(key), ": ", &value].concat()));
        self
    }

    fn text(self, key: &str, text: Option<&str>) -> Self {
        self.put(key, text.map(string))
    }

    fn count(self, key: &str, count: u32, default: u32) -> Self {
        self.put(key, (count != default).then(|| count.to_string()))
    }

    fn position(self, position: Option<Point>) -> Self {
        self.put("x", position.map(|at| number(at.x))).put("y", position.map(|at| number(at.y)))
    }

    fn points(self, key: &str, points: &[Point]) -> Self {
        self.put(key, (!points.is_empty()).then(|| row(points.iter().copied().map(pair).collect())))
    }

    fn list(self, key: &str, items: Vec<String>) -> Self {
        self.put(key, (!items.is_empty()).then(|| block('[', &items, ']')))
    }

    fn line(self) -> String {
        ["{", &self.0.join(", "), "}"].concat()
    }
}

/// The page writes a large net after each edit, so plain texts and whole numbers take a short cut.
fn string(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\');
    if is_plain { ["\"", text, "\""].concat() } else { serde_json::Value::from(text).to_string() }
}

fn number(value: f64) -> String {
    if value == f64::from(value as i32) {
        return (value as i32).to_string();
    }
    let text = serde_json::Value::from(value + 0.0).to_string();
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

fn pair(point: Point) -> String {
    row(vec![number(point.x), number(point.y)])
}

fn row(items: Vec<String>) -> String {
    format!("[{}]", items.join(", "))
}

fn block(open: char, items: &[String], close: char) -> String {
    format!("{open}\n  {}\n{close}", items.join(",\n").replace('\n', "\n  "))
}

fn filled(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

fn net_object(net: &Net) -> String {
    let target = net.target.iter().fold(Members::default(), |all, (id, count)| all.put(id, Some(count.to_string())));
    let members = Members::default()
        .text("format", Some(FORMAT))
        .put("version", Some(VERSION.to_string()))
        .text("name", filled(&net.name))
        .text("notes", filled(&net.notes))
        .text("time_unit", filled(&net.time_unit))
        .list("places", net.places.iter().map(place).collect())
        .list("transitions", net.transitions.iter().map(transition).collect())
        .list("arcs", net.arcs.iter().map(arc).collect())
        .put("target", (!net.target.is_empty()).then(|| target.line()))
        .list("rules", net.rules.iter().map(|rule| string(rule)).collect())
        .list("annotations", net.annotations.iter().map(annotation).collect())
        .put("lesson", net.lesson_json().map(|lesson| format!("{lesson:#}")))
        .list("variants", net.variants.iter().map(variant).collect());
    block('{', &members.0, '}')
}

fn place(place: &Place) -> String {
    Members::default()
        .text("id", Some(&place.id))
        .text("label", place.label.as_deref())
        .count("tokens", place.tokens, 0)
        .put("capacity", place.capacity.map(|capacity| capacity.to_string()))
        .put("due", place.due.map(|due| due.to_string()))
        .position(place.position)
        .put("label_offset", place.label_offset.map(pair))
        .points("copies", &place.copies)
        .put("monitor", place.monitor.as_ref().map(monitor))
        .line()
}

fn monitor(Monitor { rule, made_for }: &Monitor) -> String {
    Members::default().text("rule", Some(rule)).text("made_for", Some(made_for)).line()
}

fn transition(transition: &Transition) -> String {
    Members::default()
        .text("id", Some(&transition.id))
        .text("label", transition.label.as_deref())
        .put("controllable", (!transition.controllable).then(|| "false".into()))
        .put("delay", (transition.delay != Time::ZERO).then(|| transition.delay.to_string()))
        .put("rate", transition.rate.map(number))
        .put("per_token", transition.per_token.then(|| "true".into()))
        .text("group", transition.group.as_deref())
        .position(transition.position)
        .put("label_offset", transition.label_offset.map(pair))
        .line()
}

fn arc(arc: &Arc) -> String {
    Members::default()
        .text("from", Some(&arc.from))
        .text("to", Some(&arc.to))
        .count("weight", arc.weight, 1)
        .text("kind", (arc.kind == ArcKind::Inhibitor).then_some("inhibitor"))
        .points("bends", &arc.bends)
        .count("copy", arc.copy as u32, 0)
        .line()
}

fn annotation(annotation: &Annotation) -> String {
    Members::default().text("text", Some(&annotation.text)).position(Some(annotation.position)).line()
}

fn variant(variant: &Variant) -> String {
    let members = Members::default()
        .text("name", Some(&variant.name))
        .text("method", filled(&variant.method))
        .put("robust", variant.robust.then(|| "true".into()))
        .put("max_risk", variant.max_risk.map(number))
        .text("objective", variant.minds_lateness.then_some("lateness"))
        .put("sequence", Some(row(variant.sequence.iter().map(|id| string(id)).collect())))
        .put("net", Some(net_object(&variant.net)));
    block('{', &members.0, '}')
}
