//! Reads the numbers of a table, and brings all its times to one unit.

use super::decimal::Marks;
use super::row::{ColumnReader, TableRow};
use super::units::{Unit, is_parts};
use crate::formats::notes::{Notes, quoted};
use crate::formats::shop::role::Role;
use crate::formats::shop::sheet::is_blank;
use crate::net::{BadInput, Time, limits};

const NO_NUMBER: &str = "is not a number";
const CALENDAR: &str = "is a calendar date. Give it as a time from the start, such as 480 or 8 h";

pub struct Numbers {
    marks: Marks,
    unit: Option<Unit>,
    /// Whether the first row gave the unit, and not a header.
    is_by_first_row: bool,
    pub time_unit: String,
}

impl Numbers {
    /// `rows` start with those of the routing.
    pub fn new(
        rows: &[&TableRow],
        fields: &[&ColumnReader],
        separator: u8,
        notes: &mut Notes,
    ) -> Result<Self, BadInput> {
        let numeric = |role: &Role| role.is_duration() || matches!(role, Role::Quantity | Role::Rate | Role::Count);
        let cells = rows.iter().flat_map(|row| Role::all().filter(numeric).map(|role| split_unit(row.cell(role)).0));
        let marks = Marks::of(cells, separator);
        let of_header = fields.iter().filter(|field| field.role == Role::Time).find_map(|field| field.unit.clone());
        let mut unit = of_header.clone().or_else(|| unit_of_first_row(rows[0]));
        let time_unit = unit.as_ref().map(|unit| unit.label.clone()).unwrap_or_default();
        let is_by_first_row = of_header.is_none() && unit.is_some();
        let mut others = fields.iter().filter_map(|field| Some((field.role.name(), field.unit.as_ref()?)));
        if unit.as_ref().is_some_and(Unit::is_per_something) {
            notes.say(format!("Each time was read as that of one part, though its unit is {}.", quoted(&time_unit)));
        } else if let (None, Some((role, first))) = (&unit, others.next()) {
            if let Some((other, _)) = others.find(|(_, unit)| unit.in_units_of(first) != Some(1.0)) {
                return Err(BadInput::new(format!(
                    "The {role} and the {other} have different units, and the time has none. Write it in the header, \
                     as in “time (min)”."
                )));
            }
            notes.say(format!(
                "The time has no unit, and was taken to have that of the {role}: {}. If not, write it in the header, \
                 as in “time (min)”.",
                quoted(&first.label)
            ));
            unit = Some(first.clone());
        }
        Ok(Self { marks, unit, is_by_first_row, time_unit })
    }

    pub fn count(&self, row: &TableRow, role: Role) -> Result<Option<u32>, BadInput> {
        let (cell, rest) = split_unit(row.cell(role));
        if is_blank(row.cell(role)) {
            return Ok(None);
        } else if !rest.is_empty() && !is_parts(rest) {
            return Err(row.refusal(role, NO_NUMBER));
        }
        match self.marks.parse(cell).map_err(|reason| row.refusal(role, reason))? {
            value if value > f64::from(limits::TOKENS) => Err(row.refusal(role, "is over the limit of 1,000,000,000")),
            value if value.fract() != 0.0 || value < 0.0 => Err(row.refusal(role, "must be a whole number")),
            value if cell.len() > 4 && cell.trim_end_matches("000").ends_with(['.', ',']) && value < 1000.0 => {
                Err(row.refusal(role, "is ambiguous. Leave out the mark"))
            }
            value => Ok(Some(value as u32)),
        }
    }

    pub fn time(&self, row: &TableRow, role: Role, notes: &mut Notes) -> Result<Option<Time>, BadInput> {
        let Some(value) = self.duration(row, role, notes)? else { return Ok(None) };
        let time = Time::delay(value).map_err(|reason| row.at.fault(&format!("the {} {reason}", role.name())))?;
        if (time.as_f64() - value).abs() > 1e-12 * value {
            notes.on_line("Times were rounded to six decimals", row.at.line);
        }
        Ok(Some(time))
    }

