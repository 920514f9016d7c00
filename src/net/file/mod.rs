//! The net file: our own JSON.

pub(super) mod fields;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{Loaded, read, read_any_size};
pub use write::write;
