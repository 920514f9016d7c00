//! The command line's contract, tested through the program itself.

mod bad_input;
mod check;
mod classify;
mod convert;
mod example;
mod program;
mod replay;
mod schedule;
mod simulate;
mod supervise;
mod sweep;
mod tables;
mod tradeoff;