    /// Breakdowns in the table's unit of time, from either of the two columns that can give them.
    pub fn rate(&self, row: &TableRow, notes: &mut Notes) -> Result<Option<f64>, BadInput> {
        let rate = match (self.duration(row, Role::Mtbf, notes)?, row.cell(Role::Rate)) {
            (Some(mean), _) if mean < 1e-9 => return Err(row.refusal(Role::Mtbf, "must be above 0, or left empty")),
            (Some(mean), _) => 1.0 / mean,
            (None, cell) if is_blank(cell) => return Ok(None),
            (None, cell) => {
                let (number, rest) = split_unit(cell);
                let own =
                    (!rest.is_empty()).then(|| Unit::of_rate(rest).ok_or_else(|| row.refusal(Role::Rate, NO_NUMBER)));
                let value = self.marks.parse(number).map_err(|reason| row.refusal(Role::Rate, reason))?;
                value / self.factor(row, Role::Rate, own.transpose()?, notes)?
            }
        };
        if rate >= 0.0 && rate.is_finite() { Ok(Some(rate)) } else { Err(row.at.fault("the rate must be 0 or more")) }
    }

    fn duration(&self, row: &TableRow, role: Role, notes: &mut Notes) -> Result<Option<f64>, BadInput> {
        let cell = row.cell(role);
        if is_blank(cell) {
            return Ok(None);
        } else if matches!(role, Role::Release | Role::Due) && is_calendar_date(cell) {
            return Err(row.refusal(role, CALENDAR));
        } else if cell.contains(':') {
            let (value, unit) = self.clock(row, role)?;
            return Ok(Some(value * self.factor(row, role, Some(unit), notes)?));
        }
        // As in "1 h 30 min".
        let (mut rest, mut total) = (cell, 0.0);
        while !rest.is_empty() {
            let (number, after) = split_unit(rest);
            let (label, next) =
                after.split_at(after.find(|letter: char| letter.is_ascii_digit()).unwrap_or(after.len()));
            let own = Unit::of_duration(label);
            let is_ours =
                |own: &Unit| own.seconds.is_some() || self.unit.iter().any(|to| own.in_units_of(to).is_some());
            if !own.as_ref().map_or(rest == cell && after.is_empty(), is_ours) {
                return Err(row.refusal(role, NO_NUMBER));
            }
            let value = self.marks.parse(number).map_err(|reason| row.refusal(role, reason))?;
            (rest, total) = (next, total + value * self.factor(row, role, own, notes)?);
        }
        Ok(Some(total))
    }

    fn clock(&self, row: &TableRow, role: Role) -> Result<(f64, Unit), BadInput> {
        let field = |(order, field): (usize, &str)| {
            let value = field.replace(',', ".").parse::<f64>().ok();
            value.filter(|&value| {
                field.starts_with(|letter: char| letter.is_ascii_digit()) && (order == 0 || value < 60.0)
            })
        };
        let fields: Option<Vec<f64>> = row.cell(role).split(':').enumerate().map(field).collect();
        match (fields.as_deref(), self.usual_unit(row, role)?.or_else(|| self.unit.clone())) {
            (Some(&[hours, minutes, seconds]), _) => Ok((hours * 3600.0 + minutes * 60.0 + seconds, Unit::seconds())),
            (Some(&[whole, sixtieths]), Some(unit)) if unit.is_clock => Ok((whole + sixtieths / 60.0, unit)),
            (Some([_, _]), _) => Err(row.refusal(
                role,
                "could be hours and minutes, or minutes and seconds. Say which in the header: (h:mm) or (mm:ss)",
            )),
            _ => Err(row.refusal(role, NO_NUMBER)),
        }
    }

