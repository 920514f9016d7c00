//! Stacks the parts of the net on one grid, and sizes its rows and columns to fit the labels.

use super::columns::Columns;
use super::graph::Graph;
use super::room::Footprint;
use super::rows::Rows;
use crate::net::metrics::{LINE_HEIGHT, PLACE_RADIUS};
use crate::net::{Net, Point};

/// How far above its steps a resource with a one-line name sits.
pub const LANE: f64 = 80.0;
const COLUMN: f64 = 80.0;
const GAP: f64 = 20.0;
/// A steep arc needs this much width for each row that it passes, to miss the nodes there.
const WIDTH_PER_ROW: f64 = 44.0;
const WIDEST_GUTTER: f64 = 280.0;
/// Longer routes continue on the next line, as text does.
const LINE_COLUMNS: i32 = 120;
const FEWEST_ROWS_IN_A_STACK: i32 = 16;

pub struct Grid {
    /// By arc, whether it is drawn as part of a route.
    pub drawn: Vec<bool>,
    /// `LANE`, with room for the longest name of a resource.
    pub lane: f64,
}

/// A column and a row of the whole grid.
type Cell = (usize, usize);
/// An arc, and its cells from end to end.
type ArcPath = (usize, Vec<Cell>);

pub fn snap(length: f64) -> f64 {
    (length / 10.0).round() * 10.0
}

/// Sets the positions of the nodes on routes, and the bends of their arcs.
pub fn draw(net: &mut Net, whole: &Graph, routes: &Graph, columns: &Columns, rows: &Rows) -> Grid {
    let (cells, paths) = stack(routes, columns, rows);
    let all = || cells.iter().flatten().chain(paths.iter().flat_map(|(_, path)| path));
    let (width, height) = all().fold((0, 0), |size, cell| (size.0.max(cell.0 + 1), size.1.max(cell.1 + 1)));
    let outlines: Vec<_> = routes.nodes.iter().map(|&node| Footprint::of(net, node).outline()).collect();
    let resources = outlines.iter().zip(&cells).filter(|(_, cell)| cell.is_none());
    let lane = resources.map(|(outline, _)| snap(outline.max.y + PLACE_RADIUS + LINE_HEIGHT)).fold(LANE, f64::max);

    // The room that each column needs on either side, and each row above and below.
    let (mut side, mut above, mut below) = (vec![0.0; width], vec![0.0; height], vec![GAP / 2.0; height]);
    let widen = |room: &mut f64, need: f64| *room = room.max(need);
    for (vertex, cell) in cells.iter().enumerate() {
        let Some((column, row)) = *cell else { continue };
        let uses_resource = vertex >= net.places.len() && whole.degree(vertex) > routes.degree(vertex);
        widen(&mut side[column], outlines[vertex].max.x);
        widen(&mut above[row], PLACE_RADIUS + if uses_resource { lane } else { 0.0 });
        widen(&mut below[row], outlines[vertex].max.y);
    }
    let ys = offsets((1..height).map(|row| below[row - 1] + GAP + above[row]));
    let mut gutters: Vec<f64> = side.windows(2).map(|pair| (pair[0] + pair[1] + GAP / 2.0).max(COLUMN)).collect();
    for leg in paths.iter().flat_map(|(_, path)| path.windows(2)).filter(|leg| leg[0].0.abs_diff(leg[1].0) == 1) {
        let need = WIDTH_PER_ROW * leg[0].1.abs_diff(leg[1].1) as f64;
        widen(&mut gutters[leg[0].0.min(leg[1].0)], need.min(WIDEST_GUTTER));
    }
    let xs = offsets(gutters.into_iter());

    let point = |&(column, row): &Cell| Point::new(xs[column], ys[row]);
    for (&node, cell) in routes.nodes.iter().zip(&cells) {
        cell.iter().for_each(|cell| net.set_position(node, point(cell)));
    }
    let mut drawn = vec![false; net.arcs.len()];
    for (arc, path) in &paths {
        drawn[*arc] = true;
        net.arcs[*arc].bends = path[1..path.len() - 1].iter().map(point).collect();
    }
    Grid { drawn, lane }
}

