//! What can be under way on the board.

use super::input::{Hit, Pointer};
use super::snap::Magnets;
use crate::editor::{Element, Selection, Spot};
use crate::net::Point;

#[derive(Debug, Default)]
pub(super) enum Gesture {
    #[default]
    Idle,
    /// Not yet known to be a click or a drag. `was_alone`: what was hit was the only thing selected.
    Pressed {
        press: Pointer,
        hit: Hit,
        was_alone: bool,
        is_held: bool,
    },
    Drag(Pointer, Drag),
    Pinch([Pointer; 2]),
}

#[derive(Debug)]
pub(super) enum Drag {
    Pan { last: Point },
    Frame { from: Point, to: Point, before: Selection },
    Reshape(Reshape),
    Wire(Wire),
}

/// A drag that changes the draft of the net.
#[derive(Debug)]
pub(super) struct Reshape {
    pub part: Dragged,
    /// Where the part was, and where the pointer took hold of it.
    pub start: Point,
    pub grip: Point,
    pub motion: Motion,
    pub magnets: Magnets,
}

#[derive(Debug)]
pub(super) enum Dragged {
    Selection { inner_arcs: Vec<usize> },
    Bend(usize, usize),
    Label(Spot),
}

/// All that the drag under way has changed in the scene.
#[derive(Debug, Default)]
pub struct Motion {
    /// These have kept their shape, and moved `by`.
    pub shifted: Vec<Element>,
    pub by: Point,
    pub reshaped: Vec<Element>,
}

/// An arc on its way from a node.
#[derive(Clone, Debug)]
pub(super) struct Wire {
    pub from: Spot,
    pub to: ArcTip,
    pub magnets: Magnets,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ArcTip {
    Node(Spot),
    /// Where a node of the other kind will be made.
    Open(Point),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typing {
    Over(Element),
    /// The note enters the net only when it has a text.
    NewNote(Point),
}

/// The part of the selected element that the arrow keys move in place of the whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grip {
    Label(Spot),
    /// An arc, and which of its bends.
    Bend(usize, usize),
    /// An arc, and the leg in whose middle the first move makes a bend.
    Leg(usize, usize),
}
