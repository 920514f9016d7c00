//! Text that a field has refused. It is kept until it is mended or taken back, and Run leads there first.

use super::base::{Context, Control, Effect, Notice, Pane, Tab, Topic};
use super::feature::Feature;
use super::run::Runs;
use crate::editor::Selection;

#[derive(Default)]
pub struct Mistakes(Vec<Mistake>);

/// A field, by its pane and its label.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldName(pub Option<Pane>, pub String);

struct Mistake {
    field: FieldName,
    text: String,
    error: String,
    /// What must be shown for the field to be there. Without a tab there is no way back to it.
    tab: Option<Tab>,
    selection: Selection,
    /// The positions in `selection` hold for as long as this is the same.
    size: [usize; 5],
    is_on_screen: bool,
    has_been_sought: bool,
}

pub enum MistakeMessage {
    /// With the text and what is wrong with it.
    Refused(FieldName, String, String),
    /// Its text was changed or taken back.
    Withdrawn(FieldName),
    /// The field has left the screen with its refused text.
    Hidden(FieldName),
}

impl Feature for Mistakes {
    type Message = MistakeMessage;

    fn update(&mut self, message: MistakeMessage, cx: &mut Context, _: &mut Runs) {
        match message {
            MistakeMessage::Refused(field, text, error) => {
                if self.waiting(cx, &field).is_some() {
                    cx.notices.dismiss_topic(Topic::Typing);
                }
                self.0.retain(|old| old.field != field);
                let tab = field.0.and_then(|pane| cx.panes.shown(pane, cx.mode));
                let (selection, size) = (cx.workspace.editor().selection().clone(), size(cx));
                self.0.push(Mistake {
                    field,
                    text,
                    error,
                    tab,
                    selection,
                    size,
                    is_on_screen: true,
                    has_been_sought: false,
                });
            }
            MistakeMessage::Withdrawn(field) => self.0.retain(|old| old.field != field || !old.is_on_screen),
            MistakeMessage::Hidden(field) => {
                for mistake in self.0.iter_mut().filter(|old| old.field == field && old.is_on_screen) {
                    mistake.is_on_screen = false;
                    cx.notices.show(Notice::refused_text(&field.1, &mistake.text, mistake.error.clone()));
                }
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, _: &mut Runs) {
        self.0.retain(|mistake| mistake.is_on_screen || mistake.tab.is_some() && mistake.size == size(cx));
    }
}

impl Mistakes {
    /// The text and the error with which a field that has just appeared had left.
    pub fn waiting(&self, cx: &Context, field: &FieldName) -> Option<(String, String)> {
        let is_back = |mistake: &&Mistake| {
            let is_selected =
                mistake.tab != Some(Tab::Selection) || mistake.selection == *cx.workspace.editor().selection();
            mistake.field == *field
                && !mistake.is_on_screen
                && mistake.tab.is_some_and(|tab| cx.is_shown(tab))
                && is_selected
        };
        self.0.iter().find(is_back).map(|mistake| (mistake.text.clone(), mistake.error.clone()))
    }

    pub fn has_one_outside_the_panes(&self) -> bool {
        self.0.iter().any(|mistake| mistake.tab.is_none())
    }

    /// Shows the first, and says whether there is one. One whose field does not come back holds nothing up twice.
    pub(super) fn lead_to_first(&mut self, cx: &mut Context) -> bool {
        self.0.retain(|mistake| mistake.is_on_screen || !mistake.has_been_sought && cx.mode.can_edit());
        let Some(mistake) = self.0.first_mut() else { return false };
        mistake.has_been_sought = true;
        if mistake.tab == Some(Tab::Selection) {
            cx.workspace.with_editor(|editor| editor.select(mistake.selection.clone()));
        }
        mistake.tab.into_iter().for_each(|tab| cx.show(tab));
        cx.outbox.push(Effect::Focus(Control::Mistake));
        true
    }
}

fn size(cx: &Context) -> [usize; 5] {
    let net = cx.net();
    [cx.workspace.opened as usize, net.places.len(), net.transitions.len(), net.arcs.len(), net.annotations.len()]
}
