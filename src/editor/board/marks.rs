//! What the board draws over the net, in screen coordinates: handles, guides, the frame, an arc on its way.

use super::gesture::{ArcTip, Drag, Gesture, Wire};
use super::snap::Magnets;
use super::{Board, Hit, Tool};
use crate::editor::{Element, Spot};
use crate::net::metrics::{PLACE_RADIUS, TRANSITION_HEIGHT, TRANSITION_WIDTH};
use crate::net::{Point, Rect};
use crate::picture::net::{bolt, edge_of};
use crate::picture::{Ink, Paint, Shape};

impl Board {
    pub fn marks(&self) -> Vec<Shape> {
        match (&self.gesture, &self.pending) {
            (Gesture::Drag(_, Drag::Frame { from, to, .. }), _) => {
                let frame = self.view.rect_to_screen(Rect::between(*from, *to));
                let shape = Shape::rect(frame, 2.0, Paint::fill(Ink::Accent).outlined(Ink::Accent, 1.0));
                vec![Shape::group(vec![("class", "frame".into())], None, vec![shape])]
            }
            (Gesture::Drag(_, Drag::Reshape(reshape)), _) => self.guides(&reshape.magnets),
            (Gesture::Drag(_, Drag::Wire(wire)), _) | (_, Some(wire)) => self.wire(wire),
            (Gesture::Drag(..) | Gesture::Pinch(_), _) => Vec::new(),
            _ => self.grip_mark().map_or_else(|| self.controls(), |mark| vec![mark]),
        }
    }

    /// The name of the CSS cursor that says what a press would do.
    pub fn cursor_name(&self) -> &'static str {
        let hit = match &self.gesture {
            Gesture::Drag(_, Drag::Pan { .. } | Drag::Reshape(_)) => return "grabbing",
            Gesture::Drag(..) => return "crosshair",
            Gesture::Pressed { hit, .. } => *hit,
            _ => self.hovered_hit,
        };
        match (self.tool(), hit) {
            _ if self.fires(hit).is_some() => "pointer",
            _ if self.is_view_only || self.tool == Tool::Pan => "grab",
            (_, Hit::Switch) | (Tool::Token, Hit::Element(_)) => "pointer",
            (Tool::Select | Tool::Token, Hit::Nothing) => "default",
            (Tool::Arc, _) | (_, Hit::Handle(..) | Hit::Nothing) => "crosshair",
            _ => "move",
        }
    }

    fn guides(&self, magnets: &Magnets) -> Vec<Shape> {
        let paint = Paint::stroke(Ink::Accent, 1.0).dashed(true);
        let line = |&(from, to)| Shape::line(&[self.view.to_screen(from), self.view.to_screen(to)], paint);
        magnets.guides.iter().map(line).collect()
    }

    fn wire(&self, wire: &Wire) -> Vec<Shape> {
        let (net, mut shapes) = (self.scene.net(), self.guides(&wire.magnets));
        let start = wire.from.centre(net);
        let (end, is_place, margin) = match wire.to {
            ArcTip::Node(spot) => (spot.centre(net), spot.is_place(), 5.0),
            ArcTip::Open(at) => (at, !wire.from.is_place(), 0.0),
        };
        shapes.push(self.outline(end, is_place, margin, Paint::stroke(Ink::Accent, 2.0).dashed(margin == 0.0)));
        if wire.to != ArcTip::Node(wire.from) {
            let from = self.view.to_screen(edge_of(start, wire.from.is_place(), start, end));
            let to = self.view.to_screen(edge_of(end, is_place, end, start));
            shapes.push(Shape::line(&[from, to], Paint::stroke(Ink::Accent, 2.0)));
            shapes.push(Shape::arrowhead(from, to, 11.0, Ink::Accent));
        }
        if matches!(wire.to, ArcTip::Node(to) if to != wire.from && to.is_place() == wire.from.is_place()) {
            let paint = Paint::fill(Ink::Paper).outlined(Ink::Accent, 2.0).dashed(true);
            shapes.push(self.outline(start.towards(end, 0.5), !is_place, 0.0, paint));
        }
        shapes
    }

    fn outline(&self, centre: Point, is_place: bool, margin: f64, paint: Paint) -> Shape {
        if is_place {
            return Shape::circle(self.view.to_screen(centre), (PLACE_RADIUS + margin) * self.view.zoom, paint);
        }
        let body = Rect::centred(centre, TRANSITION_WIDTH, TRANSITION_HEIGHT).grown(margin);
        Shape::rect(self.view.rect_to_screen(body), 3.0 + margin, paint)
    }

    fn controls(&self) -> Vec<Shape> {
        let radius = if self.is_touch { 12.0 } else { 7.5 };
        let button = |name: String, tip: &str, at: Point, is_hot: bool, ink: Ink, icon: &dyn Fn(Ink) -> Shape| {
            let (back, front) = if is_hot { (ink, Ink::Paper) } else { (Ink::Paper, ink) };
            let disc = Shape::circle(at, radius, Paint::fill(back).outlined(ink, 1.25));
            Shape::group(vec![("data-handle", name)], Some(tip.into()), vec![disc, icon(front)])
        };
        let mut shapes = Vec::new();
        for (spot, direction, at) in self.handles() {
            let way = direction.vector() * (radius * 0.45);
            let arrow = |ink| Shape::arrowhead(at - way, at + way * 1.2, radius * 0.95, ink);
            let (name, is_hot) = (direction.name().into(), self.hovered_hit == Hit::Handle(spot, direction));
            shapes.push(button(name, handle_tip(spot), at, is_hot, Ink::Accent, &arrow));
        }
        if let Some(at) = self.switch_button() {
            let (tip, is_hot) = ("Switch between controllable and uncontrollable", self.hovered_hit == Hit::Switch);
            shapes.push(button("switch".into(), tip, at, is_hot, Ink::Dangerous, &|ink| bolt(at, radius / 15.0, ink)));
        }
        if let Some(Element::Arc(arc)) = self.selection.only().filter(|_| !self.is_view_only) {
            let paint = Paint::fill(Ink::Paper).outlined(Ink::Accent, 2.0);
            let bends = self.scene.net().arcs[arc].bends.iter();
            shapes.extend(bends.map(|&bend| Shape::circle(self.view.to_screen(bend), radius * 0.65, paint)));
        }
        shapes
    }
}

fn handle_tip(spot: Spot) -> &'static str {
    if spot.is_place() {
        "Drag to a node for an arc, or to an empty spot for a new transition"
    } else {
        "Drag to a node for an arc, or to an empty spot for a new place"
    }
}
