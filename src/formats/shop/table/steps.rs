//! Puts the rows of a job into steps, and those in order.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::row::TableRow;
use crate::formats::notes::Notes;
use crate::formats::shop::role::Role;
use crate::net::order::Ordered;

/// "Op 1.10" as "Op ", 1 and ["10"].
#[derive(PartialEq, Eq, Hash)]
struct StepNumber<'a> {
    prefix: &'a str,
    whole: u64,
    /// Without those at the end that are 0.
    parts: Vec<&'a str>,
}

/// The rows that share a key, in the order in which each key first appears.
pub fn grouped<T, K: Eq + Hash>(rows: impl Iterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let (mut groups, mut group_of) = (Vec::<Vec<T>>::new(), FxHashMap::default());
    for row in rows {
        let group = *group_of.entry(key(&row)).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(row);
    }
    groups
}

pub fn name(row: &TableRow) -> String {
    row.position.map_or_else(|| row.cell(Role::Step).trim_end_matches(".0").to_owned(), |position| position.to_string())
}

pub fn steps<'r, 'a>(job: &str, rows: &[&'r TableRow<'a>], notes: &mut Notes) -> Vec<Vec<&'r TableRow<'a>>> {
    if rows[0].position.is_some() {
        return rows.iter().map(|&row| vec![row]).collect();
    }
    let key = |row: &&TableRow<'a>| StepNumber::of(row.cell(Role::Step)).ok_or(row.cell(Role::Step));
    let steps = grouped(rows.iter().copied(), key);
    if steps.len() < rows.chunk_by(|one, next| key(one) == key(next)).count() {
        notes.about("Rows that stand apart have the same step, and were read as alternatives, in", job);
    }
    let numbers: Option<Vec<StepNumber>> = steps.iter().map(|rows| key(&rows[0]).ok()).collect();
    let Some(numbers) = numbers.filter(|numbers| numbers.iter().all(|number| number.prefix == numbers[0].prefix))
    else {
        if steps.len() > 1 {
            notes.about("Steps without numbers were taken in the order of their rows", job);
        }
        return steps;
    };
    order(&numbers, job, notes).into_iter().map(|step| steps[step].clone()).collect()
}

/// 1.10 follows 1.9 as in a book, and 1.25 precedes 1.5 as in a sum. The way they are written or listed tells which.
fn order(numbers: &[StepNumber], job: &str, notes: &mut Notes) -> Vec<usize> {
    let [mut as_decimals, mut as_sections] = [(); 2].map(|()| Vec::from_iter(0..numbers.len()));
    as_decimals.order_by_key(|&step| (numbers[step].whole, &numbers[step].parts));
    let section = |number: &StepNumber| Vec::from_iter(number.parts.iter().map(|part| part.parse::<u64>().ok()));
    as_sections.order_by_key(|&step| (numbers[step].whole, section(&numbers[step])));
    let is_section =
        |number: &StepNumber| number.parts.len() > 1 || number.parts.iter().any(|part| part.ends_with('0'));
    if as_decimals == as_sections || as_sections.is_sorted() || numbers.iter().any(is_section) {
        return as_sections;
    } else if !as_decimals.is_sorted() {
        notes.about("Steps were ordered as decimal numbers, with 1.25 before 1.5, in", job);
    }
    as_decimals
}

impl<'a> StepNumber<'a> {
    fn of(step: &'a str) -> Option<Self> {
        let (prefix, number) = step.split_at(step.find(|letter: char| letter.is_ascii_digit())?);
        let mut parts = Vec::from_iter(number.split(['.', ',']));
        let whole = parts.remove(0).parse().ok()?;
        while parts.last().is_some_and(|part| part.bytes().all(|byte| byte == b'0')) {
            parts.pop();
        }
        let are_digits = parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
        are_digits.then_some(Self { prefix, whole, parts })
    }
}
