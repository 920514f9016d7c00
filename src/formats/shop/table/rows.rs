//! The rows of a routing table, and what each says on its own.

use super::header::{COLUMNS, Column, Header};
use crate::formats::notes::{Notes, on_line, quoted};
use crate::formats::shop::decimal::Marks;
use crate::formats::shop::{Breakdown, Choice};
use crate::net::{BadInput, Time};

/// A name is repeated in many ids, so a long one would multiply the size of the input.
const LONGEST_CELL: usize = 200;
const MOST_COLUMNS: usize = 20_000;

pub struct Row {
    pub line: usize,
    width: usize,
    pub cells: [String; COLUMNS],
}

pub fn cell_reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// A quote after padding is not one that the CSV reader removes.
pub fn clean(cell: &str) -> &str {
    let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}'));
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}

pub fn read(body: &str, header: &Header, notes: &mut Notes) -> Result<Vec<Row>, BadInput> {
    let positions = header.positions()?;
    let too_wide = |line: &str| line.bytes().filter(|&byte| byte == header.separator).count() > MOST_COLUMNS;
    if let Some(index) = body.lines().position(too_wide) {
        return Err(on_line(header.line + index + 1, "the row has more cells than the limit of 20,000"));
    }
    let (mut reader, mut record) = (cell_reader(body, header.separator), csv::StringRecord::new());
    let mut rows = Vec::new();
    while reader.read_record(&mut record).map_err(|error| BadInput::new(error.to_string()))? {
        // The reader dates a row from the end of the one before, and so before the blank lines that it skips.
        let (start, lines_before) = record.position().map_or((0, 0), |at| (at.byte() as usize, at.line() as usize));
        let line = header.line + lines_before + body.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
        let cells = positions.map(|at| at.and_then(|at| record.get(at)).map_or("", clean));
        let [job, step, machine, time, ..] = cells;
        let first = record.get(0).map_or("", clean);
        let repeats_header = record.iter().map(clean).eq(header.titles.iter().map(String::as_str));
        if cells.iter().all(|cell| cell.is_empty()) || repeats_header || is_comment(first) {
            continue;
        }
        let is_total = record.iter().any(|cell| ["total", "sum"].iter().any(|word| starts_with_word(cell, word)));
        let is_remark = record.iter().filter(|cell| !clean(cell).is_empty()).count() == 1 && first.contains(' ');
        if (is_total && (step.is_empty() || machine.is_empty())) || is_remark {
            notes.on_line("Totals and remarks were skipped", line);
            continue;
        }
        if record.iter().skip(header.titles.len()).any(|cell| !clean(cell).is_empty()) {
            return Err(too_many_cells(line));
        }
        if cells.iter().any(|cell| cell.len() > LONGEST_CELL) || [job, step, time].iter().any(|c| c.contains('\n')) {
            return Err(on_line(line, "a cell is over the limit of 200 letters or one line. Is a quote left open?"));
        }
        rows.push(Row { line, width: record.len(), cells: cells.map(str::to_owned) });
        BadInput::check_size(rows.len(), 0)?;
    }
    check_widths(&rows, header).map(|()| rows)
}

/// "#12" is the name of a job.
fn is_comment(first_cell: &str) -> bool {
    let after_hash = first_cell.strip_prefix('#');
    first_cell.starts_with("//") || after_hash.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

fn starts_with_word(cell: &str, word: &str) -> bool {
    clean(cell).split([' ', ':']).next().is_some_and(|first| first.eq_ignore_ascii_case(word))
}

fn too_many_cells(line: usize) -> BadInput {
    on_line(line, "the row has more cells than the header. Put quotes round a decimal comma or a name with a comma")
}

/// A bare decimal comma pushes the cells after it to the right, which shows even when the last of them is empty.
fn check_widths(rows: &[Row], header: &Header) -> Result<(), BadInput> {
    let usual = rows.iter().map(|row| row.width).min().unwrap_or(0).max(header.titles.len());
    let shifted = rows.iter().find(|row| header.separator == b',' && row.width > usual);
    shifted.map_or(Ok(()), |row| Err(too_many_cells(row.line)))
}

impl Row {
    pub fn cell(&self, column: Column) -> &str {
        &self.cells[column as usize]
    }

    pub fn number(&self, column: Column, what: &str, marks: Marks) -> Result<Option<f64>, BadInput> {
        match self.cell(column) {
            "" | "-" | "–" => Ok(None),
            cell => match marks.parse(cell) {
                Ok(value) => Ok(Some(value)),
                Err(reason) => Err(on_line(self.line, &format!("the {what} {} {reason}", quoted(cell)))),
            },
        }
    }

    fn duration(&self, column: Column, what: &str, marks: Marks, notes: &mut Notes) -> Result<Option<Time>, BadInput> {
        let Some(value) = self.number(column, what, marks)? else { return Ok(None) };
        let time = Time::delay(value).map_err(|reason| on_line(self.line, &format!("the {what} {reason}")))?;
        if time.as_f64() != value {
            notes.on_line("Times were rounded to six decimals", self.line);
        }
        Ok(Some(time))
    }

    pub fn choice(&self, marks: Marks, notes: &mut Notes) -> Result<Choice, BadInput> {
        let missing = |what: &str| on_line(self.line, &format!("the {what} is missing"));
        for (column, what) in [(Column::Job, "job"), (Column::Step, "step"), (Column::Machine, "machine")] {
            if self.cell(column).is_empty() {
                return Err(missing(what));
            }
        }
        let time = self.duration(Column::Time, "time", marks, notes)?.ok_or_else(|| missing("time"))?;
        let repair = self.duration(Column::Repair, "repair", marks, notes)?;
        let breakdown = match self.number(Column::Rate, "rate", marks)? {
            Some(rate) if rate < 0.0 => return Err(on_line(self.line, "the rate must be 0 or more")),
            Some(rate) if rate > 0.0 => {
                if repair.is_none() {
                    notes.on_line("A breakdown without a repair time is repaired at once", self.line);
                }
                Some(Breakdown { rate, repair: repair.unwrap_or_default() })
            }
            None if repair.is_some_and(|repair| repair > Time::ZERO) => {
                notes.on_line("A repair time without a rate adds no breakdown", self.line);
                None
            }
            _ => None,
        };
        Ok(Choice { machine: self.cell(Column::Machine).to_owned(), time, breakdown })
    }
}
