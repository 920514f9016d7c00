//! What the canvas shows on top of the document: playback, the token game, a marking that was clicked.

use crate::net::Node;
use crate::picture::net::Overlay;
use crate::timed::TransitionIx;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Playback,
    Game,
    StateSpace,
    Lesson,
    Witness,
}

/// The overlay's indices are those of the open net, so whoever shows one leaves when its revision is out of date.
#[derive(Default)]
pub struct Stage {
    pub overlay: Overlay,
    owner: Option<Owner>,
    /// One of `overlay.fireable` that was clicked, until the owner takes it.
    pub clicked: Option<TransitionIx>,
}

impl Stage {
    /// Takes the stage. Nodes that were lit stay lit.
    pub fn show(&mut self, owner: Owner, overlay: Overlay) {
        self.replace(Some(owner), overlay);
    }

    pub fn show_marking(&mut self, owner: Owner, marking: &[u32]) {
        self.show(owner, Overlay { marking: Some(marking.to_vec()), ..Overlay::default() });
    }

    /// Back to the document's own marking, unless another has taken the stage since.
    pub fn leave(&mut self, owner: Owner) {
        if self.is_held_by(owner) {
            self.replace(None, Overlay::default());
        }
    }

    fn replace(&mut self, owner: Option<Owner>, overlay: Overlay) {
        let lit = std::mem::take(&mut self.overlay.lit);
        *self = Self { overlay: Overlay { lit, ..overlay }, owner, clicked: None };
    }

    pub fn is_held_by(&self, owner: Owner) -> bool {
        self.owner == Some(owner)
    }

    pub fn take_click(&mut self, owner: Owner) -> Option<TransitionIx> {
        if self.is_held_by(owner) { self.clicked.take() } else { None }
    }

    pub fn light(&mut self, nodes: Vec<Node>) {
        self.overlay.lit = nodes;
    }

    /// For a feature that remembers its `own` lights. Putting those out leaves alone what another has lit since.
    pub fn relight(&mut self, own: &mut Vec<Node>, nodes: Vec<Node>) {
        if !nodes.is_empty() || self.overlay.lit == *own {
            self.light(nodes.clone());
        }
        *own = nodes;
    }
}
