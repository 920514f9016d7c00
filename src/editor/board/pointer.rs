//! From presses, moves and releases to clicks, drags and pinches.

use super::gesture::{Drag, Gesture};
use super::{Action, Board, Hit, Pointer, Signal, Tool, Typing};
use crate::editor::edits::{self, NodeKind};
use crate::editor::{Editor, Element, Selection};
use crate::net::{Node, Point};
use crate::timed::TransitionIx;

const DOUBLE_CLICK_MILLIS: f64 = 450.0;

impl Board {
    pub fn press(&mut self, editor: &mut Editor, pointer: Pointer) {
        let pointer = Pointer { pans: pointer.pans || self.tool() == Tool::Pan, ..pointer };
        self.sync(editor);
        match self.gesture {
            Gesture::Pressed { press: first, .. } | Gesture::Drag(first, _) if first.id != pointer.id => {
                // A hand that rests on the screen must not disturb a pen.
                if first.is_touch && pointer.is_touch {
                    self.abort(editor);
                    self.gesture = Gesture::Pinch([first, pointer]);
                    return;
                } else if pointer.is_touch {
                    return;
                }
            }
            Gesture::Pinch(_) if pointer.is_touch && !self.is_pinching_with(pointer) => return,
            _ => {}
        }
        self.abort(editor);
        self.grip = None;
        self.is_touch = pointer.is_touch;
        let hit = self.hit(pointer.at);
        let was_alone = hit.element().is_some() && hit.element() == self.selection.only();
        self.gesture = Gesture::Pressed { press: pointer, hit, was_alone, is_held: false };
        let keeps_selection = pointer.pans || pointer.shift || self.fires(hit).is_some() || hit == Hit::Switch;
        match hit.element() {
            Some(element) if !keeps_selection && !self.selection.contains(element) => {
                self.select(editor, element.into())
            }
            _ => {}
        }
    }

    fn is_pinching_with(&self, pointer: Pointer) -> bool {
        matches!(self.gesture, Gesture::Pinch(fingers) if fingers.iter().any(|finger| finger.id == pointer.id))
    }

    /// Needs no editor: nothing reaches the document before the release.
    pub fn move_to(&mut self, pointer: Pointer) {
        self.pointer_at = Some(pointer.at).filter(|_| !pointer.is_touch);
        let slack = if pointer.is_touch { 10.0 } else { 4.0 };
        self.gesture = match std::mem::take(&mut self.gesture) {
            Gesture::Pressed { press, hit, was_alone, .. }
                if press.id == pointer.id && (pointer.at - press.at).length() > slack && !self.adds(press, hit) =>
            {
                let mut drag = self.begin_drag(press, hit, was_alone);
                // Panning is how one gets to the far end of an arc.
                (self.pending, self.hovered) = (self.pending.take().filter(|_| press.pans), None);
                self.continue_drag(&mut drag, pointer);
                Gesture::Drag(pointer, drag)
            }
            Gesture::Drag(last, mut drag) if last.id == pointer.id => {
                self.continue_drag(&mut drag, pointer);
                Gesture::Drag(pointer, drag)
            }
            Gesture::Pinch(before) => Gesture::Pinch(self.pinch(before, pointer)),
            Gesture::Idle if !pointer.is_touch => {
                self.hover(pointer);
                Gesture::Idle
            }
            unchanged => unchanged,
        };
    }

    /// With a tool that adds something, a stroke on the empty canvas counts as a click.
    fn adds(&self, press: Pointer, hit: Hit) -> bool {
        hit == Hit::Nothing && !press.pans && matches!(self.tool(), Tool::Place | Tool::Transition | Tool::Note)
    }

    fn hover(&mut self, pointer: Pointer) {
        self.is_touch = false;
        self.hovered_hit = self.hit(pointer.at);
        if !matches!(self.hovered_hit, Hit::Handle(..)) {
            let reach = self.handle_gap() + self.reach();
            self.hovered =
                self.nearest_spot(self.view.to_net(pointer.at)).filter(|&(_, gap)| gap <= reach).map(|near| near.0);
        }
        if let Some(mut wire) = self.pending.take() {
            self.aim(&mut wire, pointer);
            self.pending = Some(wire);
        }
    }

    pub fn leave(&mut self) {
        (self.hovered, self.hovered_hit, self.pointer_at) = (None, Hit::Nothing, None);
    }

    fn pinch(&mut self, before: [Pointer; 2], moved: Pointer) -> [Pointer; 2] {
        let after = before.map(|finger| if finger.id == moved.id { moved } else { finger });
        let middle = |[a, b]: [Pointer; 2]| a.at.towards(b.at, 0.5);
        let span = |[a, b]: [Pointer; 2]| (a.at - b.at).length().max(1.0);
        self.view.pan(middle(after) - middle(before));
        self.view.zoom_by(span(after) / span(before), middle(after));
        after
    }

    pub fn release(&mut self, editor: &mut Editor, pointer: Pointer) {
        self.sync(editor);
        self.move_to(pointer);
        match std::mem::take(&mut self.gesture) {
            Gesture::Pressed { press, is_held: true, .. } if press.id == pointer.id => {}
            Gesture::Pressed { press, hit, .. } if press.id == pointer.id => self.click(editor, press, hit),
            Gesture::Drag(last, drag) if last.id == pointer.id => self.end_drag(editor, drag),
            Gesture::Pinch(fingers) if fingers.iter().any(|finger| finger.id == pointer.id) => {}
            other => self.gesture = other,
        }
    }

