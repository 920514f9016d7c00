//! What lies under the pointer.

use super::{Board, Direction, Hit, Tool};
use crate::editor::{Element, Selection, Spot};
use crate::net::metrics::PLACE_RADIUS;
use crate::net::{Node, Point, Rect};

/// Below this zoom, handles would hide the neighbours.
const LEAST_ZOOM_FOR_HANDLES: f64 = 0.3;

impl Board {
    /// How near, on the screen, counts as on a small target. A finger gets a target 44 pixels wide.
    pub(super) fn reach(&self) -> f64 {
        if self.is_touch { 22.0 } else { 10.0 }
    }

    pub fn hit(&self, screen: Point) -> Hit {
        let (net, at) = (self.scene.net(), self.view.to_net(screen));
        let is_near = |target: Point| (target - screen).length() <= self.reach();
        let nearest = self.nearest_spot(at);
        if let Some((spot, _)) = nearest.filter(|&(_, gap)| gap <= 2.0) {
            return Hit::Element(Element::Spot(spot));
        }
        if self.switch_button().is_some_and(is_near) {
            return Hit::Switch;
        }
        if let Some((spot, direction, _)) = self.handles().into_iter().find(|&(_, _, handle)| is_near(handle)) {
            return Hit::Handle(spot, direction);
        }
        if let Some((spot, _)) = nearest.filter(|&(_, gap)| gap <= self.reach() / 2.0) {
            return Hit::Element(Element::Spot(spot));
        }
        for (index, arc) in net.arcs.iter().enumerate() {
            if let Some(bend) = arc.bends.iter().position(|&bend| is_near(self.view.to_screen(bend))) {
                return Hit::Bend(index, bend);
            }
        }
        let may_reach = |spot: &Spot| (spot.centre(net) + self.scene.label_offset(*spot) - at).length() < 140.0;
        let label = self.scene.spots().filter(may_reach).find(|&spot| self.scene.label_box(spot).contains(at));
        let note = || net.annotations.iter().rposition(|note| note.rect().contains(at)).map(Element::Note);
        label.map(Hit::Label).or_else(|| note().or_else(|| self.arc_near(at)).map(Hit::Element)).unwrap_or(Hit::Nothing)
    }

    /// With the gap to its edge on the screen, which is negative inside.
    pub(super) fn nearest_spot(&self, at: Point) -> Option<(Spot, f64)> {
        let net = self.scene.net();
        let gap = |spot: Spot| {
            let (body, offset) = (spot.body(net), at - spot.centre(net));
            if spot.is_place() {
                offset.length() - PLACE_RADIUS
            } else {
                (offset.x.abs() - body.width() / 2.0).max(offset.y.abs() - body.height() / 2.0)
            }
        };
        // Of equals the last, which is drawn on top.
        self.scene.spots().map(|spot| (spot, gap(spot) * self.view.zoom)).max_by(|a, b| b.1.total_cmp(&a.1))
    }

    fn arc_near(&self, at: Point) -> Option<Element> {
        let (net, reach) = (self.scene.net(), 0.7 * self.reach() / self.view.zoom);
        let distance = |arc: usize| {
            let ends = self.scene.ends(arc)?;
            let span = Rect::between(ends.from.centre(net), ends.to.centre(net)).grown(reach + PLACE_RADIUS);
            let route = (span.contains(at) || !self.scene.is_straight(arc)).then(|| self.scene.route(arc))??;
            Some((arc, route.nearest_leg(at).1)).filter(|&(_, distance)| distance <= reach)
        };
        (0..net.arcs.len()).filter_map(distance).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(arc, _)| Element::Arc(arc))
    }

    /// The nodes and notes that a frame touches, and the arcs that it holds wholly.
    pub(super) fn framed(&self, frame: Rect) -> Selection {
        let net = self.scene.net();
        let holds = |point: Point| frame.contains(point);
        let is_framed = |element: &Element| match *element {
            Element::Spot(spot) => frame.overlaps(spot.body(net)),
            Element::Note(index) => frame.overlaps(net.annotations[index].rect()),
            Element::Arc(arc) => {
                self.scene.ends(arc).is_some_and(|ends| holds(ends.from.centre(net)) && holds(ends.to.centre(net)))
            }
        };
        self.scene.elements().filter(is_framed).collect()
    }

    fn shows_handles(&self) -> bool {
        let is_drawing_tool = matches!(self.tool, Tool::Select | Tool::Place | Tool::Transition);
        is_drawing_tool && !self.is_view_only && self.view.zoom >= LEAST_ZOOM_FOR_HANDLES
    }

    /// How far, on the screen, a handle is from the edge of its node.
    pub(super) fn handle_gap(&self) -> f64 {
        if self.is_touch { 28.0 } else { 16.0 }
    }

    /// The handles of the node near the pointer and of the one that is selected, except those that would hide a label.
    pub(super) fn handles(&self) -> Vec<(Spot, Direction, Point)> {
        let selected = self.selection.only().and_then(Element::spot).filter(|&spot| Some(spot) != self.hovered);
        let mut handles = Vec::new();
        for spot in self.hovered.into_iter().chain(selected).filter(|_| self.shows_handles()) {
            let body = self.view.rect_to_screen(spot.body(self.scene.net())).grown(self.handle_gap());
            let label = self.view.rect_to_screen(self.scene.label_box(spot)).grown(4.0);
            for direction in Direction::ALL {
                let way = direction.vector();
                let at = body.centre() + Point::new(way.x * body.width(), way.y * body.height()) * 0.5;
                if !label.contains(at) {
                    handles.push((spot, direction, at));
                }
            }
        }
        handles
    }

    pub(super) fn switch_button(&self) -> Option<Point> {
        let spot = self.selection.only()?.spot().filter(|spot| matches!(spot.node, Node::Transition(_)))?;
        let body = self.view.rect_to_screen(spot.body(self.scene.net())).grown(self.handle_gap());
        let is_label_above = self.scene.label_offset(spot).y < -spot.body(self.scene.net()).height();
        self.shows_handles().then(|| Point::new(body.max.x + 2.0, if is_label_above { body.max.y } else { body.min.y }))
    }
}
