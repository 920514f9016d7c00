//! A routing table. Its sheets are cut into blocks, their lines into rows by the roles of the columns, and the rows
//! are gathered into jobs.

mod assembly;
mod block;
mod column;
mod decimal;
mod delimited;
mod header;
mod jobs;
mod names;
mod numbers;
mod read;
mod row;
mod setups;
mod slots;
mod sniff;
mod steps;
mod stock;
mod units;

pub use header::Sureness;
pub use read::read;
pub use sniff::Sniffed;
pub use units::Unit;
