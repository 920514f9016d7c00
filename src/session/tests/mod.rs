//! Whole stories, with the real jobs.

mod commands;
mod opening;
mod page;
mod running;
mod supervising;
mod teaching;
