use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::fields::{Fields, Findings};
use super::write::{FORMAT, VERSION};
use crate::net::validate::faults;
use crate::net::words::read_decimal;
use crate::net::{Annotation, Arc, ArcKind, BadInput, Monitor, Net, Place, Time, Transition, Variant, excerpt, limits};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Loaded {
    pub net: Net,
    /// What was assumed, rounded or dropped.
    pub warnings: Vec<String>,
}

const NET_KEYS: [&str; 14] = [
    "format",
    "version",
    "name",
    "notes",
    "time_unit",
    "places",
    "transitions",
    "arcs",
    "target",
    "rules",
    "annotations",
    "lesson",
    "variants",
    "$schema",
];

/// Lists every problem at once. Rule texts are not checked here, since a net with a broken rule still opens.
pub fn read(text: &str) -> Result<Loaded, BadInput> {
    BadInput::check_bytes(text.len())?;
    read_any_size(text)
}

/// For what PetriPilot stored itself: a net within the other limits can be longer than a file may be.
pub fn read_any_size(text: &str) -> Result<Loaded, BadInput> {
    let text = text.trim_start_matches('\u{feff}');
    check_shape(text)?;
    let value: Value = serde_json::from_str(text).map_err(|error| {
        let advice = if error.is_eof() { "It seems to be cut off." } else { "Mend it there, or just before." };
        BadInput::new(format!("The file is not valid JSON: {error}. {advice}"))
    })?;
    let map = check_version(&value)?;
    let mut findings = Findings::default();
    let net = read_net(&mut Fields { map, owner: &|| "The net".into(), findings: &mut findings });
    BadInput::check(findings.problems)?;
    Ok(Loaded { net, warnings: findings.warnings })
}

/// Refuses deep nesting and oversized lists in one cheap pass, before a tree of them fills the memory.
fn check_shape(text: &str) -> Result<(), BadInput> {
    // More than the largest net needs, bend points included.
    let (mut objects_left, mut lists_left, mut commas_left) = (700_000, 700_000, 4_000_000);
    let mut commas: Vec<usize> = Vec::new();
    let (mut in_string, mut escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            _ if in_string => {}
            b'{' => objects_left -= 1,
            b'[' => lists_left -= 1,
            b',' => commas_left -= 1,
            _ => {}
        }
        if objects_left.min(lists_left).min(commas_left) < 0 {
            return Err(BadInput::new("The JSON holds more than the limits of 50,000 nodes and 500,000 arcs allow."));
        }
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'[' | b'{' if commas.len() == limits::NESTING => {
                return Err(BadInput::new("The JSON is nested deeper than the limit of 100."));
            }
            b'[' | b'{' => commas.push(0),
            b']' | b'}' => drop(commas.pop()),
            b',' => match commas.last_mut() {
                Some(count) if *count + 1 == limits::ARCS => {
                    return Err(BadInput::new("A list is longer than the limits of 50,000 nodes and 500,000 arcs."));
                }
                Some(count) => *count += 1,
                None => {}
            },
            _ => {}
        }
    }
    Ok(())
}

fn check_version(value: &Value) -> Result<&Map<String, Value>, BadInput> {
    let ours = |map: &&Map<String, Value>| map.get("format").map_or(map.contains_key("places"), |name| name == FORMAT);
    let map = value.as_object().filter(ours).ok_or_else(|| {
        BadInput::new(
            "This JSON is not a PetriPilot net: it needs \"format\": \"petripilot\" and a list of \"places\".",
        )
    })?;
    match map.get("version").map(|version| (version, version.as_f64())) {
        None => Ok(map),
        Some((_, Some(number))) if number == VERSION as f64 => Ok(map),
        Some((version, Some(number))) if number > VERSION as f64 => Err(BadInput::new(format!(
            "The file has version {version}, and this PetriPilot reads version {VERSION}. Open it with a newer PetriPilot."
        ))),
        Some((version, _)) => {
            Err(BadInput::new(format!("“version” must be {VERSION}, not {}.", excerpt(&version.to_string()))))
        }
    }
}

fn read_net(fields: &mut Fields) -> Net {
    let length = |key: &str| fields.map.get(key).and_then(Value::as_array).map_or(0, Vec::len);
    if let Err(BadInput(problems)) = BadInput::check_size(length("places") + length("transitions"), length("arcs")) {
        fields.findings.problems.extend(problems);
        return Net::default();
    }
    fields.expect_keys(&NET_KEYS);
    let mut net = Net {
        name: fields.text("name").unwrap_or_default(),
        notes: fields.text("notes").unwrap_or_default(),
        time_unit: fields.text("time_unit").unwrap_or_default(),
        places: each(fields, "places", "Place", read_place),
        transitions: each(fields, "transitions", "Transition", read_transition),
        arcs: each(fields, "arcs", "Arc", read_arc),
        rules: fields.texts("rules"),
        annotations: each(fields, "annotations", "Annotation", read_annotation),
        lesson: fields.map.get("lesson").filter(|lesson| !lesson.is_null()).map(Value::to_string),
        variants: each(fields, "variants", "Variant", read_variant),
        ..Net::default()
    };
    if let Some(map) = fields.get("target", "an object such as {\"done\": 2}", Value::as_object) {
        let mut target = Fields { map, owner: &|| "The target".into(), findings: fields.findings };
        net.target.extend(map.keys().filter_map(|id| Some((id.clone(), target.count(id)?))));
    }
    fields.findings.problems.extend(faults(&net));
    net
}

