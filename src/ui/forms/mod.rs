//! Typing the values of a net: the side panel's forms and the table.

mod properties;
mod rule;
mod selection;
mod table;
mod target;

pub use selection::SelectionForm;
pub use table::Tables;
pub use target::TargetForm;
