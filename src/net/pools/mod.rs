//! Pools that several transitions loop on. Clocks reserve no tokens, so each of these transitions serves as many jobs
//! at once as the pool has tokens, whatever the others do.

mod find;
mod split;

pub use find::{Pool, looped, overrun, warnings};
pub use split::{Split, split};
