//! Places the states of a graph in columns by their distance from the first, and finds a way to each.

use std::rc::Rc;

use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::net::Point;
use crate::net::order::Ordered;
use crate::timed::TransitionIx;

pub type MarkingGraph = DiGraph<Rc<[u32]>, TransitionIx>;

pub const COLUMN_WIDTH: f64 = 130.0;
pub const ROW_HEIGHT: f64 = 46.0;
const SWEEPS: usize = 12;

/// The least cost of reaching each state from the first.
fn distances(graph: &MarkingGraph, cost: &dyn Fn(usize, TransitionIx) -> usize) -> Vec<usize> {
    let reached = dijkstra(graph, NodeIndex::new(0), None, |edge| cost(edge.id().index(), *edge.weight()));
    graph.node_indices().map(|node| reached.get(&node).copied().unwrap_or(0)).collect()
}

/// By state, the last edge of the shortest way that has the fewest uncontrollable firings. The edges from
/// `kept` on are taken only where there is no other way.
pub fn last_edges(
    graph: &MarkingGraph,
    kept: usize,
    is_controllable: &dyn Fn(TransitionIx) -> bool,
) -> Vec<Option<usize>> {
    let cost = |edge, transition| match is_controllable(transition) {
        _ if edge >= kept => graph.node_count().saturating_pow(2).min(1 << 20),
        true => 1,
        false => graph.node_count(),
    };
    let (distances, mut last) = (distances(graph, &cost), vec![None; graph.node_count()]);
    for edge in graph.edge_references() {
        let (from, to) = (edge.source().index(), edge.target().index());
        if distances[from] + cost(edge.id().index(), *edge.weight()) == distances[to] {
            last[to].get_or_insert(edge.id().index());
        }
    }
    last
}

/// Each sweep moves the states of a column to the mean height of their neighbours, which undoes most crossings.
pub fn positions(graph: &MarkingGraph) -> Vec<Point> {
    let ranks = distances(graph, &|_, _| 1);
    let mut columns = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
    graph.node_indices().for_each(|node| columns[ranks[node.index()]].push(node));
    let mut rows = vec![0.0; ranks.len()];
    for sweep in 0..=SWEEPS {
        for step in 0..columns.len() {
            let forwards = sweep % 2 == 0;
            let rank = if forwards { step } else { columns.len() - 1 - step };
            let settled = if forwards { rank.wrapping_sub(1) } else { rank + 1 };
            let wish = |&node: &NodeIndex| {
                let beside = graph.neighbors_undirected(node).filter(|other| ranks[other.index()] == settled);
                let (sum, count) =
                    beside.fold((0.0, 0.0), |(sum, count), other| (sum + rows[other.index()], count + 1.0));
                (if count > 0.0 { sum / count } else { rows[node.index()] }, node)
            };
            let mut wishes: Vec<(f64, NodeIndex)> = columns[rank].iter().map(wish).collect();
            wishes.order_by(|a, b| a.0.total_cmp(&b.0));
            columns[rank] = wishes.iter().map(|wish| wish.1).collect();
            for (node, row) in columns[rank].iter().zip(spaced(wishes.iter().map(|wish| wish.0))) {
                rows[node.index()] = row;
            }
        }
    }
    let top = rows[0];
    ranks
        .iter()
        .zip(rows)
        .map(|(&rank, row)| Point::new(rank as f64 * COLUMN_WIDTH, (row - top) * ROW_HEIGHT))
        .collect()
}

/// The rows nearest to the sorted `wishes` that lie at least 1 apart: neighbours that collide move as one block.
fn spaced(wishes: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    let mut blocks: Vec<(f64, usize)> = Vec::new();
    for wish in wishes {
        let (mut top, mut size) = (wish, 1);
        while let Some((above, count)) = blocks.pop_if(|(above, count)| *above + *count as f64 > top) {
            top = (above * count as f64 + (top - count as f64) * size as f64) / (count + size) as f64;
            size += count;
        }
        blocks.push((top, size));
    }
    // Half rows keep edges level where they can be.
    blocks.into_iter().flat_map(|(top, size)| (0..size).map(move |row| (2.0 * top + 0.5).floor() / 2.0 + row as f64))
}
