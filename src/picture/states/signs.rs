//! The states of the graph, and the legend that explains them.

use crate::analysis::space::{State, StateGraph, describe_tokens};
use crate::analysis::{Class, Reason};
use crate::net::metrics::text_width;
use crate::net::{Net, Point, Rect};
use crate::picture::mark;
use crate::picture::{Anchor, Ink, Paint, Picture, Shape, Text};

pub const RADIUS: f64 = 12.0;
const TAG_SIZE: f64 = 10.5;
const TO_MORE: Point = Point::new(RADIUS + 14.0, -RADIUS - 2.0);

/// Strongly robust markings and deadlocks are filled in: they are the extremes of R and F.
fn sign(class: Option<Class>, solid: bool, centre: Point, radius: f64) -> Vec<Shape> {
    match class {
        None if solid => vec![Shape::circle(centre, radius, Paint::fill(Ink::Forbidden))],
        None => vec![Shape::circle(centre, radius, Paint::fill(Ink::Paper).outlined(Ink::Line, 1.8))],
        Some(class) if solid => {
            let mut shapes = mark::shapes(class, centre, radius);
            for shape in &mut shapes {
                match shape {
                    Shape::Figure(_, paint) => paint.fill = Some(mark::inks(class).0),
                    Shape::Text(letter) => letter.ink = Ink::Paper,
                    Shape::Group { .. } => {}
                }
            }
            shapes
        }
        Some(class) => mark::shapes(class, centre, radius),
    }
}

fn crossed_out(centre: Point, radius: f64) -> Vec<Shape> {
    let arm = |x: f64| Point::new(x, 1.0) * (0.35 * radius);
    let stroke = |x: f64| Shape::line(&[centre - arm(x), centre + arm(x)], Paint::stroke(Ink::Faint, 1.6));
    vec![
        Shape::circle(centre, 0.85 * radius, Paint::fill(Ink::Paper).outlined(Ink::Faint, 1.4)),
        stroke(1.0),
        stroke(-1.0),
    ]
}

pub fn state(net: &Net, index: usize, state: &State) -> Shape {
    let mut shapes = match state.removed {
        true => crossed_out(state.position, RADIUS),
        false => sign(state.class, state.strongly_robust || state.deadlock, state.position, RADIUS),
    };
    shapes.extend(roles(state).map(Shape::from));
    if state.hidden > 0 {
        let badge = more(state.hidden, state.position + TO_MORE);
        let tooltip = "Show the markings that come next".into();
        shapes.push(Shape::group(vec![("data-expand", index.to_string())], Some(tooltip), badge));
    }
    let mut attributes = vec![("data-state", index.to_string())];
    attributes.extend(state.class.map(|class| ("data-class", class.code().into())));
    attributes.extend(state.removed.then(|| ("data-removed", "true".into())));
    attributes.extend(state.strongly_robust.then(|| ("data-strongly-robust", "true".into())));
    Shape::group(attributes, Some(format!("{}: {}", state.title(), describe_tokens(net, &state.tokens))), shapes)
}

fn roles(state: &State) -> Option<Text> {
    let roles = [(state.start, "start"), (state.target, "target"), (state.deadlock, "deadlock")];
    let roles: Vec<&str> = roles.into_iter().filter_map(|(holds, role)| holds.then_some(role)).collect();
    let (ink, below) = (if state.deadlock { Ink::Forbidden } else { Ink::Text }, Point::new(0.0, RADIUS + 13.0));
    (!roles.is_empty()).then(|| Text::new(state.position + below, roles.join(", "), TAG_SIZE, ink).bold().with_halo())
}

/// The boxes that a state and its words cover.
pub fn extents(state: &State) -> impl Iterator<Item = Rect> {
    let sign = Rect::centred(state.position, 2.5 * RADIUS, 2.5 * RADIUS);
    let more = (state.hidden > 0).then(|| Rect::centred(state.position + TO_MORE, 32.0, 16.0));
    [Some(sign), roles(state).map(|roles| roles.extent().grown(1.0)), more].into_iter().flatten()
}

