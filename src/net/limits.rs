//! Past these limits, input is refused.

pub const FILE_BYTES: usize = 32 * 1024 * 1024;
pub const NODES: usize = 50_000;
pub const ARCS: usize = 500_000;
pub const NESTING: usize = 100;
/// Also the limit of a capacity, a weight and a target count.
pub const TOKENS: u32 = 1_000_000_000;
pub const DELAY: u32 = 1_000_000_000;
