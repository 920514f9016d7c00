//! What could ever fire if no token were consumed, and inhibitor arcs and capacities were ignored.
//!
//! Jobs that wait for each other in a circle fail this test at once, while the rest of the net still moves.

use crate::timed::{Model, PlaceIx, TransitionIx};

#[derive(Clone)]
pub struct Potential<'a> {
    model: &'a Model,
    /// The usable transitions without an input place.
    sources: Vec<TransitionIx>,
    /// By transition, how many input places it has.
    inputs: Vec<u32>,
    /// By place, the usable transitions that take from it, and how many tokens.
    takers: Vec<Vec<(TransitionIx, u32)>>,
    /// By transition, how many input places lack tokens.
    lacking: Vec<u32>,
    gains: Vec<bool>,
    loses: Vec<bool>,
    /// By transition.
    pub possible: Vec<bool>,
    /// The possible transitions, those nearest to the marking first.
    pub order: Vec<TransitionIx>,
}

impl<'a> Potential<'a> {
    pub fn new(model: &'a Model, usable: Vec<TransitionIx>) -> Self {
        let (places, transitions) = (model.initial.len(), model.steps.len());
        let mut takers = vec![Vec::new(); places];
        for &transition in &usable {
            for &(place, weight) in &model.step(transition).inputs {
                takers[place].push((transition, weight));
            }
        }
        Self {
            model,
            sources: usable.into_iter().filter(|&t| model.step(t).inputs.is_empty()).collect(),
            inputs: model.steps.iter().map(|step| step.inputs.len() as u32).collect(),
            takers,
            lacking: vec![0; transitions],
            gains: vec![false; places],
            loses: vec![false; places],
            possible: vec![false; transitions],
            order: Vec::new(),
        }
    }

    /// Fills `possible` and `order`, and names a place that can never get to its count in the target.
    pub fn explore(&mut self, marking: &[u32]) -> Option<PlaceIx> {
        self.gains.fill(false);
        self.loses.fill(false);
        self.possible.fill(false);
        self.order.clone_from(&self.sources);
        self.lacking.copy_from_slice(&self.inputs);
        for (place, &tokens) in marking.iter().enumerate().filter(|(_, tokens)| **tokens > 0) {
            self.serve(place, |weight| weight <= tokens);
        }
        let mut next = 0;
        while let Some(&transition) = self.order.get(next) {
            next += 1;
            self.possible[transition] = true;
            for &(place, change) in &self.model.step(transition).effect {
                if change < 0 {
                    self.loses[place] = true;
                } else if !std::mem::replace(&mut self.gains[place], true) {
                    self.serve(usize::from(place), |weight| weight > marking[place]);
                }
            }
        }
        let is_stuck = |&(place, goal): &(PlaceIx, u32)| {
            let tokens = marking[place];
            (tokens < goal && !self.gains[place]) || (tokens > goal && !self.loses[place])
        };
        self.model.target.iter().copied().find(is_stuck).map(|goal| goal.0)
    }

    /// Notes that the arcs from a place whose weight `is_met` no longer lack tokens.
    fn serve(&mut self, place: usize, is_met: impl Fn(u32) -> bool) {
        for &(taker, _) in self.takers[place].iter().filter(|taker| is_met(taker.1)) {
            self.lacking[taker] -= 1;
            if self.lacking[taker] == 0 {
                self.order.push(taker);
            }
        }
    }
}
