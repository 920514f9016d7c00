use super::{Element, Spot};
use crate::net::order::Ordered;
use crate::net::{Net, Node};

/// The selected nodes, arcs and notes, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection(Vec<Element>);

impl Selection {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, element: Element) -> bool {
        self.0.binary_search(&element).is_ok()
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        self.0.iter().copied()
    }

    /// The selected element, if there is just one.
    pub fn only(&self) -> Option<Element> {
        self.0.first().copied().filter(|_| self.0.len() == 1)
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        self.elements().filter_map(Element::spot)
    }

    /// Places, then transitions. A place is listed once, however many of its copies are selected.
    pub fn nodes(&self) -> Vec<Node> {
        let mut nodes: Vec<Node> = self.elements().filter_map(Element::node).collect();
        nodes.dedup();
        nodes
    }

    /// Positions in `Net::places`.
    pub fn places(&self) -> Vec<usize> {
        self.nodes()
            .into_iter()
            .filter_map(|node| if let Node::Place(index) = node { Some(index) } else { None })
            .collect()
    }

    /// Positions in `Net::transitions`.
    pub fn transitions(&self) -> Vec<usize> {
        let index = |node| if let Node::Transition(index) = node { Some(index) } else { None };
        self.nodes().into_iter().filter_map(index).collect()
    }

    /// Positions in `Net::arcs`.
    pub fn arcs(&self) -> Vec<usize> {
        self.elements()
            .filter_map(|element| if let Element::Arc(index) = element { Some(index) } else { None })
            .collect()
    }

    /// Positions in `Net::annotations`.
    pub fn notes(&self) -> Vec<usize> {
        self.elements()
            .filter_map(|element| if let Element::Note(index) = element { Some(index) } else { None })
            .collect()
    }

    pub fn toggle(&mut self, element: Element) {
        match self.0.binary_search(&element) {
            Ok(position) => _ = self.0.remove(position),
            Err(position) => self.0.insert(position, element),
        }
    }

    /// The same elements after an edit. Where a list grew or shrank, positions may have shifted, so ids decide.
    pub(super) fn carried_over(&self, old: &Net, new: &Net) -> Self {
        let sizes = |net: &Net| (net.places.len(), net.transitions.len(), net.arcs.len(), net.annotations.len());
        if sizes(old) == sizes(new) {
            return self.elements().filter(|element| element.is_in(new)).collect();
        }
        let nodes = new.index();
        let carry = |element| match element {
            Element::Spot(spot) => Some(Element::Spot(Spot { node: *nodes.get(old.id(spot.node))?, ..spot })),
            Element::Arc(index) => (new.arcs.get(index) == Some(&old.arcs[index])).then_some(element),
            Element::Note(index) => (new.annotations.get(index) == Some(&old.annotations[index])).then_some(element),
        };
        self.elements().filter_map(carry).filter(|element| element.is_in(new)).collect()
    }
}

impl<T: Into<Element>> FromIterator<T> for Selection {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut elements: Vec<Element> = elements.into_iter().map(Into::into).collect();
        elements.order();
        elements.dedup();
        Self(elements)
    }
}

impl From<Element> for Selection {
    fn from(element: Element) -> Self {
        Self(vec![element])
    }
}

impl From<Node> for Selection {
    fn from(node: Node) -> Self {
        Element::from(node).into()
    }
}
