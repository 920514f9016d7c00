//! Picks the routing among the sheets, and reads it with the blocks that belong to it.

use super::block::{Block, blocks};
use super::column::Column;
use super::header::{Header, Sureness, TableShape, is_named};
use super::jobs::{self, TableRows};
use super::numbers::Numbers;
use crate::formats::notes::{Notes, quoted};
use crate::formats::shop::model::Shop;
use crate::formats::shop::outline::{self, ColumnReading, Outline, Picks, listed};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::{Sheet, starts_as_number};
use crate::net::BadInput;
use crate::net::words::excerpt;

const VALUES_SHOWN: usize = 3;

pub fn read(sheets: &[Sheet], picks: &Picks, outline: &mut Outline, notes: &mut Notes) -> Result<Shop, BadInput> {
    let mut headers = Vec::from_iter(sheets.iter().map(|sheet| Header::find(sheet, &picks.columns)));
    let sureness = Vec::from_iter(headers.iter().map(|found| found.as_ref().map(|found| found.1)));
    outline.sheets = sheets.iter().filter_map(|sheet| sheet.name.clone()).collect();
    outline.picked = match picks.sheet.as_ref().filter(|_| !outline.sheets.is_empty()) {
        Some(wanted) => outline::position(&outline.sheets, wanted, "sheet")?,
        None => (0..sheets.len()).rev().max_by_key(|&sheet| sureness[sheet]).unwrap_or(0),
    };
    let Some((mut header, _)) = headers.get_mut(outline.picked).and_then(Option::take) else {
        let place = match (&picks.sheet, outline.sheets.get(outline.picked)) {
            (Some(_), Some(name)) => format!("Sheet {} holds no", quoted(name)),
            _ => "No sheet holds a".into(),
        };
        return Err(BadInput::new(format!("{place} routing: a table with the headers job, step, machine and time.")));
    };
    let sheet = &sheets[outline.picked];
    let settled = header.settle().map_err(|problem| sheet.at(&sheet.lines[header.index]).fault(&problem));
    outline.columns = readings(sheet, &header);
    if settled.is_err() {
        check_picks(picks, &[(sheet, &header)])?;
    }
    settled?;
    if header.shape == TableShape::Flow && header.columns.iter().any(|column| column.is(Role::Setup)) {
        notes.say("The column of set-ups is no machine: it gives the set-up of every step in its row.");
    }
    let mut all = blocks(sheet, Some(header), &picks.columns, notes)?;
    for (index, other) in sheets.iter().enumerate().filter(|(index, _)| *index != outline.picked) {
        let name = &outline.sheets[index];
        if sureness[index] == Some(Sureness::Sure) {
            if picks.sheet.is_none() {
                notes.about("Only the first routing was read. Choose another in the preview, or with --sheet", name);
            }
            continue;
        }
        let found = blocks(other, None, &picks.columns, notes)?;
        let rows = other.lines.iter().filter(|line| line.filled().count() > 1 && line.cells().any(starts_as_number));
        if found.is_empty() && rows.count() > 0 {
            notes.about("These sheets hold no known block, and were not read", name);
        }
        all.extend(found);
    }
    check_picks(picks, &Vec::from_iter(all.iter().map(|block| (block.sheet, &block.header))))?;
    shop(&all, notes)
}

fn shop(blocks: &[Block], notes: &mut Notes) -> Result<Shop, BadInput> {
    let mut rows = TableRows::default();
    for block in blocks {
        match block.header.shape {
            TableShape::Counts => rows.counts.extend(block.rows()?),
            TableShape::Changes => rows.changes.extend(block.rows()?),
            _ => rows.routing = block.rows()?,
        }
    }
    if rows.routing.is_empty() {
        return Err(blocks[0].fault("the table has no rows under its header"));
    }
    let fields = Vec::from_iter(blocks.iter().flat_map(Block::fields));
    let all = Vec::from_iter(rows.routing.iter().chain(&rows.counts).chain(&rows.changes));
    let numbers = Numbers::new(&all, &fields, blocks[0].sheet.separator, notes)?;
    jobs::shop(&mut rows, &numbers, notes)
}

/// A role for a header that is not there would leave the column that was meant without one.
fn check_picks(picks: &Picks, headers: &[(&Sheet, &Header)]) -> Result<(), BadInput> {
    let has = |wanted: &str| {
        headers.iter().any(|(sheet, header)| {
            let line = &sheet.lines[header.index];
            header.columns.iter().enumerate().any(|(at, column)| is_named(wanted, column, line.cell(at), at))
        })
    };
    let Some((wanted, _)) = picks.columns.iter().find(|(wanted, _)| !has(wanted)) else { return Ok(()) };
    let names = Vec::from_iter(headers[0].1.columns.iter().map(|column| column.name.clone()));
    Err(BadInput::new(format!("No column has the header {}. The table has {}.", quoted(wanted), listed(&names))))
}

fn readings(sheet: &Sheet, header: &Header) -> Vec<ColumnReading> {
    let body = &sheet.lines[header.body..];
    let length = body.iter().take(100).position(|line| !line.cells().any(starts_as_number)).filter(|&at| at > 0);
    let body = &body[..length.unwrap_or(body.len().min(100))];
    let reading = |(at, column): (usize, &Column)| {
        let mut values = Vec::new();
        for cell in body.iter().map(|line| line.cell(at)).filter(|cell| !cell.is_empty()) {
            if values.len() <= VALUES_SHOWN && !values.contains(&cell) {
                values.push(cell);
            }
        }
        values.iter_mut().skip(VALUES_SHOWN).for_each(|value| *value = "…");
        let reading = ColumnReading {
            header: column.name.clone(),
            title: column.title(),
            role: column.role,
            values: excerpt(&values.join(", ")),
        };
        Some(reading).filter(|reading| !reading.values.is_empty() || !column.stem.is_empty())
    };
    header.columns.iter().enumerate().filter_map(reading).collect()
}
