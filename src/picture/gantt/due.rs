//! The row of due dates: a diamond at each, and from there a line for as long as its job is late.

use super::chart::{Chart, Due};
use super::key::LATE;
use super::scale::{LANE, Scale, TEXT_SIZE};
use crate::net::metrics::shorten;
use crate::net::{Net, Point, Time};
use crate::picture::{Anchor, Ink, Paint, Shape, Text};

/// A due date that finds no room in these is drawn without its name.
const MOST_LANES: usize = 5;
const RADIUS: f64 = 5.5;

/// The marks, and the number of lanes that they take.
pub fn draw(chart: &Chart, net: &Net, scale: Scale, top: f64, width: f64) -> (Vec<Shape>, usize) {
    let is_in_view = |due: &&Due| {
        let (date, end) = (due.completion.due, due.completion.due.max(due.completion.at));
        scale.clip(date, end, top).is_some()
    };
    // The late ones choose first.
    let (late, others): (Vec<&Due>, _) = chart.dues.iter().filter(is_in_view).partition(|due| due.completion.is_late());
    let (mut shapes, mut lanes) = (Vec::new(), vec![Vec::<(f64, f64)>::new()]);
    for due in late.into_iter().chain(others) {
        let x = |date: Time| scale.x(date.as_f64()).clamp(scale.left, scale.right);
        let (from, to) = (x(due.completion.due), x(due.completion.due.max(due.completion.at)));
        let mut label = label(due, from, width);
        let span = ((from - RADIUS).min(label.extent().min.x) - 3.0, (to + RADIUS).max(label.extent().max.x) + 3.0);
        let is_free = |taken: &Vec<(f64, f64)>| taken.iter().all(|other| other.1 <= span.0 || span.1 <= other.0);
        let lane = lanes.iter().position(is_free).or((lanes.len() < MOST_LANES).then_some(lanes.len()));
        let y = top + (lane.unwrap_or(0) as f64 + 0.5) * LANE + 3.0;
        let mut parts = Vec::new();
        if let Some(lane) = lane {
            lanes.resize(lanes.len().max(lane + 1), Vec::new());
            lanes[lane].push(span);
            if to > from {
                let ends = [Point::new(from, y + 4.0), Point::new(to, y + 4.0), Point::new(to, y - 1.0)];
                parts.push(Shape::line(&ends, Paint::stroke(LATE.0, LATE.1)));
            }
            label.at.y = y - 4.0;
            parts.push(label.with_halo().into());
        }
        if due.completion.due.as_f64() >= scale.from {
            let fill = due.met_by.map_or(Ink::Paper, |(_, job)| Ink::Series(job));
            let corners = [(0.0, -RADIUS), (RADIUS, 0.0), (0.0, RADIUS), (-RADIUS, 0.0)];
            let corners = corners.map(|(dx, dy)| Point::new(from + dx, y + 2.0 + dy));
            parts.push(Shape::polygon(&corners, Paint::fill(fill).outlined(Ink::Text, 1.0)));
        }
        let mut attributes = vec![("data-due", net.places[due.completion.place].name().to_owned())];
        attributes.extend(due.completion.is_late().then(|| ("data-late", due.completion.lateness().to_string())));
        shapes.push(Shape::group(attributes, Some(tooltip(due, net)), parts));
    }
    (shapes, lanes.len())
}

/// Beside the diamond at `x`, on the right if it fits there.
fn label(due: &Due, x: f64, width: f64) -> Text {
    let (name, at) = (shorten(&due.name, TEXT_SIZE, width / 4.0), Point::new(x + RADIUS + 3.0, 0.0));
    let text = match due.completion.is_late() {
        true => Text::new(at, format!("{name} {}", due.completion.lateness().signed()), TEXT_SIZE, LATE.0).bold(),
        false => Text::new(at, name, TEXT_SIZE, Ink::Text),
    };
    let text = text.anchored(Anchor::Start);
    if text.extent().max.x <= width {
        text
    } else {
        Text { at: Point::new(x - RADIUS - 3.0, 0.0), ..text.anchored(Anchor::End) }
    }
}

fn tooltip(Due { name, completion, is_final, .. }: &Due, net: &Net) -> String {
    let (due, at) = (net.show_time(completion.due), net.show_time(completion.at));
    match (is_final, completion.is_late()) {
        (false, _) => format!("{name}: due at {due}. The run stops short of the target."),
        (true, true) => {
            format!("{name}: due at {due}, complete at {at}, {} late", net.show_time(completion.lateness()))
        }
        (true, false) => format!("{name}: due at {due}, complete at {at}, on time"),
    }
}
