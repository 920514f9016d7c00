use super::*;
use crate::analysis::Class;
use crate::testing::projects::Family;
use crate::testing::shops::{Drawing, Shop};

fn nets(seeds: u64, jobs: usize, machines: usize) -> impl Iterator<Item = (Family, String, Net)> {
    let each =
        move |seed| Family::ALL.map(|kind| (kind, format!("{kind:?}, seed {seed}"), kind.net(seed, jobs, machines)));
    (0..seeds).flat_map(each)
}

#[test]
fn small_nets_of_each_family_have_the_exhaustive_optimum() {
    for (_, name, net) in nets(seeds(200) / 50, 2, 2) {
        let model = Model::compile(&net).unwrap();
        let optimum = exhaustive::optimal_makespan(&model, false);
        assert!(optimum.is_some(), "{name}");
        assert_eq!(proven(&solve(&net, &options(), Shortcuts::ALL)), optimum, "{name}");
        assert_eq!(beam_optimum(&net), optimum, "{name}");
    }
}

#[test]
fn a_local_search_alone_reaches_the_proven_optimum_of_each_family() {
    let mut misses = Vec::new();
    for (family, name, net) in nets(seeds(200) / 40, 3, 2) {
        let local = if family == Family::Pallets { Local::Annealing } else { Local::Project };
        let (found, optimum) = (local_makespan(&net, local, 4_000_000).expect(&name), beam_optimum(&net).unwrap());
        assert_eq!(proven(&solve(&net, &options(), Shortcuts::ALL)), Some(optimum), "{name}");
        assert!(found >= optimum, "{name}");
        // A project does not count the way home.
        misses.extend((found > optimum && family != Family::RoundTrip).then_some(name));
    }
    assert_eq!(misses, [""; 0]);
}

#[test]
fn a_first_schedule_of_a_large_net_comes_at_once() {
    for (family, name, net) in nets(1, 12, 6) {
        assert!(family == Family::Pallets || local_makespan(&net, Local::Project, 50).is_some(), "{name}");
        assert!(family == Family::RoundTrip || local_makespan(&net, Local::Annealing, 50).is_some(), "{name}");
    }
}

#[test]
fn tokens_that_circle_for_ever_trap_nothing() {
    let net = "a=2 m=1 day=1; dusk@1: day -> night; dawn@1: night -> day; work@3: a m -> done m; target done=2";
    assert_eq!(local_makespan(&sketch(net), Local::Project, 50), Some(Time::from_f64(6.0)));
}

#[test]
fn a_project_does_only_the_work_that_the_target_needs() {
    let net = "raw=1000000 m=1; cut@1: raw m -> 2*blank m; press@2: 3*blank m -> done m; target done=2";
    assert_eq!(local_makespan(&sketch(net), Local::Project, 50), Some(Time::from_f64(7.0)));
}

/// Alone, so that no proof comes before a local search has met the odd corners of a net.
#[test]
fn local_searches_take_any_net_on_or_leave_it() {
    let mut found = 0;
    for (seed, net) in random_nets() {
        let model = Model::compile(&net).unwrap();
        let problem = &SearchProblem::new(&model, &TimedState::initial(&model), false, Deadline::NEVER);
        let (optimum, known) =
            (exhaustive::optimal_makespan(&model, false), structure::Recognition::new(problem, None));
        for mut solver in
            known.local_searches(problem, seed).into_iter().filter(|_| model.broken_rule(&model.initial).is_none())
        {
            let mut standings = Standings::new(Goal::Fastest);
            (0..3).all(|_| solver.advance(&mut standings, &mut WorkTurn::new(20_000, Deadline::NEVER)).unwrap());
            let Some(answer) = standings.answer() else { continue };
            let replayed = Trajectory::replay(&model, &TimedState::initial(&model), &answer.sequence).unwrap();
            assert!(optimum.is_some_and(|optimum| optimum <= replayed.makespan), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 100, "{found}");
}

/// From the middle of MPC's trajectory, where clocks are running and resources are held.
#[test]
fn the_improver_answers_with_a_legal_and_sooner_end_and_always_the_same() {
    let shops = (0..3).flat_map(|seed| Drawing::ALL.map(|drawing| Shop::random(seed, 4, 3).net(drawing)));
    let mixed = nets(2, 3, 2).map(|net| net.2).chain(shops).chain((0..60).map(random_flow));
    let mut gains = 0;
    for (net, robust) in mixed.flat_map(|net| [(net.clone(), false), (net, true)]) {
        let model = Model::compile(&net).unwrap();
        let Some(whole) = solve_by_mpc(&net).trajectory().cloned() else { continue };
        let mut improver = Improver::new(&model, robust);
        for done in [0, whole.firings.len() / 3] {
            let (state, rest) = (TimedState::after(&model, &whole.firings[..done]).unwrap(), &whole.sequence()[done..]);
            let Some(better) = improver.improve(&state, rest, 200_000) else { continue };
            let found = Trajectory::replay(&model, &state, &better).unwrap();
            let passed = &found.classes[1..found.firings.len()];
            assert!(found.makespan < whole.makespan && !(robust && passed.contains(&Class::Dangerous)));
            assert_eq!(improver.improve(&state, rest, 200_000), Some(better));
            gains += 1;
        }
    }
    assert!(gains > 60, "{gains}");
}
