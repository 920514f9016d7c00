//! The time Petri nets of the TINA toolbox: `.net` as text, and `.ndr` with a drawing.

pub mod drawing;
mod syntax;
pub mod text;
mod write;

pub use write::write;
