//! What a drag does from its start to its end.

use super::gesture::{ArcTip, Drag, Dragged, Gesture, Motion, Reshape, Wire};
use super::snap::Magnets;
use super::{Board, Hit, Pointer, Tool};
use crate::editor::edits::{self, NodeKind};
use crate::editor::{Editor, Element, Selection, Spot};
use crate::net::{Net, Point, Rect};

impl Board {
    pub fn motion(&self) -> Option<&Motion> {
        if let Gesture::Drag(_, Drag::Reshape(reshape)) = &self.gesture { Some(&reshape.motion) } else { None }
    }

    /// The nodes in view, apart from those that move.
    pub(super) fn magnets(&self, moving: &Selection) -> Magnets {
        let net = self.scene.net();
        let still = Spot::all(net).filter(|&spot| !moving.contains(Element::Spot(spot))).map(|spot| spot.centre(net));
        Magnets::new(still.filter(|&point| self.view.room().contains(self.view.to_screen(point))).collect())
    }

    /// Whether a drag is carrying something at the edge of the canvas, or past it.
    pub fn is_at_edge(&self) -> bool {
        self.edge_speed() != Point::default()
    }

    /// In pixels a second. It grows as the pointer goes further out.
    fn edge_speed(&self) -> Point {
        const BAND: f64 = 24.0;
        const SPEED: f64 = 14.0;
        let depth = |at: f64, length: f64| ((BAND - at).max(0.0) - (at - length + BAND).max(0.0)).clamp(-80.0, 80.0);
        match &self.gesture {
            Gesture::Drag(Pointer { at, .. }, Drag::Frame { .. } | Drag::Reshape(_) | Drag::Wire(_)) => {
                Point::new(depth(at.x, self.view.size.x), depth(at.y, self.view.size.y)) * SPEED
            }
            _ => Point::default(),
        }
    }

    /// The page calls this in every frame while `is_at_edge`. What is dragged stays under the pointer.
    pub fn scroll_at_edge(&mut self, seconds: f64) {
        if let Gesture::Drag(pointer, _) = self.gesture {
            self.view.pan(self.edge_speed() * seconds);
            self.move_to(pointer);
        }
    }

    pub(super) fn wire_from(&self, from: Spot) -> Wire {
        Wire { from, to: ArcTip::Node(from), magnets: self.magnets(&Selection::default()) }
    }

    pub(super) fn begin_drag(&mut self, press: Pointer, hit: Hit, was_alone: bool) -> Drag {
        let grip = self.view.to_net(press.at);
        let reshape = |part, start, motion, magnets| Drag::Reshape(Reshape { part, start, grip, motion, magnets });
        let only = |element| Motion { reshaped: vec![element], ..Motion::default() };
        match (hit, hit.element()) {
            _ if press.pans || self.is_view_only => Drag::Pan { last: press.at },
            (Hit::Handle(spot, _), _) => Drag::Wire(self.wire_from(spot)),
            (_, Some(Element::Spot(spot))) if self.tool == Tool::Arc => Drag::Wire(self.wire_from(spot)),
            (Hit::Label(spot), _) if was_alone && spot.copy == 0 => reshape(
                Dragged::Label(spot),
                self.scene.label_offset(spot),
                only(Element::Spot(spot)),
                Magnets::default(),
            ),
            (_, Some(Element::Arc(arc))) => {
                let bend = if let Hit::Bend(_, bend) = hit { bend } else { self.insert_bend(arc, grip) };
                let mut others = self.scene.net().arcs[arc].bends.clone();
                let start = others.remove(bend);
                let magnets = self.magnets(&Selection::default()).and(&others);
                reshape(Dragged::Bend(arc, bend), start, only(Element::Arc(arc)), magnets)
            }
            (_, Some(element)) => {
                if !self.selection.contains(element) {
                    self.selection = element.into();
                }
                let inner_arcs = edits::inner_arcs(&self.scene, &self.selection);
                let (start, motion) = (edits::anchor(self.scene.net(), element), self.motion_of_selection(&inner_arcs));
                reshape(Dragged::Selection { inner_arcs }, start.unwrap_or(grip), motion, self.magnets(&self.selection))
            }
            (_, None) => {
                let before = if press.shift { self.selection.clone() } else { Selection::default() };
                Drag::Frame { from: grip, to: grip, before }
            }
        }
    }

    fn insert_bend(&mut self, arc: usize, at: Point) -> usize {
        let leg = self.scene.direct_route(arc).map_or(0, |route| route.nearest_leg(at).0);
        self.scene.draft().arcs[arc].bends.insert(leg, edits::tidy(at));
        leg
    }

