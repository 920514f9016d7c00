//! Plain searches with no shortcut, for small bounded nets.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::analysis::Class;
use crate::net::Time;
use crate::timed::{Clock, Model, TimedState, TransitionIx};

type Markings = BTreeSet<Vec<u32>>;

fn successors(model: &Model, marking: &[u32], transitions: &[TransitionIx]) -> Vec<Vec<u32>> {
    let fire = |&transition: &TransitionIx| {
        let mut next = marking.to_vec();
        model.fire(transition, &mut next).unwrap();
        next
    };
    transitions.iter().filter(|&&transition| model.is_enabled(transition, marking)).map(fire).collect()
}

/// Everything reachable by any transition.
pub fn markings(model: &Model) -> Markings {
    let all: Vec<TransitionIx> = model.transitions().collect();
    let mut seen = Markings::from([model.initial.clone()]);
    let mut open = vec![model.initial.clone()];
    while let Some(marking) = open.pop() {
        open.extend(successors(model, &marking, &all).into_iter().filter(|next| seen.insert(next.clone())));
    }
    seen
}

/// The markings with a way to the target; with `robust`, one that meets no D marking before it.
pub fn winning(model: &Model, robust: bool) -> Markings {
    let allowed: Vec<Vec<u32>> = markings(model).into_iter().filter(|m| model.broken_rule(m).is_none()).collect();
    let mut winning: Markings = allowed.iter().filter(|marking| model.at_target(marking)).cloned().collect();
    loop {
        let known = winning.len();
        for marking in allowed.iter().filter(|marking| !robust || model.threats(marking).next().is_none()) {
            if successors(model, marking, &model.controllable).iter().any(|next| winning.contains(next)) {
                winning.insert(marking.clone());
            }
        }
        if winning.len() == known {
            return winning;
        }
    }
}

pub fn classes(model: &Model) -> BTreeMap<Vec<u32>, Class> {
    let legal = winning(model, false);
    let class = |m: &Vec<u32>| if legal.contains(m) { Class::of_legal(model, m) } else { Class::of_illegal(model, m) };
    markings(model).iter().map(|marking| (marking.clone(), class(marking))).collect()
}

/// Dijkstra's search over timed states, which may revisit a marking.
pub fn optimal_makespan(model: &Model, robust: bool) -> Option<Time> {
    let mut open = BTreeMap::from([(Time::ZERO, vec![TimedState::initial(model)])]);
    let mut seen = HashSet::new();
    while let Some((now, states)) = open.pop_first() {
        for state in states.into_iter().filter(|state| model.broken_rule(&state.marking).is_none()) {
            if model.at_target(&state.marking) {
                return Some(now);
            }
            if robust && model.threats(&state.marking).next().is_some() || !seen.insert(future(model, &state)) {
                continue;
            }
            for &transition in &model.controllable {
                let mut next = state.clone();
                if next.fire(model, transition).is_ok() {
                    open.entry(next.now).or_default().push(next);
                }
            }
        }
    }
    None
}

/// All that decides what can happen next: the marking, and the time left on each single clock.
pub fn future(model: &Model, state: &TimedState) -> (Vec<u32>, Vec<i64>) {
    let left = |clock: &Clock| (clock.since.0 + model.step(clock.transition).delay.0 - state.now.0).max(0);
    (state.marking.clone(), state.clocks.iter().flat_map(|clock| vec![left(clock); clock.count as usize]).collect())
}

#[test]
fn agrees_with_the_independent_answers() {
    for (net, expected) in super::cases() {
        let model = Model::compile(&net).unwrap();
        for (key, robust) in [("optimal_makespan", false), ("optimal_robust_makespan", true)] {
            assert_eq!(optimal_makespan(&model, robust).map(Time::as_f64), expected[key].as_f64(), "{}", net.name);
        }
        let classes = classes(&model);
        for (key, code) in [("robust", "R"), ("dangerous", "D"), ("forbidden", "F")] {
            let count = classes.values().filter(|class| class.code() == code).count();
            assert_eq!(expected["classify"][key], count, "{}", net.name);
        }
    }
}
