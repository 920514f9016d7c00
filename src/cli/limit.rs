use clap::{Args, value_parser};

use super::flags::SearchFlags;
use crate::service::FULL_LIMIT;

/// The flags of the commands that explore the markings.
#[derive(Args)]
pub struct LimitFlags {
    /// Stop at this many markings
    #[arg(long, value_name = "MARKINGS", default_value_t = FULL_LIMIT, value_parser = value_parser!(u32).range(1..))]
    #[arg(allow_negative_numbers = true)]
    pub limit: u32,
    #[command(flatten)]
    pub search: SearchFlags,
}
