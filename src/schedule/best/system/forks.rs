//! What lies before and after a system: the fork that releases its parts, and the joins that collect them.

use crate::schedule::best::problem::SearchProblem;
use crate::timed::{PlaceIx, TransitionIx};

const MOST_OPENING_FIRINGS: usize = 10_000;

pub struct ForksAndJoins {
    /// By place.
    pub is_outside: Vec<bool>,
    /// The firings up to and through the forks.
    pub opening: Vec<TransitionIx>,
    /// The marking after them.
    pub marking: Vec<u32>,
}

impl ForksAndJoins {
    /// `is_passed` tells the places that parts pass from resources and final places.
    pub fn find(problem: &SearchProblem, is_passed: &dyn Fn(PlaceIx) -> bool) -> Option<Self> {
        let model = &problem.model;
        let passed = |arcs: &[(PlaceIx, u32)]| arcs.iter().copied().filter(|arc| is_passed(arc.0)).collect::<Vec<_>>();
        let is_plural = |arcs: &[(PlaceIx, u32)]| !matches!(passed(arcs)[..], [] | [(_, 1)]);
        let mut is_outside = vec![false; problem.places()];
        let mut open: Vec<TransitionIx> = model.controllable.clone();
        open.retain(|&transition| is_plural(&model.step(transition).inputs));
        let mut is_closing = vec![false; model.steps.len()];
        while let Some(closing) = open.pop() {
            if std::mem::replace(&mut is_closing[closing], true) {
                continue;
            }
            let step = model.step(closing);
            for (place, _) in passed(&step.inputs).into_iter().chain(passed(&step.outputs)) {
                if !std::mem::replace(&mut is_outside[place], true) {
                    open.extend(&problem.takers[place]);
                }
            }
        }

        let mut is_before_fork = vec![false; problem.places()];
        for &place in problem.order.iter().rev().filter(|&&place| is_passed(place) && !is_outside[place]) {
            let mut outputs = problem.takers[place].iter().map(|&taker| &model.step(taker).outputs);
            is_before_fork[place] = outputs.any(|arcs| is_plural(arcs) || arcs.iter().any(|arc| is_before_fork[arc.0]));
        }
        let (mut opening, mut marking) = (Vec::new(), model.initial.clone());
        for &place in problem.order.iter().filter(|place| is_before_fork[**place]) {
            is_outside[place] = true;
            let &[taker] = &problem.takers[place][..] else { return None };
            while marking[place] > 0 {
                (model.is_enabled(taker, &marking) && opening.len() < MOST_OPENING_FIRINGS).then_some(())?;
                model.fire(taker, &mut marking).ok()?;
                opening.push(taker);
            }
        }
        Some(Self { is_outside, opening, marking })
    }
}
