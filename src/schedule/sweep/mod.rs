//! Scheduling a net for each value of one of its numbers.

mod findings;
mod knob;
mod machines;
mod series;
#[cfg(test)]
mod tests;

pub use findings::{Figures, Miss, Sweep};
pub use knob::{Knob, MOST_VALUES, Quantity, values};
pub use series::Series;
