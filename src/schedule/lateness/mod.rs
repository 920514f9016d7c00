//! The objective `lateness`. Each due date becomes a tail of work, and the searches for the makespan do the rest
//! (Lenstra, Rinnooy Kan and Brucker, "Complexity of machine scheduling problems", 1977).

mod ending;
mod prompt;
mod search;
mod tails;
#[cfg(test)]
mod tests;

pub use prompt::prompt;
pub use search::schedule_from;
pub use tails::Tails;
