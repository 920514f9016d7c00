//! PSPLIB's single-mode projects (Kolisch and Sprecher): activities that share resources and wait for one another.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

use super::drawing::{PlaceEnd, ShopDrawing};
use crate::formats::notes::{on_line, quoted};
use crate::net::{BadInput, Net, Point, Time, Transition, limits};

const PRECEDENCES: &str = "PRECEDENCE RELATIONS";
const REQUESTS: &str = "REQUESTS/DURATIONS";
const AVAILABILITIES: &str = "RESOURCE AVAILABILITIES";

const STAGE: f64 = 720.0;
const COLUMN: f64 = 130.0;
const SPACING: f64 = 90.0;

struct Activity {
    line: usize,
    duration: Time,
    /// By resource.
    requests: Vec<u32>,
    successors: Vec<usize>,
}

struct Resource {
    name: String,
    units: u32,
    is_renewable: bool,
}

/// A line of whole numbers.
struct Record {
    line: usize,
    numbers: Vec<u32>,
}

pub fn recognises(text: &str) -> bool {
    text.lines().take(100).any(|line| is_heading(line, PRECEDENCES))
}

pub fn read(text: &str) -> Result<Net, BadInput> {
    let resources = resources(text)?;
    let activities = activities(text, &resources)?;
    let release = match &records(text, "PROJECT INFORMATION").unwrap_or_default()[..] {
        [_, second, ..] => return Err(on_line(second.line, "the file holds a second project. Give each its own file")),
        projects => projects.first().and_then(|project| project.numbers.get(2)).copied().unwrap_or(0),
    };
    draw(&activities, &resources, Time::from_f64(release.into()))
}

fn is_heading(line: &str, heading: &str) -> bool {
    let letters = |text: &str| text.replace([' ', '\t', ':'], "").to_ascii_uppercase();
    line.len() < 200 && letters(line) == letters(heading)
}

/// The numbered lines from a heading to the next row of stars.
fn section<'a>(text: &'a str, heading: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    let lines = (1..).zip(text.lines().map(str::trim)).skip_while(|(_, line)| !is_heading(line, heading)).skip(1);
    let ends = |line: &str| line.starts_with('*') || line.ends_with(':');
    lines.take_while(move |(_, line)| !ends(line)).filter(|(_, line)| !line.is_empty())
}

fn records(text: &str, heading: &str) -> Result<Vec<Record>, BadInput> {
    let mut records = Vec::new();
    let is_title = |content: &str| content.starts_with(char::is_alphabetic) || content.starts_with("--");
    for (line, content) in section(text, heading).skip_while(|(_, content)| is_title(content)) {
        let number = |word: &str| match word.parse::<u64>() {
            Ok(number) if number <= limits::TOKENS.into() => Ok(number as u32),
            Ok(_) => Err(on_line(line, "a number is over the limit of 1,000,000,000")),
            Err(_) => Err(on_line(line, &format!("{} is not a whole number from 0 up", quoted(word)))),
        };
        records.push(Record { line, numbers: content.split_whitespace().map(number).collect::<Result<_, _>>()? });
        BadInput::check_size(records.len(), 0)?;
    }
    if records.is_empty() {
        return Err(BadInput::new(format!("The project has no numbers under “{heading}”. The file may be cut off.")));
    }
    Ok(records)
}

fn resources(text: &str) -> Result<Vec<Resource>, BadInput> {
    let Record { line, numbers } = &records(text, AVAILABILITIES)?[0];
    if text.lines().count() == *line && !text.ends_with('\n') {
        return Err(on_line(*line, "the closing row of stars is missing. The file may be cut off"));
    }
    let titles = section(text, AVAILABILITIES).next().unwrap_or_default().1;
    let kinds: Vec<char> = titles.chars().filter(char::is_ascii_alphabetic).collect();
    if kinds.len() != numbers.len() || kinds.iter().any(|kind| !matches!(kind, 'R' | 'N')) {
        return Err(on_line(*line, "each number needs a resource above it: R if it is renewable, and else N"));
    }
    BadInput::check_size(kinds.len(), 0)?;
    let mut counts = [0; 2];
    let resource = |(&kind, &units): (&char, &u32)| {
        let count = &mut counts[usize::from(kind == 'R')];
        *count += 1;
        Resource { name: format!("{kind}{count}"), units, is_renewable: kind == 'R' }
    };
    Ok(kinds.iter().zip(numbers).map(resource).collect())
}

