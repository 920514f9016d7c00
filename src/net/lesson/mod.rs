//! A lesson: steps that set up the page and ask for a prediction. It is read from `Net::lesson` only when it is
//! wanted, so that a broken one never keeps its net from opening.

mod figure;
mod read;
mod step;
#[cfg(test)]
mod tests;
mod text;
mod write;

pub use figure::LessonFigure;
pub use read::{draft, read};
pub use step::{Lesson, LessonStep, RunMethod, RunOptions, TABS};
pub use text::{Piece, pieces};
pub use write::{rename, write};
