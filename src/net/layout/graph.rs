//! The net as a graph, and which of its places are resources rather than steps of a route.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::net::{ArcKind, Net, Node};

/// A place with more arcs than this would tie too many routes together.
const HUB_DEGREE: usize = 24;

#[derive(Clone, Copy)]
pub struct LayoutEdge {
    pub from: usize,
    pub to: usize,
    /// Its position in `Net::arcs`.
    pub arc: usize,
}

/// Vertices are numbered as `Net::nodes` lists them, so a place's vertex is its index.
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<LayoutEdge>,
    pub outs: Vec<Vec<usize>>,
    pub ins: Vec<Vec<usize>>,
}

impl Graph {
    pub fn of(net: &Net) -> Self {
        let index = net.index();
        let vertex = |id: &str| match *index.get(id)? {
            Node::Place(place) => Some(place),
            Node::Transition(transition) => Some(net.places.len() + transition),
        };
        let edges = (net.arcs.iter().enumerate())
            .filter_map(|(arc, drawn)| Some(LayoutEdge { from: vertex(&drawn.from)?, to: vertex(&drawn.to)?, arc }))
            .filter(|edge| (edge.from < net.places.len()) != (edge.to < net.places.len()));
        Self::new(net.nodes().collect(), edges.collect())
    }

    fn new(nodes: Vec<Node>, edges: Vec<LayoutEdge>) -> Self {
        let (mut outs, mut ins) = (vec![Vec::new(); nodes.len()], vec![Vec::new(); nodes.len()]);
        for (index, edge) in edges.iter().enumerate() {
            outs[edge.from].push(index);
            ins[edge.to].push(index);
        }
        Self { nodes, edges, outs, ins }
    }

    fn filtered(&self, keep: &dyn Fn(&LayoutEdge) -> bool) -> Self {
        Self::new(self.nodes.clone(), self.edges.iter().copied().filter(keep).collect())
    }

    /// The place, then the transition.
    pub fn ends(&self, edge: &LayoutEdge) -> (Node, Node) {
        (self.nodes[edge.place()], self.nodes[edge.transition()])
    }

    pub fn successors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.outs[vertex].iter().map(|&edge| self.edges[edge].to)
    }

    pub fn predecessors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.ins[vertex].iter().map(|&edge| self.edges[edge].from)
    }

    /// Each edge at this vertex, with its other end.
    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = (usize, usize)> {
        let outs = self.outs[vertex].iter().map(|&edge| (edge, self.edges[edge].to));
        outs.chain(self.ins[vertex].iter().map(|&edge| (edge, self.edges[edge].from)))
    }

    pub fn degree(&self, vertex: usize) -> usize {
        self.outs[vertex].len() + self.ins[vertex].len()
    }

    /// The arcs along which work moves, and by vertex whether it is a place that lies on none of them.
    pub fn routes(&self, net: &Net) -> (Self, Vec<bool>) {
        let ordinary = self.filtered(&|edge| net.arcs[edge.arc].kind == ArcKind::Normal);
        let pairs: FxHashSet<(usize, usize)> = ordinary.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        // A self-loop only tests its place, unless it is all that the transition takes.
        let flow = ordinary
            .filtered(&|edge| !pairs.contains(&(edge.to, edge.from)) || ordinary.ins[edge.transition()].len() == 1);
        let resource = flow.resources(net);
        let routes = flow.filtered(&|edge| !resource[edge.place()] && flow.degree(edge.place()) <= HUB_DEGREE);
        let aside = |vertex: usize| vertex < net.places.len() && routes.degree(vertex) == 0 && self.degree(vertex) > 0;
        let aside = (0..self.nodes.len()).map(aside).collect();
        (routes, aside)
    }

    /// By place, whether its tokens are lent and returned. The idle place of a cyclic job looks the same, but without
    /// it the job's first step would have no input.
    fn resources(&self, net: &Net) -> Vec<bool> {
        let lends = |p: usize| net.places[p].tokens > 0 && !self.ins[p].is_empty() && !self.outs[p].is_empty();
        let mut resource: Vec<bool> = (0..net.places.len()).map(lends).collect();
        let first_step: Vec<bool> = (0..self.nodes.len())
            .map(|vertex| vertex >= net.places.len() && self.predecessors(vertex).all(|place| resource[place]))
            .collect();
        let only_starts: Vec<bool> = (0..net.places.len()).map(|p| self.successors(p).all(|t| first_step[t])).collect();
        for transition in (0..self.nodes.len()).filter(|&vertex| first_step[vertex]) {
            let idle = (self.predecessors(transition).filter(|&place| only_starts[place]))
                .min_by_key(|&place| (self.outs[place].len(), Reverse(net.places[place].tokens)));
            if let Some(place) = idle {
                resource[place] = false;
            }
        }
        resource
    }
}

impl LayoutEdge {
    pub fn place(self) -> usize {
        self.from.min(self.to)
    }

    pub fn transition(self) -> usize {
        self.from.max(self.to)
    }
}

/// An uncontrollable transition leads off the main line of a route.
pub fn is_mishap(net: &Net, node: Node) -> bool {
    matches!(node, Node::Transition(index) if !net.transitions[index].controllable)
}
