//! The projects of the GreatSPN editor (`.PNPRO`).

use rustc_hash::FxHashMap;

use super::draft::{self, ArcRole, Fault, Link, NetDraft, cannot_represent};
use super::expression::Constants;
use super::inscriptions::{KIND, MARKING, WEIGHT, stated};
use super::notes::quoted;
use super::xml::XmlElement;
use crate::net::{BadInput, Node, Place, Point, Transition};

const PIXELS_PER_UNIT: f64 = 22.0;

struct Reader<'a> {
    draft: NetDraft,
    constants: Constants<'a>,
    nodes: FxHashMap<&'a str, Node>,
}

pub fn read(project: XmlElement) -> Result<NetDraft, BadInput> {
    let mut nets = project.all("gspn");
    let net = nets.next().ok_or_else(|| project.fault("the project holds no net"))?;
    let mut draft = NetDraft::default();
    draft.net.name = net.attribute("name").unwrap_or_default().to_owned();
    let composed = project.children().filter(|page| matches!(page.name(), "multinet" | "algebra" | "unfolding"));
    for other in nets.chain(composed) {
        draft.notes.about("Only the first net of the file was read, and not", other.attribute("name").unwrap_or(""));
    }
    let constants = constants(project, net, &mut draft);
    let mut reader = Reader { draft, constants, nodes: FxHashMap::default() };
    for node in net.all("nodes").flat_map(XmlElement::children) {
        reader.node(node).map_err(|fault| node.fault(&fault))?;
    }
    for arc in net.all("edges").flat_map(XmlElement::children) {
        reader.arc(arc).map_err(|fault| arc.fault(&fault))?;
    }
    Ok(reader.draft)
}

/// A template parameter has no value in the net: the editor remembers the last one, or a page of measures gives one.
fn constants<'a>(project: XmlElement<'a>, net: XmlElement<'a>, draft: &mut NetDraft) -> Constants<'a> {
    let measures = project.all("measures").filter(|page| page.attribute("gspn-name") == net.attribute("name"));
    let assignments = measures.flat_map(|page| page.all("assignments")).flat_map(XmlElement::children);
    let assigned: FxHashMap<_, _> =
        assignments.filter_map(|it| it.attribute("varname").zip(it.attribute("single-val"))).collect();
    let definition = |node: XmlElement<'a>| match (node.name(), node.attribute("name")?) {
        ("constant", name) => Some((name, node.attribute("value")?)),
        ("template", name) => {
            let value = node.attribute("last-binding").or_else(|| assigned.get(name).copied())?;
            draft.notes.about("Parameters took the values that were last used", &format!("{name} = {value}"));
            Some((name, value))
        }
        _ => None,
    };
    Constants::of(net.all("nodes").flat_map(XmlElement::children).filter_map(definition).collect())
}

/// Nodes are placed by their corner, on a grid.
fn centre(element: XmlElement, half_width: f64) -> Option<Point> {
    Some((element.point("x", "y")? + Point::new(half_width, 1.0)) * PIXELS_PER_UNIT)
}

impl<'a> Reader<'a> {
    fn node(&mut self, element: XmlElement<'a>) -> Result<(), Fault> {
        let node = match element.name() {
            "place" => Node::Place(self.place(element)?),
            "transition" => Node::Transition(self.transition(element)?),
            "text-box" => {
                self.draft.annotate(&element.text(), centre(element, 0.0));
                return Ok(());
            }
            "constant" | "template" | "color-class" | "color-var" => return Ok(()),
            other => {
                self.draft.notes.about("These elements were ignored", other);
                return Ok(());
            }
        };
        self.nodes.insert(element.required("name")?, node).map_or(Ok(()), |_| Err("this is a duplicate name".into()))
    }

    fn place(&mut self, element: XmlElement) -> Result<usize, Fault> {
        if element.attribute("domain").is_some() {
            return Err(draft::colours());
        } else if element.is("type", "CONTINUOUS") {
            return Err(cannot_represent("continuous places"));
        }
        let tokens = self.constants.count(stated(element, MARKING, "marking")?.as_deref().unwrap_or("0"), "marking")?;
        self.draft.place(Place { tokens, position: centre(element, 1.0), ..Place::new(element.required("name")?) })
    }

    fn transition(&mut self, element: XmlElement) -> Result<usize, Fault> {
        if element.attribute("guard").is_some() && !element.is("guard", "true") {
            return Err(cannot_represent("guards on transitions"));
        }
        let kind = element.required("type")?;
        let position = centre(element, if kind == "IMM" { 0.15 } else { 0.45 });
        let index = self.draft.transition(Transition { position, ..Transition::new(element.required("name")?) })?;
        match kind {
            "EXP" => {
                // For this type, the attribute `delay` holds the rate.
                self.draft.exponential(index, self.constants.value(element.attribute("delay").unwrap_or("1")));
                match element.attribute("nservers").unwrap_or("Infinite") {
                    servers if servers.eq_ignore_ascii_case("infinite") => self.draft.infinite_server(index),
                    servers if self.constants.value(servers) == Some(1.0) => {}
                    _ => self.draft.remark("A rate counts once, however many servers the transition had", index),
                }
            }
            "IMM" if element.attribute("priority").or(element.attribute("weight")).is_some() => {
                self.draft.drop_priority(index);
            }
            "IMM" => {}
            "GEN" => self.general(element.attribute("delay").unwrap_or_default(), index)?,
            other => return Err(cannot_represent(&format!("continuous transitions, of the type {}", quoted(other)))),
        }
        Ok(index)
    }

    /// `I[d]` is a fixed delay, and `R[a,b]` and `Uniform[a,b]` are intervals.
    fn general(&mut self, density: &str, transition: usize) -> Result<(), Fault> {
        let (shape, arguments) = density.strip_suffix(']').and_then(|text| text.split_once('[')).unwrap_or_default();
        let lower = arguments.split(',').next().and_then(|lower| self.constants.value(lower));
        match (shape.trim(), lower.filter(|_| !arguments.contains('['))) {
            ("I", Some(delay)) => self.draft.interval(transition, delay, false, false)?,
            ("R" | "Uniform", Some(lower)) => self.draft.interval(transition, lower, false, true)?,
            _ => self.draft.remark("Distributions that are not exponential, fixed or uniform were dropped", transition),
        }
        Ok(())
    }

    fn arc(&mut self, arc: XmlElement) -> Result<(), Fault> {
        let end = |attribute: &str| {
            let name = arc.required(attribute)?;
            self.nodes.get(name).map(|&node| node.into()).ok_or_else(|| format!("there is no node {}", quoted(name)))
        };
        // Projects before version 120 write `multiplicity` for `mult`, and the first ones `type` for `kind`.
        let kind = stated(arc, KIND, "kind of arc")?.ok_or("the attribute “kind” is missing")?;
        let role = match kind.as_str() {
            "INPUT" | "OUTPUT" => ArcRole::Input,
            "INHIBITOR" => ArcRole::Inhibitor,
            other => return Err(cannot_represent(&format!("arcs of the kind {}", quoted(other)))),
        };
        let weight = match stated(arc, WEIGHT, "weight")?.as_deref().unwrap_or("1") {
            text if text.contains('#') => return Err(cannot_represent("weights that depend on the marking")),
            text => self.constants.count(text, "weight")?,
        };
        let bends = arc.all("point").filter_map(|point| Some(point.point("x", "y")? * PIXELS_PER_UNIT)).collect();
        self.draft.link(Link { bends, ..Link::between(end("tail")?, end("head")?, role, weight)? })
    }
}
