use std::collections::{BTreeMap, HashMap};

use super::*;
use crate::analysis::Exposure;
use crate::testing::case;

fn front(net: &Net, shortcuts: Shortcuts) -> Tradeoff {
    let model = Model::compile(net).unwrap();
    tradeoff_by(&BestSearch::new(net, &model, &TimedState::initial(&model), &options(), shortcuts), &mut |_| {})
        .unwrap()
}

fn assert_points(front: &Tradeoff, expected: &[(f64, f64)], context: &str) {
    let found: Vec<(f64, f64)> = front.points.iter().map(|p| (p.makespan.as_f64(), p.risk.exact.unwrap())).collect();
    let is_same = found.len() == expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(found, expected)| found.0 == expected.0 && (found.1 - expected.1).abs() < 1e-8);
    assert!(front.complete && is_same, "{context}: {found:?} is not {expected:?}");
}

/// Visits timed states by date, and again whenever they are reached more safely.
fn exhaustive_front(model: &Model) -> Vec<(f64, f64)> {
    let mut open = BTreeMap::from([((Time::ZERO, 0_u64), vec![TimedState::initial(model)])]);
    let (mut safest, mut front) = (HashMap::new(), Vec::<(f64, f64)>::new());
    while let Some(((now, hazard), states)) = open.pop_first() {
        let hazard = f64::from_bits(hazard);
        for state in states.into_iter().filter(|state| model.broken_rule(&state.marking).is_none()) {
            let known = safest.entry(exhaustive::future(model, &state)).or_insert(f64::INFINITY);
            if hazard > *known - 1e-9 || front.last().is_some_and(|last| hazard > last.1 - 1e-9) {
                continue;
            }
            *known = hazard;
            if model.at_target(&state.marking) {
                front.push((now.as_f64(), hazard));
                continue;
            }
            for &transition in &model.controllable {
                let mut next = state.clone();
                if next.fire(model, transition).is_ok() {
                    let stay = Exposure::new(model, &state.marking, next.now - now).hazard().unwrap();
                    open.entry((next.now, (hazard + stay).to_bits())).or_default().push(next);
                }
            }
        }
    }
    front.into_iter().map(|(makespan, hazard)| (makespan, 1.0 - (-hazard).exp())).collect()
}

#[test]
fn the_cases_have_their_fronts() {
    for (net, expected) in cases() {
        let Some(points) = expected["tradeoff"].as_array() else { continue };
        let points: Vec<_> =
            points.iter().map(|p| (p["makespan"].as_f64().unwrap(), p["exact"].as_f64().unwrap())).collect();
        assert_points(&front(&net, Shortcuts::ALL), &points, &net.name);
    }
}

#[test]
fn random_nets_have_the_exhaustive_front_with_each_shortcut_on_and_off() {
    let mut with_a_choice = 0;
    for (seed, net) in random_nets() {
        let expected = exhaustive_front(&Model::compile(&net).unwrap());
        with_a_choice += usize::from(expected.len() > 1);
        for shortcuts in switches() {
            assert_points(&front(&net, shortcuts), &expected, &format!("seed {seed}, {shortcuts:?}"));
        }
        for (index, &(makespan, risk)) in expected.iter().enumerate() {
            let within = |risk| proven(&solve(&net, &Options { max_risk: Some(risk), ..options() }, Shortcuts::ALL));
            assert_eq!(within(risk + 1e-12).map(Time::as_f64), Some(makespan), "seed {seed}");
            if risk > 1e-7 {
                assert_eq!(
                    within(risk - 1e-7).map(Time::as_f64),
                    expected.get(index + 1).map(|next| next.0),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(with_a_choice > 5);
}

#[test]
fn a_points_own_risk_is_acceptable() {
    let net = case("one-at-a-time").0;
    for point in front(&net, Shortcuts::ALL).points {
        let schedule = solve(&net, &Options { max_risk: point.risk.exact, ..options() }, Shortcuts::ALL);
        assert_eq!(proven(&schedule), Some(point.makespan));
    }
}

#[test]
fn an_unknown_risk_is_never_taken_for_a_known_one() {
    let net = case("unknown-rate").0;
    let found = front(&net, Shortcuts::ALL);
    assert_eq!(found.points.iter().map(|point| point.makespan.as_f64()).collect::<Vec<_>>(), [15.0]);
    assert!(!found.complete && found.unrated.is_some());
    let schedule = solve(&net, &Options { max_risk: Some(1.0), ..options() }, Shortcuts::ALL);
    assert_eq!(schedule.trajectory().unwrap().risk.exact, Some(0.0));
}
