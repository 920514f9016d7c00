//! The objective `lateness`. Each due date becomes a tail of work, and the searches for the makespan do the rest
//! (Lenstra, Rinnooy Kan and Brucker, "Complexity of machine scheduling problems", 1977).

mod ending;
mod search;
mod tails;
#[cfg(test)]
mod tests;

pub use search::schedule_from;
pub use tails::Tails;
