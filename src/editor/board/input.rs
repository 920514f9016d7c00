//! What the user points with, and at.

use super::snap::GRID;
use crate::editor::{Element, Spot};
use crate::net::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Place,
    Transition,
    Arc,
    Token,
    Note,
    Pan,
}

impl Tool {
    pub fn name(self) -> &'static str {
        ["Select", "Place", "Transition", "Arc", "Token", "Note", "Pan"][self as usize]
    }
}

/// A mouse, a pen or one finger.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pointer {
    pub id: i32,
    /// On the screen.
    pub at: Point,
    pub millis: f64,
    pub is_touch: bool,
    /// The middle button, or a press with Space held.
    pub pans: bool,
    /// Adds to the selection, and takes a token away.
    pub shift: bool,
    /// Turns snapping off.
    pub alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub fn name(self) -> &'static str {
        ["right", "down", "left", "up"][self as usize]
    }

    /// How far an arrow key moves things.
    pub fn nudge(self, is_fine: bool) -> Point {
        self.vector() * if is_fine { 1.0 } else { GRID }
    }

    pub fn vector(self) -> Point {
        match self {
            Self::Right => Point::new(1.0, 0.0),
            Self::Down => Point::new(0.0, 1.0),
            Self::Left => Point::new(-1.0, 0.0),
            Self::Up => Point::new(0.0, -1.0),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Hit {
    #[default]
    Nothing,
    Element(Element),
    Label(Spot),
    Handle(Spot, Direction),
    /// The button that switches the selected transition between controllable and uncontrollable.
    Switch,
    /// An arc, and which of its bend points.
    Bend(usize, usize),
}

impl Hit {
    pub(super) fn element(self) -> Option<Element> {
        match self {
            Self::Nothing | Self::Switch => None,
            Self::Element(element) => Some(element),
            Self::Label(spot) | Self::Handle(spot, _) => Some(Element::Spot(spot)),
            Self::Bend(arc, _) => Some(Element::Arc(arc)),
        }
    }
}
