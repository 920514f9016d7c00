//! What the labels of PNML places, transitions and arcs mean in each tool's dialect.

use super::own::{self, OwnFields};
use crate::formats::draft::{self, ArcRole, Fault, NetDraft, cannot_represent};
use crate::formats::expression::Constants;
use crate::formats::inscriptions::{self, FLAGS, KIND, MARKING, WEIGHT, always_holds, is_among, stated};
use crate::formats::notes::quoted;
use crate::formats::xml::XmlElement;
use crate::net::{Place, Point, Transition};

/// Tools whose own data is read below, or only concerns the drawing.
const KNOWN_TOOLS: [&str; 7] = [own::TOOL, "ProM", "WoPeD", "PIPE", "Petri.NET", "StochasticPetriNet", "org.pnml.tool"];

const ASSUMED_RATES: &str = "The file does not say whether exponential parameters are rates or mean times. \
    They were assumed to be rates, as pm4py writes them";

pub struct Labels<'a> {
    constants: Constants<'a>,
    /// PIPE names a token class in every count. One class is no colouring.
    token_class: Option<String>,
    /// From a node's position to its centre.
    pub corner: Point,
    /// ProM describes the whole stochastic net and writes means, where pm4py does not and writes rates.
    pub prom_data: Option<XmlElement<'a>>,
    /// Yasper draws an inhibitor arc from the transition to the place.
    pub is_yasper: bool,
}

pub fn position(node: XmlElement, origin: Point) -> Option<Point> {
    Some(node.child("graphics")?.child("position")?.point("x", "y")? + origin)
}

fn tool<'a>(element: XmlElement<'a>, name: &str) -> Option<XmlElement<'a>> {
    element.all("toolspecific").find(|data| data.is("tool", name))
}

/// Of the stochastic data of ProM and pm4py.
pub fn property(data: XmlElement, key: &str) -> String {
    let listed = data.all("property").find(|property| property.is("key", key)).map(XmlElement::text);
    listed.or_else(|| data.attribute(key).map(str::to_owned)).unwrap_or_default()
}

/// The id and the label. `label` is TINA's second name.
fn names(node: XmlElement, own: &OwnFields, draft: &mut NetDraft) -> Result<(String, Option<String>), Fault> {
    let id = node.required("id")?;
    let mut name = node.label("name").or_else(|| node.attribute("name").map(str::to_owned));
    match node.label("label") {
        Some(label) if name.as_deref().is_none_or(draft::is_automatic) => name = Some(label),
        Some(label) => draft.notes.about("Labels of nodes that have a name were dropped", &label),
        None => {}
    }
    own.names(id, name)
}

