//! The boundary of control: the firings that lead from a legal marking to a forbidden one.

use serde::{Deserialize, Serialize};

use super::classes::Verdict;
use super::graph::StateGraph;
use super::moves::{Direction, Moves};
use super::store::MarkingIx;
use super::survey::Survey;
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
        let verdicts = self.verdicts.as_ref().map_or(&[][..], |verdicts| &verdicts.by_marking);
        let (forwards, backwards) = (space.all_moves(Direction::Forwards), space.all_moves(Direction::Backwards));
        let mut crossings: Vec<Crossings> =
            model.transitions().map(|transition| Crossings { transition, count: 0, listed: Vec::new() }).collect();
        for (from, _) in space.store.indices().zip(verdicts).filter(|(_, verdict)| verdict.is_legal()) {
            for (to, transition) in self.neighbours(from, &forwards) {
                if verdicts[to] != Verdict::Forbidden {
                    continue;
                }
                let group = &mut crossings[transition];
                group.count += 1;
                if group.count <= listed(transition) {
                    group.listed.push(Crossing {
                        tokens: super::marked_places(&space.marking(from)),
                        way: self.shortest_way(from, &backwards),
                        leads_to: Class::of_illegal(model, &space.marking(to)),
                    });
                }
            }
        }
        crossings.retain(|group| group.count > 0);
        Boundary { crossings, complete: self.cutoff().is_none() }
    }

    /// The search was breadth first, so the predecessor that was found first is one step nearer to the start.
    fn shortest_way(&self, mut marking: MarkingIx, backwards: &Moves) -> Vec<TransitionIx> {
        let mut way = Vec::new();
        while let Some((earlier, transition)) = self.neighbours(marking, backwards).into_iter().min()
            && earlier < marking
        {
            way.push(transition);
            marking = earlier;
        }
        way.reverse();
        way
    }

    /// The markings found that one of the moves leads to.
    fn neighbours(&self, marking: MarkingIx, moves: &Moves) -> Vec<(MarkingIx, TransitionIx)> {
        let (store, mut markings, mut transitions) = (&self.space.store, Vec::new(), Vec::new());
        moves.fire_all(store.get(marking), &mut markings, |transition| transitions.push(transition));
        let firings = markings.chunks_exact(self.space.packing.words).zip(transitions);
        firings.filter_map(|(packed, transition)| Some((store.find(packed)?, transition))).collect()
    }
}
