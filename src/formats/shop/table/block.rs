//! Cuts a sheet into blocks, each a header with its lines, and leaves out comments, titles and totals.

use super::header::{Header, TableShape};
use super::row::{ColumnReader, TableRow};
use super::units::is_among;
use crate::formats::notes::Notes;
use crate::formats::shop::outline::listed;
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::{Line, Sheet, is_blank, starts_as_number};
use crate::net::BadInput;

const TOTALS: &str = "total totals sum subtotal summe gesamt";

pub struct Block<'a> {
    pub sheet: &'a Sheet,
    pub header: Header,
    /// For each step that a line holds.
    slots: Vec<Vec<ColumnReader>>,
    lines: Vec<&'a Line>,
}

/// The routing comes first, if the sheet has one. Its header must be settled.
pub fn blocks<'a>(
    sheet: &'a Sheet,
    routing: Option<Header>,
    chosen: &[(String, Role)],
    notes: &mut Notes,
) -> Result<Vec<Block<'a>>, BadInput> {
    let start = routing.as_ref().map(|header| header.index);
    let mut blocks = Vec::from_iter(routing.map(|header| Block::new(sheet, header)).transpose()?);
    let header_at = |index: usize| {
        let is_words = sheet.lines.get(index).is_some_and(|line| !line.cells().any(starts_as_number));
        let header = is_words.then(|| Header::at(sheet, index, chosen)).flatten();
        header.filter(|header| matches!(header.shape, TableShape::Counts | TableShape::Changes))
    };
    let starts_routing = |index: usize| match (start, sheet.lines.get(index)) {
        (Some(start), Some(line)) => index >= start && line.filled().eq(sheet.lines[start].filled()),
        _ => false,
    };
    let (mut current, mut index) = (None::<usize>, 0);
    while let Some(line) = sheet.lines.get(index) {
        if starts_routing(index) {
            current = Some(0);
            index = blocks[0].header.body.max(index + 1);
            continue;
        } else if let Some(mut header) = header_at(index) {
            header.settle().map_err(|problem| sheet.at(line).fault(&problem))?;
            (current, index) = (Some(blocks.len()), header.body);
            blocks.push(Block::new(sheet, header)?);
            continue;
        }
        index += 1;
        let Some(block) = current.map(|current| &mut blocks[current]) else { continue };
        let is_title = line.filled().count() == 1 && (header_at(index).is_some() || starts_routing(index));
        let is_after_gap = line.number > sheet.lines[index - 2].number + 1;
        if is_title || block.is_comment(line) {
            continue;
        } else if block.is_total_or_remark(line) {
            notes.on_line("Totals and remarks were skipped", line.number);
        } else if !block.is_routing() && is_after_gap && !block.has_value(line) {
            notes.on_line("Rows under no known header were skipped, from", line.number);
            current = None;
        } else if is_after_gap && block.is_like_a_header(line) {
            return Err(sheet.at(line).fault(
                "this seems to start another block, but its headers are not known. A block of pools has “resource” and \
                 “count”, and one of set-ups “from”, “to” and “setup”",
            ));
        } else {
            block.lines.push(line);
        }
    }
    blocks.iter().try_for_each(|block| block.check_widths(notes)).map(|()| blocks)
}

impl<'a> Block<'a> {
    fn new(sheet: &'a Sheet, header: Header) -> Result<Self, BadInput> {
        let field = |column: usize| {
            let of = &header.columns[column];
            Some(ColumnReader { role: of.role?, column, unit: of.unit(), noun: of.noun() })
        };
        let slots = header.slots().map_err(|problem| sheet.at(&sheet.lines[header.index]).fault(&problem))?;
        let slots = slots.into_iter().map(|slot| slot.into_iter().filter_map(field).collect()).collect();
        Ok(Self { sheet, header, slots, lines: Vec::new() })
    }

    fn is_routing(&self) -> bool {
        !matches!(self.header.shape, TableShape::Counts | TableShape::Changes)
    }

    pub fn fields(&self) -> impl Iterator<Item = &ColumnReader> {
        self.slots.iter().flatten()
    }

    pub fn fault(&self, problem: &str) -> BadInput {
        self.sheet.at(&self.sheet.lines[self.header.index]).fault(problem)
    }