fn more(hidden: usize, centre: Point) -> Vec<Shape> {
    let text = format!("+{hidden}");
    let pill = Rect::centred(centre, text_width(&text, TAG_SIZE) + 10.0, 16.0);
    let pill = Shape::rect(pill, 8.0, Paint::fill(Ink::AccentSoft).outlined(Ink::Accent, 1.0));
    vec![pill, Text::new(centre, text, TAG_SIZE, Ink::Accent).bold().into()]
}

#[derive(Clone, Copy)]
enum Key {
    State(Option<Class>, bool),
    Edge(Ink, bool),
    Removed,
    More,
}

/// The signs that occur in this graph, in lines of at most `width` from `corner`.
pub fn legend(graph: &StateGraph, corner: Point, width: f64) -> Picture {
    const LINE: f64 = 24.0;
    const TEXT_SIZE: f64 = 11.5;
    let any = |holds: fn(&State) -> bool| graph.states.iter().any(holds);
    let forbidden = graph.census.classes.map(|_| Class::Forbidden(Reason::Deadlock));
    let keys = [
        (any(|s| s.strongly_robust), Key::State(Some(Class::Robust), true), "strongly robust"),
        (
            any(|s| s.class == Some(Class::Robust) && !s.strongly_robust),
            Key::State(Some(Class::Robust), false),
            "robust",
        ),
        (any(|s| s.class == Some(Class::Dangerous)), Key::State(Some(Class::Dangerous), false), "dangerous"),
        (any(|s| s.is_forbidden() && !s.deadlock), Key::State(forbidden, false), "forbidden"),
        (any(|s| s.deadlock), Key::State(forbidden, true), "deadlock"),
        (any(|s| s.class == Some(Class::Unknown)), Key::State(Some(Class::Unknown), false), "unknown"),
        (any(|s| s.removed), Key::Removed, "removed by the supervisor"),
        (true, Key::Edge(Ink::Line, true), "uncontrollable"),
        (any(State::is_forbidden), Key::Edge(Ink::Forbidden, false), "into F"),
        (graph.run_edges.iter().any(Option::is_some), Key::Edge(Ink::Accent, false), "trajectory"),
        (any(|s| s.hidden > 0), Key::More, "firings not shown"),
    ];
    let (mut shapes, mut next, mut widest) = (Vec::new(), Point::new(0.0, LINE / 2.0), 0.0);
    for (_, key, meaning) in keys.into_iter().filter(|key| key.0) {
        let sign_width = if matches!(key, Key::State(..) | Key::Removed) { 20.0 } else { 26.0 };
        let length = sign_width + 4.0 + text_width(meaning, TEXT_SIZE) + 12.0;
        if next.x > 0.0 && next.x + length > width {
            next = Point::new(0.0, next.y + LINE);
        }
        let (centre, half) = (corner + next + Point::new(sign_width / 2.0, 0.0), Point::new(12.0, 0.0));
        shapes.extend(match key {
            Key::State(class, solid) => sign(class, solid, centre, 8.0),
            Key::Edge(ink, dashed) => {
                vec![Shape::line(&[centre - half, centre + half], Paint::stroke(ink, 2.0).dashed(dashed))]
            }
            Key::Removed => crossed_out(centre, 8.0),
            Key::More => more(2, centre),
        });
        let beside = corner + next + Point::new(sign_width + 4.0, 0.0);
        shapes.push(Text::new(beside, meaning, TEXT_SIZE, Ink::Muted).anchored(Anchor::Start).into());
        next.x += length;
        widest = next.x.max(widest);
    }
    Picture { title: "Legend".into(), bounds: Rect::new(corner.x, corner.y, widest, next.y + LINE / 2.0), shapes }
}
