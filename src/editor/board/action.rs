//! What menus and keys can ask of the board.

use super::{Board, Direction, Signal, Tool, Typing};
use crate::editor::edits::{self, Axis, NodeKind, Side};
use crate::editor::{Editor, Element, Selection, Spot};
use crate::net::{ArcKind, BadInput, Net, Node, Point};
use crate::picture::net::Scene;

const ZOOM_STEP: f64 = 1.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Use(Tool),
    Enter,
    Escape,
    Arrow {
        direction: Direction,
        is_fine: bool,
    },
    Go(Direction),
    Next,
    Previous,
    SelectAll,
    ZoomIn,
    ZoomOut,
    ActualSize,
    Fit,
    SwitchSnap,
    /// At the pointer, as is `AddNote`.
    Add(NodeKind),
    AddNote,
    Extend(Direction),
    Rename,
    Delete,
    Duplicate,
    /// One more token in each selected place, or one more in the weight of each selected arc.
    More,
    Fewer,
    SwitchControllable,
    SwitchInhibitor,
    Reverse,
    Straighten,
    ResetLabels,
    /// Gives the arrow keys to the selected node's label.
    GripLabel,
    /// Gives the arrow keys to each bend of the selected arc in turn, and then to the middle of each leg.
    GripBend,
    Align(Axis, Side),
    Distribute(Axis),
    Merge,
    AddCopy,
    CopyForEachNeighbour,
    GatherCopies,
}

impl Action {
    pub const fn edits(self) -> bool {
        let only_looks = matches!(self, Self::ZoomIn | Self::ZoomOut | Self::ActualSize | Self::Fit);
        let only_selects = matches!(self, Self::Go(_) | Self::Next | Self::Previous | Self::SelectAll);
        !(only_looks || only_selects || matches!(self, Self::Enter | Self::Escape | Self::Arrow { .. }))
    }

    /// Whether the selection gives it something to work on.
    pub fn applies(self, editor: &Editor) -> bool {
        let (net, selection) = (editor.net(), editor.selection());
        let placed = || selection.spots().count() + selection.notes().len();
        let is_input = |&arc: &usize| matches!(net.find(&net.arcs[arc].from), Some(Node::Place(_)));
        let only_arcs = || placed() == 0 && !selection.is_empty();
        match self {
            Self::Extend(_) => selection.only().and_then(Element::spot).is_some(),
            Self::Rename => selection.only().is_some(),
            Self::Delete => !selection.is_empty(),
            Self::Duplicate => placed() > 0,
            Self::More | Self::Fewer => !selection.places().is_empty() || only_arcs(),
            Self::SwitchControllable => !selection.transitions().is_empty(),
            Self::SwitchInhibitor => only_arcs() && selection.arcs().iter().all(is_input),
            Self::Reverse => only_arcs() && selection.arcs().iter().all(|&arc| net.arcs[arc].kind == ArcKind::Normal),
            Self::Straighten => selection.arcs().iter().any(|&arc| !net.arcs[arc].bends.is_empty()),
            Self::ResetLabels => selection.spots().any(|spot| spot.moved_label(net).is_some()),
            Self::GripLabel => selection.only().and_then(Element::spot).is_some_and(|spot| spot.copy == 0),
            Self::GripBend => matches!(selection.only(), Some(Element::Arc(_))),
            Self::Align(..) => placed() > 1,
            Self::Distribute(_) => placed() > 2,
            Self::Merge => selection.places().len() > 1 && selection.transitions().is_empty(),
            Self::CopyForEachNeighbour => {
                Self::AddCopy.applies(editor) && !edits::long_arcs(net, selection.places()[0]).is_empty()
            }
            Self::AddCopy => selection.only().and_then(Element::spot).is_some_and(Spot::is_place),
            Self::GatherCopies => selection.places().iter().any(|&place| !net.places[place].copies.is_empty()),
            _ => true,
        }
    }
}

