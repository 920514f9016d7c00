//! Getting nets in and results out: Open, drop, paste, routing tables, exports, share links and offline use.

mod clipboard;
mod export;
mod intake;
mod offline;
mod png;
mod routing;
mod share;

pub use clipboard::copy_text;
pub use export::ExportDialog;
pub use intake::{FileInput, OpeningProgress, choose_file};
pub use offline::reload;
pub use routing::RoutingDialog;
pub use share::{ShareDialog, WayOut, has_link, open_link};

pub fn listen() {
    share::listen();
    offline::listen();
}
