//! "Improve" in the result panel, and the tab that plots time against risk.

mod card;
mod tradeoff;

pub use card::Card;
pub use tradeoff::TradeoffTab;