impl Board {
    pub fn act(&mut self, editor: &mut Editor, action: Action) {
        if action != Action::Escape {
            self.abort(editor);
        }
        if !matches!(action, Action::Arrow { .. }) {
            self.open_step = None;
        }
        if !action.applies(editor) || (action.edits() && self.is_view_only) {
            return;
        }
        let middle = self.view.room().centre();
        match action {
            Action::Enter | Action::Escape if self.grip.is_some() => self.grip = None,
            Action::Arrow { direction, is_fine } if self.grip.is_some() => {
                self.move_grip(editor, direction.nudge(is_fine))
            }
            Action::Delete if self.grip.is_some() => self.undo_grip(editor),
            Action::GripLabel => self.grip_label(),
            Action::GripBend => self.grip_next_bend(),
            Action::Use(tool) => self.set_tool(tool),
            Action::Enter => self.enter(editor),
            Action::Escape => self.escape(editor),
            Action::Arrow { direction, is_fine } => self.arrow(editor, direction, is_fine),
            Action::Go(direction) => self.go(editor, direction),
            Action::Next | Action::Previous => self.step(editor, action == Action::Next),
            Action::SelectAll => self.select(editor, self.scene.elements().collect()),
            Action::ZoomIn => self.view.zoom_by(ZOOM_STEP, middle),
            Action::ZoomOut => self.view.zoom_by(1.0 / ZOOM_STEP, middle),
            Action::ActualSize => self.view.zoom_by(1.0 / self.view.zoom, middle),
            Action::Fit => self.fit(),
            Action::SwitchSnap => self.is_snap_off = !self.is_snap_off,
            Action::Add(kind) => {
                self.add_node(editor, kind, edits::free_spot(self.scene.net(), self.here(), Point::new(0.0, 20.0)));
            }
            Action::AddNote => self.typing = Some(Typing::NewNote(self.here())),
            Action::Extend(direction) => self.extend_selected(editor, direction),
            Action::Rename => self.begin_typing(),
            Action::Delete => self.delete(editor),
            Action::Duplicate => self.paste_clear_of_others(editor, self.copy(), Point::default()),
            _ => {
                let selection = self.selection.clone();
                self.change(editor, &mut |net| change_selected(net, &selection, action));
            }
        }
    }

    fn here(&self) -> Point {
        self.pointer_at.map_or_else(|| self.middle(), |screen| self.view.to_net(screen))
    }

    fn delete(&mut self, editor: &mut Editor) {
        let (selection, mut rules) = (self.selection.clone(), Vec::new());
        self.change(editor, &mut |net| {
            rules = edits::delete(net, &selection);
            Ok(Some(Selection::default()))
        });
        self.signals.extend(edits::describe_touched_rules(&rules).map(Signal::Notice));
    }

    pub fn copy(&self) -> Net {
        edits::extract(&self.scene, &self.selection)
    }

    /// Pastes at the pointer, or else where the part came from if that is in view, but never on top of other nodes.
    pub fn paste(&mut self, editor: &mut Editor, part: Net) {
        self.abort(editor);
        let Some(bounds) = Scene::new(part.clone().into()).bounds().filter(|_| !self.is_view_only) else { return };
        let stays = self.pointer_at.is_none() && self.view.shows(bounds);
        let by = if stays { Point::default() } else { self.here() - bounds.centre() };
        self.paste_clear_of_others(editor, part, by);
    }

    fn paste_clear_of_others(&mut self, editor: &mut Editor, part: Net, wish: Point) {
        let by = edits::free_shift(&self.scene, &Scene::new(part.clone().into()), wish);
        self.change(editor, &mut |net| Ok(Some(edits::paste(net, part.clone(), by))));
        self.reveal_selection();
    }
}

fn change_selected(net: &mut Net, selection: &Selection, action: Action) -> Result<Option<Selection>, BadInput> {
    let (places, arcs) = (selection.places(), selection.arcs());
    let count = if action == Action::More { 1 } else { -1 };
    match action {
        Action::More | Action::Fewer if places.is_empty() => {
            arcs.iter()
                .for_each(|&arc| net.arcs[arc].weight = net.arcs[arc].weight.saturating_add_signed(count).max(1));
        }
        Action::More | Action::Fewer => edits::add_tokens(net, &places, count)?,
        Action::SwitchControllable => edits::switch_controllable(net, &selection.transitions()),
        Action::SwitchInhibitor => edits::switch_inhibitor(net, &arcs),
        Action::Reverse => edits::reverse_arcs(net, &arcs)?,
        Action::Straighten => arcs.iter().for_each(|&arc| net.arcs[arc].bends.clear()),
        Action::ResetLabels => selection.nodes().into_iter().for_each(|node| edits::set_label_offset(net, node, None)),
        Action::Align(axis, side) => edits::align(net, selection, axis, side),
        Action::Distribute(axis) => edits::distribute(net, selection, axis),
        Action::Merge => return Ok(edits::merge_places(net, &places).map(Selection::from)),
        Action::AddCopy => {
            let beside = selection.spots().next().map(|spot| spot.centre(net)).unwrap_or_default();
            let at = edits::free_spot(net, beside, Point::new(100.0, 0.0));
            return Ok(Some(Element::Spot(edits::add_copy(net, places[0], at)).into()));
        }
        Action::CopyForEachNeighbour => edits::copy_for_each_neighbour(net, places[0]),
        Action::GatherCopies => places.iter().for_each(|&place| edits::gather_copies(net, place)),
        _ => {}
    }
    Ok(None)
}
