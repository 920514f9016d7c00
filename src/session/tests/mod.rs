//! Whole stories, with the real jobs.

mod commands;
mod library;
mod opening;
mod page;
mod review;
mod running;
mod simulating;
mod supervising;
mod teaching;
