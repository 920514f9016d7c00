//! The one table behind the menus, the shortcuts, the context menu, the palette and the shortcut sheet.

mod command;
mod keys;
mod table;

pub use command::Group;
pub use keys::KeyPress;
pub use table::{ALL, Command, CommandId, for_keys};
