use std::collections::BTreeSet;

use super::*;
use crate::analysis::{Class, Classifier};
use crate::net::{Time, file};
use crate::schedule::DeadEnd;
use crate::testing::{case, cases, exhaustive, random_net, shared, sketch};
use crate::timed::TransitionIx;

fn run(net: &Net, options: &Options) -> Schedule {
    let model = Model::compile(net).unwrap();
    let options = Options { time_limit: f64::INFINITY, ..options.clone() };
    schedule(net, &model, &TimedState::initial(&model), &options, &mut { u64::MAX }, &mut drop).unwrap()
}

fn makespan(net: &Net, options: &Options) -> Option<f64> {
    let schedule = run(net, options);
    assert!(!matches!(schedule.outcome, Outcome::Undecided(_)), "{:?}", schedule.outcome);
    schedule.trajectory().map(|trajectory| trajectory.makespan.as_f64())
}

fn horizon(depth: u32) -> Options {
    Options { horizon: Some(depth), ..Options::default() }
}

fn reason(text: &str, robust: bool) -> String {
    match run(&sketch(text), &Options { robust, ..Options::default() }).outcome {
        Outcome::Unreachable(reason) => reason,
        other => panic!("{other:?}"),
    }
}

/// Jobs that keep a machine until the next one is free, each on a random route through all machines.
fn shop_without_buffers(jobs: usize, machines: usize, seed: u64) -> Net {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text: String = (0..machines).map(|machine| format!("m{machine}=1;")).collect();
    for job in 0..jobs {
        let mut route: Vec<String> = (0..machines).map(|machine| format!("m{machine}")).collect();
        rng.shuffle(&mut route);
        let mut held = "";
        for (step, machine) in route.iter().enumerate() {
            text += &format!("move{job}_{step}: at{job}_{step} {machine} -> on{job}_{step} {held};");
            text += &format!("work{job}_{step}@{}: on{job}_{step} -> at{job}_{};", rng.u8(1..50), step + 1);
            held = machine;
        }
        text += &format!("out{job}: at{job}_{machines} -> done{job} {held}; at{job}_0=1; target done{job}=1;");
    }
    sketch(&text)
}

#[test]
fn a_long_horizon_gives_the_optimum_of_each_case() {
    for (net, expected) in cases() {
        for (key, robust) in [("optimal_makespan", false), ("optimal_robust_makespan", true)] {
            let options = Options { robust, ..horizon(50) };
            assert_eq!(makespan(&net, &options), expected[key].as_f64(), "{}", net.name);
            assert_eq!(run(&net, &options).estimate.map(Time::as_f64), expected["estimate"].as_f64());
        }
    }
}

#[test]
fn the_horizon_matters() {
    let net = case("fast-or-safe").0;
    assert_eq!([4, 5].map(|depth| makespan(&net, &horizon(depth))), [Some(6.0), Some(5.0)]);
    assert_eq!([5, 6].map(|depth| run(&net, &horizon(depth)).optimal), [false, true]);
    assert_eq!(makespan(&net, &Options::default()), Some(5.0));
    assert_eq!(makespan(&net, &Options { time_horizon: Some(Time::from_f64(1.0)), ..horizon(12) }), Some(6.0));
}

#[test]
fn agrees_with_the_exhaustive_search() {
    for (seed, robust) in (0..600).flat_map(|seed| [(seed, false), (seed, true)]) {
        let net = random_net(seed);
        let optimum = exhaustive::optimal_makespan(&Model::compile(&net).unwrap(), robust).map(Time::as_f64);
        assert_eq!(makespan(&net, &Options { robust, ..horizon(1_000) }), optimum, "seed {seed}");
        let brief = Options { time_horizon: Some(Time::ZERO), ..horizon(3) };
        for options in [horizon(1), horizon(2), brief, Options::default()] {
            let schedule = run(&net, &Options { robust, ..options });
            let Some(trajectory) = schedule.trajectory() else {
                assert!(optimum.is_none() && matches!(schedule.outcome, Outcome::Unreachable(_)), "seed {seed}");
                continue;
            };
            assert!(!schedule.optimal || Some(trajectory.makespan.as_f64()) == optimum, "seed {seed}");
            assert!(!robust || trajectory.risk.belief == 0.0, "seed {seed}");
        }
    }
}

#[test]
fn single_markings_get_the_class_of_the_exhaustive_search() {
    for net in (0..400).map(random_net).chain([shop_without_buffers(3, 3, 1)]) {
        let model = Model::compile(&net).unwrap();
        let mut classifier = Classifier::new(&model);
        for (marking, class) in exhaustive::classes(&model) {
            assert_eq!(classifier.class(&marking), class, "{}", file::write(&net));
        }
    }
}

#[test]
fn a_marking_with_neither_witness_nor_proof_is_unknown() {
    let model = Model::compile(&sketch("a=1 stop=1; spin: -> heap; go: a !stop -> done; target done=1")).unwrap();
    assert_eq!(Classifier::new(&model).class(&model.initial), Class::Unknown);
}

