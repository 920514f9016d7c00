//! What is shown on top of the document: a run in progress, a game, a highlight.

use super::{Element, Scene};
use crate::net::Node;
use crate::timed::TransitionIx;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay {
    /// Shown in place of the net's own tokens.
    pub marking: Option<Vec<u32>>,
    /// The share of each running clock that has passed.
    pub fills: Vec<(TransitionIx, f64)>,
    /// Tokens travel along its input arcs from 0 to 0.5, and along its output arcs from 0.5 to 1.
    /// `marking` is the one before the firing.
    pub firing: Option<(TransitionIx, f64)>,
    /// Shown as clickable.
    pub fireable: Vec<TransitionIx>,
    pub lit: Vec<Node>,
}

/// All that an element's picture depends on, besides the document.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    pub tokens: u32,
    pub fill: Option<f64>,
    pub firing: bool,
    pub fireable: bool,
    pub lit: bool,
    pub selected: bool,
}

/// An overlay by node. Entries for nodes that the net lacks are dropped, since an overlay may outlive an edit.
pub struct Looks {
    places: Vec<Look>,
    transitions: Vec<Look>,
}

impl Looks {
    pub fn new(scene: &Scene, overlay: &Overlay) -> Self {
        let net = scene.net();
        let marking = overlay.marking.as_ref().filter(|marking| marking.len() == net.places.len());
        let tokens = |index: usize| marking.map_or(net.places[index].tokens, |marking| marking[index]);
        let mut looks = Self {
            places: (0..net.places.len()).map(|index| Look { tokens: tokens(index), ..Look::default() }).collect(),
            transitions: vec![Look::default(); net.transitions.len()],
        };
        for &(transition, share) in &overlay.fills {
            // In steps of less than a pixel, so that a slow clock is not redrawn in every frame.
            let share = (share.clamp(0.0, 1.0) * 64.0).round() / 64.0;
            looks.change(Node::from(transition), &|look| look.fill = Some(share));
        }
        for transition in &overlay.fireable {
            looks.change(Node::from(*transition), &|look| look.fireable = true);
        }
        for &node in &overlay.lit {
            looks.change(node, &|look| look.lit = true);
        }
        if let Some((transition, _)) = overlay.firing {
            looks.change(Node::from(transition), &|look| look.firing = true);
            // The tokens that travel have left their places.
            for (index, ends) in scene.token_arcs(transition, true) {
                looks.change(ends.from.node, &|look| look.tokens = look.tokens.saturating_sub(net.arcs[index].weight));
            }
        }
        looks
    }

    fn change(&mut self, node: Node, change: &dyn Fn(&mut Look)) {
        let look = match node {
            Node::Place(index) => self.places.get_mut(index),
            Node::Transition(index) => self.transitions.get_mut(index),
        };
        look.into_iter().for_each(change);
    }

    pub fn of(&self, element: Element) -> Look {
        match element.node() {
            Some(Node::Place(index)) => self.places[index],
            Some(Node::Transition(index)) => self.transitions[index],
            None => Look::default(),
        }
    }
}
