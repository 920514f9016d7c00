use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use super::archive::damaged;
use super::grid::{self, CellGrid};
use crate::formats::notes::quoted;
use crate::formats::shop::sheet::{NO_STORED_VALUE, Sheet};
use crate::net::BadInput;

const MOST_SHEETS: usize = 1000;

/// Cell by cell: a range would take memory for all the empty cells between two that are far apart.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, BadInput> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(sheets.map(|sheet| sheet.name.clone()));
    if names.len() > MOST_SHEETS {
        return Err(BadInput::new("The workbook has more sheets than the limit of 1,000."));
    }
    let mut grid = CellGrid::new();
    let sheet = |name: &String| {
        let mut line = 1;
        let unreadable = |line: u32, _: XlsxError| {
            BadInput::new(format!("Sheet {}, from line {line} on: the sheet is damaged. Save it again.", quoted(name)))
        };
        let mut cells = workbook.worksheet_cells_reader(name).map_err(|error| unreadable(line, error))?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(|error| unreadable(line, error))? {
            line = cell.pos.0.saturating_add(1);
            grid.set(cell.pos.0, cell.pos.1, text(cell.value, cell.formula.is_some()))?;
        }
        drop(cells);
        for merged in workbook.merge_cells_by_sheet_name(name).map_err(|error| unreadable(line, error))? {
            grid.merge(merged.start.0..=merged.end.0, merged.start.1)?;
        }
        grid.take_sheet(name)
    };
    names.iter().map(sheet).collect()
}

fn text(value: DataRef, is_formula: bool) -> String {
    match value {
        DataRef::Empty if is_formula => NO_STORED_VALUE.into(),
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => grid::number(number),
        DataRef::SharedString(text) => text.into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        // A time of 25 hours is a date in January 1900, unless its format has brackets.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 365.0 => grid::clock(time.as_f64()),
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
    }
}
