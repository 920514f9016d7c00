//! The structure of a PNML net: pages, references, arcs and final markings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{Labels, position, property};
use super::own;
use crate::formats::draft::{self, ArcEnd, ArcRole, Fault, Link, NetDraft, cannot_represent};
use crate::formats::inscriptions;
use crate::formats::notes::quoted;
use crate::formats::xml::{self, XmlElement};
use crate::net::{BadInput, Node, Point};

/// An element with the origin of its page.
type Drawn<'a> = (XmlElement<'a>, Point);

struct Reader<'a> {
    draft: NetDraft,
    labels: Labels<'a>,
    ends: FxHashMap<&'a str, ArcEnd>,
    references: Vec<Drawn<'a>>,
    arcs: Vec<(Drawn<'a>, usize)>,
    /// WoPeD repeats the border places of a subprocess on its page: the copy for each page and id.
    borders: FxHashMap<(usize, &'a str), ArcEnd>,
    /// The transitions that a page of their own stands for.
    subprocesses: FxHashSet<&'a str>,
    final_markings: Vec<XmlElement<'a>>,
    pages: usize,
}

/// The draft, and whether PetriPilot wrote the file.
pub fn read(root: XmlElement) -> Result<(NetDraft, bool), BadInput> {
    let nets = std::iter::once(root).filter(|root| root.name() == "net").chain(root.all("net"));
    let mut nets = nets.chain(root.all("module").flat_map(|module| module.all("net")));
    let net = nets.next().ok_or_else(|| root.fault("the file holds no net"))?;
    let kind = net.attribute("type").unwrap_or_default().to_ascii_lowercase();
    if ["symmetric", "highlevel", "hlpng", "hlcore", "colored", "coloured"].iter().any(|word| kind.contains(word)) {
        return Err(net.fault(&draft::colours()));
    }
    let mut reader = Reader {
        draft: NetDraft::default(),
        labels: Labels::of(net),
        ends: FxHashMap::default(),
        references: Vec::new(),
        arcs: Vec::new(),
        borders: FxHashMap::default(),
        subprocesses: FxHashSet::default(),
        final_markings: Vec::new(),
        pages: 0,
    };
    if let Some(module) = root.child("module").filter(|_| root.child("net").is_none()) {
        reader.module(module)?;
    }
    let unit = reader.labels.prom_data.map(|data| property(data, "timeUnit"));
    reader.draft.net.time_unit = unit.filter(|unit| unit != "unspecified").unwrap_or_default();
    reader.draft.net.name = net.label("name").unwrap_or_default();
    let is_ours = own::read_net(net, &mut reader.draft.net).map_err(|fault| net.fault(&fault))?;
    for other in nets {
        reader
            .draft
            .notes
            .about("Only the first net of the file was read, and not", other.attribute("id").unwrap_or(""));
    }
    reader.page(net, false)?;
    reader.resolve_references()?;
    for ((arc, origin), page) in std::mem::take(&mut reader.arcs) {
        reader.arc(arc, origin, page).map_err(|fault| arc.fault(&fault))?;
    }
    reader.final_marking()?;
    Ok((reader.draft, is_ours))
}

impl<'a> Reader<'a> {
    /// A module is a plain net as long as nothing passes through its ports.
    fn module(&mut self, module: XmlElement<'a>) -> Result<(), BadInput> {
        let ports = module.all("ports").flat_map(XmlElement::children).chain(module.all("interface"));
        if let Some(open) = ports.flat_map(XmlElement::children).chain(module.all("instance")).next() {
            return Err(open.fault(&cannot_represent("an interface to other modules")));
        }
        self.final_markings.extend(module.all("finalmarkings").flat_map(|markings| markings.all("marking")));
        Ok(())
    }

    fn page(&mut self, page: XmlElement<'a>, is_subprocess: bool) -> Result<(), BadInput> {
        let origin = self.draft.next_sheet();
        self.pages += 1;
        let fills = |inner: &XmlElement| inner.all("net").any(|net| net.child("transition").is_some());
        self.subprocesses.extend(page.all("page").filter(fills).filter_map(|inner| inner.attribute("id")));
        for element in page.children() {
            match element.name() {
                "place" | "transition" => {
                    self.node(element, origin, is_subprocess).map_err(|fault| element.fault(&fault))?;
                }
                "referencePlace" | "referenceTransition" => {
                    self.draft.reach(position(element, origin));
                    self.references.push((element, origin));
                }
                "arc" => self.arcs.push(((element, origin), self.pages)),
                "finalmarkings" => self.final_markings.extend(element.all("marking")),
                "labels" => self.draft.annotate(&element.text(), element.point("x", "y").map(|at| at + origin)),
                "module" | "instance" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => {
                    return Err(element.fault("this element is not part of PNML place/transition nets"));
                }
                "page" | "net" | "name" | "graphics" | "toolspecific" | "token" | "tokenclass" | "definition" => {}
                "declaration" => {}
                other if inscriptions::is_among(other, &["initialMarking", "initialMarkings", "marking"]) => {
                    return Err(element.fault("a marking outside its place is not understood. Write it in the place"));
                }
                other => {
                    inscriptions::refuse_if_arc(element).map_err(|fault| element.fault(&fault))?;
                    self.draft.notes.about("These elements were ignored", other);
                }
            }
            BadInput::check_size(self.references.len(), self.arcs.len())?;
        }
        let mut inner = page.children().filter(|inner| matches!(inner.name(), "page" | "net"));
        inner.try_for_each(|inner| self.page(inner, inner.name() == "net"))
    }

    fn node(&mut self, element: XmlElement<'a>, origin: Point, in_subprocess: bool) -> Result<(), Fault> {
        let id = element.required("id")?;
        let is_place = element.name() == "place";
        let node = match self.ends.get(id) {
            Some(&ArcEnd { node: node @ Node::Place(_), .. }) if is_place && in_subprocess => {
                self.borders.insert((self.pages, id), self.draft.copy(node, position(element, origin)));
                return Ok(());
            }
            Some(_) => return Err("this is a duplicate id. Each place and transition needs its own".into()),
            None if is_place => Node::Place(self.labels.place(element, origin, &mut self.draft)?),
            None if self.subprocesses.contains(id) => {
                self.draft.notes.about("Subprocesses were replaced by their contents", id);
                return Ok(());
            }
            None => Node::Transition(self.labels.transition(element, origin, &mut self.draft)?),
        };
        self.ends.insert(id, node.into());
        Ok(())
    }

    /// A reference may point at another, in any order.
    fn resolve_references(&mut self) -> Result<(), BadInput> {
        let mut pending = FxHashMap::default();
        for &(reference, origin) in &self.references {
            let id = reference.required("id").map_err(|fault| reference.fault(&fault))?;
            if self.ends.contains_key(id) || pending.insert(id, (reference, origin)).is_some() {
                return Err(reference.fault("this is a duplicate id"));
            }
        }
        for &(first, _) in &self.references {
            let (mut id, mut chain) = (first.attribute("id").unwrap_or_default(), Vec::new());
            while let Some((reference, origin)) = pending.remove(id) {
                chain.push((id, position(reference, origin)));
                id = reference.attribute("ref").unwrap_or_default();
            }
            let dangling = || first.fault("the reference leads to no node, or round in a circle");
            let node = self.ends.get(id).ok_or_else(dangling)?.node;
            if matches!(node, Node::Place(_)) != (first.name() == "referencePlace") {
                return Err(first.fault("the reference leads to the other kind of node"));
            }
            for (id, at) in chain {
                self.ends.insert(id, self.draft.copy(node, at));
            }
        }
        Ok(())
    }

    fn arc(&mut self, arc: XmlElement<'a>, origin: Point, page: usize) -> Result<(), Fault> {
        let (source, target) = (arc.required("source")?, arc.required("target")?);
        if [source, target].iter().any(|id| self.subprocesses.contains(id) && !self.ends.contains_key(id)) {
            return Ok(());
        }
        let end = |id: &'a str| {
            let end = self.borders.get(&(page, id)).or_else(|| self.ends.get(id));
            end.copied().ok_or_else(|| format!("there is no node {}", quoted(id)))
        };
        let (from, to) = (end(source)?, end(target)?);
        let (role, weight) = self.labels.arc(arc, &mut self.draft)?;
        let is_reversed = self.labels.is_yasper && role == ArcRole::Inhibitor && matches!(to.node, Node::Place(_));
        let (from, to) = if is_reversed { (to, from) } else { (from, to) };
        let mut link = Link::between(from, to, role, weight)?;
        let drawn = arc.all("graphics").flat_map(|graphics| graphics.all("position"));
        link.bends = drawn.filter_map(|bend| Some(bend.point("x", "y")? + origin - self.labels.corner)).collect();
        link.bends.extend(xml::inner_path(arc, "x", "y", origin));
        if is_reversed {
            link.bends.reverse();
        }
        own::OwnFields::read(arc)?.fill_link(&mut link)?;
        self.draft.link(link)
    }

    fn final_marking(&mut self) -> Result<(), BadInput> {
        if self.final_markings.len() > 1 {
            self.draft.notes.say("Only the first of the final markings was read.");
        }
        for entry in self.final_markings.iter().take(1).flat_map(|marking| marking.all("place")) {
            let id = entry.attribute("idref").unwrap_or_default();
            let Some(Node::Place(place)) = self.ends.get(id).map(|end| end.node) else {
                return Err(entry.fault(&format!("the final marking names {}, which is not a place", quoted(id))));
            };
            let tokens = inscriptions::content(entry, "final marking")
                .and_then(|text| self.labels.count(&text.unwrap_or_default(), "final marking"))
                .map_err(|fault| entry.fault(&fault))?;
            self.draft.final_marking.push((place, tokens));
        }
        Ok(())
    }
}
