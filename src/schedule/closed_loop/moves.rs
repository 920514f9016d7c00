//! Which steps of a plan a person would say have moved.

use rustc_hash::FxHashMap;

use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Model, TransitionIx};

/// Positions in `new`: the steps that `old` lacks, and the fewest that explain the new order on each resource.
pub fn moved(model: &Model, old: &[TransitionIx], new: &[TransitionIx]) -> Vec<usize> {
    let mut turns: FxHashMap<TransitionIx, Vec<usize>> = FxHashMap::default();
    old.iter()
        .enumerate()
        .rev()
        .for_each(|(position, &transition)| turns.entry(transition).or_default().push(position));
    let mut moved = Vec::new();
    // By place, the old and the new position of each firing that takes from it.
    let mut takers = vec![Vec::new(); model.initial.len()];
    for (position, &transition) in new.iter().enumerate() {
        match turns.get_mut(&transition).and_then(Vec::pop) {
            Some(was) => model.step(transition).inputs.iter().for_each(|input| takers[input.0].push((was, position))),
            None => moved.push(position),
        }
    }
    moved.extend(takers.iter().flat_map(|takers| out_of_order(takers)));
    let mut steps: Vec<usize> = moved.into_iter().map(|position| work_begun_by(model, new, position)).collect();
    steps.order();
    steps.dedup();
    steps
}

/// The new positions of all but a longest run whose old positions rise.
fn out_of_order(takers: &[(usize, usize)]) -> Vec<usize> {
    let (mut ends, mut lengths) = (Vec::new(), Vec::new());
    for &(was, _) in takers {
        let length = ends.partition_point(|&end| end < was);
        if length == ends.len() {
            ends.push(was)
        } else {
            ends[length] = was
        }
        lengths.push(length + 1);
    }
    let mut wanted = ends.len();
    let strays = takers.iter().zip(lengths).rev().filter(|&(_, length)| {
        let stays = length == wanted;
        wanted -= usize::from(stays);
        !stays
    });
    strays.map(|(taker, _)| taker.1).collect()
}

/// An instant start stands for the timed firing that needs only what it gives.
fn work_begun_by(model: &Model, plan: &[TransitionIx], position: usize) -> usize {
    let start = model.step(plan[position]);
    let is_work = |&later: &usize| {
        let step = model.step(plan[later]);
        let is_given = |input: &(_, u32)| start.outputs.iter().any(|output| output.0 == input.0);
        step.delay > Time::ZERO && !step.inputs.is_empty() && step.inputs.iter().all(is_given)
    };
    if start.delay > Time::ZERO { position } else { (position..plan.len()).find(is_work).unwrap_or(position) }
}
