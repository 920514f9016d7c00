//! Jobs that visit machines, from a routing table or a file of the scheduling literature, and the net that they make.

mod build;
mod drawing;
pub mod instances;
mod model;
mod outline;
pub mod preview;
pub mod project;
mod role;
mod sheet;
pub mod table;
mod taillard;
mod text;
#[cfg(feature = "workbooks")]
pub mod workbook;

pub use model::Shop;
pub use outline::{ColumnReading, Outline, Picks};
pub use role::Role;
