//! The files that PetriPilot opens and writes besides its own, one format a module.

mod decode;
pub mod dot;
mod draft;
mod expression;
mod greatspn;
mod inscriptions;
pub mod link;
mod lola;
mod losses;
mod notes;
mod open;
pub mod pnml;
pub mod schedule_table;
mod shop;
mod tapaal;
#[cfg(test)]
mod tests;
pub mod tina;
mod xml;

pub use losses::Written;
pub use open::{Format, Imported, ReadOptions, read, read_outlined, read_short_link, use_mean_delays};
pub use shop::preview::{Routing, TEMPLATE as ROUTING_TEMPLATE};
pub use shop::table::Unit;
pub use shop::{ColumnReading, Outline, Picks, Role};
