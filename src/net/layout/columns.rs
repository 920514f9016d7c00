//! Gives each node of a route its column, so that work flows from left to right.

use super::graph::{Graph, is_mishap};
use crate::net::Net;
use crate::net::order::Ordered;

pub struct Columns {
    pub of: Vec<i32>,
    /// By vertex, the length of the longest way onward. A way to the target outranks all others.
    pub height: Vec<i32>,
    /// By edge, whether it closes a cycle by pointing left.
    pub backward: Vec<bool>,
    /// By vertex, whether it is on a detour that runs from right to left, such as a repair.
    pub returning: Vec<bool>,
}

pub fn assign(net: &Net, graph: &Graph) -> Columns {
    let (finished, backward) = break_cycles(net, graph);
    let onward = |v: usize| graph.outs[v].iter().filter(|&&edge| !backward[edge]).map(|&edge| graph.edges[edge].to);
    let before = |v: usize| graph.ins[v].iter().filter(|&&edge| !backward[edge]).map(|&edge| graph.edges[edge].from);
    let (mut of, mut height) = (vec![0; finished.len()], vec![0; finished.len()]);
    let pack_left = |of: &mut [i32]| {
        for &vertex in finished.iter().rev() {
            of[vertex] = before(vertex).map(|other| of[other] + 1).max().unwrap_or(of[vertex]);
        }
    };
    pack_left(&mut of);
    // Packing right and then left again brings each source up to the step that it feeds.
    for &vertex in &finished {
        let wanted = net.places.get(vertex).and_then(|place| net.target.get(&place.id)).is_some_and(|&n| n > 0);
        let at_end = if wanted { finished.len() as i32 } else { 0 };
        height[vertex] = onward(vertex).map(|other| height[other] + 1).max().unwrap_or(at_end);
        of[vertex] = onward(vertex).map(|other| of[other] - 1).min().unwrap_or(of[vertex]);
    }
    pack_left(&mut of);
    let mut columns = Columns { returning: vec![false; of.len()], of, height, backward };
    for edge in 0..graph.edges.len() {
        if columns.backward[edge] {
            columns.turn_detour(graph, edge);
        }
    }
    columns
}

/// A depth-first search from where tokens start. Gives the vertices, successors first, and the edges that close cycles.
fn break_cycles(net: &Net, graph: &Graph) -> (Vec<usize>, Vec<bool>) {
    let count = graph.nodes.len();
    let mut roots: Vec<usize> = (0..count).collect();
    roots.order_by_key(|&v| (net.places.get(v).is_none_or(|place| place.tokens == 0), !graph.ins[v].is_empty()));
    // Edges are taken from the end, so that the main line is followed before any mishap.
    let pending = |vertex: usize| {
        let mut edges = graph.outs[vertex].clone();
        edges.order_by_key(|&edge| is_mishap(net, graph.nodes[graph.edges[edge].to]));
        edges.reverse();
        (vertex, edges)
    };
    let (mut seen, mut open) = (vec![false; count], vec![false; count]);
    let (mut finished, mut backward) = (Vec::with_capacity(count), vec![false; graph.edges.len()]);
    for root in roots {
        let mut path = if seen[root] { Vec::new() } else { vec![pending(root)] };
        while let Some((vertex, edges)) = path.last_mut() {
            (seen[*vertex], open[*vertex]) = (true, true);
            match edges.pop().map(|edge| (edge, graph.edges[edge].to)) {
                Some((edge, next)) if seen[next] => backward[edge] = open[next],
                Some((_, next)) => path.push(pending(next)),
                None => {
                    open[*vertex] = false;
                    finished.push(*vertex);
                    path.pop();
                }
            }
        }
    }
    (finished, backward)
}

impl Columns {
    /// If a short unbranched detour ends in this backward edge, lays it alongside the stretch that it goes back over.
    fn turn_detour(&mut self, graph: &Graph, edge: usize) {
        let (mut fork, rejoin) = (graph.edges[edge].from, graph.edges[edge].to);
        let mut detour = Vec::new();
        while fork != rejoin && graph.ins[fork].len() == 1 && graph.outs[fork].len() == 1 {
            detour.push(fork);
            fork = graph.edges[graph.ins[fork][0]].from;
        }
        let (length, stretch) = (detour.len() as i32, self.of[fork] - self.of[rejoin]);
        if detour.is_empty() || graph.outs[fork].len() < 2 || length > stretch + 3 {
            return;
        }
        let first = self.of[fork] + ((length - 1 - stretch) / 2).max(-1);
        for (&vertex, step) in detour.iter().rev().zip(0..) {
            (self.of[vertex], self.returning[vertex]) = (first - step, true);
        }
        self.backward[edge] = false;
    }
}
