//! Chooses the markings of the state graph that are drawn.

use std::rc::Rc;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use super::layout::MarkingGraph;
use super::survey::Survey;
use crate::analysis::Class;
use crate::timed::{FireError, Model, PlaceIx, TransitionIx};

/// The markings of a neighbourhood before it is expanded.
const NEIGHBOURHOOD: usize = 40;
const STEPS_BEHIND: usize = 2;
const STEPS_AHEAD: usize = 8;
/// The most markings that one expansion adds.
pub const FAN: usize = 24;

/// Visits the start and the marking after each firing.
pub fn walk(model: &Model, sequence: &[TransitionIx], visit: &mut dyn FnMut(&[u32])) -> Result<(), FireError> {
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
pub struct Excerpt<'a> {
    pub model: &'a Model,
    pub graph: MarkingGraph,
    pub index: FxHashMap<Rc<[u32]>, NodeIndex>,
}

impl Excerpt<'_> {
    /// Whether the marking is new.
    pub fn add(&mut self, marking: &[u32]) -> bool {
        let is_new = !self.index.contains_key(marking);
        if is_new {
            let marking: Rc<[u32]> = marking.into();
            self.index.insert(marking.clone(), self.graph.add_node(marking));
        }
        is_new
    }

    /// Chooses a stretch of the way through the centre, and what branches off it. Returns the way to its beginning.
    pub fn surround<'a>(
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
    pub fn grow(&mut self, size: usize, fan: usize) {
        let mut next = 0;
        while next < self.graph.node_count() && self.graph.node_count() < size {
            self.expand(NodeIndex::new(next), fan.min(size - self.graph.node_count()));
            next += 1;
        }
    }

    pub fn expand(&mut self, node: NodeIndex, most: usize) {
        let Some(marking) = self.graph.node_weight(node).cloned() else { return };
        let successors = successors(self.model, &marking).filter_map(|(_, next)| next);
        successors.filter(|next| self.add(next)).take(most).for_each(drop);
    }

    /// Adds every edge among the markings, and returns how many others leave each.
    pub fn connect(&mut self) -> Vec<usize> {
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

    /// Appends up to `most` markings that only the monitors keep the net from, and the firings that lead there; with
    /// `onward`, also what follows those. They have no tokens in the monitors.
    pub fn add_removed(&mut self, monitors: &[PlaceIx], most: usize, onward: bool) {
        let (kept, mut plant) = (self.graph.node_count(), self.model.clone());
        for step in &mut plant.steps {
            step.inputs.retain(|arc| !monitors.contains(&arc.0));
            step.effect.retain(|change| !monitors.contains(&change.0));
        }
        let bare = |marking: &[u32]| {
            let mut bare = marking.to_vec();
            monitors.iter().for_each(|&monitor| bare[monitor] = 0);
            bare
        };
        let mut index: FxHashMap<_, _> =
            self.graph.node_indices().map(|node| (bare(&self.graph[node]), node)).collect();
        for from in (0..if onward { kept + most } else { kept }).map(NodeIndex::new) {
            let Some(marking) = self.graph.node_weight(from).cloned() else { break };
            for (transition, next) in successors(&plant, &bare(&marking)) {
                let is_removed = from.index() >= kept || !self.model.is_enabled(transition, &marking);
                let Some(next) = next.filter(|_| is_removed) else { continue };
                if !index.contains_key(&next) && self.graph.node_count() < kept + most {
                    index.insert(next.clone(), self.graph.add_node(next.as_slice().into()));
                }
                if let Some(&to) = index.get(&next) {
                    self.graph.add_edge(from, to, transition);
                }
            }
        }
    }

    /// What the survey proved. Beyond it, the run and the shown edges are witnesses, and a marking may prove itself F.
    pub fn classes(&self, survey: &Survey, run: &[TransitionIx], on_run: &[Option<NodeIndex>]) -> Vec<Class> {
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