fn each<T>(fields: &mut Fields, key: &str, kind: &str, read: fn(&mut Fields) -> Option<T>) -> Vec<T> {
    let mut items = Vec::new();
    for (value, number) in fields.list(key).iter().zip(1..) {
        let text = |key: &str| value[key].as_str().map(excerpt);
        let owner = || match (text("id"), text("from"), text("to")) {
            (Some(id), ..) => format!("{kind} “{id}”"),
            (_, Some(from), Some(to)) => format!("{kind} from “{from}” to “{to}”"),
            _ => format!("{kind} number {number}"),
        };
        match value.as_object() {
            Some(map) => items.extend(read(&mut Fields { map, owner: &owner, findings: fields.findings })),
            None => fields.findings.problems.push(format!("{} must be an object in {{ }}.", owner())),
        }
    }
    items
}

fn read_place(fields: &mut Fields) -> Option<Place> {
    fields.expect_keys(&["id", "label", "tokens", "capacity", "due", "x", "y", "label_offset", "copies", "monitor"]);
    Some(Place {
        label: fields.text("label"),
        tokens: fields.count("tokens").unwrap_or(0),
        capacity: fields.count("capacity"),
        due: read_time(fields, "due", "due date"),
        position: fields.position(),
        label_offset: fields.point("label_offset"),
        copies: fields.points("copies"),
        monitor: fields.get("monitor", "an object with the texts “rule” and “made_for”", Monitor::from_json),
        id: fields.required_text("id")?,
    })
}

fn read_transition(fields: &mut Fields) -> Option<Transition> {
    fields.expect_keys(&[
        "id",
        "label",
        "controllable",
        "delay",
        "rate",
        "per_token",
        "group",
        "x",
        "y",
        "label_offset",
    ]);
    Some(Transition {
        label: fields.text("label"),
        controllable: fields.get("controllable", "true or false", Value::as_bool).unwrap_or(true),
        delay: read_time(fields, "delay", "delay").unwrap_or_default(),
        rate: fields.number("rate"),
        per_token: fields.get("per_token", "true or false", Value::as_bool).unwrap_or(false),
        group: fields.text("group"),
        position: fields.position(),
        label_offset: fields.point("label_offset"),
        id: fields.required_text("id")?,
    })
}

fn read_time(fields: &mut Fields, key: &str, noun: &str) -> Option<Time> {
    let given = fields.number(key)?;
    let time = Time::delay(given).inspect_err(|reason| fields.problem(&format!("the {noun} {reason}"))).ok()?;
    if time.as_f64() != given {
        fields.warning(&|| format!("the {noun} {given} is rounded to six decimals, {time}."));
    }
    Some(time)
}

fn read_arc(fields: &mut Fields) -> Option<Arc> {
    fields.expect_keys(&["from", "to", "weight", "kind", "bends", "copy"]);
    let kind = |value: &Value| match value.as_str()? {
        "normal" | "ordinary" => Some(ArcKind::Normal),
        "inhibitor" => Some(ArcKind::Inhibitor),
        _ => None,
    };
    let (from, to) = (fields.required_text("from"), fields.required_text("to"));
    Some(Arc {
        weight: fields.count("weight").unwrap_or(1),
        kind: fields.get("kind", "\"normal\" or \"inhibitor\"", kind).unwrap_or_default(),
        bends: fields.points("bends"),
        copy: fields.count("copy").unwrap_or(0) as usize,
        from: from?,
        to: to?,
    })
}

fn read_annotation(fields: &mut Fields) -> Option<Annotation> {
    fields.expect_keys(&["text", "x", "y"]);
    Some(Annotation { position: fields.position().unwrap_or_default(), text: fields.required_text("text")? })
}

fn read_variant(fields: &mut Fields) -> Option<Variant> {
    fields.expect_keys(&["name", "method", "robust", "max_risk", "objective", "sequence", "net"]);
    let name = fields.text("name").unwrap_or_default();
    let Some(map) = fields.map.get("net").and_then(Value::as_object) else {
        fields.problem("“net” must hold the pinned net");
        return None;
    };
    let known = fields.findings.problems.len();
    let net = read_net(&mut Fields { map, owner: &|| "Its net".into(), findings: fields.findings });
    for problem in &mut fields.findings.problems[known..] {
        *problem = format!("Variant “{}”. {problem}", excerpt(&name));
    }
    // The first release told the limits only in the words of the method.
    let method = fields.text("method").unwrap_or_default();
    let told_risk = method.split_once("risk ≤ ").and_then(|(_, rest)| read_decimal(rest.trim_end_matches([' ', '%'])));
    let share = |value: &Value| value.as_f64().filter(|share| (0.0..=1.0).contains(share));
    let objective = |value: &Value| ["makespan", "lateness"].iter().position(|name| value == name);
    Some(Variant {
        name,
        net,
        sequence: fields.texts("sequence"),
        robust: fields.get("robust", "true or false", Value::as_bool).unwrap_or(method.contains("· robust")),
        max_risk: fields
            .get("max_risk", "a number from 0 to 1", share)
            .or(told_risk.and_then(|it: f64| share(&(it / 100.0).into()))),
        minds_lateness: fields.get("objective", "\"makespan\" or \"lateness\"", objective) == Some(1),
        method,
    })
}
