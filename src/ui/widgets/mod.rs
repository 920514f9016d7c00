//! Small parts that the features share.

mod basics;
mod choices;
mod exploring;
mod field;
mod menu;
mod popover;
mod size;
mod term;
mod zoom;

pub use basics::{Icon, button, checkbox, class_badge, class_tone, icon_button, picture, problems, progress};
pub use choices::{choices, step_choice};
pub use exploring::{exploring, offer_to_go_on};
pub use field::{Field, parse_delay};
pub use menu::command_list;
pub use popover::Popover;
pub use size::use_size;
pub use term::{Term, term};
pub use zoom::turn_wheel;

pub use crate::editor::typed::{count as parse_count, number as parse_number};
