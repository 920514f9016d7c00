//! Finds a routing table's header row, its separator and its columns.

use super::rows::{cell_reader, clean};
use crate::formats::notes::{on_line, quoted};
use crate::net::BadInput;

const SEARCHED_LINES: usize = 200;
const LONGEST_LINE: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Job,
    Step,
    Machine,
    Time,
    Quantity,
    Rate,
    Repair,
}

pub const COLUMNS: usize = 7;
const REQUIRED: usize = 4;

/// In the order of `Column`. The first name of each is the one that the manual gives, and wins over the others.
const NAMES: [&[&str]; COLUMNS] = [
    &["job", "jobs", "jobid", "jobname", "jobno", "order", "part", "product"],
    &["step", "steps", "stepno", "stepnumber", "operation", "op", "sequence", "seq"],
    &["machine", "machines", "machineid", "machinename", "resource", "station", "workcenter", "workcentre"],
    &["time", "duration", "processingtime", "processtime", "runtime"],
    &["quantity", "qty"],
    &["rate", "failurerate", "breakdownrate"],
    &["repair", "repairtime", "mttr"],
];

pub struct Header {
    pub line: usize,
    /// Where in the text the rows under it begin.
    pub end: usize,
    pub separator: u8,
    pub titles: Vec<String>,
    /// For each `Column`, the titles that name it equally well.
    matches: [Vec<usize>; COLUMNS],
}

impl Header {
    /// The first row that names the most of the required columns, if that is two or more.
    pub fn find(text: &str) -> Option<Self> {
        let (mut best, mut end) = (None::<Self>, 0);
        for (content, line) in text.split_inclusive('\n').take(SEARCHED_LINES).zip(1..) {
            end += content.len();
            for separator in [b'\t', b';', b',', b'|'] {
                if content.len() > LONGEST_LINE || !content.contains(char::from(separator)) {
                    continue;
                }
                let mut reader = cell_reader(content, separator);
                let Some(Ok(record)) = reader.records().next() else { continue };
                let titles: Vec<String> = record.iter().map(|title| clean(title).to_owned()).collect();
                let header = Self { line, end, separator, matches: NAMES.map(|names| matches(&titles, names)), titles };
                if header.is_complete() {
                    return Some(header);
                } else if header.found() > best.as_ref().map_or(1, Self::found) {
                    best = Some(header);
                }
            }
        }
        best
    }

    fn found(&self) -> usize {
        self.matches[..REQUIRED].iter().filter(|matches| !matches.is_empty()).count()
    }

    pub fn is_complete(&self) -> bool {
        self.found() == REQUIRED
    }

    pub fn is_in_comment(&self) -> bool {
        self.titles[0].starts_with(['#', '{', '/'])
    }

    /// The position of each `Column` that the table has.
    pub fn positions(&self) -> Result<[Option<usize>; COLUMNS], BadInput> {
        for (column, matches) in self.matches.iter().enumerate() {
            let name = NAMES[column][0];
            let problem = match matches[..] {
                [] if column < REQUIRED => {
                    format!("no column is named “{name}”. A routing table needs job, step, machine and time")
                }
                [first, second, ..] => {
                    let (first, second) = (quoted(&self.titles[first]), quoted(&self.titles[second]));
                    format!("both {first} and {second} could be the column “{name}”. Rename one")
                }
                _ => continue,
            };
            return Err(on_line(self.line, &problem));
        }
        Ok(self.matches.each_ref().map(|matches| matches.first().copied()))
    }

    /// What a title such as "Time (min)" has in brackets.
    pub fn unit(&self, column: Column) -> Option<&str> {
        let title = &self.titles[*self.matches[column as usize].first()?];
        Some(title.split(['(', '[', ')', ']']).nth(1)?.trim())
    }
}

fn matches(titles: &[String], names: &[&str]) -> Vec<usize> {
    let word = |title: &str| {
        let before_unit = title.split(['(', '[']).next().unwrap_or_default();
        before_unit.to_ascii_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
    };
    let named = |names: &[&str]| (0..titles.len()).filter(|&at| names.contains(&&*word(&titles[at]))).collect();
    Some(named(&names[..1])).filter(|exact: &Vec<usize>| !exact.is_empty()).unwrap_or_else(|| named(names))
}
