//! One file with all nets, version 1: JSON with the text of each entry, so that damaged ones are kept too.

use serde::Deserialize;
use serde_json::Value;

use super::entry::Entry;
use crate::net::BadInput;

const FORMAT: &str = "petripilot-nets";
const VERSION: u64 = 1;
/// How much of a file `recognises` needs.
pub const START_BYTES: usize = 64;

pub const MOST_BYTES: usize = 500_000_000;

#[derive(Deserialize)]
struct Backup {
    version: u64,
    entries: Option<Vec<String>>,
}

pub fn recognises(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(START_BYTES)]);
    start.split('"').skip(1).step_by(2).take(2).eq(["format", FORMAT])
}

pub fn write(entries: &[&Entry]) -> String {
    let texts: Vec<String> = entries.iter().map(|entry| Value::from(&*entry.text).to_string()).collect();
    format!("{{\"format\": \"{FORMAT}\", \"version\": {VERSION}, \"entries\": [\n{}\n]}}\n", texts.join(",\n"))
}

/// The entries have no keys yet.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, BadInput> {
    let damaged = || BadInput::new("This file of all nets is cut off or damaged. Your nets were left as they are.");
    let text = std::str::from_utf8(bytes).map_err(|_| damaged())?;
    let backup: Backup = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|_| damaged())?;
    if backup.version != VERSION {
        return Err(BadInput::new("A newer PetriPilot saved this file of all nets. Reload the page to get that one."));
    }
    Ok(backup.entries.ok_or_else(damaged)?.into_iter().map(|text| Entry::read(String::new(), text.into())).collect())
}
