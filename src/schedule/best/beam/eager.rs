//! A partial-order reduction (after Valmari, 1991): a firing that can hinder nothing is never put off.
//!
//! If such a transition is due, any trajectory stays legal and ends no later when that firing is moved to the front.
//! So only the transitions that are due before it need to be tried instead. Risk is another matter, since being
//! early may mean waiting longer in danger: the search for a front does without this.

use crate::schedule::best::expander::Expander;
use crate::schedule::best::problem::SearchProblem;
use crate::schedule::best::state::{Countdown, SparseState};
use crate::timed::{PlaceIx, TransitionIx};

const FEW_TOKENS: u32 = 16;

/// By transition, whether it is eager.
pub fn eager_transitions(problem: &SearchProblem, expander: &Expander) -> Vec<bool> {
    let model = &problem.model;
    let (mut blocks, mut threatens, mut is_target) = [(); 3].map(|()| vec![false; problem.places()]).into();
    let mark = |flags: &mut Vec<bool>, arcs: &[(PlaceIx, u32)]| arcs.iter().for_each(|arc| flags[arc.0] = true);
    model.controllable.iter().for_each(|&transition| mark(&mut blocks, &model.step(transition).blockers));
    for threat in model.uncontrollable.iter().filter(|_| problem.robust).map(|&threat| model.step(threat)) {
        mark(&mut threatens, &threat.inputs);
        mark(&mut threatens, &threat.blockers);
    }
    mark(&mut is_target, &model.target);

    let is_eager = |transition: TransitionIx| {
        let step = model.step(transition);
        let is_private = step.inputs.iter().all(|(place, _)| problem.takers[*place] == [transition]);
        let hinders = |&(place, change): &(PlaceIx, i64)| threatens[place] || change > 0 && blocks[place];
        let is_needed = step.effect.iter().any(|&(place, change)| change < 0 && problem.must_drain(place));
        // A firing that may be needless is preferred only if it can be of use, and cannot be repeated for long.
        let is_harmless = problem.terminates
            && step.effect.iter().all(|(place, _)| !is_target[*place])
            && step.effect.iter().any(|&(place, change)| change > 0 && !problem.takers[place].is_empty())
            && step.inputs.iter().all(|(place, _)| problem.most[*place] <= FEW_TOKENS);
        is_private
            && step.blockers.is_empty()
            && !step.effect.iter().any(hinders)
            && !expander.is_ruled(transition)
            && (is_needed || is_harmless)
    };
    model.transitions().map(is_eager).collect()
}

/// The oldest clock of each transition that is worth firing next.
pub fn choices(state: &SparseState, is_eager: &[bool], choices: &mut Vec<Countdown>) {
    choices.clear();
    choices.extend(state.groups().map(|group| group[0]));
    let eager = choices.iter().copied().filter(|clock| is_eager[clock.transition]);
    if let Some(first) = eager.min_by_key(|clock| clock.left) {
        choices.retain(|clock| clock.left < first.left || *clock == first);
    }
}
