//! The boundary of control: the firings that lead from a legal marking to a forbidden one.

use serde::{Deserialize, Serialize};

use super::classes::Standing;
use super::graph::StateGraph;
use super::moves::FiringDirection;
use super::survey::Survey;
use super::tokens::marked_places;
use crate::analysis::Class;
use crate::timed::{PlaceIx, TransitionIx};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Boundary {
    /// One per transition that crosses, in the net's order. A supervisor can block the controllable ones only.
    pub crossings: Vec<Crossings>,
    /// If not, the firings are those that are proven to cross, and there may be more.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crossings {
    pub transition: TransitionIx,
    /// The legal markings in which it leads into F.
    pub count: usize,
    /// The nearest to the start among them.
    pub listed: Vec<Crossing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crossing {
    /// The legal marking, without its empty places.
    pub tokens: Vec<(PlaceIx, u32)>,
    /// A way from the start to it.
    pub way: Vec<TransitionIx>,
    /// Forbidden, with the reason.
    pub leads_to: Class,
}

impl Boundary {
    /// Adds the crossings that a graph shows beyond the markings that were explored.
    pub fn take_in(&mut self, graph: &StateGraph) {
        for &edge in graph.edges.iter().filter(|&&edge| graph.crosses(edge)) {
            let (transition, tokens) = (edge.transition, &graph.states[edge.from].tokens);
            let position = self.crossings.partition_point(|group| group.transition < transition);
            if self.crossings.get(position).is_none_or(|group| group.transition != transition) {
                self.crossings.insert(position, Crossings { transition, count: 0, listed: Vec::new() });
            }
            let group = &mut self.crossings[position];
            // In a group that is listed in part, it may be one of those that are only counted.
            if group.count == group.listed.len() && group.listed.iter().all(|known| known.tokens != *tokens) {
                let leads_to = graph.states[edge.to].class.unwrap_or(Class::Unknown);
                group.listed.push(Crossing { tokens: tokens.clone(), way: graph.way_to(edge.from), leads_to });
                group.count += 1;
            }
        }
    }
}

impl Survey<'_> {
    /// Counts every crossing, and lists the first `listed(transition)` of each transition.
    pub fn boundary(&self, listed: &dyn Fn(TransitionIx) -> usize) -> Boundary {
        let (space, model) = (&self.space, self.space.model);
        let standings = self.standings.as_ref().map_or(&[][..], |standings| &standings.by_marking);
        let (forwards, backwards) =
            (space.all_moves(FiringDirection::Forwards), space.all_moves(FiringDirection::Backwards));
        let mut crossings: Vec<Crossings> =
            model.transitions().map(|transition| Crossings { transition, count: 0, listed: Vec::new() }).collect();
        for (from, _) in space.store.indices().zip(standings).filter(|(_, standing)| standing.is_legal()) {
            for (to, transition) in space.neighbours(from, &forwards) {
                if standings[to] != Standing::Forbidden {
                    continue;
                }
                let group = &mut crossings[transition];
                group.count += 1;
                if group.count <= listed(transition) {
                    group.listed.push(Crossing {
                        tokens: marked_places(&space.marking(from)),
                        way: space.way_to(from, &backwards),
                        leads_to: Class::of_illegal(model, &space.marking(to)),
                    });
                }
            }
        }
        crossings.retain(|group| group.count > 0);
        Boundary { crossings, complete: self.cutoff().is_none() }
    }
}
