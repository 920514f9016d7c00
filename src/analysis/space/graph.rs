//! The reachability graph as it is drawn: all of a small one, or the part of a large one around a marking.

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::census::Census;
use super::classes::Standing;
use super::layout::{self, MarkingGraph};
use super::part::{Excerpt, FAN, walk};
use super::survey::Survey;
use super::tokens::marked_places;
use crate::analysis::Class;
use crate::net::{Net, Point};
use crate::timed::{FireError, PlaceIx, TransitionIx};

/// Up to this many markings, the whole graph is drawn.
const WHOLE: usize = 400;

/// Which part of a large graph to show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// The firings that lead from the start to the marking in the middle.
    pub centre: Vec<TransitionIx>,
    /// Positions in `StateGraph::states` to show more successors of, in the order asked. Expanding only appends.
    pub expanded: Vec<usize>,
    /// What these places keep the net from is shown too, as removed.
    pub monitors: Vec<PlaceIx>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateGraph {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
    /// The firings from the net's start to the first state.
    pub lead_in: Vec<TransitionIx>,
    /// For each marking of the run, its state if that is shown.
    pub run: Vec<Option<usize>>,
    /// For each firing of the run, its edge if that is shown.
    pub run_edges: Vec<Option<usize>>,
    pub census: Census,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Without the empty places.
    pub tokens: Vec<(PlaceIx, u32)>,
    /// `None` in a net without a target.
    pub class: Option<Class>,
    pub strongly_robust: bool,
    pub start: bool,
    pub target: bool,
    pub deadlock: bool,
    /// Only the net without its monitors reaches it. It has no class.
    pub removed: bool,
    /// Enabled firings that lead to markings which are not shown.
    pub hidden: usize,
    /// The last edge of a way from the first state, with as few uncontrollable firings as can be.
    pub reached_by: Option<usize>,
    pub position: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub transition: TransitionIx,
    /// A monitor holds it back, or its marking is removed.
    pub removed: bool,
}

impl StateGraph {
    /// `run` is a firing sequence from the start, to be found in the graph.
    pub fn new(survey: &Survey, run: &[TransitionIx], focus: &Focus) -> Result<Self, FireError> {
        let model = survey.space.model;
        let census = survey.census();
        let mut part = Excerpt { model, graph: MarkingGraph::new(), index: FxHashMap::default() };
        let is_whole = census.is_complete() && census.markings as usize <= WHOLE;
        let lead_in = if is_whole {
            part.add(&model.initial);
            part.grow(WHOLE, WHOLE);
            &[]
        } else {
            part.surround(&focus.centre, run)?
        };
        for &state in &focus.expanded {
            part.expand(NodeIndex::new(state), FAN);
        }
        let hidden = part.connect();
        let mut on_run = Vec::new();
        walk(model, run, &mut |marking| on_run.push(part.index.get(marking).copied()))?;
        let classes = survey.standings.is_some().then(|| part.classes(survey, run, &on_run));
        let (kept, kept_edges) = (part.graph.node_count(), part.graph.edge_count());
        if !focus.monitors.is_empty() {
            part.add_removed(&focus.monitors, if is_whole { WHOLE / 2 } else { FAN }, is_whole);
        }
        let (graph, positions) = (&part.graph, layout::positions(&part.graph));
        let reached_by = layout::last_edges(graph, kept_edges, &|transition| model.step(transition).controllable);
        let state = |node: NodeIndex| {
            let marking: &[u32] = &graph[node];
            let (target, index) = (model.at_target(marking), node.index());
            State {
                tokens: marked_places(marking),
                class: classes.as_ref().and_then(|classes| classes.get(index).copied()),
                strongly_robust: index < kept && survey.standing(marking) == Standing::StronglyRobust,
                start: index < kept && marking == model.initial,
                target,
                deadlock: !target
                    && hidden.get(index) == Some(&0)
                    && graph.edges(node).all(|it| it.id().index() >= kept_edges),
                removed: index >= kept,
                hidden: hidden.get(index).copied().unwrap_or(0),
                reached_by: reached_by[index],
                position: positions[index],
            }
        };
        let edges = (graph.edge_references()).map(|edge| Edge {
            from: edge.source().index(),
            to: edge.target().index(),
            transition: *edge.weight(),
            removed: edge.id().index() >= kept_edges,
        });
        let run_edge = |(from, transition): (&Option<NodeIndex>, &TransitionIx)| {
            graph.edges((*from)?).find(|edge| edge.weight() == transition).map(|edge| edge.id().index())
        };
        Ok(Self {
            run_edges: on_run.iter().zip(run).map(run_edge).collect(),
            states: graph.node_indices().map(state).collect(),
            edges: edges.collect(),
            lead_in: lead_in.to_vec(),
            run: on_run.into_iter().map(|node| node.map(NodeIndex::index)).collect(),
            census,
        })
    }

    pub fn is_whole(&self) -> bool {
        self.census.is_complete() && self.states.len() - self.removed() == self.census.markings as usize
    }

    pub fn removed(&self) -> usize {
        self.states.iter().filter(|state| state.removed).count()
    }

    /// Whether the edge leads from a legal marking into F.
    pub fn crosses(&self, edge: Edge) -> bool {
        self.states[edge.from].class.is_some_and(Class::is_legal) && self.states[edge.to].is_forbidden()
    }

    /// The edges of a way from the first state to `state`.
    pub fn edges_to(&self, state: usize) -> Vec<usize> {
        let before = |&edge: &usize| self.states[self.edges[edge].from].reached_by;
        let mut edges: Vec<usize> = std::iter::successors(self.states[state].reached_by, before).collect();
        edges.reverse();
        edges
    }

    /// Firings that lead from the net's start to `state`.
    pub fn way_to(&self, state: usize) -> Vec<TransitionIx> {
        let shown = self.edges_to(state).into_iter().map(|edge| self.edges[edge].transition);
        self.lead_in.iter().copied().chain(shown).collect()
    }
}

impl State {
    pub fn is_forbidden(&self) -> bool {
        matches!(self.class, Some(Class::Forbidden(_)))
    }

    /// Its class in a word or two.
    pub fn title(&self) -> &'static str {
        match self.class {
            _ if self.removed => "Removed by the supervisor",
            _ if self.strongly_robust => "Strongly robust",
            _ if self.deadlock => "Deadlock",
            Some(class) => class.word(),
            None => "Marking",
        }
    }

    pub fn marking(&self, net: &Net) -> Vec<u32> {
        let mut marking = vec![0; net.places.len()];
        self.tokens.iter().for_each(|&(place, tokens)| marking[place] = tokens);
        marking
    }
}
