use std::f64::consts::TAU;

use super::{Look, Scene, Spot, label};
use crate::net::metrics::{PLACE_RADIUS, bold_width};
use crate::net::words::counted;
use crate::net::{Net, Node, Place, Point, Rect, Transition};
use crate::picture::{Ink, Paint, Shape, Text};

const MOST_DOTS: u32 = 5;
const BOLT: [(f64, f64); 6] = [(3.0, -11.0), (-6.0, 2.0), (-1.0, 2.0), (-3.0, 11.0), (6.0, -2.0), (1.0, -2.0)];

pub fn draw(scene: &Scene, spot: Spot, look: Look) -> Shape {
    let net = scene.net();
    let (body, description) = (spot.body(net), describe(net, spot.node, look.tokens));
    let mut attributes = vec![
        (if spot.copy == 0 { "data-node" } else { "data-copy-of" }, net.id(spot.node).to_owned()),
        ("role", "img".into()),
        ("aria-label", description.clone()),
    ];
    if look.fireable {
        attributes.push(("data-fireable", "true".into()));
    }
    let (figure, is_by_chance) = match spot.node {
        Node::Place(index) => {
            attributes.push(("data-tokens", look.tokens.to_string()));
            (place(body.centre(), &net.places[index], look), false)
        }
        Node::Transition(index) => {
            (transition(body, &net.transitions[index], look), !net.transitions[index].controllable)
        }
    };
    let halo = |margin: f64, paint: Paint| match spot.node {
        Node::Place(_) => Shape::circle(body.centre(), PLACE_RADIUS + margin, paint),
        Node::Transition(_) => Shape::rect(body.grown(margin), 3.0 + margin, paint),
    };
    let glow = if look.fireable || look.firing {
        let (soft, ink) =
            if is_by_chance { (Ink::DangerousSoft, Ink::Dangerous) } else { (Ink::AccentSoft, Ink::Accent) };
        Some(halo(6.0, Paint::fill(soft).outlined(ink, 1.0)))
    } else {
        look.lit.then(|| halo(6.0, Paint::fill(Ink::RobustSoft).outlined(Ink::Robust, 2.0)))
    };
    let mut shapes: Vec<Shape> =
        glow.map(|glow| Shape::group(vec![("class", "glow".into())], None, vec![glow])).into_iter().collect();
    if look.selected {
        shapes.push(halo(4.0, Paint::stroke(Ink::Accent, 2.0)));
    }
    shapes.push(Shape::group(attributes, Some(description), figure));
    shapes.push(label::draw(scene, spot));
    shapes.extend(scene.badges(spot).map(|(badges, rect)| badges.draw(net, rect)));
    Shape::group(Vec::new(), None, shapes)
}

/// A place that is drawn in several spots has a second ring in each. A monitor has the eight sides of a stop sign.
fn place(centre: Point, place: &Place, look: Look) -> Vec<Shape> {
    let mut shapes = vec![Shape::circle(centre, PLACE_RADIUS, Paint::fill(Ink::Paper).outlined(Ink::Text, 1.6))];
    if place.monitor.is_some() {
        let corner = |index: usize| (index as f64 + 0.5) / 8.0 * TAU;
        let corners: [Point; 8] = std::array::from_fn(|index| {
            centre + Point::new(corner(index).sin(), corner(index).cos()) * (1.06 * PLACE_RADIUS)
        });
        shapes[0] = Shape::polygon(&corners, Paint::fill(Ink::MonitorSoft).outlined(Ink::Monitor, 2.4));
    }
    if !place.copies.is_empty() {
        shapes.push(Shape::circle(centre, PLACE_RADIUS - 3.5, Paint::stroke(Ink::Muted, 1.0).dashed(true)));
    }
    let dot = |at: Point, radius: f64| Shape::circle(at, radius, Paint::fill(Ink::Text));
    match look.tokens {
        1 => shapes.push(dot(centre, 6.0)),
        tokens @ 0..=MOST_DOTS => shapes.extend((0..tokens).map(|index| {
            let turn = (f64::from(index) + 0.5) / f64::from(tokens) * TAU;
            dot(centre + Point::new(turn.sin(), turn.cos()) * (5.5 + f64::from(tokens)), 4.5)
        })),
        tokens => shapes.push(count(centre, tokens, 2.0 * PLACE_RADIUS - 8.0, 17.0, Ink::Text)),
    }
    shapes
}

/// A number, made smaller than `size` if it is wider than `width`.
pub fn count(at: Point, number: u32, width: f64, size: f64, ink: Ink) -> Shape {
    let text = number.to_string();
    let size = size.min(width / bold_width(&text, 1.0));
    Text::new(at, text, size, ink).bold().into()
}

fn transition(body: Rect, transition: &Transition, look: Look) -> Vec<Shape> {
    let frame = |paint: Paint| Shape::rect(body, 3.0, paint);
    match look.fill {
        _ if !transition.controllable => vec![
            frame(Paint::fill(Ink::Paper).outlined(Ink::Dangerous, 1.8).dashed(true)),
            bolt(body.centre(), 1.0, Ink::Dangerous),
        ],
        _ if look.firing => vec![frame(Paint::fill(Ink::Accent))],
        Some(share) => {
            let level = Rect { min: Point::new(body.min.x, body.max.y - share * body.height()), ..body };
            vec![
                frame(Paint::fill(Ink::Paper).outlined(Ink::Accent, 2.0)),
                Shape::rect(level, 2.0, Paint::fill(Ink::Accent)),
            ]
        }
        None => vec![frame(Paint::fill(Ink::Text))],
    }
}

/// The sign of what happens by chance.
pub fn bolt(centre: Point, scale: f64, ink: Ink) -> Shape {
    Shape::polygon(&BOLT.map(|(x, y)| centre + Point::new(x, y) * scale), Paint::fill(ink))
}

/// A node in words, for tooltips and screen readers.
pub fn describe(net: &Net, node: Node, tokens: u32) -> String {
    let name = net.name_of(node);
    match node {
        Node::Place(index) => {
            let place = &net.places[index];
            let capacity = place.capacity.map(|capacity| format!(", capacity {capacity}")).unwrap_or_default();
            let target = net.target.get(&place.id).map(|target| format!(", target {target}")).unwrap_or_default();
            let kind = place.monitor.as_ref().map_or("Place".into(), |it| format!("Monitor of {}:", it.rule));
            format!("{kind} {name}, {}{capacity}{target}", counted(tokens as usize, "token"))
        }
        Node::Transition(index) => match &net.transitions[index] {
            step if step.controllable => format!("Transition {name}, delay {}", net.show_time(step.delay)),
            Transition { rate: Some(rate), per_token: true, .. } => {
                format!("Uncontrollable transition {name}, rate {rate} per token")
            }
            Transition { rate: Some(rate), .. } => format!("Uncontrollable transition {name}, rate {rate}"),
            _ => format!("Uncontrollable transition {name}, no rate"),
        },
    }
}
