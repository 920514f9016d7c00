//! Cuts each route into strands, longest first, and gives each strand a row near the one that it branches from.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::graph::{Graph, is_mishap};
use crate::net::Net;
use crate::net::order::Ordered;

/// An arc over more columns than this gets no lane of its own.
const LONGEST_LANE: i32 = 40;
/// How many rows up and down a strand, and a bare arc, look for room.
const STRAND_REACH: i32 = 12;
const LANE_REACH: i32 = 4;
/// Costs, against 2 for each row of distance.
const CROSSING: i32 = 7;
const WRONG_SIDE: i32 = 1;

pub struct Rows {
    /// By vertex, counted within its part. A place that lies aside has none.
    pub of: Vec<Option<i32>>,
    /// By edge, the row along which it passes the columns between its ends.
    pub lane: Vec<Option<i32>>,
    /// The connected parts: their vertices, and their edges.
    pub parts: Vec<(Vec<usize>, Vec<usize>)>,
}

/// Nodes and arcs that share a row, from column `left` to column `right`.
struct Strand {
    vertices: Vec<usize>,
    edges: Vec<usize>,
    left: i32,
    right: i32,
    /// Alternatives go under the main line; mishaps and ways back go over it.
    above: bool,
}

struct RowPlacer<'a> {
    net: &'a Net,
    graph: &'a Graph,
    columns: &'a Columns,
    rows: Rows,
    claimed: Vec<bool>,
    tied: Vec<bool>,
    /// The cells, as column and row, that the current part fills.
    filled: FxHashSet<(i32, i32)>,
    bottom: i32,
}

pub fn assign(net: &Net, graph: &Graph, columns: &Columns, aside: &[bool]) -> Rows {
    let (vertices, edges) = (graph.nodes.len(), graph.edges.len());
    let rows = Rows { of: vec![None; vertices], lane: vec![None; edges], parts: Vec::new() };
    let (claimed, tied, filled) = (aside.to_vec(), vec![false; edges], FxHashSet::default());
    let mut placer = RowPlacer { net, graph, columns, rows, claimed, tied, filled, bottom: 0 };
    for vertex in 0..vertices {
        if !placer.claimed[vertex] {
            placer.place_part(vertex);
        }
    }
    placer.rows
}

