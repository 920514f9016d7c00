//! TAPAAL's timed-arc nets: the editor's `.tapn` files and the XML of its engines.

use rustc_hash::FxHashMap;

use super::draft::{self, ArcEnd, ArcRole, Fault, Link, NetDraft};
use super::expression::Constants;
use super::inscriptions::{self, MARKING, stated};
use super::notes::quoted;
use super::xml::{self, XmlElement};
use crate::net::{BadInput, Node, Place, Point, Transition};

struct Reader<'a> {
    draft: NetDraft,
    constants: Constants<'a>,
    /// By name: the declaration, and the node once a component has used it.
    shared: FxHashMap<&'a str, (XmlElement<'a>, Option<Node>)>,
    /// The nodes of the current component, by id.
    ends: FxHashMap<&'a str, ArcEnd>,
    origin: Point,
    /// Every transition has a distribution in the file, but it only counts in a stochastic net.
    is_stochastic: bool,
}

/// TAPAAL keeps in attributes what PNML keeps in elements.
pub fn recognises(root: XmlElement) -> bool {
    let is_tapaal = |element: XmlElement| {
        ["invariant", "initialMarking", "positionX"].iter().any(|name| element.attribute(name).is_some())
            || matches!(element.name(), "inputArc" | "outputArc" | "inhibitorArc" | "transportArc")
    };
    root.all("net").flat_map(XmlElement::children).any(is_tapaal)
}

fn is_arc(element: &XmlElement) -> bool {
    element.name() == "arc" || element.name().ends_with("Arc")
}

fn name_of<'a>(element: XmlElement<'a>) -> Result<&'a str, Fault> {
    element.required("name").or_else(|_| element.required("id"))
}

pub fn read<'a>(root: XmlElement<'a>) -> Result<NetDraft, BadInput> {
    if let Some(feature) = root.child("feature").filter(|feature| feature.is("isColored", "true")) {
        return Err(feature.fault(&draft::colours()));
    }
    let declared = root.all("constant").chain(root.all("net").flat_map(|net| net.all("constant")));
    let shared = root.all("shared-place").chain(root.all("shared-transition"));
    let mut reader = Reader {
        draft: NetDraft::default(),
        constants: Constants::of(declared.filter_map(|it| it.attribute("name").zip(it.attribute("value"))).collect()),
        shared: shared.filter_map(|element| Some((element.attribute("name")?, (element, None)))).collect(),
        ends: FxHashMap::default(),
        origin: Point::default(),
        is_stochastic: root.child("feature").is_some_and(|feature| feature.is("isStochastic", "true")),
    };
    for component in root.all("net") {
        if component.is("active", "false") {
            reader.draft.notes.about("Inactive components were dropped", name_of(component).unwrap_or_default());
        } else {
            reader.component(component)?;
        }
    }
    for query in root.all("query") {
        reader.draft.notes.about("Queries were dropped; set a target instead", name_of(query).unwrap_or("query"));
    }
    Ok(reader.draft)
}

impl<'a> Reader<'a> {
    fn component(&mut self, component: XmlElement<'a>) -> Result<(), BadInput> {
        (self.ends, self.origin) = (FxHashMap::default(), self.draft.next_sheet());
        for element in component.children() {
            match element.name() {
                "place" | "transition" => self.node(element).map_err(|fault| element.fault(&fault))?,
                "labels" => self.draft.annotate(&element.text(), self.position(element)),
                "constant" | "name" => {}
                _ if is_arc(&element) => {}
                "page" => return Err(element.fault("TAPAAL nets have components, not pages")),
                other => {
                    inscriptions::refuse_if_arc(element).map_err(|fault| element.fault(&fault))?;
                    self.draft.notes.about("These elements were ignored", other);
                }
            }
        }
        component.children().filter(is_arc).try_for_each(|arc| self.arc(arc).map_err(|fault| arc.fault(&fault)))
    }

    fn position(&self, element: XmlElement) -> Option<Point> {
        Some(element.point("positionX", "positionY")? + self.origin)
    }

    fn node(&mut self, element: XmlElement<'a>) -> Result<(), Fault> {
        let (name, position) = (name_of(element)?, self.position(element));
        let shared = self.shared.get(name).copied().filter(|(declared, _)| declared.name().ends_with(element.name()));
        let end = match shared {
            Some((_, Some(node))) => self.draft.copy(node, position),
            Some((declaration, None)) => {
                let node = self.new_node(name, declaration, position)?;
                self.shared.insert(name, (declaration, Some(node)));
                node.into()
            }
            None => self.new_node(name, element, position)?.into(),
        };
        match self.ends.insert(element.attribute("id").unwrap_or(name), end) {
            Some(_) => Err("this is a duplicate id".into()),
            None => Ok(()),
        }
    }

