use std::collections::{BTreeMap, HashMap};

use crate::analysis::{Lateness, Trajectory};
use crate::net::{Net, Time};
use crate::schedule::{Method, Objective, Options, Outcome, Schedule, schedule};
use crate::testing::{exhaustive, random_net, sketch};
use crate::timed::{Model, TimedState};

fn least_late(net: &Net, options: Options) -> Schedule {
    let model = Model::compile(net).unwrap();
    let options = Options { objective: Objective::Lateness, ..options };
    schedule(net, &model, &TimedState::initial(&model), &options, &mut drop).unwrap()
}

fn worst(net: &Net, found: &Schedule) -> Option<Time> {
    Some(Lateness::of(net, &found.trajectory()?.firings)?.worst)
}

/// Takes timed states by their lateness so far, and passes over one that was met no later before.
fn exhaustive_worst(net: &Net, model: &Model, robust: bool) -> Option<Time> {
    let untouched = net.places.iter().filter_map(|place| Some(Time::ZERO - place.due?)).max()?;
    let mut open = BTreeMap::from([((untouched, Time::ZERO), vec![TimedState::initial(model)])]);
    let mut seen = HashMap::new();
    while let Some(((worst, now), states)) = open.pop_first() {
        for state in states.into_iter().filter(|state| model.broken_rule(&state.marking).is_none()) {
            if model.at_target(&state.marking) {
                return Some(worst);
            }
            let met = seen.entry(exhaustive::future(model, &state)).or_insert(Time(i64::MAX));
            if now >= *met || robust && model.threats(&state.marking).next().is_some() {
                continue;
            }
            *met = now;
            for &transition in &model.controllable {
                let mut next = state.clone();
                let Ok(firing) = next.fire(model, transition) else { continue };
                let filled = model.step(transition).outputs.iter().filter_map(|(place, _)| net.places[*place].due);
                open.entry((filled.map(|due| firing.at - due).fold(worst, Time::max), next.now))
                    .or_default()
                    .push(next);
            }
        }
    }
    None
}

#[test]
fn random_nets_get_the_least_lateness_and_true_bounds() {
    let (mut reached, mut proven, mut traded) = (0, 0, 0);
    for seed in 0..300 {
        let (mut net, mut rng) = (random_net(seed), fastrand::Rng::with_seed(seed));
        for _ in 0..rng.usize(1..=3) {
            let place = rng.usize(..net.places.len());
            net.places[place].due = Some(Time::from_f64(f64::from(rng.u8(0..16)) / 2.0));
        }
        let (model, robust) = (Model::compile(&net).unwrap(), seed % 3 == 0);
        // A limit that forbids nothing, under which less can be proven about the end of a trajectory.
        let max_risk = (seed % 4 == 1).then_some(1.0);
        let found = least_late(&net, Options { robust, max_risk, ..Options::default() });
        let least = exhaustive_worst(&net, &model, robust);
        assert_eq!(worst(&net, &found), least, "seed {seed}");
        let Some(trajectory) = found.trajectory() else {
            assert!(matches!(found.outcome, Outcome::Unreachable(_)), "seed {seed}");
            continue;
        };
        let fastest = exhaustive::optimal_makespan(&model, robust);
        assert!(found.lateness_bound <= least && found.lower_bound <= fastest, "seed {seed}");
        assert_eq!(found.optimal, found.lateness_bound == least, "seed {seed}");
        reached += 1;
        proven += usize::from(found.optimal);
        traded += usize::from(Some(trajectory.makespan) > fastest);
    }
    assert!(reached > 100 && proven * 100 >= reached * 95 && traded > 0, "{reached} {proven} {traded}");
}

#[test]
fn an_urgent_job_goes_first_though_work_without_a_due_date_then_ends_far_later() {
    let net = sketch(
        "a=1 b=1 m=1; long@1: a m -> x m; cure@100: x -> a_done; rush@5: b m -> b_done m
        target a_done=1 b_done=1; due b_done=7",
    );
    for method in [Method::Mpc, Method::Best] {
        let found = least_late(&net, Options { method, ..Options::default() });
        let figures = [worst(&net, &found), found.lateness_bound, found.lower_bound];
        assert_eq!(figures.map(|time| time.unwrap().as_f64()), [-2.0, -2.0, 101.0]);
        assert!(found.optimal && found.trajectory().unwrap().makespan == Time::from_f64(106.0));
    }
}

#[test]
fn a_threat_at_the_target_costs_nothing() {
    let net = sketch(
        "a=1 b=1 m=1; first@4: a m -> x m; second@1: b m -> y m; rust~1: x y -> z; target x=1 y=1; due x=4 y=90",
    );
    for options in
        [Options { robust: true, ..Options::default() }, Options { max_risk: Some(0.0), ..Options::default() }]
    {
        let found = least_late(&net, options);
        assert_eq!((worst(&net, &found), found.optimal), (Some(Time::ZERO), true));
    }
}

#[test]
fn a_job_is_not_late_for_waiting_on_a_firing_that_it_does_not_need() {
    let net = sketch("a=1 b=1; long@9: a -> x; short@2: b -> y; target x=1 y=1; due y=2");
    let (model, options) = (&Model::compile(&net).unwrap(), Options::default());
    let start = &TimedState::initial(model);
    let idle = options.admit(model, start, &model.controllable).unwrap();
    let worst = |plan: &Trajectory| Lateness::of(&net, &plan.firings).unwrap().worst.as_f64();
    assert_eq!((worst(&idle), worst(&super::prompt(model, start, &options, idle))), (7.0, 0.0));
}

#[test]
fn the_dated_work_alone_gives_the_bound_where_the_rest_could_cycle() {
    let net = sketch(
        "a=1 b=1 m=1; rest@1: m -> off; wake@1: off -> m; long@1: a m -> x m; rush@5: b m -> y m; target x=1 y=1; due y=2",
    );
    let found = least_late(&net, Options { max_risk: Some(0.5), ..Options::default() });
    assert_eq!((found.lateness_bound, found.optimal), (Some(Time::from_f64(3.0)), true));
}
