//! Lining up with other nodes, and else with the grid.

use crate::editor::edits::{Axis, tidy};
use crate::net::Point;

pub const GRID: f64 = 10.0;
/// In pixels of the screen.
const PULL: f64 = 7.0;

#[derive(Clone, Debug, Default)]
pub struct Magnets {
    points: Vec<Point>,
    /// From each point that attracted to the snapped point.
    pub guides: Vec<(Point, Point)>,
}

impl Magnets {
    pub fn new(points: Vec<Point>) -> Self {
        Self { points, guides: Vec::new() }
    }

    pub fn and(mut self, points: &[Point]) -> Self {
        self.points.extend(points);
        self
    }

    pub fn snap(&mut self, wish: Point, zoom: f64, is_free: bool) -> Point {
        self.guides.clear();
        if is_free {
            return tidy(wish);
        }
        let (mut snapped, mut sources) = (wish, Vec::new());
        for axis in [Axis::Horizontal, Axis::Vertical] {
            let near = self.points.iter().filter(|&&point| (axis.of(point) - axis.of(wish)).abs() * zoom <= PULL);
            let source = near.min_by(|&&a, &&b| (a - wish).length().total_cmp(&(b - wish).length()));
            snapped = axis.with(snapped, source.map_or((axis.of(wish) / GRID).round() * GRID, |&point| axis.of(point)));
            sources.extend(source.copied());
        }
        self.guides.extend(sources.into_iter().map(|source| (source, snapped)));
        tidy(snapped)
    }
}
