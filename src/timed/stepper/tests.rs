use fastrand::Rng;

use super::*;
use crate::testing::{random_net, sketch};

fn assert_same(model: &Model, stepper: &Stepper, state: &TimedState) {
    assert_eq!((stepper.marking(), stepper.now()), (state.marking.as_slice(), state.now));
    assert_eq!(stepper.at_target(), model.at_target(&state.marking));
    assert_eq!(stepper.is_threatened(), model.threats(&state.marking).next().is_some());
    assert_eq!(stepper.fingerprint(), Fingerprint::of(&state.marking));
    assert_eq!(stepper.timed_fingerprint(), Stepper::new(model, state).timed_fingerprint());
    let mut due: Vec<_> = stepper.enabled().iter().map(|&t| (t, stepper.due(t).unwrap())).collect();
    due.sort();
    let plain = model.controllable.iter().filter_map(|&t| Some((t, state.clone().fire(model, t).ok()?.at)));
    assert_eq!(due, plain.collect::<Vec<_>>());
}

fn walk_both_ways(model: &Model, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let mut states = vec![TimedState::initial(model)];
    let mut stepper = Stepper::new(model, &states[0]);
    for _ in 0..80 {
        let enabled: Vec<_> = model.transitions().filter(|&t| stepper.is_enabled(t)).collect();
        if let Some(transition) = rng.choice(enabled).filter(|_| rng.u8(0..3) > 0) {
            let mut next = states.last().unwrap().clone();
            next.fire(model, transition).unwrap();
            states.push(next);
            stepper.fire(transition).unwrap();
        } else if stepper.undo().is_some() {
            states.pop();
        }
        assert_same(model, &stepper, states.last().unwrap());
    }
}

#[test]
fn firing_and_taking_back_follow_the_plain_rules() {
    for seed in 0..400 {
        walk_both_ways(&Model::compile(&random_net(seed)).unwrap(), seed);
    }
}

#[test]
fn sources_pools_and_many_clocks_follow_the_plain_rules() {
    let net = sketch(
        "a=9 pool=3 c=0/4; feed@1: -> a; x@2: a pool -> b pool; y@3: 2*a pool -> c pool; z@0.5: b !c -> a; w: c ->",
    );
    for seed in 0..60 {
        walk_both_ways(&Model::compile(&net).unwrap(), seed);
    }
}

#[test]
fn an_overflow_changes_nothing() {
    let model = Model::compile(&sketch("grow@1: -> 1000000000*heap")).unwrap();
    let mut stepper = Stepper::new(&model, &TimedState::initial(&model));
    let results: Vec<_> = (0..5).map(|_| stepper.fire(TransitionIx(0))).collect();
    assert_eq!(results[3..], [Ok(()), Err(Overflow::Tokens)]);
    assert_eq!((stepper.marking(), stepper.now()), ([4_000_000_000].as_slice(), Time::from_f64(4.0)));
}
