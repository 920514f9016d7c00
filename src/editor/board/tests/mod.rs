mod camera;
mod keys;
mod mouse;
mod random;
mod touch;

use super::*;
use crate::editor::{Editor, Element};
use crate::net::{Net, Point};
use crate::testing::placed;
use crate::timed::TransitionIx;

/// A board with its editor, driven as a user would. Screen and net coordinates agree until the view changes.
#[derive(Default)]
struct User {
    board: Board,
    editor: Editor,
    /// The kind of pointer and the keys held.
    hand: Pointer,
}

type At = (f64, f64);

impl User {
    fn with(net: Net) -> Self {
        let mut user = Self { editor: Editor::new(net), ..Self::default() };
        user.board.sync(&user.editor);
        user
    }

    fn with_a_chain() -> Self {
        Self::with(placed("a=1; t: a -> b", &[("a", 100.0, 100.0), ("t", 300.0, 100.0), ("b", 500.0, 100.0)]))
    }

    fn net(&self) -> &Net {
        self.editor.net()
    }

    fn position(&self, id: &str) -> At {
        let Point { x, y } = self.net().position(self.net().find(id).unwrap()).unwrap();
        (x, y)
    }

    fn arcs(&self) -> Vec<String> {
        self.net().arcs.iter().map(|arc| format!("{} {} {}", arc.from, arc.to, arc.weight)).collect()
    }

    fn selected(&self) -> Vec<&str> {
        self.editor.selection().nodes().into_iter().map(|node| self.net().id(node)).collect()
    }

    fn pointer(&self, (x, y): At) -> Pointer {
        Pointer { at: Point::new(x, y), ..self.hand }
    }

    fn hover(&mut self, at: At) {
        self.board.move_to(self.pointer(at));
    }

    fn press(&mut self, at: At) {
        self.hover(at);
        let pointer = self.pointer(at);
        self.board.press(&mut self.editor, pointer);
    }

    fn release(&mut self, at: At) {
        let pointer = self.pointer(at);
        self.board.release(&mut self.editor, pointer);
    }

    fn click(&mut self, at: At) {
        self.hand.millis += 1000.0;
        self.press(at);
        self.release(at);
    }

    fn double_click(&mut self, at: At) {
        self.click(at);
        self.press(at);
        self.release(at);
    }

    fn drag(&mut self, from: At, to: At) {
        self.press(from);
        self.hover((from.0.midpoint(to.0), from.1.midpoint(to.1)));
        self.release(to);
    }

    /// Comes near the node, and drags from its right handle.
    fn pull(&mut self, id: &str, to: At) {
        self.hover(self.position(id));
        let (.., handle) = self.board.handles().into_iter().find(|handle| handle.1 == Direction::Right).unwrap();
        self.drag((handle.x, handle.y), to);
    }

    fn act(&mut self, action: Action) {
        self.board.act(&mut self.editor, action);
    }

    fn type_in(&mut self, text: &str) {
        assert!(self.board.field().is_some(), "nothing takes the text {text}");
        self.board.commit_typing(&mut self.editor, text).unwrap();
    }

    /// Undoes all, and counts the steps.
    fn undo_all(&mut self) -> usize {
        std::iter::from_fn(|| self.editor.can_undo().then(|| self.editor.undo())).count()
    }
}
