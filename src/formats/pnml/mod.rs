//! PNML as tools really write it. PIPE's XML is an early form of it.

mod labels;
mod own;
mod read;
mod write;

pub use read::read;
pub use write::{write, write_strict};
