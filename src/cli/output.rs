//! Answers go to standard output; errors, warnings and progress go to standard error.

use std::cell::Cell;
use std::io::{self, ErrorKind, IsTerminal, Write};

use serde::{Serialize, Serializer, ser};
use serde_json::value::RawValue;

use crate::net::Time;
use crate::service::Failure;
use crate::timed::Deadline;

const SECONDS_BETWEEN_PROGRESS: f64 = 0.25;
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Output {
    json: bool,
    next_progress: Cell<Deadline>,
    progress_shown: Cell<bool>,
}

impl Output {
    pub fn new(json: bool) -> Self {
        let first =
            if io::stderr().is_terminal() { Deadline::after(SECONDS_BETWEEN_PROGRESS) } else { Deadline::NEVER };
        Self { json, next_progress: Cell::new(first), progress_shown: Cell::new(false) }
    }

    /// Prints `json` under `--json`, and else the text for a person.
    pub fn answer(&self, json: &impl Serialize, text: impl FnOnce() -> String) -> Result<(), Failure> {
        let answer = if self.json {
            serde_json::to_string(json).map_err(|error| Failure::new(error.to_string()))?
        } else {
            printable(text().trim_end())
        };
        self.verbatim(&(answer + "\n"))
    }

    /// Prints the same with and without `--json`.
    pub fn verbatim(&self, text: &str) -> Result<(), Failure> {
        self.to_standard_error("");
        let mut stdout = io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            // A reader such as `head` may leave once it has seen enough.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::new(format!("The answer could not be written: {error}.")))
            }
            _ => Ok(()),
        }
    }

    pub fn warn(&self, message: &str) {
        self.to_standard_error(&format!("warning: {}\n", printable(message)));
    }

    pub fn warn_of_pools(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.warn(&format!("{warning} --split-pools makes them share it.")));
    }

    pub fn error(&self, message: &str) {
        self.to_standard_error(&format!("error: {}\n", printable(message)));
    }

    /// One line that rewrites itself, on a terminal only, so that logs stay clean.
    pub fn progress(&self, line: impl FnOnce() -> String) {
        if self.next_progress.get().passed() {
            self.to_standard_error(&printable(&line()));
            self.progress_shown.set(true);
            self.next_progress.set(Deadline::after(SECONDS_BETWEEN_PROGRESS));
        }
    }

    fn to_standard_error(&self, text: &str) {
        let clear = if self.progress_shown.take() { CLEAR_LINE } else { "" };
        // With standard error closed, there is nobody left to tell.
        write!(io::stderr(), "{clear}{text}").ok();
    }
}

/// Names come from files, and must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

/// A date as a JSON number with all its digits, which a float would round.
#[derive(Clone, Copy)]
pub struct Exact(pub Time);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.as_whole() {
            Some(whole) => serializer.serialize_i64(whole),
            None => RawValue::from_string(self.0.to_string()).map_err(ser::Error::custom)?.serialize(serializer),
        }
    }
}
