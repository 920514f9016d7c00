//! Keeping the user's nets: saving the open one, and the dialog "My nets".

mod keeper;
mod message;
mod warnings;

pub use keeper::Keeper;
pub use message::LibraryMessage;