    fn motion_of_selection(&self, inner_arcs: &[usize]) -> Motion {
        let placed = self.selection.elements().filter(|element| !matches!(element, Element::Arc(_)));
        let shifted: Selection = placed.chain(inner_arcs.iter().map(|&arc| Element::Arc(arc))).collect();
        let arcs = self.selection.spots().flat_map(|spot| self.scene.arcs_at(spot)).map(|&arc| Element::Arc(arc));
        let reshaped = arcs.filter(|&arc| !shifted.contains(arc)).collect();
        Motion { shifted: shifted.elements().collect(), by: Point::default(), reshaped }
    }

    pub(super) fn continue_drag(&mut self, drag: &mut Drag, pointer: Pointer) {
        let at = self.view.to_net(pointer.at);
        match drag {
            Drag::Pan { last } => self.view.pan(pointer.at - std::mem::replace(last, pointer.at)),
            Drag::Frame { from, to, before } => {
                *to = at;
                self.selection = self.framed(Rect::between(*from, at)).elements().chain(before.elements()).collect();
            }
            Drag::Wire(wire) => self.aim(wire, pointer),
            Drag::Reshape(Reshape { part, start, grip, motion, magnets }) => {
                let is_free = pointer.alt || self.is_snap_off || matches!(part, Dragged::Label(_));
                let goal = magnets.snap(*start + at - *grip, self.view.zoom, is_free);
                let draft = self.scene.draft();
                match part {
                    Dragged::Label(spot) => edits::set_label_offset(draft, spot.node, Some(goal)),
                    Dragged::Bend(arc, bend) => draft.arcs[*arc].bends[*bend] = goal,
                    Dragged::Selection { inner_arcs } => {
                        let by = goal - edits::tidy(*start);
                        edits::shift(draft, &self.selection, inner_arcs, by - std::mem::replace(&mut motion.by, by));
                    }
                }
                self.scene.reroute(&motion.reshaped);
            }
        }
    }

    pub(super) fn aim(&self, wire: &mut Wire, pointer: Pointer) {
        let at = self.view.to_net(pointer.at);
        wire.magnets.guides.clear();
        wire.to = match self.nearest_spot(at).filter(|&(_, gap)| gap <= self.reach() + 4.0) {
            Some((spot, _)) => ArcTip::Node(spot),
            None => ArcTip::Open(wire.magnets.snap(at, self.view.zoom, pointer.alt || self.is_snap_off)),
        };
    }

    pub(super) fn end_drag(&mut self, editor: &mut Editor, drag: Drag) {
        match drag {
            Drag::Pan { .. } => {}
            Drag::Frame { .. } => self.select(editor, self.selection.clone()),
            Drag::Wire(wire) => self.end_wire(editor, wire.from, wire.to),
            Drag::Reshape(Reshape { part, .. }) => {
                if let Dragged::Bend(arc, bend) = part {
                    self.drop_bend_if_straight(arc, bend);
                }
                let (draft, selection) = (std::rc::Rc::clone(self.scene.net()), self.selection.clone());
                let revision = editor.revision();
                self.change(editor, &mut |net| {
                    *net = Net::clone(&draft);
                    Ok(Some(selection.clone()))
                });
                if editor.revision() == revision {
                    self.reset_scene();
                }
            }
        }
    }

    fn drop_bend_if_straight(&mut self, arc: usize, bend: usize) {
        let point = self.scene.draft().arcs[arc].bends.remove(bend);
        if self.scene.direct_route(arc).is_some_and(|route| route.nearest_leg(point).1 * self.view.zoom > 4.0) {
            self.scene.draft().arcs[arc].bends.insert(bend, point);
        }
    }

    /// An arc that ends where it began is taken as a change of mind.
    pub(super) fn end_wire(&mut self, editor: &mut Editor, from: Spot, to: ArcTip) {
        let nodes = self.document.nodes().count();
        if to != ArcTip::Node(from) {
            self.change(editor, &mut |net| {
                Ok(Some(match to {
                    ArcTip::Node(to) => edits::connect(net, from, to).into(),
                    ArcTip::Open(at) => {
                        let node = edits::add_node(net, NodeKind::of(from.node).other(), at);
                        edits::connect(net, from, node.into());
                        node.into()
                    }
                }))
            });
        }
        if self.document.nodes().count() > nodes {
            self.begin_naming(editor);
            if !self.view.room().contains(self.selection_on_screen()) {
                self.reveal_selection();
            }
        }
    }
}
