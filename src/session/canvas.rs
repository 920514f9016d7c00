//! The board on the open net, with its context menu, its clipboard and automatic layout.

use std::rc::Rc;

use super::base::{Context, Control, Effect, Mode, Tab, Task};
use super::feature::Feature;
use super::run::Runs;
use crate::editor::board::{Action, Board, Pointer, Signal, Tool, View};
use crate::editor::{Editor, Selection};
use crate::net::{Net, Node, Point, file};
use crate::service::LayoutJob;

/// The name that tells a part, which joins the open net, from a whole net, which opens.
const PART: &str = "Copied from PetriPilot";

/// In pixels, the smallest words that the back row of a room can read, and someone at the screen.
const READABLE_FROM_AFAR: f64 = 14.0;
const READABLE: f64 = 10.0;

#[derive(Default)]
pub struct Canvas {
    pub board: Board,
    /// Where on the canvas the context menu is open.
    pub menu: Option<Point>,
    /// What is wrong with the text that was last committed in place.
    pub typing_error: Option<String>,
    /// For the menu's Paste, which the browser lets read the system clipboard only after asking the user.
    copied: String,
    /// The user has not left the page since copying, so the system clipboard holds nothing newer.
    is_copy_fresh: bool,
    layout: Option<Arranging>,
    /// The opened net that the board has been fitted to, and the selection as it was last seen.
    opened: u32,
    selection: Selection,
    /// The least height of words that the view was last told to keep, and whether a search was under way.
    readability: (f64, bool),
}

struct Arranging {
    task: Task<LayoutJob>,
    /// The answer replaces the whole document, so any edit meanwhile voids it.
    asked: Rc<Net>,
    is_whole: bool,
}

pub enum CanvasMessage {
    Press(Pointer),
    Move(Pointer),
    Release(Pointer),
    /// Some time after a press.
    Hold(Pointer),
    /// The seconds since the last frame, while a drag is at the edge.
    ScrollAtEdge(f64),
    Abort,
    Leave,
    Look(View),
    /// The room that the canvas has, and what the controls cover of it.
    Resize {
        size: Point,
        tool_bar: Point,
        view_bar: Point,
    },
    Act(Action),
    Choose(Tool),
    FoldOrUnfoldMonitors,
    Undo,
    Redo,
    /// Selects the nodes, and brings them into view.
    Reveal(Vec<Node>),
    /// At a point of the canvas, or else at the selection.
    OpenMenu(Option<Point>),
    CloseMenu,
    CommitTyping(String),
    CancelTyping,
    /// Through the menu. With the keys, the browser's own event takes `part()` and reports `Copied`.
    Copy {
        cut: bool,
    },
    Copied {
        text: String,
        cut: bool,
    },
    Paste,
    /// What the system clipboard holds, if it could be read.
    PasteText(Option<String>),
    PastePart(Box<Net>),
    LeftPage,
    LayOut {
        is_whole: bool,
    },
    CancelLayout,
}

impl Feature for Canvas {
    type Message = CanvasMessage;

