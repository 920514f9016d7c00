//! Single runs and their figures, whatever the policy.

use super::*;
use crate::analysis::{Class, Reason};
use crate::testing::{case, cases, exhaustive, random_net};

#[test]
fn matches_the_simulated_cases() {
    let with_figures: Vec<_> = cases().into_iter().filter(|case| case.1.get("simulate").is_some()).collect();
    assert!(!with_figures.is_empty());
    for (net, expected) in with_figures {
        let tally = simulated(&net, MPC, 40_000).unwrap().tally;
        let (mean, figures) = (tally.mean().unwrap().as_f64(), &expected["simulate"]);
        assert_eq!(tally.reached(), 40_000);
        assert!(is_near(tally.share(tally.deviated), figures["deviated_share"].as_f64().unwrap()));
        assert!((mean - figures["mean_makespan"].as_f64().unwrap()).abs() < 0.1, "{mean}");
        assert_eq!(net.transitions[tally.events[0].transition].id, "fail");
        assert!((tally.mean_delay(&tally.events[0]).unwrap().as_f64() - (mean - 5.0)).abs() < 1e-5);
    }
}

#[test]
fn the_deviated_share_tends_to_the_exact_risk() {
    let mut exposed = 0;
    for seed in 0..250 {
        let (net, policy) = (random_net(seed), POLICIES[seed as usize % 3]);
        let report = simulated(&net, policy, 0).unwrap();
        if let Some(exact) = report.plan.and_then(|plan| plan.risk.exact).filter(|&exact| exact > 0.0) {
            let options = Options { seed, ..options(policy.0) };
            let tally = whole(&net, &Trial { options, ..trial(policy, 600) }).unwrap().tally;
            assert!(is_near(tally.share(tally.deviated), exact), "seed {seed}");
            exposed += 1;
        }
    }
    assert!(exposed > 20);
}

/// A replay with one clock per token, written apart from `TimedState`.
fn assert_obeys_the_rules(model: &Model, run: &[Firing]) -> Vec<u32> {
    let (mut marking, mut now) = (model.initial.clone(), Time::ZERO);
    let mut clocks: Vec<Vec<Time>> = model.steps.iter().map(|s| vec![now; s.degree(&marking) as usize]).collect();
    for firing in run {
        let step = model.step(firing.transition);
        assert!(model.broken_rule(&marking).is_none() && !model.at_target(&marking) && firing.at >= now);
        let units = clocks[firing.transition].len();
        if step.controllable {
            let since = clocks[firing.transition].remove(0);
            assert_eq!((firing.enabled_at, firing.at), (since, now.max(Time(since.0 + step.delay.0))));
        }
        now = firing.at;
        step.inputs.iter().for_each(|&(place, weight)| marking[place] -= weight);
        let intermediate = marking.clone();
        step.outputs.iter().for_each(|&(place, weight)| marking[place] += weight);
        for (step, clocks) in model.steps.iter().zip(&mut clocks) {
            let kept = step.supply(&intermediate).min(step.degree(&marking)) as usize;
            if firing.hit > 0 && clocks.len() == units && kept == units - 1 {
                clocks.remove(kept - firing.hit as usize);
            }
            clocks.truncate(step.supply(&intermediate) as usize);
            clocks.resize(step.degree(&marking) as usize, now);
        }
    }
    marking
}

#[test]
fn every_disturbed_run_obeys_the_rules_and_ends_truly() {
    let (mut recoveries, mut failures) = (0, 0);
    for seed in 0..700 {
        let net = random_net(seed);
        let model = Model::compile(&net).unwrap();
        let (controlled, classes) = (ControlledNet::new(&net, &model), exhaustive::classes(&model));
        let repairable = exhaustive::winning(&controlled.obedient, false);
        for seed in 0..6 {
            let Run { trajectory, ending, .. } = drawn(&controlled, POLICIES[seed as usize % 3], seed);
            let last = assert_obeys_the_rules(&model, &trajectory.firings);
            assert_eq!(ending == Ending::Reached, model.at_target(&last) && model.broken_rule(&last).is_none());
            assert_eq!(matches!(ending, Ending::Failed(_)), !repairable.contains(&last));
            let mut marking = model.initial.clone();
            for (firing, class) in trajectory.firings.iter().zip(&trajectory.classes) {
                assert_eq!(*class, classes[&marking]);
                model.fire(firing.transition, &mut marking).unwrap();
            }
            let disturbed = trajectory.firings.iter().any(|firing| !model.step(firing.transition).controllable);
            recoveries += u32::from(disturbed && ending == Ending::Reached);
            failures += u32::from(disturbed && matches!(ending, Ending::Failed(_)));
        }
    }
    assert!(recoveries > 20 && failures > 20, "{recoveries} {failures}");
}

