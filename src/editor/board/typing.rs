//! Typing in place: the name of a node, the weight of an arc, the text of a note.

use super::state::OpenStep;
use super::{Board, Typing};
use crate::editor::{Editor, Element, Selection};
use crate::editor::{edits, typed};
use crate::net::metrics::LINE_HEIGHT;
use crate::net::{Annotation, BadInput, Net, Point};

/// The text box that the page lays over the canvas.
#[derive(Clone, Debug, PartialEq)]
pub struct InPlaceField {
    pub typing: Typing,
    pub label: &'static str,
    pub text: String,
    /// On the screen: the top left corner for a note, else the centre.
    pub at: Point,
    pub is_note: bool,
}

impl Board {
    pub(super) fn begin_typing(&mut self) {
        (self.typing, self.open_step) = (self.selection.only().map(Typing::Over), None);
    }

    /// For a node that has just been added: it and its first name are one undo step.
    pub(super) fn begin_naming(&mut self, editor: &Editor) {
        self.begin_typing();
        self.open_step = Some((OpenStep::Adding, editor.revision()));
    }

    pub fn cancel_typing(&mut self) {
        (self.typing, self.open_step) = (None, None);
    }

    pub fn field(&self) -> Option<InPlaceField> {
        let (net, typing) = (self.scene.net(), self.typing?);
        let (label, text, at) = match typing {
            Typing::NewNote(at) => ("Text of the note", String::new(), at),
            Typing::Over(Element::Note(index)) => {
                ("Text of the note", net.annotations[index].text.clone(), net.annotations[index].position)
            }
            Typing::Over(Element::Arc(arc)) => {
                ("New weight", net.arcs[arc].weight.to_string(), self.scene.weight_spot(arc)?)
            }
            Typing::Over(Element::Spot(spot)) => {
                let label = self.scene.label_box(spot);
                (
                    "New name",
                    net.name_of(spot.node).to_owned(),
                    Point::new(label.centre().x, label.min.y + 0.8 * LINE_HEIGHT),
                )
            }
        };
        let is_note = matches!(typing, Typing::NewNote(_) | Typing::Over(Element::Note(_)));
        Some(InPlaceField { typing, label, text, at: self.view.to_screen(at), is_note })
    }

    /// After a refusal the typing goes on.
    pub fn commit_typing(&mut self, editor: &mut Editor, text: &str) -> Result<(), BadInput> {
        self.sync(editor);
        let Some(typing) = self.typing else { return Ok(()) };
        editor.try_edit(|net| apply(net, typing, text))?;
        self.continue_step(editor, OpenStep::Adding);
        self.cancel_typing();
        self.sync(editor);
        Ok(())
    }
}

fn apply(net: &mut Net, typing: Typing, text: &str) -> Result<(), BadInput> {
    let is_blank = text.trim().is_empty();
    match typing {
        Typing::NewNote(_) if is_blank => {}
        Typing::NewNote(at) => {
            net.annotations.push(Annotation { text: text.trim_end().into(), position: edits::tidy(at) })
        }
        Typing::Over(note @ Element::Note(_)) if is_blank => _ = edits::delete(net, &Selection::from(note)),
        Typing::Over(Element::Note(index)) => text.trim_end().clone_into(&mut net.annotations[index].text),
        Typing::Over(Element::Arc(index)) => {
            net.arcs[index].weight = typed::count(text, 1).map_err(BadInput::new)?.unwrap_or(1);
        }
        Typing::Over(Element::Spot(spot)) => edits::rename(net, spot.node, text)?,
    }
    Ok(())
}
