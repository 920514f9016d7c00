//! The semiflows that need no elimination: each follows the tokens of one marked place until they return.

use rustc_hash::FxHashMap;

use crate::net::order::Ordered;
use crate::timed::{Model, PlaceIx, TransitionIx};

/// In passes over the net, for all places together.
const PASSES: usize = 100;

/// Kept by the controllable transitions, and perhaps not minimal.
pub fn traced(model: &Model) -> Vec<Vec<(PlaceIx, u64)>> {
    let mut changers = vec![Vec::new(); model.initial.len()];
    for &transition in &model.controllable {
        model.step(transition).effect.iter().for_each(|change| changers[change.0].push(transition));
    }
    let mut effort = PASSES * changers.iter().map(Vec::len).sum::<usize>();
    let marked = (0..).map(PlaceIx).zip(&model.initial).filter(|(_, tokens)| **tokens > 0);
    marked.filter_map(|(home, _)| trace(model, &changers, home, &mut effort)).collect()
}

/// `None` where the tokens could go on to several unmarked places, or are lost.
fn trace(
    model: &Model,
    changers: &[Vec<TransitionIx>],
    home: PlaceIx,
    effort: &mut usize,
) -> Option<Vec<(PlaceIx, u64)>> {
    let (mut flow, mut weights) = (vec![(home, 1)], FxHashMap::from_iter([(home, 1_u32)]));
    let gain = |weights: &FxHashMap<PlaceIx, u32>, transition: TransitionIx| -> i128 {
        let weighed = |&(place, change): &(PlaceIx, i64)| Some(i128::from(*weights.get(&place)?) * i128::from(change));
        model.step(transition).effect.iter().filter_map(weighed).sum()
    };
    let mut next = 0;
    while let Some(&(member, _)) = flow.get(next) {
        next += 1;
        for &transition in &changers[member] {
            let effect = &model.step(transition).effect;
            *effort = effort.checked_sub(effect.len())?;
            let lost = -gain(&weights, transition);
            if lost > 0 {
                let is_new = |place: PlaceIx| model.initial[place] == 0 && !weights.contains_key(&place);
                let mut onward = effect.iter().filter(|change| change.1 > 0 && is_new(change.0));
                let (Some(&(place, tokens)), None) = (onward.next(), onward.next()) else { return None };
                let weight = u32::try_from(lost / i128::from(tokens)).ok().filter(|&weight| weight > 0)?;
                weights.insert(place, weight);
                flow.push((place, weight.into()));
            }
        }
    }
    let is_kept = flow.iter().flat_map(|member| &changers[member.0]).all(|&it| gain(&weights, it) == 0);
    flow.order();
    is_kept.then_some(flow)
}
