//! Names, counts and times, as both of TINA's formats write them.

use crate::formats::draft::{self, ArcRole, Fault, cannot_represent};
use crate::formats::notes::quoted;

/// TINA knows whole times only. This comment, with a number, says by how much they were multiplied.
pub const TIME_SCALE: &str = "# PetriPilot multiplied all times by ";
pub const PRIORITIES: &str = "Priorities were dropped";

/// The first line that is no comment.
pub fn first_line(text: &str) -> &str {
    text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default()
}

/// The name that `text` holds in braces, and what follows it.
pub fn braced(text: &str) -> Result<(String, &str), Fault> {
    let (mut name, mut letters) = (String::new(), text[1..].chars());
    while let Some(letter) = letters.next() {
        match letter {
            '}' => return Ok((name, letters.as_str())),
            '\\' if letters.as_str().starts_with(['{', '}', '\\']) => name.extend(letters.next()),
            _ => name.push(letter),
        }
    }
    Err("a brace is never closed. The file may be cut off".into())
}

/// Such as `12`, or `4K` for 4,000.
pub fn count(text: &str, what: &str) -> Result<u32, Fault> {
    let scaled = |(suffix, factor): (char, f64)| Some((text.strip_suffix(suffix)?, factor));
    let (digits, factor) = [('K', 1e3), ('M', 1e6), ('G', 1e9)].into_iter().find_map(scaled).unwrap_or((text, 1.0));
    draft::count(digits.parse().ok().map(|value: f64| value * factor), what, text)
}

/// Such as `2`, `?2` for a test arc and `?-2` for an inhibitor arc.
pub fn role_and_weight(text: &str) -> Result<(ArcRole, u32), Fault> {
    let (mark, number) = text.split_at(text.find(|letter: char| letter.is_ascii_digit()).unwrap_or(text.len()));
    let role = match mark {
        "" | "*" => ArcRole::Input,
        "?" => ArcRole::Test,
        "?-" => ArcRole::Inhibitor,
        "!" | "!-" => return Err(cannot_represent("stopwatch arcs")),
        _ => return Err(format!("{} is not the weight of an arc", quoted(text))),
    };
    Ok((role, count(number, "weight")?))
}

pub fn time(text: &str) -> Result<f64, Fault> {
    text.trim().parse().map_err(|_| format!("the time bound {} is not a number", quoted(text)))
}

/// The editor writes a line break in a note as `\n`.
pub fn note_text(text: &str) -> String {
    text.replace("\\n", "\n")
}
