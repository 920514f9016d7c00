//! The text files of the job shop and flexible job shop literature.

use super::model::Shop;
use crate::formats::notes::{Notes, on_line, quoted};
use crate::net::{BadInput, Time, limits};

/// No operation or alternative takes more than three numbers, and each makes a node.
const MOST_NUMBERS: usize = 4 * limits::NODES;
const MOST_TITLE_LINES: usize = 20;

#[derive(Clone, Copy)]
struct Number {
    value: f64,
    line: usize,
}

struct Header {
    line: usize,
    jobs: usize,
    machines: usize,
    /// The mean number of alternatives, which only flexible files give.
    has_third_number: bool,
    comma_separates: bool,
}

/// Numbered lines without their comments.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let content = text.lines().map(|line| line.split(['#', '%']).next().unwrap_or_default().trim());
    (1..).zip(content).filter(|(_, line)| !line.is_empty() && !line.starts_with("//") && !line.starts_with("++"))
}

fn words(line: &str, comma_separates: bool) -> impl Iterator<Item = &str> {
    let separates = move |letter: char| letter.is_whitespace() || letter == ';' || (comma_separates && letter == ',');
    line.split(separates).filter(|word| !word.is_empty())
}

fn number(word: &str) -> Option<f64> {
    word.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

impl Header {
    /// The first line of nothing but numbers, if it has two or three.
    fn find(text: &str) -> Option<Self> {
        let numeric = |(_, line): &(usize, &str)| words(line, true).take(4).all(|word| number(word).is_some());
        let (line, content) = lines(text).take(MOST_TITLE_LINES).find(numeric)?;
        let comma_separates = words(content, false).nth(1).is_none();
        let words: Vec<&str> = words(content, comma_separates).take(4).collect();
        let ([jobs, machines] | [jobs, machines, _]) = words[..] else { return None };
        let (jobs, machines) = (jobs.parse().ok()?, machines.parse().ok()?);
        Some(Self { line, jobs, machines, has_third_number: words.len() == 3, comma_separates })
    }
}

pub fn recognises(text: &str) -> bool {
    Header::find(text).is_some()
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Shop, BadInput> {
    let header = Header::find(text).ok_or_else(|| BadInput::new("The numbers of jobs and machines are missing."))?;
    if header.jobs == 0 || header.machines == 0 {
        return Err(on_line(header.line, "a shop needs at least one job and one machine"));
    }
    BadInput::check_size(header.jobs.max(header.machines), 0)?;
    let numbers = numbers(text, &header)?;
    let rows: Vec<&[Number]> = numbers.chunk_by(|a, b| a.line == b.line).collect();
    let routes = if rows.len() == header.jobs {
        one_job_a_line(&rows, &header, text.ends_with('\n'), notes)?
    } else {
        notes.say("The jobs do not take one line each, so their numbers were read as they follow one another.");
        wrapped(&numbers, &header).ok_or_else(|| {
            let (jobs, found) = (header.jobs, rows.len());
            let hint = if found < jobs { "The file may be cut off" } else { "Each job takes one line" };
            on_line(header.line, &format!("the header announces {jobs} jobs, but {found} lines follow. {hint}"))
        })?
    };
    let route = |route: Route| route.into_iter().map(|pairs| pairs.chunks_exact(2).map(choice).collect()).collect();
    Ok(Shop::numbered(routes.into_iter().map(route).collect::<Result<_, _>>()?))
}

fn numbers(text: &str, header: &Header) -> Result<Vec<Number>, BadInput> {
    let mut numbers = Vec::new();
    for (line, content) in lines(text).filter(|(line, _)| *line > header.line) {
        for word in words(content, header.comma_separates) {
            let value = number(word).ok_or_else(|| on_line(line, &format!("{} is not a number", quoted(word))))?;
            numbers.push(Number { value, line });
            if numbers.len() > MOST_NUMBERS {
                BadInput::check_size(numbers.len(), 0)?;
            }
        }
    }
    Ok(numbers)
}

/// For each operation of a job, its pairs of machine and time.
type Route<'a> = Vec<&'a [Number]>;

/// Nothing in the file says whether it is flexible, so both readings are tried.
fn one_job_a_line<'a>(
    rows: &[&'a [Number]],
    header: &Header,
    ends_its_line: bool,
    notes: &mut Notes,
) -> Result<Vec<Route<'a>>, BadInput> {
    let whole_line = |&row: &&'a [Number]| match flexible_route(row) {
        Some((route, [])) => Ok(route),
        _ => Err(on_line(row[0].line, "the numbers do not match the counts of operations and alternatives")),
    };
    let checked = |routes: Vec<Route<'a>>| check_machines(&routes, header).map(|()| routes);
    let flexible = rows.iter().map(whole_line).collect::<Result<_, _>>().and_then(checked);
    let classic = rows.iter().map(|row| classic_route(row)).collect::<Result<_, _>>().and_then(checked);
    let looks_flexible = header.has_third_number || 2 * rows.iter().flat_map(whole_line).count() >= rows.len();
    match (classic, flexible) {
        (Ok(routes), flexible) if routes.iter().all(|route| visits_each_machine_once(route, header)) => {
            if flexible.is_err() {
                return Ok(routes);
            } else if header.has_third_number {
                return flexible;
            }
            notes.say(
                "The lines were read as pairs of machine and time. For a flexible shop, add a third header number.",
            );
            Ok(routes)
        }
        (classic, Ok(routes)) => {
            if classic.is_ok() && !header.has_third_number {
                notes.say("The lines were read as a flexible shop, though they could be pairs of machine and time.");
            }
            Ok(routes)
        }
        (_, Err(problem)) if looks_flexible => Err(problem),
        (classic, Err(_)) => {
            let routes = classic?;
            for route in routes.iter().filter(|route| route.len() != header.machines) {
                let line = route[0][0].line;
                if !ends_its_line && route.len() < header.machines && rows.last().is_some_and(|row| row[0].line == line)
                {
                    return Err(on_line(
                        line,
                        "the last job has fewer steps than there are machines, and seems cut off",
                    ));
                }
                notes.on_line("Some jobs do not have one step for each machine", line);
            }
            Ok(routes)
        }
    }
}