    fn update(&mut self, message: CanvasMessage, cx: &mut Context, _: &mut Runs) {
        match message {
            CanvasMessage::Press(pointer) => self.edit(cx, &mut |board, editor| board.press(editor, pointer)),
            CanvasMessage::Move(pointer) => {
                self.board.move_to(pointer);
                self.menu.take_if(|_| self.board.is_dragging());
            }
            CanvasMessage::Release(pointer) => self.edit(cx, &mut |board, editor| board.release(editor, pointer)),
            CanvasMessage::Hold(pointer) => self.edit(cx, &mut |board, editor| board.hold(editor, pointer)),
            CanvasMessage::ScrollAtEdge(seconds) => self.board.scroll_at_edge(seconds),
            CanvasMessage::Abort => self.edit(cx, &mut |board, editor| _ = board.abort(editor)),
            // The menu's commands work at the point where it was opened.
            CanvasMessage::Leave if self.menu.is_some() => {}
            CanvasMessage::Leave => self.board.leave(),
            CanvasMessage::Look(view) => self.board.view = view,
            CanvasMessage::Resize { size, tool_bar, view_bar } => {
                let (view, is_presenting) = (&mut self.board.view, cx.mode == Mode::Presenting);
                view.most_fitted_zoom = if is_presenting { 2.5 } else { 1.25 };
                view.is_fitted |= is_presenting;
                view.corner = view_bar;
                self.board.resize(size, tool_bar.x);
            }
            CanvasMessage::Act(action) => self.act(cx, action),
            CanvasMessage::Choose(tool) => {
                cx.panes.side.take_if(|tab| *tab == Tab::Game);
                self.act(cx, Action::Use(tool));
                cx.outbox.push(Effect::Focus(Control::Canvas));
            }
            CanvasMessage::FoldOrUnfoldMonitors => self.edit(cx, &mut Board::fold_or_unfold_monitors),
            CanvasMessage::Undo => cx.workspace.with_editor(Editor::undo),
            CanvasMessage::Redo => cx.workspace.with_editor(Editor::redo),
            CanvasMessage::Reveal(nodes) => {
                cx.workspace.with_editor(|editor| editor.select(nodes.into_iter().collect::<Selection>()));
                self.edit(cx, &mut |board, _| board.reveal_selection());
            }
            CanvasMessage::OpenMenu(Some(at)) => self.edit(cx, &mut |board, editor| board.ask_for_menu(editor, at)),
            CanvasMessage::OpenMenu(None) => self.menu = Some(self.board.selection_on_screen()),
            CanvasMessage::CloseMenu => self.menu = None,
            CanvasMessage::CommitTyping(text) => {
                let outcome = cx.workspace.with_editor(|editor| self.board.commit_typing(editor, &text));
                self.typing_error = outcome.err().map(|problem| problem.to_string());
            }
            CanvasMessage::CancelTyping => self.board.cancel_typing(),
            CanvasMessage::Copy { cut } => {
                let text = self.part();
                cx.outbox.push(Effect::Copy(text.clone()));
                self.remember(cx, text, cut);
            }
            CanvasMessage::Copied { text, cut } => self.remember(cx, text, cut),
            CanvasMessage::Paste if self.is_copy_fresh => self.paste(cx, None),
            CanvasMessage::Paste => cx.outbox.push(Effect::Paste),
            CanvasMessage::PasteText(text) => self.paste(cx, text.and_then(|text| read_part(&text))),
            CanvasMessage::PastePart(part) => self.paste(cx, Some(*part)),
            CanvasMessage::LeftPage => self.is_copy_fresh = false,
            CanvasMessage::LayOut { is_whole } => {
                let (asked, selected) = (cx.net().clone(), cx.workspace.editor().selection().nodes());
                let nodes = selected.into_iter().filter(|_| !is_whole).map(|node| asked.id(node).to_owned()).collect();
                let task = cx.start(LayoutJob { net: Net::clone(&asked), nodes });
                self.layout = Some(Arranging { task, asked, is_whole });
            }
            CanvasMessage::CancelLayout => self.layout = None,
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        self.finish_layout(cx);
        self.typing_error.take_if(|_| self.board.field().is_none());
        self.catch_up(cx);
        self.keep_readable(cx, runs);
        // Whoever picks an element wants to see its values. But a tab that was asked for by a command stays,
        // and a folded panel stays folded, or the canvas would jump under the finger.
        if self.selection != *cx.workspace.editor().selection() {
            self.selection.clone_from(cx.workspace.editor().selection());
            if !self.selection.is_empty() && cx.panes.side.is_some_and(Tab::is_always_listed) {
                cx.panes.side = Some(Tab::Selection);
            }
        }
    }
}

impl Canvas {
    pub fn is_laying_out(&self) -> bool {
        self.layout.is_some()
    }

