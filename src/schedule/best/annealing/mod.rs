//! The local search for any net at all: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the order of the
//! firings of a trajectory. Set-ups and empty drives are fired on demand; other choices are left to the beam search.

mod decoder;
mod roles;
mod search;
mod solver;

pub use roles::Roles;
pub use search::Annealing;
pub use solver::AnnealingSolver;