#[test]
fn a_disturbance_leaves_unrelated_clocks_running() {
    let net = sketch("a=1 b=1; do_a@4: a -> x; do_b@10: b -> y; fail~1: a -> down; mend@1: down -> a; target x=1 y=1");
    let run = recovered(&net, MPC, &[("fail", 3.0)]);
    assert_eq!(dates(&net, &run), [("fail", 3.0), ("mend", 4.0), ("do_a", 8.0), ("do_b", 10.0)]);
    assert_eq!(run.ending, Ending::Reached);
}

#[test]
fn other_work_goes_on_while_a_repair_is_awaited() {
    let net = sketch(
        "a=1 b=1; do_a@4: a -> x; do_b@10: b -> y; fail~1: a -> down; call@1: down -> called; \
         mend~5: called -> a; target x=1 y=1",
    );
    let run = recovered(&net, MPC, &[("fail", 3.0)]);
    assert_eq!(dates(&net, &run), [("fail", 3.0), ("call", 4.0), ("do_b", 10.0)]);
    assert_eq!(run.ending, Ending::Waiting { repairs: vec![TransitionIx(4)] });
    assert_eq!(run.trajectory.classes.last(), Some(&Class::Forbidden(Reason::OnlyUncontrollable)));
}

#[test]
fn a_run_without_a_repair_fails_and_says_why() {
    let jammed = recovered(&case("fast-or-safe").0, MPC, &[("load_fast", 0.0), ("jam", 1.0)]);
    assert!(matches!(&jammed.ending, Ending::Failed(why) if why.contains("3 in “done”")), "{:?}", jammed.ending);
    let net = sketch("a=1; go@2: a -> done; leak~1: a -> out; mop: out -> a; rule out = 0; target done=1");
    assert_eq!(recovered(&net, MPC, &[("leak", 1.0)]).ending, Ending::Failed("The rule “out = 0” is broken.".into()));
}

#[test]
fn a_missing_rate_is_named_unless_the_policy_avoids_it() {
    let net = case("unknown-rate").0;
    assert!(simulated(&net, MPC, 10).unwrap_err().explain(&net)[0].contains("“jam”"));
    assert_eq!(
        whole(
            &net,
            &Trial { options: Options { robust: true, ..options(Method::Mpc) }, runs: 0..10, ..Trial::default() }
        )
        .unwrap()
        .tally
        .undisturbed,
        10
    );
}

#[test]
fn an_endless_run_is_cut_off_and_not_failed() {
    let net = sketch("a=1; work@100: a -> done; fail~10: a -> down; mend: down -> a; target done=1");
    let tally = simulated(&net, MPC, 3).unwrap().tally;
    assert_eq!((tally.cut_off, tally.failed, tally.mean()), (3, 0, None));
}

#[test]
fn a_run_of_a_simulation_can_be_played_again() {
    let net = case("repair-by-chance").0;
    let (makespan, number) = simulated(&net, MPC, 500).unwrap().tally.percentile(100).unwrap();
    let model = Model::compile(&net).unwrap();
    let run = drawn(&ControlledNet::new(&net, &model), MPC, seed_of_run(0, number));
    assert!(run.trajectory.makespan == makespan && makespan > Time::from_f64(15.0));
}

#[test]
fn intervals_match_the_textbook() {
    let (low, high) = Share { count: 81, of: 263 }.interval();
    assert!((low - 0.2553).abs() < 1e-4 && (high - 0.3662).abs() < 1e-4);
    assert_eq!(Share { count: 0, of: 20 }.interval().0, 0.0);
}

#[test]
fn the_mean_has_students_interval() {
    let mean = Mean::of([2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0].into_iter().map(Time::from_f64)).unwrap();
    assert_eq!(mean.value.as_f64(), 5.0);
    assert!((mean.margin.as_f64() - 1.7875).abs() < 2e-3);
    assert_eq!(plus_or_minus(mean.margin), " ± 1.8");
    assert_eq!(Mean::of([Time::ZERO].into_iter()), None);
}