    /// Whether the action is allowed, and has something to work on.
    pub fn allows(&self, action: Action, cx: &Context) -> bool {
        !(action.edits() && self.board.is_view_only) && action.applies(cx.workspace.editor())
    }

    /// The selection as a net file, so that it reaches other tabs too.
    pub fn part(&self) -> String {
        file::write(&Net { name: PART.into(), ..self.board.copy() })
    }

    fn remember(&mut self, cx: &mut Context, part: String, cut: bool) {
        (self.copied, self.is_copy_fresh) = (part, true);
        if cut {
            self.act(cx, Action::Delete);
        }
    }

    /// Without a part, what was last copied here.
    fn paste(&mut self, cx: &mut Context, part: Option<Net>) {
        match part.or_else(|| read_part(&self.copied)) {
            Some(part) => self.edit(cx, &mut |board, editor| board.paste(editor, part.clone())),
            None => cx.mention("There is nothing to paste. Select some nodes and copy them first."),
        }
    }

    fn catch_up(&mut self, cx: &Context) {
        self.board.is_view_only = !cx.mode.can_edit() || cx.is_shown(Tab::Game);
        self.board.fireable.clone_from(&cx.stage.overlay.fireable);
        self.board.sync(cx.workspace.editor());
        if std::mem::replace(&mut self.opened, cx.workspace.opened) != self.opened {
            self.board.start_afresh();
            self.readability = Default::default();
        }
    }

    /// Each Run hands the view back to the action, wherever the user had moved it.
    fn keep_readable(&mut self, cx: &Context, runs: &Runs) {
        self.board.follow(&cx.stage.overlay);
        let is_watched = cx.is_teaching || cx.stage.overlay.marking.is_some() || runs.current(cx).is_some();
        let pixels = match cx.mode {
            Mode::Presenting => READABLE_FROM_AFAR,
            _ if is_watched => READABLE,
            _ => 0.0,
        };
        let before = std::mem::replace(&mut self.readability, (pixels, runs.search.is_some()));
        if before.0 == READABLE_FROM_AFAR && pixels < before.0 {
            self.board.fit();
        }
        if before != self.readability && pixels > 0.0 {
            self.board.keep_readable(pixels);
        }
    }

    fn act(&mut self, cx: &mut Context, action: Action) {
        self.edit(cx, &mut |board, editor| board.act(editor, action));
    }

    fn edit(&mut self, cx: &mut Context, change: &mut dyn FnMut(&mut Board, &mut Editor)) {
        self.catch_up(cx);
        cx.workspace.with_editor(|editor| change(&mut self.board, editor));
        for signal in self.board.take_signals() {
            match signal {
                Signal::Notice(text) => cx.mention(text),
                Signal::Menu(at) => self.menu = Some(at),
                Signal::Fire(transition) => cx.stage.clicked = Some(transition),
            }
        }
    }

    fn finish_layout(&mut self, cx: &mut Context) {
        let Some(answer) = self.layout.as_mut().and_then(|layout| layout.task.answer()) else { return };
        let Some(Arranging { asked, is_whole, .. }) = self.layout.take() else { return };
        match answer {
            _ if !Rc::ptr_eq(&asked, cx.net()) => cx.mention("The net changed meanwhile, so it was not laid out."),
            Err(failure) => cx.complain("The net could not be laid out.", vec![failure.to_string()]),
            Ok(arranged) => {
                cx.edit(|net| *net = arranged);
                self.edit(cx, &mut |board, editor| {
                    if is_whole { board.act(editor, Action::Fit) } else { board.reveal_selection() }
                });
            }
        }
    }
}

/// The part of a net that was copied, if the text is one.
pub fn read_part(text: &str) -> Option<Net> {
    let loaded = text.contains(PART).then(|| file::read(text).ok())??;
    (loaded.net.name == PART).then_some(loaded.net)
}
