//! Automatic layout. Routes run from left to right, one to a row, and resources sit beside the steps that use them.
//!
//! `graph` tells routes from resources, `columns` and `rows` put the routes on a grid, `grid` turns that into pixels,
//! and `spots` finds room for the resources. No step recurses, and every search is bounded.

mod blocks;
mod columns;
mod geometry;
mod graph;
mod grid;
mod monitors;
mod rescale;
pub mod room;
mod rows;
mod spots;
#[cfg(test)]
mod tests;

pub use blocks::{arrange, complete};
pub use geometry::stacked_nodes;
pub use monitors::place_monitors;
pub use rescale::make_room;