#[test]
fn a_repair_that_never_comes_fails_the_run_at_once() {
    let net = sketch("a=1 x=1; work@9: a -> done; fail~9: a -> down; mend~0: down -> a; hum~1: x -> x; target done=1");
    let tally = simulated(&net, MPC, 20).unwrap().tally;
    assert!(tally.failed == 20 && tally.events.iter().all(|event| event.fired <= 20), "{tally:?}");
}

/// Each of two parts needs 2 without a break, and they start 1 apart, so that it matters whose clock is lost.
#[test]
fn parts_with_a_rate_per_token_break_down_each_on_its_own() {
    let work = |part: &str| {
        format!(
            "work{part}@2: busy{part} -> done; fail{part}~0.4*: busy{part} -> down{part}; mend{part}@1: down{part} -> busy{part}"
        )
    };
    let together = sketch(&format!("busy=1 late=1; load@1: late -> busy; {}; target done=2", work("")));
    let apart = sketch(&format!("busyA=1 late=1; load@1: late -> busyB; {}; {}; target done=2", work("A"), work("B")));
    let [together, apart] = [&together, &apart].map(|net| simulated(net, KEEP, 12_000).unwrap().tally);
    assert!(is_near(together.share(together.deviated), 1.0 - f64::exp(-1.6)));
    let (gap, margin) = (together.mean().unwrap() - apart.mean().unwrap(), apart.margin().unwrap());
    assert!(gap.0.abs() < 3 * margin.0, "{gap} against {margin}");
}

#[test]
fn a_due_date_is_met_by_the_runs_that_reach_the_target_in_time() {
    let net = sketch(
        "a=1 b=1; do_a@2: a -> x; do_b@3: b -> y; fail~0.2: a -> down; mend@1: down -> a; target x=1 y=1; due x=2 y=3",
    );
    let tally = simulated(&net, KEEP, 4_000).unwrap().tally;
    let shares: Vec<Share> = tally.due_dates(&net).map(|due| due.2).collect();
    assert!(is_near(shares[0], f64::exp(-0.4)));
    assert_eq!(shares[1].count, 4_000);
}

#[test]
fn the_figures_do_not_depend_on_how_the_runs_are_split() {
    let nets = (0..25).map(random_net).chain([fragile_shop(1, Drawing::StartAndFinish)]);
    for (net, policy) in nets.flat_map(|net| POLICIES.map(|policy| (net.clone(), policy))) {
        let alone = simulated(&net, policy, 12).unwrap();
        let plan = alone.plan.clone().map(|plan| plan.sequence).unwrap_or_default();
        let options = Options { threads: 3, ..options(policy.0) };
        let mut parts = whole(&net, &Trial { runs: 5..12, plan: plan.clone(), options, ..trial(policy, 0) }).unwrap();
        parts.absorb(whole(&net, &Trial { plan, ..trial(policy, 5) }).unwrap());
        parts.tally.sort();
        assert_eq!(parts, alone);
    }
}

#[test]
fn the_verdict_compares_each_run_with_its_twin() {
    let tally = |result: &dyn Fn(u32) -> Option<u32>| {
        let mut tally = Tally::default();
        for run in 0..100 {
            match result(run) {
                Some(makespan) => tally.makespans.push((Time::from_f64(makespan.into()), run)),
                None => tally.missed.push(run),
            }
        }
        Tally { recovered: tally.makespans.len() as u32, failed: tally.missed.len() as u32, ..tally }
    };
    let base = tally(&|run| Some(10 * run + 5));
    let against = |other: &Tally| verdict(&Net::default(), &[("ours", &base), ("theirs", other)]).unwrap();
    // The runs spread far more than the policies differ.
    assert_eq!(
        against(&tally(&|run| Some(10 * run + 6))),
        "Ours is better than theirs, the next best: it ends 1 sooner on average."
    );
    assert_eq!(
        against(&tally(&|run| Some(10 * run + run % 2 * 10))),
        "These runs cannot tell which is better of ours and theirs."
    );
    assert_eq!(against(&base), "Ours and theirs did the same in every run.");
    assert_eq!(
        against(&tally(&|run| (run >= 20).then_some(10 * run))),
        "Ours misses the target less often (0 % against 20.0 %), but theirs ends 5 sooner when both reach it."
    );
    assert_eq!(verdict(&Net::default(), &[("ours", &base), ("theirs", &Tally::default())]), None);
}
