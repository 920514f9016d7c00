//! Finds the header of a routing, and tells from its columns what shape the table has.

use rustc_hash::FxHashMap;

use super::column::{Column, HeaderFit};
use super::units::{Unit, is_money};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::{Line, Sheet, is_blank, starts_as_number};

pub const SEARCHED_LINES: usize = 200;
const WIDEST: usize = 2000;
/// The rows that show what a column holds.
const SAMPLE: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableShape {
    /// A row for each step.
    Long,
    /// A row for each job, with pairs of machine and time.
    Pairs,
    /// A row for each job, with a column of times for each machine.
    Flow,
    Counts,
    Changes,
    /// A role is missing.
    Incomplete,
}

/// How sure it is that a line is the header of a routing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    /// Words above rows of the same width.
    Guessed,
    /// With this many of the four roles that a routing needs.
    Partly(usize),
    Likely,
    Sure,
}

pub struct Header {
    /// Among the lines of its sheet.
    pub index: usize,
    /// The index of the first line under it and its units.
    pub body: usize,
    pub columns: Vec<Column>,
    pub shape: TableShape,
}

impl Header {
    /// The first of the surest.
    pub fn find(sheet: &Sheet, chosen: &[(String, Role)]) -> Option<(Self, Sureness)> {
        let mut best: Option<(Self, Sureness)> = None;
        for index in 0..sheet.lines.len().min(SEARCHED_LINES) {
            let Some(header) = Self::at(sheet, index, chosen) else { continue };
            match header.sureness(sheet) {
                Some(Sureness::Sure) => return Some((header, Sureness::Sure)),
                Some(sureness) if best.as_ref().is_none_or(|best| sureness > best.1) => best = Some((header, sureness)),
                _ => {}
            }
        }
        best
    }

    /// The line at `index`, read as a header.
    pub fn at(sheet: &Sheet, index: usize, chosen: &[(String, Role)]) -> Option<Self> {
        let line = &sheet.lines[index];
        let width = (0..line.width()).rfind(|&column| !line.cell(column).is_empty())? + 1;
        if !(2..=WIDEST).contains(&width) {
            return None;
        }
        let units = sheet.lines.get(index + 1).filter(|below| is_row_of_units(line, below));
        let body = index + 1 + usize::from(units.is_some());
        let sample = &sheet.lines[body..sheet.lines.len().min(body + SAMPLE)];
        let mut uses = FxHashMap::default();
        line.filled().for_each(|header| *uses.entry(header).or_insert(0) += 1);
        let column = |at: usize| {
            let header = line.cell(at);
            let name = if uses.get(header) == Some(&1) { header.to_owned() } else { format!("column {}", at + 1) };
            let mut column = Column::new(name, header, units.map_or("", |units| unit_under(header, units.cell(at))));
            let mut cells = sample.iter().map(|line| line.cell(at)).filter(|cell| !is_blank(cell)).peekable();
            // Often it is the unit of the quantity, or how many units a resource has.
            if column.is(Role::Unit) && cells.peek().is_some() && !cells.any(is_time_unit) {
                column.role = sample.first().filter(|line| starts_as_number(line.cell(at))).map(|_| Role::Count);
            }
            if let Some((_, role)) = chosen.iter().rev().find(|(wanted, _)| is_named(wanted, &column, header, at)) {
                (column.role, column.fit) = (Some(*role), HeaderFit::Chosen);
            }
            column
        };
        let mut header = Self { index, body, columns: (0..width).map(column).collect(), shape: TableShape::Incomplete };
        header.shape = header.shape(sample);
        Some(header)
    }

    pub fn count(&self, role: Role) -> usize {
        self.columns.iter().filter(|column| column.is(role)).count()
    }

    fn has_plain(&self, role: Role) -> bool {
        self.columns.iter().any(|column| column.is(role) && column.fit > HeaderFit::Numbered)
    }

    fn shape(&mut self, sample: &[Line]) -> TableShape {
        let has = |role| self.has_plain(role);
        let (has_job, machines, times) =
            (has(Role::Job) || has(Role::Order), self.count(Role::Machine), self.count(Role::Time));
        if has_job && has(Role::Step) {
            if machines > 0 && times > 0 { TableShape::Long } else { TableShape::Incomplete }
        } else if has(Role::From) && has(Role::To) && (has(Role::Setup) || has(Role::Time)) {
            self.stand_in(Role::Time, Role::Setup);
            TableShape::Changes
        } else if !has_job && times == 0 && machines + self.count(Role::With) > 0 {
            if !has(Role::Count) && !has(Role::Quantity) {
                return TableShape::Incomplete;
            }
            self.stand_in(Role::Quantity, Role::Count);
            self.stand_in(Role::With, Role::Machine);
            TableShape::Counts
        } else if has_job && machines > 0 && machines == times {
            // Beside a job, "order" may well be that of its steps.
            if machines == 1 && has(Role::Job) && has(Role::Order) { TableShape::Incomplete } else { TableShape::Pairs }
        } else if has_job && !has(Role::Machine) && self.take_as_machines(sample) {
            TableShape::Flow
        } else {
            TableShape::Incomplete
        }
    }

