//! The reachability graph of a small net, held whole, and plain questions about it.

use std::collections::BTreeMap;

use crate::timed::{Model, TransitionIx};

pub struct PlainGraph {
    /// Breadth first.
    pub markings: Vec<Vec<u32>>,
    pub depths: Vec<usize>,
    pub edges: Vec<Vec<(TransitionIx, usize)>>,
}

impl PlainGraph {
    /// `None` if there are more markings than `most`.
    pub fn of(model: &Model, most: usize) -> Option<Self> {
        let mut graph = Self { markings: vec![model.initial.clone()], depths: vec![0], edges: Vec::new() };
        let mut numbers = BTreeMap::from([(model.initial.clone(), 0)]);
        while let Some(marking) = graph.markings.get(graph.edges.len()).cloned() {
            let mut edges = Vec::new();
            for (transition, next) in model.transitions().filter_map(|it| Some((it, after(model, &marking, &[it])?))) {
                let number = *numbers.entry(next.clone()).or_insert(graph.markings.len());
                if number == graph.markings.len() {
                    graph.markings.push(next);
                    graph.depths.push(graph.depths[graph.edges.len()] + 1);
                }
                edges.push((transition, number));
            }
            graph.edges.push(edges);
            if graph.markings.len() > most {
                return None;
            }
        }
        Some(graph)
    }

    pub fn number(&self, marking: &[u32]) -> usize {
        self.markings.iter().position(|known| known == marking).unwrap()
    }

    /// What can be reached from a marking through those that are inside, both ends included.
    pub fn reach(&self, from: usize, inside: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let (mut seen, mut open) = (vec![false; self.markings.len()], vec![from]);
        while let Some(marking) = open.pop() {
            if inside(marking) && !std::mem::replace(&mut seen[marking], true) {
                open.extend(self.edges[marking].iter().map(|edge| edge.1));
            }
        }
        (0..seen.len()).filter(|&marking| seen[marking]).collect()
    }
}

/// `None` if a firing is not enabled.
pub fn after(model: &Model, start: &[u32], firings: &[TransitionIx]) -> Option<Vec<u32>> {
    let mut marking = start.to_vec();
    for &transition in firings {
        model.is_enabled(transition, &marking).then(|| model.fire(transition, &mut marking).unwrap())?;
    }
    Some(marking)
}
