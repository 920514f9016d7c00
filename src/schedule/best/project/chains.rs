//! A transition together with the firings that follow it by themselves, such as a start and its finish.

use crate::net::order::Ordered;
use crate::schedule::best::acyclic::leads_to_a_cycle;
use crate::schedule::best::turn::Ticks;
use crate::timed::{Model, PlaceIx, TransitionIx};

/// In all chains together.
const MOST_FIRINGS: usize = 400_000;

/// Times count from when the first clock starts.
#[derive(Clone, Default)]
pub struct Chain {
    /// Each after the firing that leads to it.
    pub firings: Vec<(TransitionIx, Ticks)>,
    /// The tokens that come to rest, by place and then time.
    pub gives: Vec<(PlaceIx, Ticks, u32)>,
    /// The time of the last firing that changes a place of the target.
    pub span: Ticks,
}

pub struct Chains {
    /// By place, the transition that moves each token on, where nothing else takes it and nothing else is needed.
    pub onward: Vec<Option<TransitionIx>>,
    /// By place, its tokens in the target.
    pub wanted: Vec<Option<u32>>,
}

impl Chains {
    pub fn new(model: &Model) -> Self {
        let places = model.initial.len();
        let (mut wanted, mut takers, mut onward) = (vec![None; places], vec![0_u32; places], vec![None; places]);
        model.target.iter().for_each(|&(place, tokens)| wanted[place] = Some(tokens));
        for &transition in &model.controllable {
            let step = model.step(transition);
            step.inputs.iter().for_each(|input| takers[input.0] += 1);
            if let [(place, 1)] = step.inputs[..] {
                onward[place] = Some(transition);
            }
        }
        let is_passed = |place: usize| takers[place] == 1 && wanted[place].unwrap_or(0) == 0;
        (0..places).filter(|&place| !is_passed(place)).for_each(|place| onward[place] = None);

        // A token in a ring of such places never comes to rest.
        let outputs = |place: usize| onward[place].iter().flat_map(|&t| &model.step(t).outputs);
        let next = |place: usize| outputs(place).map(|output| usize::from(output.0)).collect();
        let is_endless = leads_to_a_cycle((0..places).map(next).collect());
        (0..places).filter(|&place| is_endless[place]).for_each(|place| onward[place] = None);
        Self { onward, wanted }
    }

    /// Whether the transition only ever fires as part of another's chain.
    pub fn follows(&self, model: &Model, transition: TransitionIx) -> bool {
        model.step(transition).inputs.first().is_some_and(|input| self.onward[input.0] == Some(transition))
    }

    /// `None` once `size`, which counts the firings of all chains, grows too large.
    pub fn from(&self, model: &Model, head: TransitionIx, size: &mut usize) -> Option<Chain> {
        let mut chain = Chain { firings: vec![(head, model.step(head).delay.0)], ..Chain::default() };
        let mut next = 0;
        while let Some(&(transition, time)) = chain.firings.get(next) {
            next += 1;
            for &(place, tokens) in &model.step(transition).outputs {
                let Some(onward) = self.onward[place] else {
                    chain.gives.push((place, time, tokens));
                    continue;
                };
                *size = size.checked_add(tokens as usize).filter(|&size| size <= MOST_FIRINGS)?;
                let firing = (onward, time.checked_add(model.step(onward).delay.0)?);
                chain.firings.extend((0..tokens).map(|_| firing));
            }
            if model.step(transition).effect.iter().any(|change| self.wanted[change.0].is_some()) {
                chain.span = chain.span.max(time);
            }
        }
        chain.gives.order();
        Some(chain)
    }
}
