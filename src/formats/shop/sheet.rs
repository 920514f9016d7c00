//! Rows of cells, from text or from a workbook.

use crate::formats::notes::{on_line, quoted};
use crate::net::BadInput;

/// Stands for a formula that was saved without its value, and so must not pass for an empty cell.
pub const NO_STORED_VALUE: &str = "#FORMULA!";

pub struct Sheet {
    /// `None` for text.
    pub name: Option<String>,
    pub separator: u8,
    /// Without the empty ones.
    pub lines: Vec<Line>,
}

pub struct Line {
    pub number: usize,
    text: String,
    ends: Vec<u32>,
}

/// Where a fault is.
#[derive(Clone, Copy)]
pub struct At<'a> {
    sheet: Option<&'a str>,
    pub line: usize,
}

impl Sheet {
    pub fn at(&self, line: &Line) -> At<'_> {
        At { sheet: self.name.as_deref(), line: line.number }
    }
}

impl At<'_> {
    pub fn fault(self, problem: &str) -> BadInput {
        match self.sheet {
            Some(sheet) => BadInput::new(format!("Sheet {}, line {}: {problem}.", quoted(sheet), self.line)),
            None => on_line(self.line, problem),
        }
    }
}

impl Line {
    /// `None` if every cell is empty or a rule, as under the header of a Markdown table.
    pub fn new(number: usize, cells: &mut dyn Iterator<Item = &str>) -> Option<Self> {
        let (mut text, mut ends) = (String::new(), Vec::new());
        for cell in cells {
            let pieces = unpadded(cell).split(['\n', '\r']).map(str::trim).filter(|piece| !piece.is_empty());
            for (index, piece) in pieces.enumerate() {
                text.extend((index > 0).then_some(' '));
                match piece.contains(|letter| matches!(letter, '０'..='９')) {
                    true => text.extend(piece.chars().map(narrow)),
                    false => text.push_str(piece),
                }
            }
            ends.push(text.len() as u32);
        }
        (!text.bytes().all(|byte| b"-:=+".contains(&byte))).then_some(Self { number, text, ends })
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Empty past the end of the line.
    pub fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..end as usize]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// A quote after padding is not one that the CSV reader removes.
fn unpadded(cell: &str) -> &str {
    let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}'));
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}

fn narrow(letter: char) -> char {
    match letter {
        '０'..='９' | '．' | '，' | '：' | '＊' | '＋' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    }
}

pub fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "–" | "—" | "−" | "－" | "--")
}

pub fn is_blank(cell: &str) -> bool {
    cell.is_empty() || is_dash(cell)
}

pub fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.', ',']).starts_with(|letter: char| letter.is_ascii_digit())
}
