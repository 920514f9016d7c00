//! The local search for any net at all: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the order of the
//! firings of a known trajectory. Which transitions fire is left to the beam search.

mod decoder;
mod search;
mod solver;

pub use search::{Annealing, draw_loss};
pub use solver::AnnealingSolver;
