//! A net with its arcs resolved, so that the geometry of one element costs the same in a net of any size.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::route::Route;
use super::{label, node};
use crate::net::label::Label;
use crate::net::layout::room::shifted;
use crate::net::metrics::{PLACE_RADIUS, TRANSITION_HEIGHT, TRANSITION_WIDTH};
use crate::net::{ArcKind, Net, Node, Point, Rect};
use crate::timed::TransitionIx;

/// One drawing of a node. `copy` is 0 for the node's own position, and n for the nth copy of a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Spot {
    pub node: Node,
    pub copy: usize,
}

/// Something that is drawn and can be selected. The order is that of painting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Element {
    Arc(usize),
    Note(usize),
    Spot(Spot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ends {
    pub from: Spot,
    pub to: Spot,
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    net: Rc<Net>,
    ends: Vec<Option<Ends>>,
    /// How many steps to the side each arc goes, to keep off others between the same two spots.
    lanes: Vec<f64>,
    arcs_at: FxHashMap<Spot, Vec<usize>>,
    /// The labels that step out of the way of an arc.
    dodges: FxHashMap<Spot, Point>,
}

impl Spot {
    pub fn is_place(self) -> bool {
        matches!(self.node, Node::Place(_))
    }

    pub fn centre(self, net: &Net) -> Point {
        match (self.node, self.copy) {
            (Node::Place(index), 1..) => net.places[index].copies[self.copy - 1],
            _ => net.position(self.node).unwrap_or_default(),
        }
    }

    pub fn body(self, net: &Net) -> Rect {
        match self.node {
            Node::Place(_) => Rect::centred(self.centre(net), 2.0 * PLACE_RADIUS, 2.0 * PLACE_RADIUS),
            Node::Transition(_) => Rect::centred(self.centre(net), TRANSITION_WIDTH, TRANSITION_HEIGHT),
        }
    }

    /// The offset that the document gives the label. Copies of a place have none.
    pub fn moved_label(self, net: &Net) -> Option<Point> {
        match self.node {
            _ if self.copy > 0 => None,
            Node::Place(index) => net.places[index].label_offset,
            Node::Transition(index) => net.transitions[index].label_offset,
        }
    }

    pub fn all(net: &Net) -> impl Iterator<Item = Self> {
        net.nodes().flat_map(move |node| Self::all_of(net, node))
    }

    pub fn all_of(net: &Net, node: Node) -> impl Iterator<Item = Self> + use<> {
        let copies = if let Node::Place(index) = node { net.places[index].copies.len() } else { 0 };
        (0..=copies).map(move |copy| Self { node, copy })
    }
}

impl From<Node> for Spot {
    fn from(node: Node) -> Self {
        Self { node, copy: 0 }
    }
}

impl From<Node> for Element {
    fn from(node: Node) -> Self {
        Self::Spot(node.into())
    }
}

impl Element {
    pub fn spot(self) -> Option<Spot> {
        if let Self::Spot(spot) = self { Some(spot) } else { None }
    }

    pub fn node(self) -> Option<Node> {
        self.spot().map(|spot| spot.node)
    }

    pub fn is_in(self, net: &Net) -> bool {
        match self {
            Self::Arc(index) => index < net.arcs.len(),
            Self::Note(index) => index < net.annotations.len(),
            Self::Spot(Spot { node: Node::Place(index), copy }) => {
                net.places.get(index).is_some_and(|place| copy <= place.copies.len())
            }
            Self::Spot(Spot { node: Node::Transition(index), copy }) => index < net.transitions.len() && copy == 0,
        }
    }
}

impl Scene {
    pub fn new(net: Rc<Net>) -> Self {
        let index = net.index();
        let spot = |id: &str, copy: usize| {
            let spot = Spot { node: *index.get(id)?, copy };
            Some(if Element::Spot(spot).is_in(&net) { spot } else { spot.node.into() })
        };
        let ends: Vec<Option<Ends>> = (net.arcs.iter())
            .map(|arc| Some(Ends { from: spot(&arc.from, arc.copy)?, to: spot(&arc.to, arc.copy)? }))
            .collect();
        let mut arcs_at: FxHashMap<Spot, Vec<usize>> = FxHashMap::default();
        for (index, ends) in ends.iter().enumerate() {
            for spot in ends.iter().flat_map(|ends| [ends.from, ends.to]) {
                arcs_at.entry(spot).or_default().push(index);
            }
        }
        let lanes = lanes(&net, &ends);
        let mut scene = Self { net, ends, lanes, arcs_at, dodges: FxHashMap::default() };
        scene.dodges = label::dodges(&scene);
        scene
    }

    pub fn net(&self) -> &Rc<Net> {
        &self.net
    }

    /// The scene's own copy of the net, to show a drag. Only positions and bends may be changed.
    pub fn draft(&mut self) -> &mut Net {
        Rc::make_mut(&mut self.net)
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let arcs = (0..self.net.arcs.len()).map(Element::Arc);
        let notes = (0..self.net.annotations.len()).map(Element::Note);
        arcs.chain(notes).chain(Spot::all(&self.net).map(Element::Spot))
    }

    /// Whether it is anchored in `area`. An arc goes with its transition, since a place may have thousands.
    pub fn is_within(&self, element: Element, area: Rect) -> bool {
        match element {
            Element::Arc(arc) => {
                self.ends[arc].is_some_and(|ends| area.contains(ends.from.max(ends.to).centre(&self.net)))
            }
            Element::Note(index) => area.contains(self.net.annotations[index].position),
            Element::Spot(spot) => area.contains(spot.centre(&self.net)),
        }
    }

    pub fn ends(&self, arc: usize) -> Option<Ends> {
        self.ends[arc]
    }

    pub fn arcs_at(&self, spot: Spot) -> &[usize] {
        self.arcs_at.get(&spot).map_or(&[], Vec::as_slice)
    }

    /// The arcs along which tokens go into a transition, or out of it.
    pub fn token_arcs(&self, transition: TransitionIx, inputs: bool) -> impl Iterator<Item = (usize, Ends)> {
        let arcs = self.arcs_at(Node::from(transition).into()).iter();
        arcs.filter_map(|&index| Some((index, self.ends[index]?))).filter(move |(index, ends)| {
            ends.from.is_place() == inputs && self.net.arcs[*index].kind == ArcKind::Normal
        })
    }

    pub fn route(&self, arc: usize) -> Option<Route> {
        let Ends { from, to } = self.ends[arc]?;
        Some(Route::new(&self.net, from, &self.net.arcs[arc].bends, to, self.lanes[arc]))
    }

    /// How far a label is from its usual spot under the node.
    pub fn label_offset(&self, spot: Spot) -> Point {
        spot.moved_label(&self.net).or_else(|| self.dodges.get(&spot).copied()).unwrap_or_default()
    }

    pub fn label_box(&self, spot: Spot) -> Rect {
        shifted(Label::of(&self.net, spot.node).under(spot.body(&self.net)), self.label_offset(spot))
    }

    /// The room that an element takes, with its label.
    pub fn extent(&self, element: Element) -> Option<Rect> {
        match element {
            Element::Arc(index) => self.route(index).map(|route| route.bounds()),
            Element::Note(index) => Some(self.net.annotations[index].rect()),
            Element::Spot(spot) => {
                let extent = spot.body(&self.net).union(self.label_box(spot));
                Some(node::target_badge(self, spot).map_or(extent, |(badge, _)| extent.union(badge)))
            }
        }
    }

    /// None for an empty net.
    pub fn bounds(&self) -> Option<Rect> {
        self.elements().filter_map(|element| self.extent(element)).reduce(Rect::union)
    }
}

/// Spreads the arcs that join the same two spots through the same bends.
fn lanes(net: &Net, ends: &[Option<Ends>]) -> Vec<f64> {
    let mut pairs: FxHashMap<(Spot, Spot), Vec<usize>> = FxHashMap::default();
    for (index, ends) in ends.iter().enumerate() {
        if let Some(Ends { from, to }) = *ends {
            pairs.entry((from.min(to), from.max(to))).or_default().push(index);
        }
    }
    let mut lanes = vec![0.0; ends.len()];
    for arcs in pairs.values().filter(|arcs| arcs.len() > 1) {
        let is_input = |index: usize| ends[index].is_some_and(|ends| ends.from.is_place());
        for &index in arcs {
            let bends = &net.arcs[index].bends;
            let coincides = |other: &&usize| match &net.arcs[**other].bends {
                others if is_input(**other) == is_input(index) => others == bends,
                others => others.iter().rev().eq(bends),
            };
            let count = arcs.iter().filter(coincides).count();
            let rank = arcs.iter().filter(coincides).take_while(|&&other| other != index).count();
            let lane = 2.0 * rank as f64 + 1.0 - count as f64;
            lanes[index] = if is_input(index) { lane } else { -lane };
        }
    }
    lanes
}
