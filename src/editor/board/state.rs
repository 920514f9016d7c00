//! What the board knows, and how it keeps in step with the editor.

use std::rc::Rc;

use super::gesture::{Gesture, Grip, Typing, Wire};
use super::input::{Hit, Pointer, Tool};
use super::view::View;
use crate::editor::edits::tidy;
use crate::editor::{Editor, Selection, Spot};
use crate::net::{BadInput, Net, Node, Point, Rect};
use crate::picture::net::{Overlay, Scene};
use crate::timed::TransitionIx;

/// What the board asks of the page around it.
#[derive(Clone, Debug, PartialEq)]
pub enum Signal {
    Notice(String),
    Fire(TransitionIx),
    /// At this point of the screen.
    Menu(Point),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OpenStep {
    Adding,
    Nudging,
}

#[derive(Debug, Default)]
pub struct Board {
    pub view: View,
    pub is_view_only: bool,
    /// Neither the grid nor the guides attract.
    pub is_snap_off: bool,
    /// A click on one of these fires it.
    pub fireable: Vec<TransitionIx>,
    pub(super) tool: Tool,
    pub(super) folds_monitors: bool,
    /// The document that the scene shows, without the changes of the gesture under way.
    pub(super) document: Rc<Net>,
    pub(super) scene: Scene,
    pub(super) scene_number: u64,
    pub(super) selection: Selection,
    pub(super) gesture: Gesture,
    /// An arc that was begun with a click or a key, and waits for its end.
    pub(super) pending: Option<Wire>,
    pub(super) typing: Option<Typing>,
    /// The node that shows its handles because the pointer is near.
    pub(super) hovered: Option<Spot>,
    pub(super) hovered_hit: Hit,
    pub(super) pointer_at: Option<Point>,
    pub(super) is_touch: bool,
    pub(super) last_click: Option<Pointer>,
    /// The last undo step and the revision that it made, while the next edit may still join it.
    pub(super) open_step: Option<(OpenStep, u64)>,
    pub(super) signals: Vec<Signal>,
    pub(super) grip: Option<Grip>,
    /// What was last shown over the net, and the nodes where that last changed, the most telling first.
    pub(super) overlay: Overlay,
    pub(super) action: Vec<Node>,
}

impl Board {
    /// Catches up with the editor. A change of the document aborts whatever was under way.
    pub fn sync(&mut self, editor: &Editor) {
        if !Rc::ptr_eq(&self.document, editor.net()) {
            // New monitors are there to be seen, and they lie outside the old drawing.
            let has_new_monitors = digests(editor.net()).any(|new| digests(&self.document).all(|old| old != new));
            self.folds_monitors &= !has_new_monitors && digests(editor.net()).next().is_some();
            self.document = Rc::clone(editor.net());
            (self.gesture, self.pending, self.typing, self.hovered) = (Gesture::Idle, None, None, None);
            (self.hovered_hit, self.grip) = (Hit::Nothing, None);
            self.reset_scene();
            if has_new_monitors {
                self.action = self.document.monitor_places().into_iter().map(Node::Place).collect();
                self.refit();
            }
        }
        // A drag has its own selection until it ends.
        if !matches!(self.gesture, Gesture::Drag(..)) && self.selection != *editor.selection() {
            (self.selection, self.grip) = (editor.selection().clone(), None);
        }
    }

    pub(super) fn reset_scene(&mut self) {
        self.scene = Scene::folded(Rc::clone(&self.document), self.folds_monitors);
        self.scene_number += 1;
    }

    pub fn folds_monitors(&self) -> bool {
        self.folds_monitors
    }

    pub fn fold_or_unfold_monitors(&mut self, editor: &mut Editor) {
        editor.select(Selection::default());
        (self.folds_monitors, self.hovered) = (!self.folds_monitors, None);
        self.reset_scene();
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Changes whenever any part of the scene may have. In between, only what `motion` lists does.
    pub fn scene_number(&self) -> u64 {
        self.scene_number
    }

    /// The part around the middle of the view: of a large net seen from near, and always of one too large for a browser
    /// to draw. It moves in coarse steps.
    pub fn drawn_area(&self) -> Option<Rect> {
        const LARGE: usize = 5_000;
        const MOST_ELEMENTS: usize = 20_000;
        const NEAR: f64 = 0.5;
        const STEP: f64 = 1000.0;
        let (net, centre) = (self.scene.net(), tidy(self.middle() * (1.0 / STEP)) * STEP);
        let elements = net.places.len() + net.transitions.len() + net.arcs.len();
        if elements > LARGE && self.view.zoom >= NEAR {
            let around = |pixels: f64| ((pixels / NEAR / STEP).ceil() + 2.0) * STEP;
            return Some(Rect::centred(centre, around(self.view.size.x), around(self.view.size.y)));
        }
        (elements > MOST_ELEMENTS).then(|| Rect::centred(centre, 7.0 * STEP, 5.0 * STEP))
    }

    /// The editor's selection, or the one that a frame being dragged would give.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn tool(&self) -> Tool {
        if self.is_view_only { Tool::Select } else { self.tool }
    }

    pub fn set_tool(&mut self, tool: Tool) {
        (self.tool, self.pending) = (tool, None);
    }

    pub fn is_drawing_arc(&self) -> bool {
        self.pending.is_some()
    }

    pub fn take_signals(&mut self) -> Vec<Signal> {
        std::mem::take(&mut self.signals)
    }

    /// For a net that has just been opened.
    pub fn start_afresh(&mut self) {
        self.set_tool(Tool::Select);
        (self.open_step, self.overlay, self.action) = (None, Overlay::default(), Vec::new());
        self.fit();
    }

    pub fn is_busy(&self) -> bool {
        !matches!(self.gesture, Gesture::Idle)
    }

    fn selection_extent(&self) -> Option<Rect> {
        self.selection.elements().filter_map(|element| self.scene.extent(element)).reduce(Rect::union)
    }

    /// Its middle, or that of the view.
    pub fn selection_on_screen(&self) -> Point {
        self.view.to_screen(self.selection_extent().map_or_else(|| self.middle(), Rect::centre))
    }

    pub fn reveal_selection(&mut self) {
        if let Some(extent) = self.selection_extent() {
            self.view.reveal(extent);
        }
    }

    pub(super) fn select(&mut self, editor: &mut Editor, selection: Selection) {
        editor.select(selection);
        self.open_step = None;
        self.sync(editor);
    }

    /// Joins the edit just made to the step before it, if that is still open for this kind.
    pub(super) fn continue_step(&mut self, editor: &mut Editor, kind: OpenStep) {
        if self.open_step.is_some_and(|(open, revision)| open == kind && revision + 1 == editor.revision()) {
            editor.join_last_steps();
        }
        self.open_step = Some((kind, editor.revision()));
    }

    /// Makes one edit, which may say what to select after it. A refusal becomes a notice.
    pub(super) fn change(&mut self, editor: &mut Editor, change: &mut dyn FnMut(&mut Net) -> Changed) -> bool {
        // The view must not jump under the hand of someone who is drawing.
        self.view.hold_still();
        let outcome = editor.try_edit(change);
        let is_done = outcome.is_ok();
        match outcome {
            Ok(selection) => selection.into_iter().for_each(|selection| editor.select(selection)),
            Err(problem) => self.signals.push(Signal::Notice(problem.to_string())),
        }
        self.sync(editor);
        is_done
    }
}

type Changed = Result<Option<Selection>, BadInput>;

fn digests(net: &Net) -> impl Iterator<Item = &String> {
    net.places.iter().flat_map(|place| &place.monitor).map(|monitor| &monitor.made_for)
}
