use crate::editor::board::{Action, Direction};
use crate::session::canvas::CanvasMessage;
use crate::session::state::{Message, Session};

/// A row of the table.
#[derive(Clone, Copy)]
pub struct CommandRow<Id> {
    pub id: Id,
    pub group: Group,
    pub label: &'static str,
    pub message: fn(&Session) -> Message,
    /// As in `Mod+Shift+Z`, `Delete`, `Space` or `?`. `Mod` is Ctrl, or ⌘ on a Mac.
    pub keys: &'static [&'static str],
    when: fn(&Session) -> bool,
    /// For a switch, whether it is on.
    pub checked: Option<fn(&Session) -> bool>,
    pub in_menu: bool,
    pub in_context_menu: bool,
    edits: bool,
    needs_canvas: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    File,
    Edit,
    Arrange,
    Draw,
    View,
    Run,
    Analyse,
    Teach,
    /// Each has its own button in the top bar.
    Bar,
    Help,
}

impl Group {
    pub const ALL: [Self; 10] = {
        use Group::*;
        [File, Draw, Edit, Arrange, View, Run, Analyse, Teach, Bar, Help]
    };

    pub fn title(self) -> &'static str {
        match self {
            Self::File => "File",
            Self::Edit => "Edit",
            Self::Arrange => "Arrange",
            Self::Draw => "Draw",
            Self::View => "View",
            Self::Run => "Run and play",
            Self::Analyse => "Analyse",
            Self::Teach => "Teach",
            Self::Bar => "Examples and sharing",
            Self::Help => "Help",
        }
    }
}

impl<Id: Copy> CommandRow<Id> {
    pub(super) const fn new(id: Id, group: Group, label: &'static str, message: fn(&Session) -> Message) -> Self {
        let (in_menu, in_context_menu, edits, needs_canvas) = (true, false, false, false);
        Self {
            id,
            group,
            label,
            message,
            keys: &[],
            when: |_| true,
            checked: None,
            in_menu,
            in_context_menu,
            edits,
            needs_canvas,
        }
    }

    pub(super) const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    /// An action of the board needs no condition that the board can tell itself.
    pub(super) const fn when(self, when: fn(&Session) -> bool) -> Self {
        Self { when, ..self }
    }

    pub(super) const fn checked(self, checked: fn(&Session) -> bool) -> Self {
        Self { checked: Some(checked), ..self }
    }

    /// Left out of the top bar's menus, to keep them short.
    pub(super) const fn not_in_menu(self) -> Self {
        Self { in_menu: false, ..self }
    }

    pub(super) const fn in_context(self) -> Self {
        Self { in_context_menu: true, ..self }
    }

    pub(super) const fn only_in_context(self) -> Self {
        self.in_context().not_in_menu()
    }

    /// Off in the modes that only show a net.
    pub(super) const fn edits(self) -> Self {
        Self { edits: true, ..self }
    }

    /// For keys such as Enter and the arrows, which mean something else in other parts of the page.
    pub(super) const fn on_canvas(self) -> Self {
        Self { needs_canvas: true, ..self.not_in_menu() }
    }

    fn action(&self, session: &Session) -> Option<Action> {
        if let Message::Canvas(CanvasMessage::Act(action)) = (self.message)(session) { Some(action) } else { None }
    }

    /// Whether the page's mode has this command at all.
    pub fn is_offered(&self, session: &Session) -> bool {
        session.cx.mode.can_edit() || !(self.edits || self.action(session).is_some_and(Action::edits))
    }

    pub fn is_enabled(&self, session: &Session, canvas_has_keyboard: bool) -> bool {
        (canvas_has_keyboard || !self.needs_canvas)
            && self.is_offered(session)
            && (self.when)(session)
            && self.action(session).is_none_or(|action| session.canvas.allows(action, &session.cx))
    }

    /// One command serves all four arrow keys, which give it its direction.
    pub fn message_for(&self, session: &Session, chord: &str) -> Message {
        let is_pressed = |way: &Direction| chord.to_lowercase().ends_with(&format!("arrow{}", way.name()));
        let action = match (self.action(session), Direction::ALL.into_iter().find(is_pressed)) {
            (Some(Action::Go(_)), Some(direction)) => Action::Go(direction),
            (Some(Action::Extend(_)), Some(direction)) => Action::Extend(direction),
            (Some(Action::Arrow { is_fine, .. }), Some(direction)) => Action::Arrow { direction, is_fine },
            _ => return (self.message)(session),
        };
        CanvasMessage::Act(action).into()
    }
}