    fn cells<'l>(&self, line: &'l Line, role: Role) -> impl Iterator<Item = &'l str> {
        self.fields().filter(move |field| field.role == role).map(|field| line.cell(field.column))
    }

    fn has_value(&self, line: &Line) -> bool {
        let role = match self.header.shape {
            TableShape::Counts => Role::Count,
            TableShape::Changes => Role::Setup,
            _ => Role::Time,
        };
        self.cells(line, role).any(starts_as_number)
    }

    fn lacks(&self, line: &Line, role: Role) -> bool {
        let mut cells = self.cells(line, role).peekable();
        cells.peek().is_some() && cells.all(str::is_empty)
    }

    fn is_like_a_header(&self, line: &Line) -> bool {
        line.filled().count() > 1
            && self.lacks(line, Role::Time)
            && !line.cell(0).is_empty()
            && !line.cells().any(starts_as_number)
    }

    /// "#A12" may be the name of a job, even on a line that lacks a cell by mistake.
    fn is_comment(&self, line: &Line) -> bool {
        let Some(rest) = line.cell(0).strip_prefix('#').or(line.cell(0).strip_prefix("//")) else { return false };
        let fills = self.has_value(line) && !self.lacks(line, Role::Step) && !self.lacks(line, Role::Machine);
        let has_number = self.has_value(line) || self.cells(line, Role::Step).any(starts_as_number);
        let is_name = rest.starts_with(char::is_alphanumeric) && line.filled().count() > 2 && has_number;
        !(fills || is_name)
    }

    fn is_total_or_remark(&self, line: &Line) -> bool {
        let is_total = |cell: &str| is_among(&cell.to_lowercase(), TOTALS);
        let is_total = match self.header.shape {
            TableShape::Long => {
                (self.lacks(line, Role::Step) || self.lacks(line, Role::Machine))
                    && line.filled().flat_map(|cell| cell.split([' ', ':']).next()).any(is_total)
            }
            _ => line.filled().take(1).any(|cell| is_total(cell.trim_end_matches(':'))),
        };
        is_total || (line.filled().count() == 1 && line.cell(0).contains(' ') && !self.has_value(line))
    }

    /// A bare decimal comma pushes the cells after it to the right, which shows even when the last of them is empty.
    fn check_widths(&self, notes: &mut Notes) -> Result<(), BadInput> {
        let (columns, titles) = (&self.header.columns, self.sheet.lines[self.header.index].width());
        let usual = self.lines.iter().map(|line| line.width()).min().unwrap_or(0).max(titles);
        let is_shifted = |line: &Line| {
            line.cells().skip(titles).any(|cell| !cell.is_empty())
                || (self.sheet.separator == b',' && line.width() > usual)
        };
        if let Some(line) = self.lines.iter().find(|line| self.sheet.name.is_none() && is_shifted(line)) {
            return Err(self.sheet.at(line).fault(
                "the row has more cells than the header. Put quotes round a decimal comma or a name with a comma",
            ));
        }
        let mut is_filled = vec![false; self.lines.iter().map(|line| line.width()).fold(columns.len(), usize::max)];
        for line in &self.lines {
            line.cells().zip(&mut is_filled).for_each(|(cell, is_filled)| *is_filled |= !cell.is_empty());
        }
        let unread = |(at, &is_filled): (usize, &bool)| match columns.get(at) {
            Some(column) => (column.role.is_none() && (is_filled || !column.stem.is_empty())).then(|| column.title()),
            None => is_filled.then(|| format!("column {}", at + 1)),
        };
        match Vec::from_iter(is_filled.iter().enumerate().filter_map(unread)) {
            unread if unread.is_empty() => {}
            unread => notes.say(format!(
                "{} no role, and so no effect: {}. Give a role, or “ignore”, in the preview or with --column.",
                if unread.len() == 1 { "This column has" } else { "These columns have" },
                listed(&unread)
            )),
        }
        Ok(())
    }

    pub fn rows(&self) -> Result<Vec<TableRow<'_>>, BadInput> {
        let mut rows = Vec::new();
        for &line in &self.lines {
            let (at, first) = (self.sheet.at(line), rows.len());
            for slot in &self.slots {
                // The one column of components that a wide line has is for its first step.
                let is_shared = |field: &ColumnReader| self.slots[0].iter().any(|first| first.column == field.column);
                let fields =
                    slot.iter().filter(|field| field.role != Role::After || rows.len() == first || !is_shared(field));
                let mut row = TableRow::new(at, fields.map(|field| (field, line.cell(field.column))))?;
                if matches!(self.header.shape, TableShape::Pairs | TableShape::Flow) {
                    if is_blank(row.cell(Role::Time)) && is_blank(row.cell(Role::Machine)) {
                        continue;
                    }
                    row.position = Some(rows.len() - first + 1);
                    let time = row.all(Role::Time).next().filter(|_| self.header.shape == TableShape::Flow);
                    time.inspect(|(field, _)| row.imply(Role::Machine, &self.header.columns[field.column].stem));
                }
                rows.extend(Some(row).filter(|row| !row.is_empty()));
            }
            if rows.len() == first && self.fields().any(|field| !line.cell(field.column).is_empty()) {
                return Err(at.fault("the job has no step"));
            }
            BadInput::check_size(rows.len(), 0)?;
        }
        Ok(rows)
    }
}
