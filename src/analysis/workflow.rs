//! Workflow nets: one token enters at a source, and should leave alone at a sink.

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::net::{Net, Node};
use crate::timed::PlaceIx;

/// The sink, if the net is a workflow net.
pub fn sink(net: &Net) -> Option<PlaceIx> {
    if net.places.iter().map(|place| u64::from(place.tokens)).sum::<u64>() != 1 {
        return None;
    }
    let (index, mut graph) = (net.index(), DiGraph::<(), ()>::new());
    let vertex = |id: &str| match *index.get(id)? {
        Node::Place(place) => Some(NodeIndex::new(place)),
        Node::Transition(transition) => Some(NodeIndex::new(net.places.len() + transition)),
    };
    net.nodes().for_each(|_| _ = graph.add_node(()));
    for arc in &net.arcs {
        graph.add_edge(vertex(&arc.from)?, vertex(&arc.to)?, ());
    }
    // The only place with no arc on one side, if every node lies on its other side.
    let end = |closed: petgraph::Direction| {
        let ends: Vec<NodeIndex> = graph.externals(closed).collect();
        let &[end] = ends.as_slice() else { return None };
        let (mut seen, mut open) = (vec![false; graph.node_count()], vec![end]);
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut seen[node.index()], true) {
                open.extend(graph.neighbors_directed(node, closed.opposite()));
            }
        }
        (end.index() < net.places.len() && !seen.contains(&false)).then_some(end.index())
    };
    let (source, sink) = (end(Incoming)?, end(Outgoing)?);
    (net.places[source].tokens == 1).then_some(PlaceIx(sink as u32))
}

/// One token in the sink, and no other.
pub fn final_marking(net: &Net, sink: PlaceIx) -> Vec<u32> {
    (0..net.places.len()).map(|place| u32::from(place == usize::from(sink))).collect()
}
