//! For a class: lessons, the exercise, and presenting.

mod attempt;
mod exercise;
pub mod presenting;
mod teaching;

pub use attempt::{Guess, StepStatus};
pub use exercise::Exercise;
pub use teaching::{Panel, TeachMessage, Teaching, next_lesson};
