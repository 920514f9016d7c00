//! What a list needs to know of the net: which firings only bring a resource into another state, and which belong
//! together.

use petgraph::unionfind::UnionFind;

use crate::analysis::{Estimator, Potential};
use crate::net::order::Ordered;
use crate::schedule::best::project::Pools;
use crate::timed::{Deadline, Model, PlaceIx, Step, TransitionIx};

#[derive(Default)]
pub struct Roles {
    /// `None` if they are too large to measure.
    pub pools: Option<Pools>,
    /// By transition, whether it is a move between two states of a pool. Those are not listed, but fired on demand.
    pub is_move: Vec<bool>,
    /// By transition, a number that it shares with those that pass the same parts on.
    pub jobs: Vec<u32>,
}

impl Roles {
    pub fn new(model: &Model) -> Self {
        let found = Pools::of_single_moves(model);
        let mut is_move = vec![found.is_some(); model.steps.len()];
        found.iter().flat_map(|found| &found.1).for_each(|&transition| is_move[transition] = false);
        let mut roles = Self { pools: found.map(|found| found.0), is_move, jobs: Vec::new() };
        let (mut sets, mut fillers) = (UnionFind::new(model.steps.len()), vec![None; model.initial.len()]);
        for &transition in &model.controllable {
            let parts =
                model.step(transition).outputs.iter().filter(|arc| model.initial[arc.0] == 0 && !roles.is_state(arc.0));
            parts.for_each(|arc| fillers[arc.0] = Some(transition.0));
        }
        for &transition in &model.controllable {
            let Step { inputs, outputs, .. } = model.step(transition);
            let passed = inputs.iter().chain(outputs).filter(|arc| !model.readers[arc.0].is_empty());
            passed.filter_map(|arc| fillers[arc.0]).for_each(|filler| _ = sets.union(filler, transition.0));
        }
        roles.jobs = sets.into_labeling();
        roles
    }

    fn is_state(&self, place: PlaceIx) -> bool {
        self.pools.as_ref().is_some_and(|pools| pools.homes[place].is_some())
    }

    /// The fewest firings that reach the target, the last stages first: a list that finishes each part before it begins
    /// the next, which keeps clear of most deadlocks.
    pub fn one_by_one(&self, model: &Model, most: u64, deadline: Deadline) -> Option<Vec<TransitionIx>> {
        let mut parts = model.clone();
        parts.steps.iter_mut().for_each(|step| step.effect.retain(|change| !self.is_state(change.0)));
        parts.target.retain(|goal| !self.is_state(goal.0));
        parts.controllable.retain(|&transition| !self.is_move[transition]);
        // What follows by itself, such as a machine cooling down, is not left out merely because it could come last.
        for step in parts.controllable.iter().map(|&transition| model.step(transition)) {
            if let [(place, 1)] = step.inputs[..]
                && model.initial[place] == 0
                && model.readers[place].len() == 1
                && step.effect.iter().all(|change| model.goal(change.0).is_none())
            {
                parts.target.push((place, 0));
            }
        }
        parts.target.order();
        let mut estimator = Estimator::new(&parts, &parts.controllable, deadline);
        (estimator.reset(&model.initial).is_ok() && estimator.firings() <= most).then_some(())?;
        let mut potential = Potential::new(model, model.controllable.clone());
        potential.explore(&model.initial);
        let repeated =
            |&transition: &TransitionIx| std::iter::repeat_n(transition, estimator.count(transition) as usize);
        Some(potential.order.iter().rev().flat_map(repeated).collect())
    }
}
