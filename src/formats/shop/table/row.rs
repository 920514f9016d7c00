//! What one line says of one step, resource or change of set-up.

use super::units::Unit;
use crate::formats::notes::quoted;
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::{At, NO_STORED_VALUE};
use crate::net::BadInput;

/// A name is repeated in many ids, so a long one would multiply the size of the input.
const LONGEST_CELL: usize = 200;
const LONGEST_LIST: usize = 2000;
const ERRORS: [&str; 8] = ["#N/A", "#NV", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

/// A header's columns, ready to read lines with.
pub struct ColumnReader {
    pub role: Role,
    pub column: usize,
    pub unit: Option<Unit>,
    pub noun: &'static str,
}

pub struct TableRow<'a> {
    pub at: At<'a>,
    /// In a wide table, its place among the steps of its line.
    pub position: Option<usize>,
    /// Those that are not empty.
    cells: Vec<(&'a ColumnReader, &'a str)>,
    /// What it takes from elsewhere: the row above, or its column's header.
    implied: Vec<(Role, &'a str)>,
}

impl<'a> TableRow<'a> {
    pub fn new(at: At<'a>, cells: impl Iterator<Item = (&'a ColumnReader, &'a str)>) -> Result<Self, BadInput> {
        let cells = Vec::from_iter(cells.filter(|(_, cell)| !cell.is_empty()));
        for &(ColumnReader { role, .. }, cell) in &cells {
            let name = role.name();
            if cell == NO_STORED_VALUE {
                return Err(at.fault(&format!(
                    "the {name} is a formula that was saved without its value. Open the workbook in a spreadsheet \
                     program and save it again"
                )));
            } else if ERRORS.contains(&cell) {
                return Err(at.fault(&format!("the {name} is the error {}. Mend its formula", quoted(cell))));
            } else if cell.len() > if *role == Role::After { LONGEST_LIST } else { LONGEST_CELL } {
                return Err(at.fault(&format!("the cell of the {name} is too long. Is a quote left open?")));
            }
        }
        Ok(Self { at, position: None, cells, implied: Vec::new() })
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = (&'a ColumnReader, &'a str)> {
        self.cells.iter().copied().filter(move |(field, _)| field.role == role)
    }

    pub fn cell(&self, role: Role) -> &'a str {
        let implied = || self.implied.iter().find(|implied| implied.0 == role).map(|implied| implied.1);
        self.all(role).next().map(|(_, cell)| cell).or_else(implied).unwrap_or_default()
    }

    /// That of the column's header.
    pub fn unit(&self, role: Role) -> Option<&'a Unit> {
        self.all(role).next()?.0.unit.as_ref()
    }

    pub fn imply(&mut self, role: Role, cell: &'a str) {
        self.implied.push((role, cell));
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn missing(&self, role: Role) -> BadInput {
        self.at.fault(&format!("the {} is missing", role.name()))
    }

    /// Quotes the cell, and goes on with `reason`.
    pub fn refusal(&self, role: Role, reason: &str) -> BadInput {
        self.at.fault(&format!("the {} {} {reason}", role.name(), quoted(self.cell(role))))
    }
}

/// The faults of all rows, so that one reading shows them all.
#[derive(Default)]
pub struct Faults(Vec<String>);

impl Faults {
    pub fn add(&mut self, fault: BadInput) {
        // The steps of a wide line share its faults.
        let new = Vec::from_iter(fault.0.into_iter().filter(|sentence| self.0.last() != Some(sentence)));
        self.0.extend(new);
    }

    pub fn keep<T>(&mut self, result: Result<T, BadInput>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    pub fn check(&mut self) -> Result<(), BadInput> {
        BadInput::check(std::mem::take(&mut self.0))
    }
}