fn activities(text: &str, resources: &[Resource]) -> Result<Vec<Activity>, BadInput> {
    let (precedences, requests) = (records(text, PRECEDENCES)?, records(text, REQUESTS)?);
    let (mut activities, mut arcs) = (Vec::new(), 0);
    for (Record { line, numbers }, number) in precedences.iter().zip(1..) {
        let successors = match numbers[..] {
            [_, 2..=u32::MAX, ..] => {
                return Err(on_line(*line, "the job has several modes. Only single-mode projects can be read"));
            }
            [job, 1, count, ref successors @ ..] if job == number && successors.len() == count as usize => successors,
            _ => return Err(on_line(*line, &format!("expected job {number}, one mode, a count and its successors"))),
        };
        if let Some(unknown) = successors.iter().find(|&&job| !(1..=precedences.len()).contains(&(job as usize))) {
            return Err(on_line(*line, &format!("there is no job {unknown}")));
        }
        let missing = || on_line(*line, &format!("job {number} has no line under “{REQUESTS}”"));
        let request = requests.get(activities.len()).ok_or_else(missing)?;
        let (duration, units) = match request.numbers[..] {
            [job, 1, duration, ref units @ ..] if job == number && units.len() == resources.len() => (duration, units),
            _ => {
                let problem = format!("expected job {number}, its mode, its duration and a request for each resource");
                return Err(on_line(request.line, &problem));
            }
        };
        if let Some((units, resource)) = units.iter().zip(resources).find(|(units, resource)| **units > resource.units)
        {
            let problem = format!("the job needs {units} of {}, which has only {}", resource.name, resource.units);
            return Err(on_line(request.line, &problem));
        }
        arcs += successors.len();
        BadInput::check_size(arcs, 0)?;
        let successors = successors.iter().map(|&job| job as usize - 1).collect();
        let duration = Time::from_f64(duration.into());
        activities.push(Activity { line: *line, duration, requests: units.to_vec(), successors });
    }
    match requests.get(activities.len()) {
        Some(extra) => Err(on_line(extra.line, &format!("this job has no line under “{PRECEDENCES}”"))),
        None => Ok(activities),
    }
}

/// Where each activity is at work: one stage to the right of its last predecessor.
fn positions(activities: &[Activity], resources: usize) -> Result<Vec<Point>, BadInput> {
    let mut graph = DiGraph::<(), (), usize>::default();
    let mut predecessors = vec![0; activities.len()];
    activities.iter().for_each(|_| _ = graph.add_node(()));
    for (from, activity) in activities.iter().enumerate() {
        for &to in &activity.successors {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
            predecessors[to] += 1;
        }
    }
    let circle = |job: usize| on_line(activities[job].line, "the job is among its own successors, in a circle");
    let mut stages = vec![0; activities.len()];
    for job in toposort(&graph, None).map_err(|cycle| circle(cycle.node_id().index()))? {
        let next = stages[job.index()] + 1;
        activities[job.index()].successors.iter().for_each(|&to| stages[to] = next.max(stages[to]));
    }
    let stage_width = STAGE + SPACING * resources.saturating_sub(4) as f64;
    let mut bottoms = vec![0.0; activities.len()];
    let position = |(stage, predecessors): (usize, usize)| {
        let y = bottoms[stage] + 2.0 * COLUMN;
        bottoms[stage] = y + SPACING * predecessors.saturating_sub(1) as f64;
        Point::new((stage + 1) as f64 * stage_width, y)
    };
    Ok(stages.into_iter().zip(predecessors).map(position).collect())
}

fn draw(activities: &[Activity], resources: &[Resource], release: Time) -> Result<Net, BadInput> {
    let positions = positions(activities, resources.len())?;
    let mut drawing = ShopDrawing::default();
    let column = Point::new(COLUMN, 0.0);
    let (mut before, mut after) = (vec![Vec::new(); activities.len()], vec![Vec::new(); activities.len()]);
    for (from, activity) in activities.iter().enumerate() {
        for &to in &activity.successors {
            let at = positions[to] - column * 2.0 + Point::new(0.0, SPACING * before[to].len() as f64);
            let link = drawing.place(&format!("A{} before A{}", from + 1, to + 1), 0, at);
            before[to].push(link);
            after[from].push(link);
        }
    }
    let mut drawn: Vec<Option<PlaceEnd>> = vec![None; resources.len()];
    for (index, ((activity, mut before), mut after)) in activities.iter().zip(before).zip(after).enumerate() {
        let (name, at) = (format!("A{}", index + 1), positions[index]);
        if before.is_empty() {
            before.push(drawing.place(&format!("{name} waiting"), (release == Time::ZERO).into(), at - column * 2.0));
            if release > Time::ZERO {
                let early = drawing.place(&format!("{name} not released"), 1, at - column * 4.0);
                let wait = Transition { delay: release, ..Transition::new(format!("release {name}")) };
                drawing.transition(wait, at - column * 3.0, &[early], &before)?;
            }
        }
        if after.is_empty() {
            after.push(drawing.place(&format!("{name} done"), 0, at + column * 2.0));
            drawing.aim_for(after[0], 1);
        }
        let used = Vec::from_iter((0..resources.len()).filter(|&resource| activity.requests[resource] > 0));
        for (order, &resource) in used.iter().enumerate() {
            let above = at + Point::new(SPACING * (order as f64 - (used.len() - 1) as f64 / 2.0), -COLUMN);
            let Resource { name, units, is_renewable } = &resources[resource];
            let spot = match drawn[resource] {
                Some(first) => drawing.copy(first, above),
                None => *drawn[resource].insert(drawing.place(name, *units, above)),
            };
            before.push(spot.times(activity.requests[resource]));
            after.extend(before.last().filter(|_| *is_renewable));
        }
        let busy = drawing.place(&format!("{name} running"), 0, at);
        drawing.transition(Transition::new(format!("start {name}")), at - column, &before, &[busy])?;
        let finish = Transition { delay: activity.duration, ..Transition::new(name) };
        drawing.transition(finish, at + column, &[busy], &after)?;
    }
    Ok(drawing.net)
}
