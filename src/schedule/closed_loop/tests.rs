use super::random_run::RunError;
use super::*;
use crate::analysis::{Class, Reason};
use crate::net::{Net, Time};
use crate::schedule::Options;
use crate::testing::{case, cases, exhaustive, random_net, sketch};
use crate::timed::{Firing, Model, TimedState};

fn patient() -> Options {
    Options { time_limit: f64::INFINITY, ..Options::default() }
}

fn simulated(net: &Net, options: Options, runs: u32) -> Result<PolicyReport, RunError> {
    let (model, mut whole) = (Model::compile(net).unwrap(), PolicyReport::default());
    simulate(&Plant::new(net, &model), &[options], runs, None, &mut |mut reports| whole.absorb(reports.remove(0)))?;
    whole.tally.sort();
    Ok(whole)
}

/// The run after some firings, each given as an id and its earliest date.
fn recovered(net: &Net, history: &[(&str, f64)]) -> Run {
    let model = Model::compile(net).unwrap();
    let mut state = TimedState::initial(&model);
    let fire = |&(id, date): &(&str, f64)| {
        let transition = TransitionIx(net.transitions.iter().position(|t| t.id == id).unwrap() as u32);
        state.fire_from(&model, transition, Time::from_f64(date)).unwrap()
    };
    let history: Vec<Firing> = history.iter().map(fire).collect();
    Controller::new(&Plant::new(net, &model), &patient()).recover(&history).unwrap()
}

fn dates<'a>(net: &'a Net, run: &Run) -> Vec<(&'a str, f64)> {
    run.trajectory.firings.iter().map(|f| (net.transitions[f.transition].id.as_str(), f.at.as_f64())).collect()
}

/// Within four standard errors.
fn is_near(share: Share, chance: f64) -> bool {
    (share.value() - chance).abs() <= 4.0 * (chance * (1.0 - chance) / f64::from(share.of)).sqrt()
}

#[test]
fn matches_the_simulated_cases() {
    let with_figures: Vec<_> = cases().into_iter().filter(|case| case.1.get("simulate").is_some()).collect();
    assert!(!with_figures.is_empty());
    for (net, expected) in with_figures {
        let tally = simulated(&net, patient(), 40_000).unwrap().tally;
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
        let report = simulated(&random_net(seed), Options { seed, ..patient() }, 0).unwrap();
        if let Some(exact) = report.plan.and_then(|plan| plan.1.exact).filter(|&exact| exact > 0.0) {
            let tally = simulated(&random_net(seed), Options { seed, ..patient() }, 600).unwrap().tally;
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
        let since = clocks[firing.transition].remove(0);
        if step.controllable {
            assert_eq!((firing.enabled_at, firing.at), (since, now.max(Time(since.0 + step.delay.0))));
        }
        now = firing.at;
        step.inputs.iter().for_each(|&(place, weight)| marking[place] -= weight);
        let intermediate = marking.clone();
        step.outputs.iter().for_each(|&(place, weight)| marking[place] += weight);
        for (step, clocks) in model.steps.iter().zip(&mut clocks) {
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
        let (plant, classes) = (Plant::new(&net, &model), exhaustive::classes(&model));
        let repairable = exhaustive::winning(&repair::obedient(&model), false);
        let mut controller = Controller::new(&plant, &patient());
        for seed in 0..6 {
            let Run { trajectory, ending } = controller.random_run(&[], seed).unwrap();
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
    let run = recovered(&net, &[("fail", 3.0)]);
    assert_eq!(dates(&net, &run), [("fail", 3.0), ("mend", 4.0), ("do_a", 8.0), ("do_b", 10.0)]);
    assert_eq!(run.ending, Ending::Reached);
}

#[test]
fn other_work_goes_on_while_a_repair_is_awaited() {
    let net = sketch(
        "a=1 b=1; do_a@4: a -> x; do_b@10: b -> y; fail~1: a -> down; call@1: down -> called; \
         mend~5: called -> a; target x=1 y=1",
    );
    let run = recovered(&net, &[("fail", 3.0)]);
    assert_eq!(dates(&net, &run), [("fail", 3.0), ("call", 4.0), ("do_b", 10.0)]);
    assert_eq!(run.ending, Ending::Waiting { repairs: vec![TransitionIx(4)] });
    assert_eq!(run.trajectory.classes.last(), Some(&Class::Forbidden(Reason::OnlyUncontrollable)));
}

#[test]
fn a_run_without_a_repair_fails_and_says_why() {
    let jammed = recovered(&case("fast-or-safe").0, &[("load_fast", 0.0), ("jam", 1.0)]);
    assert!(matches!(&jammed.ending, Ending::Failed(why) if why.contains("3 in “done”")), "{:?}", jammed.ending);
    let net = sketch("a=1; go@2: a -> done; leak~1: a -> out; mop: out -> a; rule out = 0; target done=1");
    assert_eq!(recovered(&net, &[("leak", 1.0)]).ending, Ending::Failed("The rule “out = 0” is broken.".into()));
}

#[test]
fn a_missing_rate_is_named_unless_the_policy_avoids_it() {
    let net = case("unknown-rate").0;
    assert!(simulated(&net, patient(), 10).unwrap_err().explain(&net)[0].contains("“jam”"));
    assert_eq!(simulated(&net, Options { robust: true, ..patient() }, 10).unwrap().tally.undisturbed, 10);
}

#[test]
fn an_endless_run_is_cut_off_and_not_failed() {
    let net = sketch("a=1; work@100: a -> done; fail~10: a -> down; mend: down -> a; target done=1");
    let tally = simulated(&net, patient(), 3).unwrap().tally;
    assert_eq!((tally.cut_off, tally.failed, tally.mean()), (3, 0, None));
}

#[test]
fn a_run_of_a_simulation_can_be_played_again() {
    let net = case("repair-by-chance").0;
    let (makespan, number) = simulated(&net, patient(), 500).unwrap().tally.percentile(100).unwrap();
    let model = Model::compile(&net).unwrap();
    let run = Controller::new(&Plant::new(&net, &model), &patient()).random_run(&[], seed_of_run(0, number)).unwrap();
    assert!(run.trajectory.makespan == makespan && makespan > Time::from_f64(15.0));
}

#[test]
fn intervals_match_the_textbook() {
    let (low, high) = Share { count: 81, of: 263 }.interval();
    assert!((low - 0.2553).abs() < 1e-4 && (high - 0.3662).abs() < 1e-4);
    assert_eq!(Share { count: 0, of: 20 }.interval().0, 0.0);
}