    /// That of a cell without one. A header that sets its column apart from the time's wins over the row's unit.
    fn usual_unit(&self, row: &TableRow, role: Role) -> Result<Option<Unit>, BadInput> {
        let is_apart =
            |unit: &&Unit| self.is_by_first_row || self.unit.iter().all(|to| unit.in_units_of(to) != Some(1.0));
        let of_row = Some(row.cell(Role::Unit)).filter(|cell| !is_blank(cell)).and_then(Unit::of_duration);
        if of_row.as_ref().is_some_and(|unit| unit.seconds.is_none()) {
            return Err(row.refusal(Role::Unit, "is no unit of time. Use s, min, h or d"));
        }
        Ok(row.unit(role).filter(is_apart).cloned().or(of_row).or_else(|| row.unit(role).cloned()))
    }

    /// What a cell's number is multiplied by. `own` is the unit that the cell gives.
    fn factor(&self, row: &TableRow, role: Role, own: Option<Unit>, notes: &mut Notes) -> Result<f64, BadInput> {
        let Some(from) = own.or(self.usual_unit(row, role)?) else {
            if self.is_by_first_row {
                let text =
                    format!("Numbers without a unit were given that of the first row, {}", quoted(&self.time_unit));
                notes.on_line(&text, row.at.line);
            }
            return Ok(1.0);
        };
        let Some(to) = &self.unit else {
            return Err(row.refusal(
                role,
                "has a unit, but the first time has none. Write one in the header, as in “time (min)”",
            ));
        };
        let factor = from.in_units_of(to).ok_or_else(|| {
            let (from, to, name) = (quoted(&from.label), quoted(&to.label), role.name());
            row.at
                .fault(&format!("the time and the {name} have different units, and {from} cannot be turned into {to}"))
        })?;
        if factor != 1.0 && (from.is_days_or_more() || to.is_days_or_more()) {
            notes.on_line("A day was counted as 24 hours, and a week as 7 days", row.at.line);
        }
        Ok(factor)
    }
}

fn unit_of_first_row(row: &TableRow) -> Option<Unit> {
    let of_row = Unit::of_duration(row.cell(Role::Unit)).filter(|unit| unit.seconds.is_some());
    match row.cell(Role::Time) {
        cell if cell.contains(':') => of_row.or_else(|| Unit::known("h")),
        cell => {
            let label = split_unit(cell).1.split(|letter: char| letter.is_ascii_digit()).next();
            label.and_then(Unit::of_duration).filter(|unit| unit.seconds.is_some()).or(of_row)
        }
    }
}

/// "1,5 h" as "1,5" and "h".
fn split_unit(cell: &str) -> (&str, &str) {
    let is_exponent = |at: usize| {
        cell[at..].starts_with(['e', 'E']) && cell[at + 1..].starts_with(|next: char| "+-0123456789".contains(next))
    };
    let start = cell.char_indices().find(|&(at, letter)| (letter.is_alphabetic() || letter == '/') && !is_exponent(at));
    start.map_or((cell, ""), |(at, _)| (cell[..at].trim_end(), &cell[at..]))
}

fn is_calendar_date(cell: &str) -> bool {
    const NAMES: &str = "jan feb mar mär apr may mai jun jul aug sep oct okt nov dec dez mon tue wed thu fri sat sun";
    let first = cell.split([' ', 'T']).next().unwrap_or_default();
    let groups = Vec::from_iter(first.split(['-', '/', '.']));
    let is_short =
        |group: &&str| group.len() != 3 && group.len() <= 4 && group.bytes().all(|byte| byte.is_ascii_digit());
    let is_numeric =
        groups.iter().all(is_short) && !groups[0].is_empty() && groups.len() > 1 + usize::from(first.contains('.'));
    let is_compact = |day: u32| {
        (2000..2100).contains(&(day / 10_000))
            && (1..=12).contains(&(day / 100 % 100))
            && (1..=31).contains(&(day % 100))
    };
    let lower = cell.to_lowercase();
    let mut words = lower.split(|letter: char| !letter.is_alphabetic());
    is_numeric
        || cell.parse().is_ok_and(is_compact)
        || words.any(|word| NAMES.split(' ').any(|name| word.starts_with(name)))
}
