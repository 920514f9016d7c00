//! What the canvas shows on top of the document: playback, the token game, a marking that was clicked.

use super::store;
use crate::net::Node;
use crate::picture::net::Overlay;
use crate::timed::TransitionIx;

/// A store. The overlay's indices are those of the open net, so whoever shows one clears it on an edit.
#[derive(Default)]
pub struct Stage {
    pub overlay: Overlay,
    /// Called for a click on a transition in `overlay.fireable`.
    pub on_fire: Option<fn(TransitionIx)>,
    /// The feature that showed last. Another that was animating stops when it sees this change.
    pub owner: &'static str,
}

/// Takes the stage. Nodes that were lit stay lit.
pub fn show(owner: &'static str, overlay: Overlay, on_fire: Option<fn(TransitionIx)>) {
    store::update(|stage: &mut Stage| {
        *stage = Stage { overlay: Overlay { lit: std::mem::take(&mut stage.overlay.lit), ..overlay }, on_fire, owner };
    });
}

/// Back to the document's own marking, unless another feature has taken the stage since.
pub fn leave(owner: &'static str) {
    if is_held_by(owner) {
        show("", Overlay::default(), None);
    }
}

pub fn is_held_by(owner: &'static str) -> bool {
    store::read(|stage: &Stage| stage.owner == owner)
}

pub fn light(nodes: Vec<Node>) {
    store::update(|stage: &mut Stage| stage.overlay.lit = nodes);
}