impl RowPlacer<'_> {
    fn place_part(&mut self, member: usize) {
        let graph = self.graph;
        let (mut vertices, mut seen, mut next) = (vec![member], FxHashSet::from_iter([member]), 0);
        while let Some(&vertex) = vertices.get(next) {
            vertices.extend(graph.neighbours(vertex).map(|(_, other)| other).filter(|&other| seen.insert(other)));
            next += 1;
        }
        (self.filled, self.bottom) = (FxHashSet::default(), -1);
        let start = vertices.iter().copied().max_by_key(|&vertex| self.priority(vertex)).unwrap_or(member);
        let main = self.grow(start);
        self.settle(&main);
        let mut placed = vec![main];
        while let Some(strand) = placed.pop() {
            let mut seeds: Vec<usize> =
                strand.vertices.iter().flat_map(|&vertex| graph.neighbours(vertex)).map(|(_, other)| other).collect();
            seeds.order_by_key(|&seed| Reverse(self.priority(seed)));
            let mut branches = Vec::new();
            for seed in seeds {
                if !self.claimed[seed] {
                    branches.push(self.grow(seed));
                }
            }
            // Short branches first, so that long ones pass outside them.
            branches.order_by_key(|branch| branch.right - branch.left);
            branches.iter().for_each(|branch| self.settle(branch));
            placed.extend(branches);
        }
        let mut edges: Vec<usize> = vertices.iter().flat_map(|&vertex| graph.outs[vertex].iter().copied()).collect();
        edges.order_by_key(|&edge| self.span(edge));
        for &edge in &edges {
            if !self.tied[edge] && (2..=LONGEST_LANE).contains(&self.span(edge)) {
                let mut lane = Strand::new(self.columns.backward[edge]);
                self.tie(&mut lane, edge);
                if let Some(row) = self.best_row(&lane, LANE_REACH) {
                    self.fill(&lane, row);
                }
            }
        }
        self.rows.parts.push((vertices, edges));
    }

    /// The main line is the longest way without a mishap. Ties keep the order of the file.
    fn priority(&self, vertex: usize) -> (bool, i32, Reverse<usize>) {
        let detour = self.columns.returning[vertex] || is_mishap(self.net, self.graph.nodes[vertex]);
        (!detour, self.columns.height[vertex], Reverse(vertex))
    }

    fn span(&self, edge: usize) -> i32 {
        let edge = self.graph.edges[edge];
        (self.columns.of[edge.to] - self.columns.of[edge.from]).abs()
    }

    /// The strand through `seed`, followed both ways until it meets claimed nodes.
    fn grow(&mut self, seed: usize) -> Strand {
        let (graph, columns) = (self.graph, self.columns);
        let mut strand = Strand::new(!self.priority(seed).0);
        self.claim(&mut strand, seed);
        for lists in [&graph.outs, &graph.ins] {
            let mut end = seed;
            loop {
                let ways = (lists[end].iter())
                    .filter(|&&edge| !columns.backward[edge] && !self.tied[edge] && self.span(edge) <= LONGEST_LANE)
                    .map(|&edge| (edge, graph.edges[edge].from + graph.edges[edge].to - end));
                let (taken, free): (Vec<_>, Vec<_>) = ways.partition(|&(_, other)| self.claimed[other]);
                let same_way = |&(_, other): &(usize, usize)| columns.returning[other] == columns.returning[seed];
                if let Some((edge, next)) = free.into_iter().filter(same_way).max_by_key(|way| self.priority(way.1)) {
                    self.tie(&mut strand, edge);
                    self.claim(&mut strand, next);
                    end = next;
                } else {
                    let anchors = taken.into_iter().filter(|&(_, other)| self.rows.of[other].is_some());
                    if let Some((edge, _)) = anchors.min_by_key(|&(edge, _)| self.span(edge)) {
                        self.tie(&mut strand, edge);
                    }
                    break;
                }
            }
        }
        strand
    }

    fn claim(&mut self, strand: &mut Strand, vertex: usize) {
        self.claimed[vertex] = true;
        strand.vertices.push(vertex);
        strand.cover(self.columns.of[vertex], self.columns.of[vertex]);
    }

    fn tie(&mut self, strand: &mut Strand, edge: usize) {
        self.tied[edge] = true;
        strand.edges.push(edge);
        let (from, to) = (self.columns.of[self.graph.edges[edge].from], self.columns.of[self.graph.edges[edge].to]);
        if self.span(edge) > 1 {
            strand.cover(from.min(to) + 1, from.max(to) - 1);
        }
    }

    fn settle(&mut self, strand: &Strand) {
        self.fill(strand, self.best_row(strand, STRAND_REACH).unwrap_or(self.bottom + 1));
    }

    fn fill(&mut self, strand: &Strand, row: i32) {
        self.filled.extend((strand.left..=strand.right).map(|column| (column, row)));
        self.bottom = self.bottom.max(row);
        strand.vertices.iter().for_each(|&vertex| self.rows.of[vertex] = Some(row));
        strand.edges.iter().for_each(|&edge| self.rows.lane[edge] = Some(row));
    }

    /// The free row with the shortest arcs and the fewest crossings on the way to the nodes that are placed.
    fn best_row(&self, strand: &Strand, reach: i32) -> Option<i32> {
        let ends = strand.edges.iter().flat_map(|&edge| [self.graph.edges[edge].from, self.graph.edges[edge].to]);
        let around = strand.vertices.iter().flat_map(|&vertex| self.graph.neighbours(vertex)).map(|(_, other)| other);
        let anchors: Vec<(i32, i32)> =
            ends.chain(around).filter_map(|v| Some((self.columns.of[v], self.rows.of[v]?))).take(8).collect();
        let home = anchors.first()?.1;
        let cost = |row: i32| {
            let link = |&(column, anchor): &(i32, i32)| {
                let beside = column + (column.clamp(strand.left, strand.right) - column).signum();
                let between = (row.min(anchor) + 1..row.max(anchor)).take(reach as usize);
                let crossed = |&r: &i32| self.filled.contains(&(column, r)) && self.filled.contains(&(beside, r));
                2 * (row - anchor).abs() + CROSSING * between.filter(crossed).count() as i32
            };
            anchors.iter().map(link).sum::<i32>() + if (row < home) == strand.above { 0 } else { WRONG_SIDE }
        };
        let free = |&row: &i32| (strand.left..=strand.right).all(|column| !self.filled.contains(&(column, row)));
        (0..=reach).flat_map(|step| [home + step, home - step]).filter(free).take(6).min_by_key(|&row| cost(row))
    }
}

impl Strand {
    fn new(above: bool) -> Self {
        Self { vertices: Vec::new(), edges: Vec::new(), left: i32::MAX, right: i32::MIN, above }
    }

    fn cover(&mut self, left: i32, right: i32) {
        (self.left, self.right) = (self.left.min(left), self.right.max(right));
    }
}
