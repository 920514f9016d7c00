//! The things that a net's picture is made of.

use crate::net::metrics::{PLACE_RADIUS, TRANSITION_HEIGHT, TRANSITION_WIDTH};
use crate::net::{Net, Node, Point, Rect};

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

impl Spot {
    pub fn is_place(self) -> bool {
        matches!(self.node, Node::Place(_))
    }

    pub fn is_monitor(self, net: &Net) -> bool {
        matches!(self.node, Node::Place(index) if net.places[index].monitor.is_some())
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
