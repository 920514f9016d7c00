//! Getting nets in and results out.

pub mod export;
mod intake;
mod restore;
mod routing;
mod share;

pub use export::{Export, ExportMessage};
pub use intake::{Intake, IntakeMessage, Source};
pub use routing::RoutingMessage;
pub use share::{ShareMessage, Sharing};
