//! Geometry of the net, the trajectory and the charts, shared by the page and every export.

pub mod axis;
pub mod gantt;
pub mod histogram;
mod ink;
pub mod mark;
pub mod net;
mod proof;
pub mod report;
mod shape;
pub mod states;
pub mod svg;
pub mod sweep;
pub mod tikz;
pub mod tradeoff;
pub mod trajectory;

pub use ink::Ink;
pub use shape::{Anchor, Figure, Paint, Picture, Segment, Shape, Text};
