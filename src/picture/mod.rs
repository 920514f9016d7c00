//! Geometry of the net, the trajectory and the charts, shared by the page and every export.

mod ink;
mod shape;
pub mod svg;

pub use ink::Ink;
pub use shape::{Anchor, Figure, Paint, Picture, Segment, Shape, Text};
