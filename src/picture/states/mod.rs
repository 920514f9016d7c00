//! The reachability graph. A run is drawn on it in the accent colour.

mod arrows;
mod signs;

pub use signs::legend;

use arrows::{Arrows, MOST_LABELS};
use signs::RADIUS;

use super::{Ink, Paint, Picture, Shape};
use crate::analysis::space::{COLUMN_WIDTH, ROW_HEIGHT, StateGraph};
use crate::net::order::Ordered;
use crate::net::words::{counted, grouped};
use crate::net::{Net, Point, Rect};

/// The graph with its legend, to stand alone.
pub fn picture(net: &Net, graph: &StateGraph) -> Picture {
    let mut picture = Drawing::new(net, graph).picture();
    let below = Point::new(picture.bounds.min.x + 8.0, picture.bounds.max.y + 4.0);
    let caption = super::Text::new(below, extent(graph), 12.0, Ink::Muted).anchored(super::Anchor::Start);
    let key = legend(graph, below + Point::new(0.0, 12.0), picture.bounds.width().max(420.0));
    picture.bounds = picture.bounds.union(key.bounds).union(Rect::new(below.x, below.y, 420.0, 12.0));
    picture.shapes.push(caption.into());
    picture.shapes.extend(key.shapes);
    picture
}

/// How much of the state space is shown.
pub fn extent(graph: &StateGraph) -> String {
    let (shown, found) =
        (grouped((graph.states.len() - graph.removed()) as u64), counted(graph.census.markings as usize, "marking"));
    match (graph.is_whole(), graph.census.is_complete()) {
        (true, _) => format!("The whole graph: {found}"),
        (false, true) => format!("{shown} of {found}"),
        (false, false) => format!("{shown} of more than {found}"),
    }
}

/// The geometry of a graph, from which both the still picture and what moves over it are drawn.
pub struct Drawing<'a> {
    net: &'a Net,
    graph: &'a StateGraph,
    arrows: Arrows<'a>,
}

impl<'a> Drawing<'a> {
    pub fn new(net: &'a Net, graph: &'a StateGraph) -> Self {
        Self { net, graph, arrows: Arrows::new(net, graph) }
    }

    pub fn picture(&self) -> Picture {
        let Self { net, graph, arrows } = self;
        let mut on_run = vec![false; graph.edges.len()];
        graph.run_edges.iter().flatten().for_each(|&edge| on_run[edge] = true);
        let (run, others): (Vec<usize>, Vec<usize>) = (0..graph.edges.len()).partition(|&edge| on_run[edge]);
        let mut shapes: Vec<Shape> = others.iter().map(|&edge| arrows.plain(edge)).collect();
        let run_arrows = run.iter().map(|&edge| arrows.inked(edge, Ink::Accent, 2.2)).collect();
        shapes.push(Shape::group(vec![("class", "run".into())], None, run_arrows));
        let named = if graph.edges.len() <= MOST_LABELS { [run, others].concat() } else { run };
        shapes.extend(arrows.labels(&named, &|edge| if on_run[edge] { Ink::Accent } else { Ink::Muted }));
        shapes.extend(graph.states.iter().enumerate().map(|(index, state)| signs::state(net, index, state)));
        let around =
            graph.states.iter().map(|state| Rect::centred(state.position, 0.7 * COLUMN_WIDTH, 1.4 * ROW_HEIGHT));
        let bounds = around.chain(arrows.bounds()).reduce(Rect::union).unwrap_or_default();
        Picture { title: format!("State graph. {}", extent(graph)), bounds, shapes }
    }

    /// The firings of the run up to `step` as a band, and a ring round the marking that they lead to.
    pub fn progress(&self, step: usize) -> Vec<Shape> {
        let mut fired: Vec<usize> = self.graph.run_edges.iter().take(step).flatten().copied().collect();
        fired.order();
        fired.dedup();
        let mut shapes: Vec<Shape> = vec![self.arrows.band(&fired, Ink::Accent)];
        shapes
            .extend(self.graph.run.get(step).copied().flatten().map(|state| self.ring(state, "current", Ink::Accent)));
        shapes
    }

    /// A ring round a state, the way to it, and the names of the firings that leave it.
    pub fn selection(&self, state: usize) -> Vec<Shape> {
        let way = self.graph.edges_to(state);
        let leaving: Vec<usize> = (0..self.graph.edges.len()).filter(|&e| self.graph.edges[e].from == state).collect();
        let mut shapes: Vec<Shape> = vec![self.arrows.band(&way, Ink::Text)];
        if self.graph.edges.len() > MOST_LABELS {
            let unnamed = |edge: &usize| !self.graph.run_edges.contains(&Some(*edge));
            let edges: Vec<usize> = leaving.iter().chain(&way).copied().filter(unnamed).collect();
            shapes.extend(leaving.iter().map(|&edge| self.arrows.inked(edge, Ink::Text, 1.4)));
            shapes.extend(self.arrows.labels(&edges, &|_| Ink::Text));
        }
        shapes.push(self.ring(state, "selected", Ink::Text));
        shapes
    }

    fn ring(&self, state: usize, class: &str, ink: Ink) -> Shape {
        let ring = Shape::circle(self.graph.states[state].position, RADIUS + 6.0, Paint::stroke(ink, 2.4));
        Shape::group(vec![("class", class.into()), ("data-ring", state.to_string())], None, vec![ring])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::space::{Focus, Survey};
    use crate::picture::svg;
    use crate::testing::sketch;
    use crate::timed::{Model, TransitionIx};

    #[test]
    fn loops_and_parallel_and_opposite_edges_are_each_drawn_and_named() {
        let net = sketch("a=1; go: a -> b; slip~1: a -> b; back: b -> a; idle: b -> b; end: b -> c; target c=1");
        let model = Model::compile(&net).unwrap();
        let survey = Survey::new(&model, 100, None, &mut |_| {}).unwrap();
        let graph = StateGraph::new(&survey, &[0, 4].map(TransitionIx), &Focus::default()).unwrap();
        let text = svg::standalone(&picture(&net, &graph));
        assert!(!text.contains("NaN"));
        assert_eq!(picture(&net, &graph).misprints(), [""; 0]);
        let document = roxmltree::Document::parse(&text).unwrap();
        let edges = document.descendants().filter(|node| node.has_attribute("data-edge"));
        let courses: std::collections::BTreeSet<_> =
            edges.map(|edge| edge.children().find_map(|part| part.attribute("d")).unwrap()).collect();
        assert_eq!(courses.len(), 5);
        for words in ["go", "slip", "back", "idle", "end", "start", "target", "trajectory", "dangerous"] {
            let is_label = |node: roxmltree::Node| node.has_tag_name("text") && node.text() == Some(words);
            assert!(document.descendants().any(is_label), "{words}");
        }
    }
}
