//! Moving a label or a bend by keyboard.

use super::Board;
use super::gesture::Grip;
use super::state::OpenStep;
use crate::editor::{Editor, Element, edits};
use crate::net::Point;
use crate::picture::{Ink, Paint, Shape};

impl Board {
    pub(super) fn grip_label(&mut self) {
        let label = self.selection.only().and_then(Element::spot).map(Grip::Label);
        self.grip = label.filter(|_| self.grip.is_none());
    }

    pub(super) fn grip_next_bend(&mut self) {
        let Some(Element::Arc(arc)) = self.selection.only() else { return };
        let bends = self.scene.net().arcs[arc].bends.len();
        let stops = (0..bends).map(|bend| Grip::Bend(arc, bend)).chain((0..=bends).map(|leg| Grip::Leg(arc, leg)));
        let mut later = stops.clone().skip_while(|&stop| Some(stop) != self.grip).skip(1).chain(stops);
        self.grip = later.next();
    }

    /// What the keys do, while they move a label or a bend.
    pub fn grip_hint(&self) -> Option<&'static str> {
        Some(match self.grip? {
            Grip::Label(_) => "The arrow keys move the label. Delete puts it back, and Enter ends.",
            Grip::Bend(..) => "The arrow keys move this bend. B goes on, Delete removes it, and Enter ends.",
            Grip::Leg(..) => "The arrow keys bend the arc here. B goes on, and Enter ends.",
        })
    }

    fn gripped_point(&self, grip: Grip) -> Option<Point> {
        match grip {
            Grip::Label(spot) => Some(self.scene.label_offset(spot)),
            Grip::Bend(arc, bend) => self.scene.net().arcs[arc].bends.get(bend).copied(),
            Grip::Leg(arc, leg) => {
                let (from, to) = self.scene.direct_route(arc)?.legs().nth(leg)?;
                Some(from.towards(to, 0.5))
            }
        }
    }

    pub(super) fn move_grip(&mut self, editor: &mut Editor, by: Point) {
        let Some((grip, from)) = self.grip.and_then(|grip| Some((grip, self.gripped_point(grip)?))) else { return };
        let to = edits::tidy(from + by);
        let is_done = self.change(editor, &mut |net| {
            match grip {
                Grip::Label(spot) => edits::set_label_offset(net, spot.node, Some(to)),
                Grip::Bend(arc, bend) => net.arcs[arc].bends[bend] = to,
                Grip::Leg(arc, leg) => net.arcs[arc].bends.insert(leg, to),
            }
            Ok(None)
        });
        self.continue_step(editor, OpenStep::Nudging);
        self.grip = is_done.then_some(if let Grip::Leg(arc, leg) = grip { Grip::Bend(arc, leg) } else { grip });
    }

    /// Puts the label back, or removes the bend.
    pub(super) fn undo_grip(&mut self, editor: &mut Editor) {
        let grip = self.grip.take();
        self.change(editor, &mut |net| {
            match grip {
                Some(Grip::Label(spot)) => edits::set_label_offset(net, spot.node, None),
                Some(Grip::Bend(arc, bend)) => _ = net.arcs[arc].bends.remove(bend),
                _ => {}
            }
            Ok(None)
        });
    }

    pub(super) fn grip_mark(&self) -> Option<Shape> {
        let paint = Paint::stroke(Ink::Accent, 2.0).dashed(!matches!(self.grip?, Grip::Bend(..)));
        let mark = match self.grip? {
            Grip::Label(spot) => {
                Shape::rect(self.view.rect_to_screen(self.scene.label_box(spot)).grown(3.0), 4.0, paint)
            }
            grip => Shape::circle(self.view.to_screen(self.gripped_point(grip)?), 8.0, paint),
        };
        Some(Shape::group(vec![("class", "grip-mark".into())], None, vec![mark]))
    }
}
