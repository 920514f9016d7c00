//! The fields that PNML has no place for, as JSON in PetriPilot's tool-specific elements.
//!
//! What PNML can say is not repeated here, so an edit made in another tool is never overruled.

use serde_json::{Map, Value};

use crate::formats::draft::{self, ArcRole, Fault, Link};
use crate::formats::xml::XmlElement;
use crate::net::{Arc, ArcKind, Monitor, Net, Place, Point, Time, Transition, file};

pub const TOOL: &str = "PetriPilot";
pub const VERSION: &str = "1";
/// Parsed JSON takes many times the room of its text.
const LONGEST_FIELDS: usize = 4 << 20;

#[derive(Default)]
pub struct OwnFields(Map<String, Value>);

fn json(element: XmlElement) -> Result<Option<String>, Fault> {
    match element.all("toolspecific").find(|data| data.is("tool", TOOL)) {
        Some(data) if !data.is("version", VERSION) => Err("its data is from a newer version of PetriPilot".into()),
        data => Ok(data.and_then(|data| data.label("fields"))),
    }
}

/// The name as XML can hold it and as a reader will see it.
pub fn plain_name(name: &str) -> String {
    name.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ").trim().to_owned()
}

fn pair(point: Point) -> Value {
    vec![point.x, point.y].into()
}

fn point(pair: &Value) -> Option<Point> {
    Some(Point::new(pair[0].as_f64()?, pair[1].as_f64()?)).filter(|point| point.x.abs().max(point.y.abs()) <= 1e9)
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn count(value: &Value) -> Option<u32> {
    draft::count(value.as_f64(), "", "").ok()
}

fn time(value: &Value) -> Option<Time> {
    Time::delay(value.as_f64()?).ok()
}

/// The net without its nodes, as a net file.
pub fn net_fields(net: &Net) -> String {
    let (places, transitions, arcs, target) = Default::default();
    let name = if plain_name(&net.name) == net.name { String::new() } else { net.name.clone() };
    file::write(&Net { name, places, transitions, arcs, target, ..net.clone() })
}

/// False if another tool wrote the net.
pub fn read_net(element: XmlElement, net: &mut Net) -> Result<bool, Fault> {
    let Some(json) = json(element)? else { return Ok(false) };
    let own = file::read(&json).map_err(|problem| format!("PetriPilot's own data is damaged ({problem})"))?.net;
    let name = if own.name.is_empty() { std::mem::take(&mut net.name) } else { own.name.clone() };
    *net = Net { name, ..own };
    Ok(true)
}

impl OwnFields {
    fn put(mut self, key: &str, value: Option<Value>) -> Self {
        self.0.extend(value.map(|value| (key.to_owned(), value)));
        self
    }

    fn of_node(xml_id: &str, id: &str, label: Option<&str>, label_offset: Option<Point>) -> Self {
        let name = label.unwrap_or(id);
        let name_tells = plain_name(name) == name && !name.is_empty() && label != Some(id);
        Self::default()
            .put("id", (xml_id != id).then(|| id.into()))
            .put("label", (!name_tells).then(|| label.into()))
            .put("label_offset", label_offset.map(pair))
    }

    pub fn of_place(place: &Place, xml_id: &str, target: Option<u32>) -> Self {
        Self::of_node(xml_id, &place.id, place.label.as_deref(), place.label_offset)
            .put("capacity", place.capacity.map(Value::from))
            .put("due", place.due.map(|due| due.as_f64().into()))
            .put(
                "monitor",
                place.monitor.as_ref().map(|it| serde_json::json!({"rule": it.rule, "made_for": it.made_for})),
            )
            .put("target", target.map(Value::from))
            .put("copies", (!place.copies.is_empty()).then(|| place.copies.iter().copied().map(pair).collect()))
    }

    pub fn of_transition(transition: &Transition, xml_id: &str) -> Self {
        Self::of_node(xml_id, &transition.id, transition.label.as_deref(), transition.label_offset)
            .put("controllable", (!transition.controllable).then_some(false.into()))
            .put("delay", (transition.delay != Time::ZERO).then(|| transition.delay.as_f64().into()))
            .put("rate", transition.rate.map(Value::from))
            .put("per_token", transition.per_token.then_some(true.into()))
            .put("group", transition.group.as_deref().map(Value::from))
    }

    pub fn of_arc(arc: &Arc, is_strict: bool) -> Self {
        Self::default()
            .put("inhibitor", (is_strict && arc.kind == ArcKind::Inhibitor).then_some(true.into()))
            .put("copy", (arc.copy > 0).then(|| arc.copy.into()))
    }

    pub fn into_json(self) -> Option<String> {
        (!self.0.is_empty()).then(|| Value::Object(self.0).to_string())
    }

    pub fn read(element: XmlElement) -> Result<Self, Fault> {
        let Some(json) = json(element)? else { return Ok(Self::default()) };
        match (json.len() <= LONGEST_FIELDS).then(|| serde_json::from_str(&json)) {
            Some(Ok(Value::Object(fields))) => Ok(Self(fields)),
            _ => Err("PetriPilot's own data is damaged".into()),
        }
    }

    fn get<T>(&self, key: &str, convert: fn(&Value) -> Option<T>) -> Result<Option<T>, Fault> {
        let value = self.0.get(key).filter(|value| !value.is_null());
        value.map(|value| convert(value).ok_or_else(|| format!("PetriPilot's field “{key}” is damaged"))).transpose()
    }

    /// The id and the label of a node.
    pub fn names(&self, xml_id: &str, name: Option<String>) -> Result<(String, Option<String>), Fault> {
        let id = self.get("id", text)?.unwrap_or_else(|| xml_id.to_owned());
        let label =
            if self.0.contains_key("label") { self.get("label", text)? } else { name.filter(|name| *name != id) };
        Ok((id, label))
    }

    pub fn fill_place(&self, place: &mut Place, net: &mut Net) -> Result<(), Fault> {
        place.capacity = self.get("capacity", count)?.or(place.capacity);
        place.due = self.get("due", time)?;
        place.label_offset = self.get("label_offset", point)?;
        place.copies = self.get("copies", |list| list.as_array()?.iter().map(point).collect())?.unwrap_or_default();
        place.monitor = self.get("monitor", Monitor::from_json)?;
        net.target.extend(self.get("target", count)?.map(|tokens| (place.id.clone(), tokens)));
        Ok(())
    }

    pub fn fill_transition(&self, transition: &mut Transition) -> Result<(), Fault> {
        transition.controllable = self.get("controllable", Value::as_bool)?.unwrap_or(true);
        transition.delay = self.get("delay", time)?.unwrap_or_default();
        transition.rate = self.get("rate", Value::as_f64)?;
        transition.per_token = self.get("per_token", Value::as_bool)?.unwrap_or(false);
        transition.group = self.get("group", text)?;
        transition.label_offset = self.get("label_offset", point)?;
        Ok(())
    }

    pub fn fill_link(&self, link: &mut Link) -> Result<(), Fault> {
        if self.get("inhibitor", Value::as_bool)? == Some(true) && link.role == ArcRole::Input {
            link.role = ArcRole::Inhibitor;
        }
        link.copy = self.get("copy", count)?.map_or(link.copy, |copy| copy as usize);
        Ok(())
    }
}