    fn new_node(&mut self, name: &str, element: XmlElement, position: Option<Point>) -> Result<Node, Fault> {
        if element.name().ends_with("transition") {
            return self.transition(name, element, position).map(Node::Transition);
        } else if element.label("type").is_some_and(|sort| !sort.eq_ignore_ascii_case("dot")) {
            return Err(draft::colours());
        } else if element.attribute("invariant").is_some_and(|invariant| !invariant.ends_with("inf")) {
            self.draft.notes.about("The age invariants of places were dropped", name);
        }
        let marking = stated(element, MARKING, "marking")?;
        if marking.is_none() && element.child("hlinitialMarking").is_some() {
            return Err(draft::colours());
        }
        let tokens = self.constants.count(marking.as_deref().unwrap_or("0"), "marking")?;
        self.draft.place(Place { tokens, position, ..Place::new(name) }).map(Node::Place)
    }

    fn transition(&mut self, name: &str, element: XmlElement, position: Option<Point>) -> Result<usize, Fault> {
        let index = self.draft.transition(Transition { position, ..Transition::new(name) })?;
        if inscriptions::is_environment(element)? {
            self.draft.give_to_environment(index);
        }
        if element.is("urgent", "true") {
            self.draft.remark("Urgency was dropped", index);
        }
        if element.attribute("priority").is_some_and(|priority| priority != "0") {
            self.draft.drop_priority(index);
        }
        if self.is_stochastic && element.is("distribution", "exponential") {
            self.draft.exponential(index, element.attribute("rate").and_then(|rate| self.constants.value(rate)));
        } else if self.is_stochastic {
            self.draft.remark("Distributions that are not exponential were dropped", index);
        }
        Ok(index)
    }

    fn arc(&mut self, arc: XmlElement) -> Result<(), Fault> {
        let end = |attribute: &str| {
            let id = arc.required(attribute)?;
            self.ends.get(id).copied().ok_or_else(|| format!("there is no node {}", quoted(id)))
        };
        let (from, to) = (end("source")?, end("target")?);
        let via = arc.attribute("transition").map(|_| end("transition")).transpose()?;
        let kind = arc.attribute("type").unwrap_or(arc.name());
        let role = inscriptions::role(arc)?;
        // The attribute `inscription` holds an interval, or a 1 that means nothing.
        let inscription = arc.child("inscription").map(|label| inscriptions::content(label, "weight")).transpose()?;
        let weight = stated(arc, &["weight", "multiplicity"], "weight")?.or(inscription.flatten());
        if weight.is_none() && arc.child("hlinscription").is_some() {
            return Err(draft::colours());
        }
        let weight = self.constants.count(weight.as_deref().unwrap_or("1"), "weight")?;
        let mut link = Link::between(from, via.unwrap_or(to), role, weight)?;
        link.bends = xml::inner_path(arc, "xCoord", "yCoord", self.origin);
        if let Some(interval) = arc.attribute("inscription").filter(|text| text.starts_with(['[', '('])) {
            if link.role == ArcRole::Input {
                self.interval(interval, link.transition)?;
            }
        } else if let Some(text) = arc.attribute("inscription").filter(|_| arc.attribute("weight").is_none())
            && self.constants.count(text, "inscription")? != 1
        {
            self.draft.remark("As in TAPAAL, an inscription is not read as a weight", link.transition);
        }
        if kind.starts_with("transport") {
            self.draft.remark("Transport arcs became ordinary arcs, which carry no token ages", link.transition);
        }
        self.draft.link(link)?;
        via.map_or(Ok(()), |via| self.draft.link(Link::between(via, to, role, weight)?))
    }

    /// Such as `[2,5]`, `(D,inf)` or, on a transport arc, `[4,7]:1`.
    fn interval(&mut self, text: &str, transition: usize) -> Result<(), Fault> {
        let unreadable = || format!("the interval {} cannot be read", quoted(text));
        let (lower, upper) = text[1..].split_once(',').ok_or_else(unreadable)?;
        let lower = self.constants.value(lower).ok_or_else(unreadable)?;
        if lower > 0.0 && self.draft.net.transitions[transition].controllable {
            self.draft
                .remark("Token ages were dropped: a delay is the largest lower bound on the input arcs", transition);
        }
        self.draft.interval(transition, lower, text.starts_with('('), !upper.trim_start().starts_with("inf"))
    }
}
