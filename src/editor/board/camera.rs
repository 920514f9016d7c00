//! Keeps the net in view: all of it where its words stay readable, and else the part where something happens.

use super::Board;
use crate::editor::{Element, Spot};
use crate::net::metrics::LABEL_SIZE;
use crate::net::{Node, Point, Rect};
use crate::picture::net::Overlay;

/// The share of its way that the view goes in one frame, while tokens travel.
const GLIDE: f64 = 0.2;
/// Every move of the view has the browser lay out all words again, so over more places than this it jumps.
const MOST_GLIDED_OVER: usize = 300;
const MOST_WATCHED: usize = 24;

impl Board {
    /// All of the net, however small.
    pub fn fit(&mut self) {
        self.view.least_fitted_zoom = 0.0;
        self.refit();
    }

    /// From now on, words are at least `pixels` high and the view follows the action, until the user moves it.
    /// A zoom that the user chose stays, if it is large enough.
    pub fn keep_readable(&mut self, pixels: f64) {
        // A little more, since browsers round.
        self.view.least_fitted_zoom = 1.005 * pixels / LABEL_SIZE;
        if self.is_busy() {
            return;
        } else if self.view.is_fitted || self.view.zoom < self.view.least_fitted_zoom {
            self.refit();
        }
        self.view.start_following();
    }

    /// A net that was wholly in view stays so if it can, but nothing moves under a pointer that is down.
    pub fn resize(&mut self, size: Point, inset: f64) {
        let bounds = self.scene.bounds();
        let was_in_view = bounds.is_some_and(|bounds| self.view.shows(bounds));
        (self.view.size, self.view.inset) = (size, inset);
        let has_left_view = was_in_view && bounds.is_some_and(|bounds| !self.view.shows(bounds));
        if !self.is_busy() && (self.view.is_fitted || has_left_view) {
            self.refit();
        }
    }

    pub(super) fn refit(&mut self) {
        self.view.fit(&self.scene);
        if self.view.least_fitted_zoom > 0.0 {
            self.view.start_following();
            self.aim_at_action();
            self.view.glide(1.0);
        }
    }

    /// The page calls this with everything that it shows over the net.
    pub fn follow(&mut self, overlay: &Overlay) {
        if self.overlay == *overlay {
            return;
        }
        let action = self.action_in(overlay);
        self.overlay.clone_from(overlay);
        if !action.is_empty() && action != self.action {
            self.action = action;
            self.aim_at_action();
        }
        if !self.is_busy() {
            let is_smooth = overlay.firing.is_some() && self.scene.net().places.len() <= MOST_GLIDED_OVER;
            self.view.glide(if is_smooth { GLIDE } else { 1.0 });
        }
    }

    /// What is new in the overlay: a highlight, a firing, or else the tokens that moved.
    fn action_in(&self, overlay: &Overlay) -> Vec<Node> {
        let (net, old) = (self.scene.net(), &self.overlay);
        // A lesson lights its nodes a moment before it shows its marking.
        let is_lit_anew = overlay.lit != old.lit || old.marking.is_none();
        let mut action = if is_lit_anew { overlay.lit.clone() } else { Vec::new() };
        match overlay.firing.filter(|&(transition, _)| Element::from(Node::from(transition)).is_in(net)) {
            Some((transition, _)) => {
                action.push(transition.into());
                action.extend(self.scene.token_arcs(transition, false).map(|(_, ends)| ends.to.node));
                action.extend(self.scene.token_arcs(transition, true).map(|(_, ends)| ends.from.node));
            }
            None if overlay.marking != old.marking => {
                let tokens = |overlay: &Overlay, place: usize| overlay.marking.as_ref()?.get(place).copied();
                for is_gain in [true, false] {
                    let has_changed = |&place: &usize| match (tokens(old, place).unwrap_or(0), tokens(overlay, place)) {
                        (before, Some(now)) => now != before && (now > before) == is_gain,
                        _ => false,
                    };
                    // A place that is drawn in several spots does not tell where the work is.
                    let is_drawn_once = |&place: &usize| net.places[place].copies.is_empty();
                    action.extend((0..net.places.len()).filter(is_drawn_once).filter(has_changed).map(Node::Place));
                }
                action.extend(overlay.fireable.iter().copied().map(Node::from));
                action.extend(overlay.fills.iter().map(|fill| Node::from(fill.0)));
            }
            None => {}
        }
        action.truncate(MOST_WATCHED);
        action
    }

    fn aim_at_action(&mut self) {
        let net = self.scene.net();
        let nodes = self.action.iter().copied().chain(net.nodes().take(usize::from(self.action.is_empty())));
        let spots = nodes.filter(|&node| Element::from(node).is_in(net)).flat_map(|node| Spot::all_of(net, node));
        let extents = spots.filter_map(|spot| self.scene.extent(Element::Spot(spot)));
        let grow =
            |some: Rect, more: Rect| Some(some.union(more)).filter(|&all| self.view.has_room_for(all)).unwrap_or(some);
        if let Some(action) = extents.reduce(grow) {
            self.view.aim_at(action, &self.scene);
        }
    }
}