/// Jobs that run over several lines, accepted only where every number falls into place.
fn wrapped<'a>(numbers: &'a [Number], header: &Header) -> Option<Vec<Route<'a>>> {
    let classic: Vec<Route> = numbers.chunks(2 * header.machines).map(|row| row.chunks_exact(2).collect()).collect();
    let mut routes = Vec::new();
    if !header.has_third_number
        && classic.len() == header.jobs
        && classic.iter().all(|route| visits_each_machine_once(route, header))
    {
        routes = classic;
    } else {
        let mut rest = numbers;
        while !rest.is_empty() {
            let route;
            (route, rest) = flexible_route(rest)?;
            routes.push(route);
        }
    }
    (routes.len() == header.jobs && check_machines(&routes, header).is_ok()).then_some(routes)
}

fn classic_route(row: &[Number]) -> Result<Route<'_>, BadInput> {
    if row.len() % 2 == 1 {
        return Err(on_line(row[0].line, "a machine lacks its time. The line may be cut off"));
    }
    Ok(row.chunks_exact(2).collect())
}

/// One job from the front of `numbers`, and what is left.
fn flexible_route(numbers: &[Number]) -> Option<(Route<'_>, &[Number])> {
    fn count(numbers: &[Number]) -> Option<(usize, &[Number])> {
        let (Number { value, .. }, rest) = numbers.split_first()?;
        (value.fract() == 0.0 && (1.0..=rest.len() as f64).contains(value)).then_some((*value as usize, rest))
    }
    let (operations, mut rest) = count(numbers)?;
    let mut route = Vec::new();
    for _ in 0..operations {
        let (choices, pairs) = count(rest)?;
        route.push(pairs.get(..2 * choices)?);
        rest = &pairs[2 * choices..];
    }
    Some((route, rest))
}

fn visits_each_machine_once(route: &Route, header: &Header) -> bool {
    let machines: rustc_hash::FxHashSet<u64> = route.iter().map(|pair| pair[0].value.to_bits()).collect();
    route.len() == header.machines && machines.len() == header.machines
}

/// Machines keep the numbers that the file gives them, whether it counts from 0 or from 1.
fn check_machines(routes: &[Route], header: &Header) -> Result<(), BadInput> {
    let machines = || routes.iter().flatten().flat_map(|pairs| pairs.iter().step_by(2));
    let first = usize::from(machines().all(|machine| machine.value != 0.0));
    let last = first + header.machines - 1;
    match machines().find(|Number { value, .. }| value.fract() != 0.0 || !(0.0..=last as f64).contains(value)) {
        Some(Number { value, line }) => {
            Err(on_line(*line, &format!("there is no machine {value}; the header allows {first} to {last}")))
        }
        None => Ok(()),
    }
}

fn choice(pair: &[Number]) -> Result<(usize, Time), BadInput> {
    let time = Time::delay(pair[1].value).map_err(|reason| on_line(pair[1].line, &format!("a time {reason}")))?;
    Ok((pair[0].value as usize, time))
}
