//! Taillard's layout: a row of times for each job, and then a row of machines for each.

use rustc_hash::FxHashSet;

use super::model::Shop;
use crate::formats::notes::{Notes, on_line, quoted};
use crate::net::{BadInput, Time, limits};

const MOST_NUMBERS: usize = 2 * limits::NODES;

/// A number with its line.
type Entry = (f64, usize);

pub fn is_title(line: &str) -> bool {
    let start = line.trim_start().get(..15).unwrap_or_default().to_ascii_lowercase();
    start.starts_with("nb of jobs") || start.starts_with("number of jobs")
}

fn is_heading(line: &str, headings: &[&str]) -> bool {
    headings.iter().any(|heading| line.trim().trim_end_matches([':', ' ']).eq_ignore_ascii_case(heading))
}

fn has_heading(text: &str, headings: &[&str]) -> bool {
    text.lines().filter(|line| !line.trim().is_empty()).take(25).any(|line| is_heading(line, headings))
}

/// Whether it has the text lines. Without them, only its numbers tell.
pub fn recognises(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).take(25);
    let is_header = |line: &str| line.split_whitespace().take(7).filter(|word| word.parse::<u64>().is_ok()).count();
    match lines.find(|line| line.trim_start().starts_with(|letter: char| letter.is_ascii_digit())).map(is_header) {
        Some(2..=6) if has_heading(text, &["times", "processing times"]) => true,
        Some(2..=6) => bare(text).is_some(),
        _ => false,
    }
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Shop, BadInput> {
    let (line, jobs, machines, numbers) = numbers(text)?;
    let is_flow = has_heading(text, &["processing times"]) && !text.lines().any(|line| is_heading(line, &["machines"]));
    let (steps, found) = (jobs * machines, numbers.len());
    let wanted = if is_flow { steps } else { 2 * steps };
    if found != wanted {
        let hint = if found < wanted { ". The file may be cut off" } else { "" };
        let problem = format!("{jobs} jobs on {machines} machines take {wanted} numbers, but {found} follow{hint}");
        return Err(on_line(line, &problem));
    } else if !is_flow && has_heading(text, &["processing times"]) {
        notes.say("It was read as a job shop, with the steps of each job in order. Taillard's open shops look alike.");
    }
    let time = |&(value, line): &Entry| Time::delay(value).map_err(|reason| on_line(line, &format!("a time {reason}")));
    let route = |job: usize| {
        // A flow shop has a row of times for each machine.
        if is_flow {
            return (0..machines)
                .map(|machine| Ok(vec![(machine + 1, time(&numbers[machine * jobs + job])?)]))
                .collect();
        }
        let (times, order) = (&numbers[job * machines..][..machines], &numbers[steps + job * machines..][..machines]);
        if !is_permutation(order.iter()) {
            return Err(on_line(order[0].1, &format!("a job must visit each of the {machines} machines once")));
        }
        times.iter().zip(order).map(|(entry, machine)| Ok(vec![(machine.0 as usize, time(entry)?)])).collect()
    };
    Ok(Shop::numbered((0..jobs).map(route).collect::<Result<_, BadInput>>()?))
}

fn bare(text: &str) -> Option<()> {
    let (_, jobs, machines, numbers) = numbers(text).ok()?;
    let rows = Vec::from_iter(numbers.chunk_by(|one, next| one.1 == next.1));
    let fits = rows.len() == 2 * jobs && rows.iter().all(|row| row.len() == machines);
    let are_pairs = || numbers.chunks(2 * machines).all(|job| is_permutation(job.iter().step_by(2)));
    (fits && rows[jobs..].iter().all(|row| is_permutation(row.iter())) && !are_pairs()).then_some(())
}

/// Counted from 0 or from 1.
fn is_permutation<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> bool {
    let (count, first) = (entries.clone().count(), usize::from(entries.clone().all(|entry| entry.0 != 0.0)));
    let is_machine = |value: f64| value.fract() == 0.0 && (0.0..(first + count) as f64).contains(&value);
    FxHashSet::from_iter(entries.filter(|entry| is_machine(entry.0)).map(|entry| entry.0 as usize)).len() == count
}

/// The header's line, its jobs and machines, and the numbers after it.
fn numbers(text: &str) -> Result<(usize, usize, usize, Vec<Entry>), BadInput> {
    let is_text =
        |line: &str| line.trim().is_empty() || line.trim_start().starts_with(|l: char| l.is_alphabetic() || l == '#');
    let mut lines = text.lines().zip(1..).filter(|(content, _)| !is_text(content));
    let (header, header_line) = lines.next().unwrap_or_default();
    let mut counts = header.split_whitespace().map(|word| word.parse::<usize>().unwrap_or(0));
    let (Some(jobs @ 1..), Some(machines @ 1..)) = (counts.next(), counts.next()) else {
        return Err(on_line(header_line, "a shop needs at least one job and one machine"));
    };
    BadInput::check_size(jobs.saturating_mul(machines), 0)?;
    let mut numbers = Vec::new();
    for (word, line) in lines.flat_map(|(content, line)| content.split_whitespace().map(move |word| (word, line))) {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite());
        numbers.push((value.ok_or_else(|| on_line(line, &format!("{} is not a number", quoted(word))))?, line));
        if numbers.len() > MOST_NUMBERS {
            BadInput::check_size(numbers.len(), 0)?;
        }
    }
    Ok((header_line, jobs, machines, numbers))
}
