//! What lies over the canvas: the tool bar, the zoom buttons and the hints.

use yew::prelude::*;

use crate::editor::Element;
use crate::editor::board::{Action, Board, Tool};
use crate::net::Node;
use crate::session::Session;
use crate::session::canvas::CanvasMessage;
use crate::session::commands::CommandId;
use crate::ui::keyboard::show_keys;
use crate::ui::link::{send, use_part};
use crate::ui::widgets::{Icon, button, icon_button};

const TOOLS: [(Tool, Icon); 6] = [
    (Tool::Select, Icon("M5 3l14 8-6.5 1.8L10 19z")),
    (Tool::Place, Icon("M4 12a8 8 0 1 0 16 0a8 8 0 1 0-16 0")),
    (Tool::Transition, Icon("M8 4h8v16H8z")),
    (Tool::Arc, Icon("M5 19L19 5M10 5h9v9")),
    (Tool::Token, Icon("M8 12a4 4 0 1 0 8 0a4 4 0 1 0-8 0")),
    (Tool::Note, Icon("M5 7V5h14v2M12 5v14M9 19h6")),
];
const PAN: Icon = Icon("M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3");
const UNDO: Icon = Icon("M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3");
const REDO: Icon = Icon("M16 5l4 4-4 4M20 9H10a5 5 0 0 0 0 10h3");
const KEYS: &str = "Alt and an arrow key go to a node. Page Down goes through nodes and arcs. Press P or T, then Enter, \
    to add a place or a transition. Control and an arrow key add a connected node. Shift F10 opens the menu.";

/// What the board has to say in words.
#[derive(Clone, PartialEq)]
struct Caption {
    is_empty: bool,
    hint: &'static str,
    selection: String,
}

impl Caption {
    fn of(session: &Session) -> Self {
        let (board, overlay) = (&session.canvas.board, &session.cx.stage.overlay);
        let net = board.scene().net();
        let tokens = match board.selection().only().and_then(Element::node) {
            Some(Node::Place(index)) => overlay
                .marking
                .as_ref()
                .and_then(|marking| marking.get(index))
                .copied()
                .unwrap_or(net.places[index].tokens),
            _ => 0,
        };
        Self {
            is_empty: board.scene().elements().next().is_none() && board.field().is_none() && !board.is_view_only,
            hint: hint(board),
            selection: board.describe_selection(tokens),
        }
    }
}

fn hint(board: &Board) -> &'static str {
    /// Whoever has drawn this many arcs has found the handles.
    const PRACTISED: usize = 6;
    let (net, has_handles) = (board.scene().net(), board.selection().only().and_then(Element::spot).is_some());
    if let Some(hint) = board.grip_hint() {
        return hint;
    }
    match board.tool() {
        _ if board.drawn_area().is_some() && board.view.zoom < 0.25 => {
            "This net is very large, so only the part in the middle of the view is drawn. Pan to see more."
        }
        _ if board.is_view_only => "",
        _ if board.field().is_some_and(|field| field.is_note) => "Enter ends the note. Shift+Enter starts a new line.",
        _ if board.field().is_some() => "Type, then press Enter.",
        Tool::Arc if board.is_drawing_arc() => {
            "Click where the arc ends, or go there with the arrow keys and press Enter."
        }
        Tool::Arc => "Drag from one node to another, or select the first and press Enter.",
        Tool::Token => "Click a place to add a token. Shift-click takes one away.",
        Tool::Note => "Click where the note goes.",
        Tool::Pan => "Drag to move the view.",
        _ if has_handles && net.arcs.len() < PRACTISED => "Drag a blue handle to an empty spot or to another node.",
        Tool::Place => "Click, or press Enter, to add a place.",
        Tool::Transition => "Click, or press Enter, to add a transition.",
        Tool::Select => "",
    }
}

fn act(action: Action) {
    send(CanvasMessage::Act(action));
}

fn command_of(tool: Tool) -> CommandId {
    match tool {
        Tool::Select => CommandId::SelectTool,
        Tool::Place => CommandId::PlaceTool,
        Tool::Transition => CommandId::TransitionTool,
        Tool::Arc => CommandId::ArcTool,
        Tool::Token => CommandId::TokenTool,
        Tool::Note => CommandId::NoteTool,
        Tool::Pan => CommandId::PanTool,
    }
}

fn tool_button(tool: Tool, icon: Icon, current: Tool) -> Html {
    let onclick =
        move |_| send(CanvasMessage::Choose(if tool == Tool::Pan && current == tool { Tool::Select } else { tool }));
    let title = format!("{} ({})", tool.name(), show_keys(command_of(tool).row().keys[0]));
    html! {
        <button type="button" class="quiet tool" data-tool={tool.name()} aria-label={tool.name()} {title} {onclick}
            aria-pressed={(tool == current).to_string()}>{icon.view()}<span>{tool.name()}</span></button>
    }
}

#[function_component]
pub fn ToolBar() -> Html {
    let current = use_part(|session| session.canvas.board.tool());
    html! {
        <div class="tool-bar floating" role="group" aria-label="Tools">
            {for TOOLS.map(|(tool, icon)| tool_button(tool, icon, current))}
        </div>
    }
}

#[function_component]
pub fn ViewBar() -> Html {
    let (tool, percent, mode, can_undo, can_redo) = use_part(|Session { cx, canvas, .. }| {
        let (percent, editor) = ((canvas.board.view.zoom * 100.0).round() as u32, cx.workspace.editor());
        (canvas.board.tool(), percent, cx.mode, editor.can_undo(), editor.can_redo())
    });
    let is_folded = use_part(|session| session.canvas.board.folds_monitors());
    let history = |icon: Icon, label: &'static str, is_enabled: bool, run: fn()| {
        html! {
            <button type="button" class="quiet square" aria-label={label} title={label} disabled={!is_enabled}
                onclick={move |_| run()}>{icon.view()}</button>
        }
    };
    html! {
        <div class="view-bar floating" role="group" aria-label="Undo and zoom">
            if mode.can_edit() {
                {history(UNDO, "Undo", can_undo, || send(CanvasMessage::Undo))}
                {history(REDO, "Redo", can_redo, || send(CanvasMessage::Redo))}
                <hr />
                {tool_button(Tool::Pan, PAN, tool)}
            }
            {icon_button(Icon::MINUS, "Zoom out", || act(Action::ZoomOut))}
            <button type="button" class="quiet zoom" title="Zoom to 100 %" onclick={|_| act(Action::ActualSize)}>
                {format!("{percent} %")}
            </button>
            {icon_button(Icon::PLUS, "Zoom in", || act(Action::ZoomIn))}
            {icon_button(Icon::FIT, "Fit the net", || act(Action::Fit))}
            if is_folded { {button("Show the monitors", || send(CanvasMessage::FoldOrUnfoldMonitors))} }
        </div>
    }
}

#[function_component]
pub fn Guidance() -> Html {
    let Caption { is_empty, hint, selection } = use_part(Caption::of);
    html! {
        <>
            if is_empty {
                <div class="empty-canvas">
                    <h2>{"Double-click anywhere to add a place"}</h2>
                    <p>{"Then drag one of its blue handles to add a transition, and go on from there."}</p>
                    <p>{"Or pick a tool on the left, open one of the Examples, or drop a net file here."}</p>
                </div>
            }
            <p class="canvas-hint" aria-live="polite">{hint}</p>
            <p class="unseen" aria-live="polite" data-testid="canvas-selection">{selection}</p>
            <p id="canvas-keys" hidden=true>{KEYS}</p>
        </>
    }
}