/// Refuses what changes the meaning of the net, and notes all else that is not read.
fn check_rest(element: XmlElement, read: &[&str], draft: &mut NetDraft) -> Result<(), Fault> {
    for child in element.children() {
        match child.name() {
            "hlinitialMarking" | "hlinscription" => return Err(draft::colours()),
            "condition" | "guard" if !always_holds(child) => {
                return Err(cannot_represent("guards on transitions"));
            }
            "toolspecific" => match child.attribute("tool").unwrap_or_default() {
                known if KNOWN_TOOLS.contains(&known) => {}
                other => draft.notes.about("The private data of these tools was ignored", other),
            },
            "name" | "label" | "graphics" | "condition" | "guard" => {}
            other if !is_among(other, read) => draft.notes.about("These elements were ignored", other),
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Labels<'a> {
    pub fn of(net: XmlElement<'a>) -> Self {
        let definition =
            |it: XmlElement<'a>| Some((it.attribute("name").or(it.attribute("id"))?, it.attribute("expression")?));
        let half = if tool(net, "WoPeD").is_some() { 20.0 } else { 0.0 };
        let constants = Constants::of(net.all("definition").filter_map(definition).collect());
        let prom_data = std::iter::once(net).chain(net.all("page")).find_map(|it| tool(it, "StochasticPetriNet"));
        let is_yasper = net.attribute("type").is_some_and(|kind| kind.contains("yasper"));
        Self { constants, token_class: None, corner: Point::new(half, half), prom_data, is_yasper }
    }

    /// A plain number, or PIPE's list of class and number.
    pub fn count(&mut self, text: &str, what: &str) -> Result<u32, Fault> {
        if text.is_empty() {
            return Ok(0);
        } else if !text.contains(',') || text.starts_with(|letter: char| letter.is_ascii_digit()) {
            return self.constants.count(text, what);
        }
        let (mut parts, mut total) = (text.split(',').map(str::trim), 0_u32);
        while let Some(class) = parts.next() {
            let tokens = self.constants.count(parts.next().unwrap_or(text), what)?;
            if tokens > 0 && self.token_class.get_or_insert_with(|| class.to_owned()) != class {
                return Err(draft::colours());
            }
            total = total.saturating_add(tokens);
        }
        Ok(total)
    }

    pub fn place(&mut self, element: XmlElement, origin: Point, draft: &mut NetDraft) -> Result<usize, Fault> {
        if element.child("type").is_some_and(|sort| sort.child("structure").is_some()) {
            return Err(draft::colours());
        }
        if let Some(kind) = element.label("type") {
            draft.notes.about("These types of places were ignored", &kind);
        }
        check_rest(element, &[MARKING, &["finalMarking", "capacity", "type"]].concat(), draft)?;
        let own = OwnFields::read(element)?;
        let (id, label) = names(element, &own, draft)?;
        let tokens = self.count(&stated(element, MARKING, "marking")?.unwrap_or_default(), "marking")?;
        let limit =
            stated(element, &["capacity"], "capacity")?.or_else(|| tool(element, "Petri.NET")?.label("capacity"));
        let limit =
            limit.filter(|text| !matches!(&*text.to_ascii_lowercase(), "unlimited" | "inf" | "infinity" | "-1"));
        let capacity = Some(self.count(&limit.unwrap_or_default(), "capacity")?).filter(|&capacity| capacity > 0);
        let mut place = Place { label, tokens, capacity, position: position(element, origin), ..Place::new(id) };
        own.fill_place(&mut place, &mut draft.net)?;
        let index = draft.place(place)?;
        if let Some(tokens) = stated(element, &["finalMarking"], "final marking")? {
            draft.final_marking.push((index, self.count(&tokens, "final marking")?));
        }
        Ok(index)
    }

    pub fn transition(&mut self, element: XmlElement, origin: Point, draft: &mut NetDraft) -> Result<usize, Fault> {
        if element.attribute("guard").is_some() && !element.is("guard", "true") {
            return Err(cannot_represent("guards on transitions"));
        } else if let Some(kind) = element.label("type").filter(|kind| kind.eq_ignore_ascii_case("xor")) {
            return Err(cannot_represent(&format!("{kind} transitions")));
        }
        check_rest(element, &["delay", "timed", "rate", "priority", "infiniteServer", "orientation", "player"], draft)?;
        let own = OwnFields::read(element)?;
        let (id, label) = names(element, &own, draft)?;
        let mut transition = Transition { label, position: position(element, origin), ..Transition::new(id) };
        own.fill_transition(&mut transition)?;
        let index = draft.transition(transition)?;
        if inscriptions::is_environment(element)? {
            draft.give_to_environment(index);
        }
        if let Some(delay) = element.child("delay") {
            self.delay(delay, index, draft)?;
        }
        self.pipe_timing(element, index, draft);
        if let Some(data) = tool(element, "StochasticPetriNet") {
            self.distribution(data, index, draft)?;
        }
        if let Some(data) = tool(element, "Petri.NET") {
            check_rest(
                data,
                &["orientation", "priority", "textalign", "textvisible", "important", "abnormal", "command"],
                draft,
            )?;
            if data.label("priority").is_some_and(|priority| priority != "100") {
                draft.drop_priority(index);
            }
        }
        if tool(element, "WoPeD").and_then(|data| data.label("time")).is_some_and(|time| time != "0") {
            draft.remark("WoPeD's mean service times were dropped", index);
        }
        Ok(index)
    }

    /// TINA's MathML interval, or a plain number.
    fn delay(&self, delay: XmlElement, transition: usize, draft: &mut NetDraft) -> Result<(), Fault> {
        let interval = delay.child("interval");
        let lower = interval.and_then(|interval| interval.children().next()).unwrap_or(delay).text();
        let value =
            self.constants.value(&lower).ok_or_else(|| format!("the delay {} is not a number", quoted(&lower)))?;
        let open = interval.is_some_and(|it| it.attribute("closure").is_some_and(|ends| ends.starts_with("open")));
        draft.interval(transition, value, open, interval.is_some_and(|interval| interval.all("cn").count() > 1))
    }

    /// The rate of a transition that is not timed is its weight in a conflict.
    fn pipe_timing(&self, element: XmlElement, transition: usize, draft: &mut NetDraft) {
        let is_true = |name| element.label(name).is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let number = |name| element.label(name).map_or(Some(1.0), |text| self.constants.value(&text));
        if is_true("timed") {
            draft.exponential(transition, number("rate"));
            if is_true("infiniteServer") {
                draft.infinite_server(transition);
            }
        } else if number("rate") != Some(1.0) || number("priority") != Some(1.0) {
            draft.drop_priority(transition);
        }
    }

    /// The stochastic nets of ProM and pm4py.
    fn distribution(&self, data: XmlElement, transition: usize, draft: &mut NetDraft) -> Result<(), Fault> {
        let property = |key: &str| property(data, key);
        let first = property("distributionParameters").split(';').next().and_then(|text| self.constants.value(text));
        match (property("distributionType").as_str(), first) {
            ("EXPONENTIAL", mean) if self.prom_data.is_some() => {
                draft.exponential(transition, mean.filter(|&mean| mean > 0.0).map(f64::recip));
                draft.remark("Exponential parameters were read as mean times, as ProM writes them", transition);
            }
            ("EXPONENTIAL", rate) => {
                draft.exponential(transition, rate);
                draft.remark(ASSUMED_RATES, transition);
            }
            ("DETERMINISTIC", Some(delay)) => draft.interval(transition, delay, false, false)?,
            ("UNIFORM", Some(lower)) => draft.interval(transition, lower, false, true)?,
            ("IMMEDIATE" | "", _) => draft.drop_priority(transition),
            _ => draft.remark("Distributions that are not exponential, fixed or uniform were dropped", transition),
        }
        Ok(())
    }

    /// The role and the weight.
    pub fn arc(&mut self, element: XmlElement, draft: &mut NetDraft) -> Result<(ArcRole, u32), Fault> {
        check_rest(element, &[WEIGHT, KIND, FLAGS, &["arcpath", "tagged"]].concat(), draft)?;
        let mut weight = stated(element, WEIGHT, "weight")?;
        for data in element.all("toolspecific") {
            weight = stated(data, &["weight"], "weight")?.or(weight);
        }
        Ok((inscriptions::role(element)?, weight.map_or(Ok(1), |text| self.count(&text, "weight"))?))
    }
}
