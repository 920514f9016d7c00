//! Gathers the cells of a sheet. A few bytes of a workbook can stand for millions of them, so all draw on one budget.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::archive::too_large;
use crate::formats::shop::sheet::{Line, Sheet};
use crate::net::{BadInput, limits};

const BYTES_A_CELL: usize = 8;
const SECONDS_A_DAY: f64 = 86_400.0;

pub struct CellGrid {
    /// By row and column, both from 0.
    rows: BTreeMap<u32, BTreeMap<u32, String>>,
    budget: usize,
}

impl CellGrid {
    pub fn new() -> Self {
        Self { rows: BTreeMap::new(), budget: limits::FILE_BYTES }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), BadInput> {
        self.budget = self.budget.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }

    pub fn set(&mut self, row: u32, column: u32, text: String) -> Result<(), BadInput> {
        if !text.is_empty() {
            self.spend(text.len() + 2 * BYTES_A_CELL)?;
            self.rows.entry(row).or_default().insert(column, text);
        }
        Ok(())
    }

    /// A merged cell fills those of its rows that hold anything. Across columns it stays one cell, as a title does.
    pub fn merge(&mut self, rows: RangeInclusive<u32>, column: u32) -> Result<(), BadInput> {
        let first = self.rows.get(rows.start()).and_then(|row| row.get(&column));
        let Some(text) = first.filter(|_| !rows.is_empty()).cloned() else { return Ok(()) };
        let filled = Vec::from_iter(self.rows.range(rows).skip(1).map(|(&row, _)| row));
        filled.into_iter().try_for_each(|row| self.set(row, column, text.clone()))
    }

    /// Leaves the grid empty, for the next sheet.
    pub fn take_sheet(&mut self, name: &str) -> Result<Sheet, BadInput> {
        let mut lines = Vec::new();
        for (row, cells) in std::mem::take(&mut self.rows) {
            let last = cells.last_key_value().map_or(0, |(&column, _)| column);
            self.spend((last as usize).saturating_mul(BYTES_A_CELL / 2))?;
            let mut cells = (0..=last).map(|column| cells.get(&column).map_or("", String::as_str));
            lines.extend(Line::new((row as usize).saturating_add(1), &mut cells));
        }
        Ok(Sheet { name: Some(name.to_owned()), separator: b'\t', lines })
    }
}

/// With the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3.
pub fn number(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

/// A span of days as "1:30:00".
pub fn clock(days: f64) -> String {
    let milliseconds = (days.abs() * SECONDS_A_DAY * 1000.0).round() as u64;
    let (minutes, seconds) = (milliseconds / 60_000, (milliseconds % 60_000) as f64 / 1000.0);
    format!("{}{}:{:02}:{seconds:02}", if days < 0.0 { "-" } else { "" }, minutes / 60, minutes % 60)
}
