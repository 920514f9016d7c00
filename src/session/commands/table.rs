use super::command::{CommandRow, Group};
use crate::editor::Selection;
use crate::editor::board::Direction::Right;
use crate::editor::board::{Action, Tool};
use crate::editor::edits::Axis::{Horizontal, Vertical};
use crate::editor::edits::{NodeKind, Side};
use crate::session::base::PageMessage::{self, Ask, OpenDialog, Show};
use crate::session::base::{Dialog, Effect, Mode, Tab};
use crate::session::canvas::CanvasMessage::{self, Act, Choose};
use crate::session::files::{ExportMessage, IntakeMessage, ShareMessage};
use crate::session::game::GameMessage;
use crate::session::improve::ImproveMessage;
use crate::session::review::{CompareMessage, ReportMessage, compare};
use crate::session::run::{PlaybackMessage, RunMessage};
use crate::session::state::Session;
use crate::session::supervisor::MonitorStatus;
use crate::session::teach::TeachMessage;

pub type Command = CommandRow<CommandId>;

/// Each row is an id, a group, a label, the message to send, and the traits of `CommandRow` that it has.
macro_rules! commands {
    (|$session:ident| $($id:ident: $group:ident, $label:literal, $message:expr $(, $trait:ident($($value:expr)?))*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum CommandId {
            $($id,)*
        }

        /// In the order of the menus. Of two with the same keys, the first that is enabled wins.
        pub static ALL: &[Command] = &[$(
            Command::new(CommandId::$id, Group::$group, $label, |#[allow(unused)] $session| $message.into())
                $(.$trait($($value)?))*,
        )*];
    };
}

commands! { |s|
    PresentNext: Teach, "Presenting: next", TeachMessage::Forward,
        keys(&["PageDown", "ArrowRight", "ArrowDown"]), when(is_presenting), not_in_menu();
    PresentBack: Teach, "Presenting: back", TeachMessage::Back,
        keys(&["PageUp", "ArrowLeft", "ArrowUp"]), when(is_presenting), not_in_menu();
    PresentFailure: Teach, "Presenting: let a failure happen", TeachMessage::Fail,
        keys(&["X"]), when(is_presenting), not_in_menu();
    PresentChart: Teach, "Presenting: next chart", TeachMessage::NextChart, keys(&["C"]), when(is_presenting), not_in_menu();
    StopPresenting: Teach, "Stop presenting", TeachMessage::StopPresenting,
        keys(&["Escape"]), when(is_presenting), not_in_menu();

    NewNet: File, "New", PageMessage::new_net(), edits();
    MyNets: File, "My nets…", OpenDialog(Dialog::MyNets), edits();
    Open: File, "Open…", Ask(Effect::ChooseFile), keys(&["Mod+O"]), edits();
    NewFromTable: File, "New from a routing table…", IntakeMessage::NewTable, edits();
    SaveFile: File, "Save as a file", PageMessage::DownloadNet, keys(&["Mod+S"]);
    Export: File, "Export…", ExportMessage::Open(s.space.graph.answer.clone());
    Share: Bar, "Share", ShareMessage::Open;

    SelectTool: Draw, "Select tool", Choose(Tool::Select), keys(&["V"]), edits();
    PlaceTool: Draw, "Place tool", Choose(Tool::Place), keys(&["P"]), edits();
    TransitionTool: Draw, "Transition tool", Choose(Tool::Transition), keys(&["T"]), edits();
    ArcTool: Draw, "Arc tool", Choose(Tool::Arc), keys(&["A"]), edits();
    TokenTool: Draw, "Token tool", Choose(Tool::Token), keys(&["K"]), edits();
    NoteTool: Draw, "Note tool", Choose(Tool::Note), keys(&["N"]), edits();
    PanTool: Draw, "Pan tool", Choose(Tool::Pan), keys(&["H"]), edits();
    UseTool: Draw, "Use the tool, or rename", Act(Action::Enter), keys(&["Enter"]), on_canvas();
    Abort: Draw, "Abort, or deselect", Act(Action::Escape), keys(&["Escape"]), when(has_something_to_escape);
    AddPlace: Draw, "Add a place", Act(Action::Add(NodeKind::Place)), when(has_no_selection), only_in_context();
    AddTransition: Draw, "Add a transition", Act(Action::Add(NodeKind::Transition)), when(has_no_selection), only_in_context();
    AddNote: Draw, "Add a note", Act(Action::AddNote), when(has_no_selection), only_in_context();
    Extend: Draw, "Add a connected node", Act(Action::Extend(Right)),
        keys(&["Mod+ArrowRight", "Mod+ArrowDown", "Mod+ArrowLeft", "Mod+ArrowUp"]);
    Rename: Draw, "Rename", Act(Action::Rename),
        keys(&["F2"]), when(|s| !selection(s).nodes().is_empty()), only_in_context();
    TypeWeight: Draw, "Type the weight", Act(Action::Rename),
        keys(&["F2"]), when(|s| !selection(s).arcs().is_empty()), only_in_context();
    EditNote: Draw, "Edit the note", Act(Action::Rename),
        keys(&["F2"]), when(|s| !selection(s).notes().is_empty()), only_in_context();
    AddToken: Draw, "Add a token", Act(Action::More), keys(&["+", "="]), when(has_places), only_in_context();
    TakeToken: Draw, "Take a token away", Act(Action::Fewer), keys(&["-"]), when(has_places), only_in_context();
    RaiseWeight: Draw, "Raise the weight", Act(Action::More), keys(&["+", "="]), when(|s| !has_places(s));
    LowerWeight: Draw, "Lower the weight", Act(Action::Fewer), keys(&["-"]), when(|s| !has_places(s));
    SwitchControllable: Draw, "Switch controllable or not", Act(Action::SwitchControllable), keys(&["U"]), only_in_context();
    SwitchInhibitor: Draw, "Switch inhibitor or ordinary", Act(Action::SwitchInhibitor), keys(&["I"]), only_in_context();
    Reverse: Draw, "Reverse the arc", Act(Action::Reverse), only_in_context();

    Undo: Edit, "Undo", CanvasMessage::Undo, keys(&["Mod+Z"]), when(|s| s.cx.workspace.editor().can_undo()), edits();
    Redo: Edit, "Redo", CanvasMessage::Redo,
        keys(&["Mod+Shift+Z", "Mod+Y"]), when(|s| s.cx.workspace.editor().can_redo()), edits();
    Cut: Edit, "Cut", CanvasMessage::Copy { cut: true }, keys(&["Mod+X"]), when(can_copy), in_context(), edits();
    Copy: Edit, "Copy", CanvasMessage::Copy { cut: false }, keys(&["Mod+C"]), when(can_copy), in_context(), edits();
    Paste: Edit, "Paste", CanvasMessage::Paste, keys(&["Mod+V"]), in_context(), edits();
    Duplicate: Edit, "Duplicate", Act(Action::Duplicate), keys(&["Mod+D"]), in_context();
    Delete: Edit, "Delete", Act(Action::Delete), keys(&["Delete", "Backspace"]), in_context();
    SelectAll: Edit, "Select all", Act(Action::SelectAll), keys(&["Mod+A"]);
    Merge: Edit, "Merge the places", Act(Action::Merge), keys(&["M"]), in_context();
    GoToNearest: Edit, "Go to the nearest node", Act(Action::Go(Right)),
        keys(&["Alt+ArrowRight", "Alt+ArrowDown", "Alt+ArrowLeft", "Alt+ArrowUp"]), on_canvas();
    GoToNext: Edit, "Go to the next node or arc", Act(Action::Next), keys(&["PageDown"]), on_canvas();
    GoToPrevious: Edit, "Go to the previous node or arc", Act(Action::Previous), keys(&["PageUp"]), on_canvas();
    ContextMenu: Edit, "Open the context menu", CanvasMessage::OpenMenu(None), keys(&["Shift+F10", "ContextMenu"]), on_canvas();

    LayOut: Arrange, "Lay out the net", CanvasMessage::LayOut { is_whole: true },
        keys(&["Shift+L"]), when(|s| s.cx.net().nodes().next().is_some()), edits();
    LayOutSelection: Arrange, "Lay out the selection", CanvasMessage::LayOut { is_whole: false },
        when(|s| selection(s).nodes().len() > 1), in_context(), edits();
    Nudge: Arrange, "Nudge", Act(Action::Arrow { direction: Right, is_fine: false }),
        keys(&["ArrowRight", "ArrowDown", "ArrowLeft", "ArrowUp"]), on_canvas();
    NudgeFinely: Arrange, "Nudge by one pixel", Act(Action::Arrow { direction: Right, is_fine: true }),
        keys(&["Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowLeft", "Shift+ArrowUp"]), on_canvas();
    AlignRow: Arrange, "Align in a row", Act(Action::Align(Vertical, Side::Middle)), in_context();
    AlignColumn: Arrange, "Align in a column", Act(Action::Align(Horizontal, Side::Middle)), in_context();
    AlignLeft: Arrange, "Align left", Act(Action::Align(Horizontal, Side::Start)), not_in_menu();
    AlignRight: Arrange, "Align right", Act(Action::Align(Horizontal, Side::End)), not_in_menu();
    AlignTop: Arrange, "Align top", Act(Action::Align(Vertical, Side::Start)), not_in_menu();
    AlignBottom: Arrange, "Align bottom", Act(Action::Align(Vertical, Side::End)), not_in_menu();
    DistributeAcross: Arrange, "Distribute horizontally", Act(Action::Distribute(Horizontal)), in_context();
    DistributeDown: Arrange, "Distribute vertically", Act(Action::Distribute(Vertical)), in_context();
    MoveLabel: Arrange, "Move the label with the arrow keys", Act(Action::GripLabel), keys(&["L"]), on_canvas();
    MoveBend: Arrange, "Bend the arc with the arrow keys", Act(Action::GripBend), keys(&["B"]), on_canvas();
    Straighten: Arrange, "Remove the bend points", Act(Action::Straighten), only_in_context();
    ResetLabels: Arrange, "Put the label back", Act(Action::ResetLabels), only_in_context();
    AddCopy: Arrange, "Draw in one more spot", Act(Action::AddCopy), only_in_context();
    CopyForEach: Arrange, "Draw near each far transition", Act(Action::CopyForEachNeighbour), only_in_context();
    GatherCopies: Arrange, "Draw in one spot again", Act(Action::GatherCopies), only_in_context();

    NameMatch: View, "Fit the net", Act(Action::Fit), keys(&["F"]), in_context();
    ZoomIn: View, "Zoom in", Act(Action::ZoomIn), keys(&["Mod++", "Mod+="]), on_canvas();
    ZoomOut: View, "Zoom out", Act(Action::ZoomOut), keys(&["Mod+-"]), on_canvas();
    ActualSize: View, "Zoom to 100 %", Act(Action::ActualSize), keys(&["Mod+0"]), on_canvas();
    FoldMonitors: View, "Fold the monitors away", CanvasMessage::FoldOrUnfoldMonitors,
        when(|s| s.supervising.monitors != MonitorStatus::Absent), checked(|s| s.canvas.board.folds_monitors());
    Snap: View, "Snap to grid and guides", Act(Action::SwitchSnap), checked(|s| !s.canvas.board.is_snap_off);

    Table: Edit, "Table of values", Show(Tab::Table), keys(&["Shift+T"]), edits();
    TokenGame: Analyse, "Token game", GameMessage::BeginOrEnd, keys(&["G"]), checked(is_in_game);
    GameStepBack: Run, "Step back in the token game", GameMessage::StepBack, keys(&["B"]), when(is_in_game);
    EndGame: Run, "End the token game", GameMessage::BeginOrEnd, keys(&["Escape"]), when(is_in_game);
    FindNode: Edit, "Find a node…", OpenDialog(Dialog::FindNode), keys(&["Mod+F"]);
    Palette: Help, "Command palette", OpenDialog(Dialog::Palette), keys(&["Mod+K"]);
    Shortcuts: Help, "Shortcuts", OpenDialog(Dialog::Shortcuts), keys(&["?"]);

    Run: Run, "Run", RunMessage::Start, keys(&["Mod+Enter"]);
    CancelRun: Run, "Cancel the search", RunMessage::Cancel, when(|s| s.runs.search.is_some());
    PlayOrPause: Run, "Play or pause", PlaybackMessage::PlayOrPause, keys(&["Space"]), when(can_play);
    NextFiring: Run, "Next firing", PlaybackMessage::Next, keys(&["."]), when(can_play);
    PreviousFiring: Run, "Previous firing", PlaybackMessage::Previous, keys(&[","]), when(can_play);
    GoToStart: Run, "Go to the start", PlaybackMessage::Seek(0), keys(&["Home"]), when(can_play);
    GoToEnd: Run, "Go to the end", PlaybackMessage::Seek(usize::MAX), keys(&["End"]), when(can_play);
    PlayRandomly: Run, "Play with random events", PlaybackMessage::PlayRandomly,
        when(|s| s.runs.playback.can_be_disturbed(&s.cx));

    Trajectory: Analyse, "Trajectory and Gantt chart", Show(Tab::Trajectory);
    LookAhead: Analyse, "Look-ahead tree", Show(Tab::LookAhead);
    StateSpace: Analyse, "State space and boundary of control", Show(Tab::StateSpace);
    Analysis: Analyse, "Verdicts and invariants", Show(Tab::Analysis);
    Supervise: Analyse, "Add a supervisor", Show(Tab::Supervisor);
    Simulation: Analyse, "Simulation", Show(Tab::Simulation);
    Improve: Run, "Improve the result", ImproveMessage::Start, when(|s| s.improvement.is_offered(&s.cx, &s.runs));
    StopImproving: Run, "Stop improving", ImproveMessage::Stop, when(|s| s.improvement.race.is_some()), not_in_menu();
    Tradeoff: Analyse, "Time and risk", Show(Tab::Tradeoff);
    Pin: Analyse, "Pin this result", CompareMessage::Pin, when(|s| compare::can_pin(&s.cx, &s.runs)), edits();
    Compare: Analyse, "Compare designs…", CompareMessage::Open;
    Sweep: Analyse, "Sweep a value", Show(Tab::Sweep);
    Report: Analyse, "Download a report…", ReportMessage::Write(s.sweep.current(&s.cx).cloned(), s.comparison.bounds(s.cx.net())), when(has_result);

    Examples: Bar, "Examples", OpenDialog(Dialog::Examples);
    StartLesson: Teach, "Start the lesson", TeachMessage::Begin(0), when(|s| s.cx.net().lesson.is_some());
    Exercise: Teach, "Exercise: R, D or F?", TeachMessage::OpenExercise;
    WriteLesson: Teach, "Write or edit the lesson", TeachMessage::Write(s.teaching.attempt.position), edits();
    Present: Teach, "Present", TeachMessage::Present, edits();
    Manual: Help, "Manual", Ask(Effect::OpenManual), keys(&["F1"]);
}

impl CommandId {
    pub fn row(self) -> &'static Command {
        &ALL[self as usize]
    }
}

/// The command that a chord such as `Mod+Z` stands for right now.
pub fn for_keys(session: &Session, chord: &str, canvas_has_keyboard: bool) -> Option<&'static Command> {
    ALL.iter().find(|command| command.keys.contains(&chord) && command.is_enabled(session, canvas_has_keyboard))
}

fn is_presenting(session: &Session) -> bool {
    session.cx.mode == Mode::Presenting
}

fn is_in_game(session: &Session) -> bool {
    session.cx.is_shown(Tab::Game)
}

fn has_result(session: &Session) -> bool {
    session.runs.current(&session.cx).is_some()
}

fn can_play(session: &Session) -> bool {
    session.runs.playback.played(&session.cx).is_some()
}

fn selection(session: &Session) -> &Selection {
    session.cx.workspace.editor().selection()
}

fn has_no_selection(session: &Session) -> bool {
    selection(session).is_empty()
}

fn has_places(session: &Session) -> bool {
    !selection(session).places().is_empty()
}

fn can_copy(session: &Session) -> bool {
    session.canvas.allows(Action::Duplicate, &session.cx)
}

/// Otherwise Escape is free to leave a mode of the page.
fn has_something_to_escape(session: &Session) -> bool {
    let board = &session.canvas.board;
    !board.is_view_only && (board.is_busy() || board.tool() != Tool::Select || !has_no_selection(session))
}