    /// Drops the gesture under way, and says whether there was one.
    pub fn abort(&mut self, editor: &Editor) -> bool {
        let gesture = std::mem::take(&mut self.gesture);
        if matches!(gesture, Gesture::Drag(_, Drag::Reshape(_))) {
            self.reset_scene();
        }
        self.sync(editor);
        !matches!(gesture, Gesture::Idle)
    }

    /// The page calls this some time after a press. If that press has neither moved nor ended, it asks for the menu.
    /// It may still become a drag, but no longer a click.
    pub fn hold(&mut self, editor: &mut Editor, pointer: Pointer) {
        if let Gesture::Pressed { press, hit, was_alone, .. } = self.gesture
            && (press.id, press.millis) == (pointer.id, pointer.millis)
        {
            self.ask_for_menu(editor, pointer.at);
            self.gesture = Gesture::Pressed { press, hit, was_alone, is_held: true };
        }
    }

    pub fn is_dragging(&self) -> bool {
        matches!(self.gesture, Gesture::Drag(..) | Gesture::Pinch(_))
    }

    pub fn ask_for_menu(&mut self, editor: &mut Editor, screen: Point) {
        self.abort(editor);
        match self.hit(screen) {
            Hit::Nothing => self.select(editor, Selection::default()),
            hit => match hit.element() {
                Some(element) if !self.selection.contains(element) => self.select(editor, element.into()),
                _ => {}
            },
        }
        self.pointer_at = Some(screen);
        self.signals.push(Signal::Menu(screen));
    }

    pub fn fires(&self, hit: Hit) -> Option<TransitionIx> {
        let Hit::Element(element) = hit else { return None };
        let is_hit = |transition: &TransitionIx| element.node() == Some(Node::from(*transition));
        self.fireable.iter().copied().find(is_hit).filter(|_| self.tool() == Tool::Select)
    }

    fn click(&mut self, editor: &mut Editor, press: Pointer, hit: Hit) {
        if press.pans {
            return;
        }
        let is_second = |first: Pointer| {
            press.millis - first.millis < DOUBLE_CLICK_MILLIS && (press.at - first.at).length() < self.reach()
        };
        let is_double = self.last_click.is_some_and(is_second) && !self.is_view_only;
        self.last_click = Some(press).filter(|_| !is_double && !matches!(hit, Hit::Handle(..)));
        if let Some(transition) = self.fires(hit).filter(|_| !press.shift) {
            return self.signals.push(Signal::Fire(transition));
        }
        if let Some(mut wire) = self.pending.take() {
            self.aim(&mut wire, press);
            return self.end_wire(editor, wire.from, wire.to);
        }
        match (self.tool(), hit, hit.element()) {
            (_, Hit::Switch, _) => self.act(editor, Action::SwitchControllable),
            (_, Hit::Handle(spot, direction), _) => self.extend(editor, spot, direction),
            (Tool::Arc, _, Some(Element::Spot(spot))) => self.pending = Some(self.wire_from(spot)),
            (Tool::Token, _, Some(element)) if element.spot().is_some_and(|spot| spot.is_place()) => {
                self.select(editor, element.into());
                self.act(editor, if press.shift || press.alt { Action::Fewer } else { Action::More });
            }
            (Tool::Place, Hit::Nothing, _) => self.add_node_at(editor, NodeKind::Place, press),
            (Tool::Transition, Hit::Nothing, _) => self.add_node_at(editor, NodeKind::Transition, press),
            (Tool::Note, Hit::Nothing, _) => self.typing = Some(Typing::NewNote(self.view.to_net(press.at))),
            (Tool::Select, Hit::Nothing, _) if is_double => {
                self.add_node_at(editor, if press.shift { NodeKind::Transition } else { NodeKind::Place }, press);
            }
            (_, _, Some(element)) if press.shift => {
                let mut selection = self.selection.clone();
                selection.toggle(element);
                self.select(editor, selection);
            }
            (_, Hit::Bend(arc, bend), _) if is_double => {
                self.change(editor, &mut |net| {
                    net.arcs[arc].bends.remove(bend);
                    Ok(None)
                });
            }
            (_, _, Some(element)) => {
                self.select(editor, element.into());
                if is_double {
                    self.begin_typing();
                }
            }
            (_, _, None) if press.shift => {}
            (_, _, None) => self.select(editor, Selection::default()),
        }
    }

    fn add_node_at(&mut self, editor: &mut Editor, kind: NodeKind, press: Pointer) {
        let (wish, is_free) = (self.view.to_net(press.at), press.alt || self.is_snap_off);
        let at = self.magnets(&Selection::default()).snap(wish, self.view.zoom, is_free);
        self.add_node(editor, kind, at);
    }

    pub(super) fn add_node(&mut self, editor: &mut Editor, kind: NodeKind, at: Point) {
        if self.change(editor, &mut |net| Ok(Some(edits::add_node(net, kind, at).into()))) {
            self.begin_naming(editor);
        }
    }
}
