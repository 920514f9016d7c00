//! The document that users edit and save.

mod behaviour;
pub mod changes;
pub mod direction;
mod document;
pub mod file;
pub mod ids;
pub mod label;
pub mod layout;
pub mod lesson;
pub mod limits;
pub mod metrics;
mod monitors;
pub mod order;
mod point;
pub mod pools;
pub mod rules;
mod time;
mod validate;
pub mod words;

pub use document::{Annotation, Arc, ArcKind, Monitor, Net, Node, Place, Transition, Variant};
pub use monitors::Interlock;
pub use point::{Point, Rect};
pub use time::Time;
pub use validate::{BadInput, validate};
use words::{excerpt, nearest};
