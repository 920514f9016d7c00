//! The public library: a thin, lasting face on the jobs. Its types are its own, so that the engine's may change.

mod net;
mod results;
mod settings;

pub use net::Net;
pub use results::{Census, Class, Classes, Error, Firing, Outcome, Risk, Simulation, Trajectory};
pub use settings::{Method, Settings};
