//! The search for nets in which no part waits while it holds a resource: shops, assembly, set-ups, vehicles, projects.
//!
//! `recipe` reads the net once. `tasks` lists the work that is left from a state. A search orders the tasks, and
//! `agenda` writes its schedule as a firing sequence, which the caller checks against the net.

mod agenda;
mod chains;
mod genetic;
mod population;
mod recipe;
mod resources;
mod search;
mod solver;
mod tabu;
mod tasks;

pub use recipe::Recipe;
pub use resources::Pools;
pub use search::ProjectSearch;
pub use solver::ProjectSolver;
pub use tasks::Project;
