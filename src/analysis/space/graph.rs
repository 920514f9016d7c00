//! The reachability graph as it is drawn: all of a small one, or the part of a large one around a marking.

use std::rc::Rc;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::census::Census;
use super::classes::Standing;
use super::layout::{self, Graph};
use super::survey::Survey;
use super::tokens::marked_places;
use crate::analysis::Class;
use crate::net::{Net, Point};
use crate::timed::{FireError, Model, PlaceIx, TransitionIx};

/// Up to this many markings, the whole graph is drawn.
const WHOLE: usize = 400;
/// The markings of a neighbourhood before it is expanded.
const NEIGHBOURHOOD: usize = 40;
const STEPS_BEHIND: usize = 2;
const STEPS_AHEAD: usize = 8;
/// The most markings that one expansion adds.
const FAN: usize = 24;

/// Which part of a large graph to show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// The firings that lead from the start to the marking in the middle.
    pub centre: Vec<TransitionIx>,
    /// Positions in `StateGraph::states` to show more successors of, in the order asked. Expanding only appends.
    pub expanded: Vec<usize>,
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
}

impl StateGraph {
    /// `run` is a firing sequence from the start, to be found in the graph.
    pub fn new(survey: &Survey, run: &[TransitionIx], focus: &Focus) -> Result<Self, FireError> {
        let model = survey.space.model;
        let census = survey.census();
        let mut part = Part { model, graph: Graph::new(), index: FxHashMap::default() };
        let lead_in = if census.is_complete() && census.markings as usize <= WHOLE {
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
        let (graph, positions) = (&part.graph, layout::positions(&part.graph));
        let reached_by = layout::last_edges(graph, &|transition| model.step(transition).controllable);
        let state = |node: NodeIndex| {
            let marking: &[u32] = &graph[node];
            let (target, index) = (model.at_target(marking), node.index());
            State {
                tokens: marked_places(marking),
                class: classes.as_ref().map(|classes| classes[index]),
                strongly_robust: survey.standing(marking) == Standing::StronglyRobust,
                start: marking == model.initial,
                target,
                deadlock: !target && hidden[index] == 0 && graph.edges(node).next().is_none(),
                hidden: hidden[index],
                reached_by: reached_by[index],
                position: positions[index],
            }
        };
        let edges = (graph.edge_references()).map(|edge| Edge {
            from: edge.source().index(),
            to: edge.target().index(),
            transition: *edge.weight(),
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
        self.census.is_complete() && self.states.len() == self.census.markings as usize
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

/// Visits the start and the marking after each firing.
fn walk(model: &Model, sequence: &[TransitionIx], visit: &mut dyn FnMut(&[u32])) -> Result<(), FireError> {
    let mut marking = model.initial.clone();
    visit(&marking);
    for &transition in sequence {
        if usize::from(transition) >= model.steps.len() || !model.is_enabled(transition, &marking) {
            return Err(FireError::NotEnabled);
        }
        model.fire(transition, &mut marking)?;
        visit(&marking);
    }
    Ok(())
}

/// The markings chosen so far. Each can be reached from the first through the others.
struct Part<'a> {
    model: &'a Model,
    graph: Graph,
    index: FxHashMap<Rc<[u32]>, NodeIndex>,
}

impl Part<'_> {
    /// Whether the marking is new.
    fn add(&mut self, marking: &[u32]) -> bool {
        let is_new = !self.index.contains_key(marking);
        if is_new {
            let marking: Rc<[u32]> = marking.into();
            self.index.insert(marking.clone(), self.graph.add_node(marking));
        }
        is_new
    }

    /// Chooses a stretch of the way through the centre, and what branches off it. Returns the way to its beginning.
    fn surround<'a>(
        &mut self,
        centre: &'a [TransitionIx],
        run: &'a [TransitionIx],
    ) -> Result<&'a [TransitionIx], FireError> {
        let way = if run.starts_with(centre) { &run[..run.len().min(centre.len() + STEPS_AHEAD)] } else { centre };
        let first = centre.len().saturating_sub(STEPS_BEHIND);
        let (mut step, mut middle) = (0, NodeIndex::new(0));
        walk(self.model, way, &mut |marking| {
            if step >= first {
                self.add(marking);
            }
            if step == centre.len() {
                middle = self.index[marking];
            }
            step += 1;
        })?;
        self.expand(middle, FAN);
        let fair_share = NEIGHBOURHOOD.saturating_sub(self.graph.node_count()) / (way.len() - first + 1);
        self.grow(NEIGHBOURHOOD, fair_share.max(1));
        Ok(&way[..first])
    }

    /// Breadth first, up to `size` markings, with at most `fan` new ones from each.
    fn grow(&mut self, size: usize, fan: usize) {
        let mut next = 0;
        while next < self.graph.node_count() && self.graph.node_count() < size {
            self.expand(NodeIndex::new(next), fan.min(size - self.graph.node_count()));
            next += 1;
        }
    }

    fn expand(&mut self, node: NodeIndex, most: usize) {
        let Some(marking) = self.graph.node_weight(node).cloned() else { return };
        let successors = successors(self.model, &marking).filter_map(|(_, next)| next);
        successors.filter(|next| self.add(next)).take(most).for_each(drop);
    }

    /// Adds every edge among the markings, and returns how many others leave each.
    fn connect(&mut self) -> Vec<usize> {
        let mut hidden = vec![0; self.graph.node_count()];
        for from in self.graph.node_indices() {
            for (transition, next) in successors(self.model, &self.graph[from].clone()) {
                match next.and_then(|next| self.index.get(next.as_slice())) {
                    Some(&to) => drop(self.graph.add_edge(from, to, transition)),
                    None => hidden[from.index()] += 1,
                }
            }
        }
        hidden
    }

    /// What the survey proved. Beyond it, the run and the shown edges are witnesses, and a marking may prove itself F.
    fn classes(&self, survey: &Survey, run: &[TransitionIx], on_run: &[Option<NodeIndex>]) -> Vec<Class> {
        let (model, graph) = (self.model, &self.graph);
        let mut classes: Vec<Class> = graph.node_weights().map(|marking| survey.class(marking)).collect();
        let mut legal: Vec<NodeIndex> = graph.node_indices().filter(|node| classes[node.index()].is_legal()).collect();
        legal.extend(on_run.iter().skip(first_witnessed(model, run)).flatten());
        let mut seen = vec![false; classes.len()];
        while let Some(node) = legal.pop() {
            if !std::mem::replace(&mut seen[node.index()], true) && model.broken_rule(&graph[node]).is_none() {
                classes[node.index()] = Class::of_legal(model, &graph[node]);
                let choices =
                    graph.edges_directed(node, Incoming).filter(|edge| model.step(*edge.weight()).controllable);
                legal.extend(choices.map(|edge| edge.source()));
            }
        }
        classes
    }
}

/// Each enabled transition with the marking after it, which is `None` if its tokens cannot be counted.
fn successors(model: &Model, marking: &[u32]) -> impl Iterator<Item = (TransitionIx, Option<Vec<u32>>)> {
    model.transitions().filter(|&transition| model.is_enabled(transition, marking)).map(|transition| {
        let mut next = marking.to_vec();
        (transition, model.fire(transition, &mut next).ok().map(|()| next))
    })
}

/// The first marking of a run from which the rest is a legal trajectory; past the end if there is none.
fn first_witnessed(model: &Model, run: &[TransitionIx]) -> usize {
    let (mut first, mut step, mut at_target) = (0, 0, false);
    let walked = walk(model, run, &mut |marking| {
        if model.broken_rule(marking).is_some() || run.get(step).is_some_and(|&next| !model.step(next).controllable) {
            first = step + 1;
        }
        (step, at_target) = (step + 1, model.at_target(marking));
    });
    if walked.is_ok() && at_target { first } else { run.len() + 1 }
}
