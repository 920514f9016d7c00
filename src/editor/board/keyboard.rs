//! Drawing without a pointer. The selection is the cursor.

use super::gesture::ArcTip;
use super::snap::GRID;
use super::state::OpenStep;
use super::{Action, Board, Direction, Hit, Signal, Tool, Typing};
use crate::editor::edits::{self, NodeKind};
use crate::editor::{Editor, Element, Selection, Spot};
use crate::net::words::counted;
use crate::net::{ArcKind, Point};
use crate::picture::net::describe;

/// From one node of a chain to the next.
const STRIDE: f64 = 120.0;

impl Board {
    fn cursor(&self) -> Option<Spot> {
        self.selection.only()?.spot()
    }

    /// An arrow key moves the selection, or the cursor where moving things is not what the tool is for.
    pub(super) fn arrow(&mut self, editor: &mut Editor, direction: Direction, is_fine: bool) {
        let is_placed = |element: Element| !matches!(element, Element::Arc(_));
        if self.is_view_only
            || matches!(self.tool, Tool::Arc | Tool::Token)
            || !self.selection.elements().any(is_placed)
        {
            return self.go(editor, direction);
        }
        let (selection, arcs) = (self.selection.clone(), edits::inner_arcs(&self.scene, &self.selection));
        let by = direction.nudge(is_fine);
        self.change(editor, &mut |net| {
            edits::shift(net, &selection, &arcs, by);
            Ok(None)
        });
        self.continue_step(editor, OpenStep::Nudging);
    }

    /// Selects the nearest node in that direction, or the one in the middle of the view if none is selected.
    pub(super) fn go(&mut self, editor: &mut Editor, direction: Direction) {
        let (net, way) = (self.scene.net(), direction.vector());
        let from = self.selection.elements().next().and_then(|element| {
            edits::anchor(net, element).or_else(|| self.scene.extent(element).map(|extent| extent.centre()))
        });
        let cost = |spot: Spot| {
            let offset = spot.centre(net) - from.unwrap_or_else(|| self.middle());
            let (along, across) = (offset.x * way.x + offset.y * way.y, offset.x * way.y - offset.y * way.x);
            let cost = from.map_or(Some(offset.length()), |_| (along > 0.0).then(|| along + 2.0 * across.abs()));
            Some((spot, cost?))
        };
        if let Some((spot, _)) = self.scene.spots().filter_map(cost).min_by(|a, b| a.1.total_cmp(&b.1)) {
            self.move_cursor(editor, Element::Spot(spot));
        }
    }

    /// Walks through all nodes, each followed by the arcs that leave it, and then the notes.
    pub(super) fn step(&mut self, editor: &mut Editor, is_forward: bool) {
        let (scene, mut order) = (&self.scene, Vec::new());
        for spot in scene.spots() {
            let leaves =
                |arc: &&usize| self.pending.is_none() && scene.ends(**arc).is_some_and(|ends| ends.from == spot);
            order.push(Element::Spot(spot));
            order.extend(scene.arcs_at(spot).iter().filter(leaves).map(|&arc| Element::Arc(arc)));
        }
        order.extend((0..scene.net().annotations.len()).map(Element::Note));
        if !is_forward {
            order.reverse();
        }
        let next = order.iter().position(|&element| self.selection.contains(element)).map_or(0, |at| at + 1);
        if let Some(&element) = order.get(next).or(order.first()) {
            self.move_cursor(editor, element);
        }
    }

    fn move_cursor(&mut self, editor: &mut Editor, element: Element) {
        self.select(editor, element.into());
        self.reveal_selection();
        if let (Some(wire), Some(spot)) = (&mut self.pending, element.spot()) {
            wire.to = ArcTip::Node(spot);
        }
    }

    /// Adds a node of the other kind beside `from`, with the arc to it.
    pub(super) fn extend(&mut self, editor: &mut Editor, from: Spot, direction: Direction) {
        let (net, way) = (self.scene.net(), direction.vector());
        let at = edits::free_spot(net, from.centre(net) + way * STRIDE, Point::new(way.y.abs(), way.x.abs()) * STRIDE);
        self.end_wire(editor, from, ArcTip::Open(at));
        self.reveal_selection();
    }

    pub(super) fn extend_selected(&mut self, editor: &mut Editor, direction: Direction) {
        if let Some(from) = self.cursor() {
            self.extend(editor, from, direction);
        }
    }

    /// Enter does what a click with the tool would.
    pub(super) fn enter(&mut self, editor: &mut Editor) {
        let fired = self.selection.only().and_then(|element| self.fires(Hit::Element(element)));
        match (self.tool(), self.cursor(), fired) {
            (_, _, Some(transition)) => self.signals.push(Signal::Fire(transition)),
            _ if self.is_view_only => {}
            (Tool::Select | Tool::Pan, ..) => self.begin_typing(),
            (Tool::Place, ..) => self.add_beside_cursor(editor, NodeKind::Place),
            (Tool::Transition, ..) => self.add_beside_cursor(editor, NodeKind::Transition),
            (Tool::Note, ..) => self.typing = Some(Typing::NewNote(self.next_free_spot())),
            (Tool::Token, ..) => self.act(editor, Action::More),
            (Tool::Arc, None, _) => self.go(editor, Direction::Right),
            (Tool::Arc, Some(spot), _) => match self.pending.take() {
                Some(wire) => self.end_wire(editor, wire.from, ArcTip::Node(spot)),
                None => self.pending = Some(self.wire_from(spot)),
            },
        }
    }

    fn add_beside_cursor(&mut self, editor: &mut Editor, kind: NodeKind) {
        self.add_node(editor, kind, self.next_free_spot());
        self.reveal_selection();
    }

    pub(super) fn middle(&self) -> Point {
        let Point { x, y } = self.view.to_net(self.view.room().centre());
        Point::new((x / GRID).round(), (y / GRID).round()) * GRID
    }

    fn next_free_spot(&self) -> Point {
        let net = self.scene.net();
        let wish = self.cursor().map_or_else(|| self.middle(), |spot| spot.centre(net) + Point::new(STRIDE, 0.0));
        edits::free_spot(net, wish, Point::new(0.0, STRIDE))
    }

    /// Escape undoes one level at a time: the gesture, the tool, the selection.
    pub(super) fn escape(&mut self, editor: &mut Editor) {
        if self.abort(editor) || self.pending.take().is_some() || self.typing.take().is_some() {
            return;
        }
        if self.tool() == Tool::Select {
            self.select(editor, Selection::default());
        }
        self.tool = Tool::Select;
    }

    /// The selection in words, for screen readers.
    pub fn describe_selection(&self, tokens: u32) -> String {
        let net = self.scene.net();
        match self.selection.only() {
            Some(Element::Spot(spot)) => describe(net, spot.node, tokens),
            Some(Element::Note(index)) => format!("Note: {}", net.annotations[index].text),
            Some(Element::Arc(index)) => self.scene.ends(index).map_or_else(String::new, |ends| {
                let (arc, from, to) = (&net.arcs[index], net.name_of(ends.from.node), net.name_of(ends.to.node));
                let kind = if arc.kind == ArcKind::Inhibitor { "Inhibitor arc" } else { "Arc" };
                format!("{kind} from {from} to {to}, weight {}", arc.weight)
            }),
            None if self.selection.is_empty() => String::new(),
            None => format!("{} selected", counted(self.selection.elements().count(), "element")),
        }
    }
}