#[test]
fn backs_out_of_a_dead_end_and_reports_it() {
    let net = sketch(
        "a=1 stop=1; lure@1: a -> b; on@1: b -> c; end@1: c !stop -> done; wait: c -> d; \
                      back: d !stop -> c; long@9: a -> done; target done=1",
    );
    let schedule = run(&net, &horizon(1));
    assert_eq!(schedule.trajectory().unwrap().makespan.as_f64(), 9.0);
    assert_eq!(schedule.dead_ends, [DeadEnd { from: 0, sequence: vec![TransitionIx(0), TransitionIx(1)] }]);
}

#[test]
fn the_recorded_tree_is_the_one_that_chose_each_firing() {
    let nets = (0..100).map(random_net).chain([case("fast-or-safe").0, shop_without_buffers(6, 5, 3)]);
    for (net, options) in nets.flat_map(|net| [(net.clone(), horizon(2)), (net, horizon(4))]) {
        let (model, schedule) = (Model::compile(&net).unwrap(), run(&net, &options));
        let firings = schedule.trajectory().map_or(&[][..], |trajectory| &trajectory.firings);
        for (position, firing) in firings.iter().enumerate() {
            let tree = Planner::new(&model, options.clone()).look_ahead(firings, position, true).unwrap().unwrap();
            assert!(tree.planned_the_run && tree.branch[0] == firing.transition);
            let chosen = tree.trace.nodes.iter().find(|node| (node.depth, node.transition) == (1, firing.transition));
            assert_eq!(chosen.unwrap().score, tree.trace.nodes.iter().filter_map(|node| node.score).min());
            assert_eq!(tree.way_to(*tree.best_line(None).last().unwrap()), tree.branch);
            let spots = tree.lay_out(&|_| true);
            let cells: BTreeSet<_> = spots.iter().map(|spot| (spot.row, tree.trace.nodes[spot.index].depth)).collect();
            assert_eq!(cells.len(), tree.trace.nodes.len());
            let sum: i64 = tree.counts.iter().map(|&(t, count)| model.step(t).delay.0 * count as i64).sum();
            assert_eq!(tree.estimate, Some(Time(sum)));
        }
    }
}

#[test]
fn shops_without_buffers_get_a_schedule() {
    for seed in 0..3 {
        assert!(makespan(&shop_without_buffers(12, 10, seed), &horizon(2)).is_some());
    }
}

#[test]
fn a_free_firing_that_leads_nowhere_is_not_repeated_for_ever() {
    assert_eq!(makespan(&sketch("a=1; idle: -> heap; work@3: a -> done; target done=1"), &horizon(4)), Some(3.0));
    let spurious = "a=1 stop=1; idle: -> heap; cheat@1: a !stop -> done; work@3: a -> done; target done=1";
    assert!(makespan(&sketch(spurious), &horizon(2)).is_some());
}

#[test]
fn many_tokens_share_their_clocks() {
    let net = sketch("raw=1000000; work@2: raw -> done; target done=50000");
    assert_eq!(makespan(&net, &Options::default()), Some(2.0));
}

#[test]
fn an_endless_search_is_undecided() {
    let net = sketch("a=1 stop=1; spin: -> heap; go: a !stop -> done; target done=1");
    let model = Model::compile(&net).unwrap();
    let options = Options { time_limit: 0.0, ..Options::default() };
    let schedule =
        schedule(&net, &model, &TimedState::initial(&model), &options, &mut { u64::MAX }, &mut drop).unwrap();
    assert!(matches!(schedule.outcome, Outcome::Undecided(_)));
}

#[test]
fn says_why_there_is_no_trajectory() {
    for (net, robust, words) in [
        ("a=1; go: a key -> done key; target done=1", false, "“done” can never be filled"),
        ("a=1; go: a -> done; target done=2", false, "ends with 2 in “done”"),
        ("a=1; go: a -> done; rule a = 0; target done=1", false, "starting marking breaks the rule “a = 0”"),
        ("a=1; go: a -> b; on: b -> done; rule b = 0; target done=1", false, "“go” would break the rule “b = 0”"),
        (
            "a=1; go: a -> b; on: b !b -> done; target done=1",
            false,
            "after “go”, the net is in a deadlock with 1 in “b”",
        ),
        ("a=1; go: a -> done; jam~1: a -> b; target done=1", true, "“jam” can fire there"),
        ("a=1; go: a -> b; on: b -> done; jam~1: b -> c; target done=1", true, "without passing a dangerous marking"),
    ] {
        assert!(reason(net, robust).contains(words), "{}", reason(net, robust));
    }
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn schedules_the_shared_nets() {
    let mut gaps = Vec::new();
    for line in std::fs::read_to_string(shared("benchmarks/answers.tsv")).unwrap().lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        if !fields[0].starts_with("nets/") {
            continue;
        }
        let net = file::read(&std::fs::read_to_string(shared("benchmarks").join(fields[0])).unwrap()).unwrap().net;
        let gap = makespan(&net, &Options::default()).unwrap() / fields[1].parse::<f64>().unwrap() - 1.0;
        assert!(gap >= 0.0, "{line}");
        gaps.extend((!line.contains("blocking")).then_some(gap));
    }
    assert_eq!(gaps.len(), 17);
    assert!(gaps.iter().sum::<f64>() / 17.0 <= 0.15, "{gaps:?}");
}
