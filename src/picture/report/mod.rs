//! The report of a design review, one HTML file that stands alone, and the comparison of designs for the page.

mod basis;
mod comparison;
mod conclusion;
mod design;
mod document;
mod html;
mod risk;
mod safeguards;
mod timetable;

pub use conclusion::is_open;
pub use design::Design;
pub use document::{Disturbed, Report, side_by_side};
pub use safeguards::Safeguards;