fn offsets(steps: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut offsets = vec![0.0];
    for step in steps {
        offsets.push(offsets[offsets.len() - 1] + snap(step + 4.9));
    }
    offsets
}

/// A part's cells before it is stacked.
struct Extent {
    left: i32,
    top: i32,
    width: i32,
    height: i32,
}

impl Extent {
    fn of(part: &(Vec<usize>, Vec<usize>), columns: &Columns, rows: &Rows) -> Self {
        let span = |values: &mut dyn Iterator<Item = i32>| {
            let (low, high) = values.fold((i32::MAX, i32::MIN), |(low, high), value| (low.min(value), high.max(value)));
            (low, high - low + 1)
        };
        let (left, width) = span(&mut part.0.iter().map(|&vertex| columns.of[vertex]));
        let lanes = part.1.iter().map(|&edge| rows.lane[edge]);
        let (top, height) = span(&mut part.0.iter().map(|&vertex| rows.of[vertex]).chain(lanes).flatten());
        Self { left, top, width, height }
    }

    /// How many columns go on one line.
    fn line(&self) -> i32 {
        let square = (i64::from(self.width) * i64::from(self.height) * 2).isqrt() as i32;
        self.width.min(square.max(LINE_COLUMNS))
    }

    fn folded_height(&self) -> i32 {
        ((self.width - 1) / self.line() + 1) * self.height
    }
}

/// The cell of each vertex, and the arcs that follow the grid.
fn stack(graph: &Graph, columns: &Columns, rows: &Rows) -> (Vec<Option<Cell>>, Vec<ArcPath>) {
    let extents: Vec<Extent> = rows.parts.iter().map(|part| Extent::of(part, columns, rows)).collect();
    let area: i64 = extents.iter().map(|extent| i64::from(extent.line() + 2) * i64::from(extent.folded_height())).sum();
    let stack_height = (area.isqrt() as i32).max(FEWEST_ROWS_IN_A_STACK);
    let (mut cells, mut paths) = (vec![None; graph.nodes.len()], Vec::new());
    let (mut left, mut top, mut right) = (0, 0, 0);
    for ((vertices, edges), extent) in rows.parts.iter().zip(&extents) {
        if top >= stack_height {
            (left, top) = (right + 1, 0);
        }
        let line = extent.line();
        let fold = |column: i32| (column - extent.left) / line;
        let cell = |(column, row): (i32, i32)| {
            let row = top + fold(column) * extent.height + row - extent.top;
            ((left + (column - extent.left) % line) as usize, row as usize)
        };
        let at = |vertex: usize| (columns.of[vertex], rows.of[vertex].unwrap_or_default());
        vertices.iter().for_each(|&vertex| cells[vertex] = Some(cell(at(vertex))));
        for &edge in edges {
            let (from, to) = (at(graph.edges[edge].from), at(graph.edges[edge].to));
            if let Some(path) = path(from, to, rows.lane[edge]).filter(|_| fold(from.0) == fold(to.0)) {
                paths.push((graph.edges[edge].arc, path.into_iter().map(cell).collect()));
            }
        }
        (top, right) = (top + extent.folded_height(), right.max(left + line));
    }
    (cells, paths)
}

/// Straight to the next column, or else along its lane.
fn path(from: (i32, i32), to: (i32, i32), lane: Option<i32>) -> Option<Vec<(i32, i32)>> {
    if (to.0 - from.0).abs() <= 1 {
        return Some(vec![from, to]);
    }
    let (lane, step) = (lane?, (to.0 - from.0).signum());
    let (enter, leave) = ((from.0 + step, lane), (to.0 - step, lane));
    let mut path = vec![from];
    path.extend((from.1 != lane).then_some(enter).into_iter().chain((to.1 != lane).then_some(leave)).chain([to]));
    path.dedup();
    Some(path)
}
