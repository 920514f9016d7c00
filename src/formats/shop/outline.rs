//! What a user can choose about how a file is read, and what the reader found to choose from.

use serde::{Deserialize, Serialize};

use super::role::Role;
use crate::formats::notes::quoted;
use crate::net::BadInput;

const MOST_NAMED: usize = 30;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Picks {
    /// Headers, each with the role that it is to have.
    pub columns: Vec<(String, Role)>,
    pub sheet: Option<String>,
    /// The name or number of one of a file's shops.
    pub instance: Option<String>,
}

/// Filled as far as the reading gets, so that a table that is refused can be put right.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// The decoded table, unless it is too long to edit in a text field.
    pub text: Option<String>,
    pub columns: Vec<ColumnReading>,
    pub sheets: Vec<String>,
    pub instances: Vec<String>,
    /// The sheet or the instance that was read.
    pub picked: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnReading {
    /// What names this column alone in `Picks::columns`.
    pub header: String,
    pub title: String,
    pub role: Option<Role>,
    /// Its first few values.
    pub values: String,
}

/// The position of `wanted` among `names`, which it gives by name or by number.
pub fn position(names: &[String], wanted: &str, noun: &str) -> Result<usize, BadInput> {
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let loosely = || names.iter().position(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    names
        .iter()
        .position(|name| name == wanted)
        .or_else(loosely)
        .or_else(by_number)
        .ok_or_else(|| BadInput::new(format!("The file has no {noun} {}. It has {}.", quoted(wanted), listed(names))))
}

pub fn listed(names: &[String]) -> String {
    let list = Vec::from_iter(names.iter().take(MOST_NAMED).map(|name| quoted(name))).join(", ");
    if names.len() > MOST_NAMED { format!("{list} and {} more", names.len() - MOST_NAMED) } else { list }
}
