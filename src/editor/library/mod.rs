//! The nets that live in the browser. No write ever replaces a version that it does not go on from.
//!
//! The store answers later, so the library only says what to ask of it, and is told what came of that.

pub mod backup;
mod catalogue;
mod draft;
mod entry;
mod store;
#[cfg(test)]
mod tests;

pub use catalogue::{Library, SaveStatus, key_for};
pub use draft::Draft;
pub use entry::Entry;
pub use store::{Leftover, Refusal, StoreCall};