    fn stand_in(&mut self, other: Role, role: Role) {
        if self.count(role) == 0 {
            self.columns.iter_mut().filter(|column| column.is(other)).for_each(|column| column.role = Some(role));
        }
    }

    /// Gives the role `time` to the columns that have no other, if they all hold times.
    fn take_as_machines(&mut self, sample: &[Line]) -> bool {
        let is_free = |column: &Column| match column.role {
            Some(Role::Time) if column.fit == HeaderFit::Chosen => true,
            Some(Role::Time | Role::Machine | Role::Step) => column.fit == HeaderFit::Numbered,
            role => role.is_none() && !column.is_descriptive(),
        };
        let free = Vec::from_iter((0..self.columns.len()).filter(|&at| is_free(&self.columns[at])));
        // A single bad cell gets a message of its own later.
        let holds_times = |&at: &usize| {
            let mut cells = sample.iter().take(5).map(|line| line.cell(at));
            cells.clone().all(is_blank) || cells.any(starts_as_number)
        };
        let is_guessed = |at: &usize| self.columns[*at].fit != HeaderFit::Chosen;
        let guessed_times = free.iter().filter(|at| is_guessed(at) && self.columns[**at].is(Role::Time)).count();
        let is_pair = |pair: &[usize]| {
            matches!(pair, [one, other] if self.columns[*one].number.is_some()
                && self.columns[*one].number == self.columns[*other].number)
        };
        let are_pairs = free.len() > 2 && free.chunks(2).all(is_pair) && free.iter().all(is_guessed);
        let has_other_time = (0..self.columns.len()).any(|at| self.columns[at].is(Role::Time) && !free.contains(&at));
        let is_flow = free.len() > 1
            && sample.first().is_some_and(|line| free.iter().any(|&at| starts_as_number(line.cell(at))))
            && free.iter().all(holds_times)
            && !(are_pairs || has_other_time || (1..free.len()).contains(&guessed_times));
        free.iter().filter(|_| is_flow).for_each(|&at| self.columns[at].role = Some(Role::Time));
        is_flow
    }

    pub fn missing(&self) -> Vec<Role> {
        let has = |role| self.has_plain(role) || (role == Role::Job && self.has_plain(Role::Order));
        [Role::Job, Role::Step, Role::Machine, Role::Time].into_iter().filter(|&role| !has(role)).collect()
    }

    fn sureness(&self, sheet: &Sheet) -> Option<Sureness> {
        let (line, below) = (&sheet.lines[self.index], sheet.lines.get(self.body));
        match self.shape {
            TableShape::Long => Some(Sureness::Sure),
            TableShape::Pairs if self.count(Role::Machine) > 1 => Some(Sureness::Sure),
            TableShape::Pairs if below.is_none_or(|below| below.width() < 3) => Some(Sureness::Partly(3)),
            TableShape::Pairs | TableShape::Flow => Some(Sureness::Likely),
            TableShape::Counts | TableShape::Changes => None,
            TableShape::Incomplete if self.missing().len() <= 2 => Some(Sureness::Partly(4 - self.missing().len())),
            TableShape::Incomplete => {
                let is_above_data = below.is_some_and(|below| {
                    (sheet.name.is_some() || below.width() == line.width()) && below.cells().any(starts_as_number)
                });
                let are_words = line.filled().count() > 2 && !line.cells().any(starts_as_number);
                (is_above_data && are_words).then_some(Sureness::Guessed)
            }
        }
    }
}

/// Whether a user who writes `wanted` means this column.
pub fn is_named(wanted: &str, column: &Column, header: &str, at: usize) -> bool {
    let wanted = wanted.trim().to_lowercase();
    let mut names = [header, &column.stem].into_iter().filter(|name| !name.is_empty());
    names.any(|name| name.to_lowercase() == wanted) || wanted == format!("column {}", at + 1)
}

fn is_time_unit(text: &str) -> bool {
    Unit::of_duration(text).is_some_and(|unit| unit.seconds.is_some())
}

/// A header that is merged over both rows repeats in the second.
fn unit_under<'a>(header: &str, cell: &'a str) -> &'a str {
    let inside = |brackets: [char; 2]| cell.strip_prefix(brackets[0])?.strip_suffix(brackets[1]);
    if cell == header || is_blank(cell) { "" } else { inside(['(', ')']).or(inside(['[', ']'])).unwrap_or(cell) }
}

fn is_row_of_units(header: &Line, line: &Line) -> bool {
    let units = (0..line.width().min(WIDEST)).map(|at| unit_under(header.cell(at), line.cell(at)));
    let is_unit = |text: &str| is_time_unit(text) || Unit::of_rate(text).is_some_and(|unit| unit.seconds.is_some());
    let first = unit_under(header.cell(0), line.cell(0)).to_lowercase();
    (first.is_empty()
        || line.cell(0).starts_with(['(', '['])
        || ["unit", "einheit", "text"].iter().any(|word| first.starts_with(word))
        || is_unit(&first))
        && units.clone().all(|text| !starts_as_number(text) || text.starts_with("1/"))
        && units.clone().any(|text| is_unit(text) || is_money(text))
}
