//! What the labels of PNML places, transitions and arcs mean in each tool's dialect.

use super::own::{self, Fields};
use crate::formats::draft::{self, Draft, Fault, Role, cannot_represent};
use crate::formats::expression::Constants;
use crate::formats::notes::quoted;
use crate::formats::xml::Element;
use crate::net::{Place, Point, Transition};

/// Tools whose own data is read below, or only concerns the drawing.
const KNOWN_TOOLS: [&str; 7] = [own::TOOL, "ProM", "WoPeD", "PIPE", "Petri.NET", "StochasticPetriNet", "org.pnml.tool"];

pub struct Labels<'a> {
    constants: Constants<'a>,
    /// PIPE names a token class in every count. One class is no colouring.
    token_class: Option<String>,
    /// From a node's position to its centre.
    pub corner: Point,
}

pub fn position(node: Element, origin: Point) -> Option<Point> {
    Some(node.child("graphics")?.child("position")?.point("x", "y")? + origin)
}

fn tool<'a>(element: Element<'a>, name: &str) -> Option<Element<'a>> {
    element.all("toolspecific").find(|data| data.is("tool", name))
}

/// The id and the label. `label` is TINA's second name.
fn names(node: Element, own: &Fields, draft: &mut Draft) -> Result<(String, Option<String>), Fault> {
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
fn check_rest(element: Element, read: &[&str], draft: &mut Draft) -> Result<(), Fault> {
    for child in element.children() {
        match child.name() {
            "hlinitialMarking" | "hlinscription" => return Err(draft::colours()),
            "condition" | "guard" if !matches!(&*child.text().to_ascii_lowercase(), "" | "true") => {
                return Err(cannot_represent("guards on transitions"));
            }
            "toolspecific" => match child.attribute("tool").unwrap_or_default() {
                known if KNOWN_TOOLS.contains(&known) => {}
                other => draft.notes.about("The private data of these tools was ignored", other),
            },
            "name" | "label" | "graphics" | "condition" | "guard" => {}
            other if !read.contains(&other) => draft.notes.about("These elements were ignored", other),
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Labels<'a> {
    pub fn of(net: Element<'a>) -> Self {
        let definition =
            |it: Element<'a>| Some((it.attribute("name").or(it.attribute("id"))?, it.attribute("expression")?));
        let half = if tool(net, "WoPeD").is_some() { 20.0 } else { 0.0 };
        let constants = Constants::of(net.all("definition").filter_map(definition).collect());
        Self { constants, token_class: None, corner: Point::new(half, half) }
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

    pub fn place(&mut self, element: Element, origin: Point, draft: &mut Draft) -> Result<usize, Fault> {
        if element.child("type").is_some_and(|sort| sort.child("structure").is_some()) {
            return Err(draft::colours());
        }
        check_rest(element, &["initialMarking", "finalMarking", "capacity"], draft)?;
        let own = Fields::read(element)?;
        let (id, label) = names(element, &own, draft)?;
        let tokens = self.count(&element.label("initialMarking").unwrap_or_default(), "marking")?;
        let limit = element.label("capacity").or_else(|| tool(element, "Petri.NET")?.label("capacity"));
        let limit =
            limit.filter(|text| !matches!(&*text.to_ascii_lowercase(), "unlimited" | "inf" | "infinity" | "-1"));
        let capacity = Some(self.count(&limit.unwrap_or_default(), "capacity")?).filter(|&capacity| capacity > 0);
        let mut place = Place { label, tokens, capacity, position: position(element, origin), ..Place::new(id) };
        own.fill_place(&mut place, &mut draft.net)?;
        let index = draft.place(place)?;
        if let Some(tokens) = element.label("finalMarking") {
            draft.final_marking.push((index, self.count(&tokens, "final marking")?));
        }
        Ok(index)
    }

    pub fn transition(&mut self, element: Element, origin: Point, draft: &mut Draft) -> Result<usize, Fault> {
        if element.attribute("guard").is_some() && !element.is("guard", "true") {
            return Err(cannot_represent("guards on transitions"));
        } else if let Some(kind) = element.label("type").filter(|kind| kind.eq_ignore_ascii_case("xor")) {
            return Err(cannot_represent(&format!("{kind} transitions")));
        }
        check_rest(element, &["delay", "timed", "rate", "priority", "infiniteServer", "orientation"], draft)?;
        let own = Fields::read(element)?;
        let (id, label) = names(element, &own, draft)?;
        let mut transition = Transition { label, position: position(element, origin), ..Transition::new(id) };
        own.fill_transition(&mut transition)?;
        let index = draft.transition(transition)?;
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
    fn delay(&self, delay: Element, transition: usize, draft: &mut Draft) -> Result<(), Fault> {
        let interval = delay.child("interval");
        let lower = interval.and_then(|interval| interval.children().next()).unwrap_or(delay).text();
        let value =
            self.constants.value(&lower).ok_or_else(|| format!("the delay {} is not a number", quoted(&lower)))?;
        let open = interval.is_some_and(|it| it.attribute("closure").is_some_and(|ends| ends.starts_with("open")));
        draft.interval(transition, value, open, interval.is_some_and(|interval| interval.all("cn").count() > 1))
    }

    /// The rate of a transition that is not timed is its weight in a conflict.
    fn pipe_timing(&self, element: Element, transition: usize, draft: &mut Draft) {
        let is_true = |name| element.label(name).is_some_and(|text| text.eq_ignore_ascii_case("true"));
        let number = |name| element.label(name).map_or(Some(1.0), |text| self.constants.value(&text));
        if is_true("timed") {
            draft.exponential(transition, number("rate"));
            if is_true("infiniteServer") {
                draft.remark("A rate counts once, however many servers the transition had", transition);
            }
        } else if number("rate") != Some(1.0) || number("priority") != Some(1.0) {
            draft.drop_priority(transition);
        }
    }

    /// The stochastic nets of ProM and pm4py.
    fn distribution(&self, data: Element, transition: usize, draft: &mut Draft) -> Result<(), Fault> {
        let property = |key: &str| {
            let listed = data.all("property").find(|property| property.is("key", key)).map(Element::text);
            listed.or_else(|| data.attribute(key).map(str::to_owned)).unwrap_or_default()
        };
        let first = property("distributionParameters").split(';').next().and_then(|text| self.constants.value(text));
        match (property("distributionType").as_str(), first) {
            ("EXPONENTIAL", rate) => draft.exponential(transition, rate),
            ("DETERMINISTIC", Some(delay)) => draft.interval(transition, delay, false, false)?,
            ("UNIFORM", Some(lower)) => draft.interval(transition, lower, false, true)?,
            ("IMMEDIATE" | "", _) => draft.drop_priority(transition),
            _ => draft.remark("Distributions that are not exponential, fixed or uniform were dropped", transition),
        }
        Ok(())
    }

    /// The role and the weight.
    pub fn arc(&mut self, element: Element, draft: &mut Draft) -> Result<(Role, u32), Fault> {
        check_rest(element, &["inscription", "type", "arctype", "arcType", "arcpath", "tagged"], draft)?;
        let holders = || std::iter::once(element).chain(element.all("toolspecific"));
        let private = element.all("toolspecific").find_map(|data| data.label("weight"));
        let weight =
            private.or_else(|| element.label("inscription")).or_else(|| element.attribute("weight").map(String::from));
        let weight = weight.map_or(Ok(1), |text| self.count(&text, "weight"))?;
        // Some tools mark the kind with an element of that name.
        let flags = holders().flat_map(Element::children).filter(|flag| {
            matches!(flag.name(), "inhibitor" | "inhibitorArc" | "reset" | "resetArc")
                && !flag.text().eq_ignore_ascii_case("false")
        });
        let named =
            holders().flat_map(|holder| ["type", "arctype", "arcType"].map(|name| holder.label(name))).flatten();
        let mut kinds =
            flags.map(|flag| flag.name().to_owned()).chain(named).chain(element.attribute("type").map(String::from));
        let kind = kinds.find(|kind| !kind.eq_ignore_ascii_case("normal")).unwrap_or_default().to_ascii_lowercase();
        let role = match kind.trim_end_matches("arc").trim_end_matches([' ', '_', '-']) {
            "" | "regular" | "ordinary" | "standard" | "default" => Role::Input,
            "inhibitor" | "inhibition" | "inhibitory" | "tapninhibitor" => Role::Inhibitor,
            "test" | "read" | "biflow" => Role::Test,
            "reset" => return Err(cannot_represent("reset arcs")),
            _ => return Err(cannot_represent(&format!("arcs of the kind {}", quoted(&kind)))),
        };
        Ok((role, weight))
    }
}
