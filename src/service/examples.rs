//! The nets that come with the program.

#[derive(Debug, PartialEq)]
pub struct Example {
    pub id: &'static str,
    /// The net file.
    pub text: &'static str,
}

macro_rules! examples {
    ($($id:literal,)*) => {
        &[$(Example { id: $id, text: include_str!(concat!("../../static/examples/", $id, ".json")) },)*]
    };
}

/// The id of the net that a first visit shows.
pub const FIRST_VISIT: &str = "fast-or-safe";

/// In teaching order. A static is stored once, and no job reads it, so the linker leaves it out of the worker.
pub static ALL: &[Example] = examples![
    "tokens-and-delays",
    "shared-machine",
    "deadlock",
    "classes",
    "fast-or-safe",
    "horizon",
    "breakdown",
    "two-risks",
    "safety-rule",
    "interlock",
    "a-step-early",
    "batch-plant",
    "robot-cell",
    "single-track",
    "cell",
];

pub fn find(id: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.id == id)
}
