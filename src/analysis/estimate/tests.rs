use fastrand::Rng;

use super::solve::Equation;
use super::*;
use crate::testing::{cases, random_net, sketch};

fn at_start(model: &Model) -> Result<Option<f64>, Unbalanced> {
    let mut estimator = Estimator::new(model, &model.controllable, Deadline::NEVER);
    estimator.reset(&model.initial).map(|()| estimator.value().map(Time::as_f64))
}

fn of_sketch(text: &str) -> Result<Option<f64>, Unbalanced> {
    at_start(&Model::compile(&sketch(text)).unwrap())
}

/// One program with every row: no parts, no cache, no reuse. `None` if the solver gave up.
fn plain(estimator: &Estimator, marking: &[u32]) -> Option<Option<i128>> {
    let (model, places) = (estimator.model, (0..marking.len() as u32).map(PlaceIx).collect::<Vec<_>>());
    let (rows, transitions) = (&estimator.parts.rows, &model.controllable);
    match (Equation { model, rows, places: &places, transitions, marking, allowance: &Default::default() })
        .solve_by_program(200, Deadline::NEVER)
    {
        FiringCounts::OptimalInReals(counts) | FiringCounts::Optimal(counts) => {
            Some(Some(transitions.iter().zip(&*counts).map(|(&t, &n)| i128::from(model.step(t).delay.0 * n)).sum()))
        }
        FiringCounts::Impossible => Some(None),
        FiringCounts::Rough(_) => None,
    }
}

#[test]
fn matches_the_cases() {
    for (net, expected) in cases() {
        assert_eq!(at_start(&Model::compile(&net).unwrap()), Ok(expected["estimate"].as_f64()), "{}", net.name);
    }
}

#[test]
fn parts_and_reuse_agree_with_one_whole_program() {
    let mut compared = 0;
    let routes = sketch(
        "raw=9 fuel=4; quick@1: raw fuel -> half; slow@3: raw -> half; on@2: half -> done; pair@5: 2*raw -> 2*done; \
         back@1: half -> raw; also@4: half -> done; target done=7",
    );
    for seed in 0..500 {
        let net = if seed < 400 { random_net(seed) } else { routes.clone() };
        let (model, mut rng) = (Model::compile(&net).unwrap(), Rng::with_seed(seed));
        let mut estimator = Estimator::new(&model, &model.controllable, Deadline::NEVER);
        let mut markings = vec![model.initial.clone()];
        let mut solvable = estimator.reset(&model.initial).is_ok();
        for _ in 0..12 {
            let mut marking = markings.last().unwrap().clone();
            if let Some(cost) = plain(&estimator, &marking).filter(|_| estimator.exact || !solvable) {
                assert_eq!(solvable.then_some(estimator.cost()), cost, "seed {seed}");
                compared += 1;
            }
            let enabled: Vec<_> = model.controllable.iter().filter(|&&t| model.is_enabled(t, &marking)).collect();
            if let Some(&transition) = rng.choice(enabled).filter(|_| solvable && rng.u8(0..4) > 0) {
                model.fire(transition, &mut marking).unwrap();
                solvable = estimator.fired(transition, &marking);
                markings.push(marking);
            } else if markings.len() > 1 {
                markings.pop();
                estimator.undo();
                solvable = true;
            }
        }
    }
    assert!(compared > 4_000);
}

#[test]
fn a_row_that_was_set_aside_still_counts() {
    let net = "a=1 b=1 fuel=1; a_quick@1: a fuel -> x; a_slow@5: a -> x; b_quick@1: b fuel -> y; b_slow@7: b -> y; \
               buy@20: -> fuel; target x=1 y=1";
    assert_eq!(of_sketch(net), Ok(Some(6.0)));
}

#[test]
fn counts_are_whole_numbers() {
    assert_eq!(of_sketch("two@1: -> 2*p; one@5: -> p; target p=3"), Ok(Some(6.0)));
    assert!(of_sketch("add@1: -> 2*p; take@1: 2*p ->; target p=1").is_err());
}

#[test]
fn an_odd_equation_over_two_rows_ends() {
    let answer = of_sketch("a@1: -> p q; b@1: q -> p; c@1: 2*p ->; target p=1 q=0");
    assert!(matches!(answer, Err(_) | Ok(None)));
}

#[test]
fn a_billion_tokens_are_counted_exactly() {
    assert_eq!(of_sketch("raw=1000000000; work@0.5: raw -> done; target done=1000000000"), Ok(Some(5e8)));
}
