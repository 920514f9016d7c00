//! The sign of a class: a circle for R, a diamond for D, a square for F, and a dashed ring while it is unknown.

use super::{Ink, Paint, Picture, Shape, Text};
use crate::analysis::Class;
use crate::net::{Point, Rect};

/// The strong and the soft colour of a class.
pub fn inks(class: Class) -> (Ink, Ink) {
    match class {
        Class::Robust => (Ink::Robust, Ink::RobustSoft),
        Class::Dangerous => (Ink::Dangerous, Ink::DangerousSoft),
        Class::Forbidden(_) => (Ink::Forbidden, Ink::ForbiddenSoft),
        Class::Unknown => (Ink::Muted, Ink::Paper),
    }
}

pub fn shapes(class: Class, centre: Point, radius: f64) -> Vec<Shape> {
    let (strong, soft) = inks(class);
    let paint = Paint::fill(soft).outlined(strong, (radius / 7.0).min(2.0));
    let outline = match class {
        Class::Robust | Class::Unknown => Shape::circle(centre, radius, paint.dashed(class == Class::Unknown)),
        Class::Dangerous => {
            let corners = [(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)];
            Shape::polygon(&corners.map(|(x, y)| centre + Point::new(x, y) * (radius * 1.25)), paint)
        }
        Class::Forbidden(_) => Shape::rect(Rect::centred(centre, radius * 1.8, radius * 1.8), 2.0, paint),
    };
    let letter = if class == Class::Unknown { "?" } else { class.code() };
    vec![outline, Text::new(centre, letter, radius * 1.05, strong).bold().into()]
}

pub fn badge(class: Class) -> Picture {
    let centre = Point::default();
    Picture {
        title: class.word().into(),
        bounds: Rect::centred(centre, 28.0, 28.0),
        shapes: shapes(class, centre, 10.0),
    }
}
