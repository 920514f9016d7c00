//! A routing table, as CSV or as the cells that a spreadsheet copies.

mod header;
mod rows;

use header::Column;
use rows::Row;
use rustc_hash::FxHashMap;

pub use self::header::Header;
use super::decimal::Marks;
use super::{Job, Shop, Step};
use crate::formats::notes::{Notes, on_line, quoted};
use crate::net::order::Ordered;
use crate::net::{BadInput, limits};

pub fn read(text: &str, header: &Header, notes: &mut Notes) -> Result<Shop, BadInput> {
    let mut rows = rows::read(&text[header.end..], header, notes)?;
    if rows.is_empty() {
        return Err(on_line(header.line, "the table has no rows under its header"));
    }
    let time_unit = header.unit(Column::Time).unwrap_or_default().to_owned();
    if header.unit(Column::Repair).is_some_and(|unit| !time_unit.is_empty() && !unit.eq_ignore_ascii_case(&time_unit)) {
        return Err(on_line(header.line, "time and repair have different units. Give both in the same one"));
    }
    for index in 1..rows.len() {
        if rows[index].cell(Column::Job).is_empty() {
            notes.on_line("An empty job cell was read as the job above it", rows[index].line);
            rows[index].cells[Column::Job as usize] = rows[index - 1].cell(Column::Job).to_owned();
        }
    }
    warn_of_near_names(&rows, notes);
    let numeric = rows.iter().flat_map(|row| row.cells[Column::Time as usize..].iter().map(String::as_str));
    let marks = Marks::of(numeric, header.separator);
    let mut problems = Vec::new();
    let jobs = grouped(rows.iter(), Column::Job).iter().map(|rows| job(rows, marks, notes, &mut problems)).collect();
    BadInput::check(problems).map(|()| Shop { time_unit, jobs })
}

fn warn_of_near_names(rows: &[Row], notes: &mut Notes) {
    for column in [Column::Job, Column::Machine] {
        let mut first_spelling = FxHashMap::default();
        for name in rows.iter().map(|row| row.cell(column)) {
            if *first_spelling.entry(skeleton(name)).or_insert(name) != name {
                notes.about("These names look like others, but each counts as a job or machine of its own", name);
            }
        }
    }
}

/// What is left of a name without its case, its punctuation and the way in which its accents are encoded.
fn skeleton(name: &str) -> String {
    let mut skeleton = String::new();
    for letter in name.chars().flat_map(char::to_lowercase) {
        match letter {
            'à'..='ſ' => skeleton.push('?'),
            '\u{300}'..='\u{36f}' => {
                skeleton.pop();
                skeleton.push('?');
            }
            '０'..='ｚ' => skeleton.extend(char::from_u32(u32::from(letter) - u32::from('０') + u32::from('0'))),
            _ if letter.is_alphanumeric() => skeleton.push(letter),
            _ => {}
        }
    }
    skeleton
}

/// The rows that share a cell in `column`, in the order in which each first appears.
fn grouped<'a>(rows: impl Iterator<Item = &'a Row>, column: Column) -> Vec<Vec<&'a Row>> {
    let (mut groups, mut group_of) = (Vec::<Vec<&Row>>::new(), FxHashMap::default());
    for row in rows {
        let cell = row.cell(column);
        let number = step_number(cell).filter(|_| column == Column::Step);
        let key = number.map_or((cell, 0), |(prefix, number)| (prefix, number.to_bits()));
        let group = *group_of.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(row);
    }
    groups
}

/// "Op 10" as its prefix and its number.
fn step_number(step: &str) -> Option<(&str, f64)> {
    let (prefix, number) = step.split_at(step.find(|letter: char| letter.is_ascii_digit())?);
    Some((prefix, number.replace(',', ".").parse().ok()?))
}

fn job(rows: &[&Row], marks: Marks, notes: &mut Notes, problems: &mut Vec<String>) -> Job {
    let name = rows[0].cell(Column::Job).to_owned();
    let mut steps = grouped(rows.iter().copied(), Column::Step);
    let number = |rows: &[&'_ Row]| step_number(rows[0].cell(Column::Step)).map(|(prefix, n)| (prefix.to_owned(), n));
    let prefix = |rows: &[&Row]| number(rows).map(|(prefix, _)| prefix);
    if steps.iter().all(|rows| prefix(rows).is_some() && prefix(rows) == prefix(&steps[0])) {
        steps.order_by_key(|rows| number(rows).map(|(_, number)| number.to_bits()));
    } else if steps.len() > 1 {
        notes.about("Steps without numbers were taken in the order of their rows", &name);
    }
    let quantity = quantity(rows, marks).unwrap_or_else(|problem| {
        problems.extend(problem.0);
        0
    });
    let step = |rows: &Vec<&Row>| {
        let choices = rows.iter().filter_map(|row| row.choice(marks, notes).map_err(|e| problems.extend(e.0)).ok());
        Step { name: rows[0].cell(Column::Step).trim_end_matches(".0").to_owned(), choices: choices.collect() }
    };
    Job { name, quantity, steps: steps.iter().map(step).collect() }
}

fn quantity(rows: &[&Row], marks: Marks) -> Result<u32, BadInput> {
    let mut known = None;
    for row in rows {
        let Some(value) = row.number(Column::Quantity, "quantity", marks)? else { continue };
        let cell = row.cell(Column::Quantity);
        if value > f64::from(limits::TOKENS) {
            return Err(on_line(row.line, "the quantity is over the limit of 1,000,000,000"));
        } else if value.fract() != 0.0 || value < 0.0 {
            return Err(on_line(row.line, &format!("the quantity {} must be a whole number", quoted(cell))));
        } else if cell.len() > 4 && cell.trim_end_matches("000").ends_with(['.', ',']) && value < 1000.0 {
            return Err(on_line(row.line, &format!("the quantity {} is ambiguous. Leave out the mark", quoted(cell))));
        }
        let (first, line) = *known.get_or_insert((value, row.line));
        if first != value {
            return Err(on_line(row.line, &format!("the quantity is {value}, but line {line} gives this job {first}")));
        }
    }
    Ok(known.map_or(1, |(value, _)| value as u32))
}
