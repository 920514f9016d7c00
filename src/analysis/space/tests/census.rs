use std::collections::BTreeSet;

use super::{compiled, random_models, survey};
use crate::analysis::Class;
use crate::analysis::space::classes::{Standing, standings};
use crate::analysis::space::explore::{Cutoff, Limits, Space};
use crate::analysis::space::pace::Pace;
use crate::testing::{cases, exhaustive, shared};
use crate::timed::{Deadline, Model};

#[test]
fn counts_agree_with_the_independent_answers() {
    for (net, expected) in cases() {
        let census = survey(&Model::compile(&net).unwrap(), 10_000).census();
        let classes = census.classes.unwrap();
        let counts = serde_json::json!({
            "markings": census.markings, "deadlocks": census.deadlocks, "strongly_robust": classes.strongly_robust,
            "robust": classes.robust, "dangerous": classes.dangerous, "forbidden": classes.forbidden,
        });
        assert_eq!(counts, expected["classify"], "{}", net.name);
        assert!(census.is_complete() && classes.unknown == 0);
    }
}

#[test]
fn every_class_equals_the_plain_search() {
    for (seed, model) in random_models(400) {
        let (survey, plain) = (survey(&model, 100_000), exhaustive::classes(&model));
        let calm_winners = exhaustive::winning(&model, true);
        for (marking, &class) in &plain {
            assert!(survey.space.find(marking).is_some(), "seed {seed}");
            assert_eq!(survey.class(marking), class, "seed {seed}");
            let strongly_robust = class == Class::Robust && calm_winners.contains(marking);
            assert_eq!(survey.standing(marking) == Standing::StronglyRobust, strongly_robust, "seed {seed}");
        }
        let is_deadlock = |m: &&Vec<u32>| !model.at_target(m) && !model.transitions().any(|t| model.is_enabled(t, m));
        let census = survey.census();
        assert_eq!(census.markings as usize, plain.len(), "seed {seed}");
        assert_eq!(census.deadlocks as usize, plain.keys().filter(is_deadlock).count(), "seed {seed}");
    }
}

#[test]
fn what_is_cut_off_claims_only_true_classes() {
    let mut met = BTreeSet::new();
    for (seed, model) in random_models(300) {
        let (plain, calm_winners) = (exhaustive::classes(&model), exhaustive::winning(&model, true));
        for limit in [1, plain.len() / 2, plain.len() - 1].into_iter().filter(|limit| (1..plain.len()).contains(limit))
        {
            let survey = survey(&model, limit as u32);
            let census = survey.census();
            assert_eq!((census.markings as usize, census.cutoff, census.growth), (limit, Some(Cutoff::Markings), None));
            for (marking, &class) in &plain {
                assert!([class, Class::Unknown].contains(&survey.class(marking)), "seed {seed}, limit {limit}");
                assert!(survey.standing(marking) != Standing::StronglyRobust || calm_winners.contains(marking));
                met.insert(format!("{:?}", survey.standing(marking)));
            }
        }
    }
    assert_eq!(met.len(), 5, "{met:?}");
}

#[test]
fn a_dead_branch_is_proven_before_the_rest_is_explored() {
    let (_, model) = compiled("a=1; stray: a -> b; on: b -> c; pump: a -> a tank; target tank=100 c=0");
    let survey = survey(&model, 30);
    assert_eq!(survey.standing(&[0, 1, 0, 0]), Standing::Forbidden);
    assert_eq!(survey.standing(&model.initial), Standing::Unknown);
}

#[test]
fn classing_that_runs_out_of_time_leaves_markings_unknown() {
    let (_, model) = compiled("a=40000; move: a -> b; target b=40000");
    let space = survey(&model, 100_000).space;
    let found = standings(&space, &mut Pace::new(Deadline::after(0.0), &mut |_| {}));
    assert!(found.interrupted && found.by_marking[0] == Standing::Unknown);
    assert!(!found.by_marking.contains(&Standing::Forbidden));
}

#[test]
fn places_that_outgrow_their_bits_keep_their_tokens() {
    // A heap walks along 400 places, so each must be widened in turn, and markings span many words.
    let steps =
        (0..400).map(|i| format!("t{i}: p{i} turn{i} -> p{} turn{i}; u{i}: turn{i} !p{i} -> turn{}", i + 1, i + 1));
    let (_, model) = compiled(&format!("p0=5 turn0=1; {}; target p400=5", steps.collect::<Vec<_>>().join(";")));
    let survey = survey(&model, 100_000);
    let found: BTreeSet<Vec<u32>> = survey.space.store.indices().map(|index| survey.space.marking(index)).collect();
    assert!(found == exhaustive::markings(&model));
    assert_eq!(survey.census().classes.unwrap().strongly_robust as usize, found.len());
}

#[test]
fn counts_near_the_top_of_32_bits_are_exact() {
    let (_, model) = compiled("turns=4; add: turns -> 1000000000*heap; target turns=0");
    let survey = survey(&model, 100);
    assert_eq!(survey.standing(&[0, 4_000_000_000]), Standing::StronglyRobust);
    assert_eq!(survey.census().classes.unwrap().robust, 5);
}

#[test]
fn memory_stops_a_wide_net() {
    let switches: Vec<String> = (0..500).map(|i| format!("off{i}=1; turn{i}: off{i} -> on{i}")).collect();
    let (_, model) = compiled(&switches.join(";"));
    let limits = Limits { markings: u32::MAX, bytes: 100_000, past_broken_rules: true };
    let space = Space::explore(&model, limits, &mut Pace::new(Deadline::NEVER, &mut |_| {})).unwrap();
    assert_eq!(space.cutoff, Some(Cutoff::Memory));
    assert!((500..=100_000 / 125).contains(&space.store.len()), "{}", space.store.len());
}

#[test]
fn growth_is_called_unbounded_only_with_a_proof() {
    let explain = |text: &str| {
        let (net, model) = compiled(text);
        survey(&model, 200).census().explain_cut_off(&net).unwrap()
    };
    let limit = "The count stopped at the limit of 200 markings.";
    let unbounded = format!("{limit} The net is unbounded: “tank” grows without end.");
    assert_eq!(explain("stock=900 a=1; go: a -> b; back: b -> a tank"), unbounded);
    assert_eq!(explain("a=1; fill: -> tank; rest: a !tank -> a"), unbounded);
    assert_eq!(explain("fill: !1000*tank -> tank"), limit);
    assert_eq!(explain("stock=900; fill: stock -> tank"), limit);
    assert!(
        explain("fill: -> tank; drain: tank -> ; rest: !tank ->").ends_with("may be unbounded: “tank” still grows.")
    );
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_deadlock_control_nets_have_their_published_counts() {
    for (name, counts) in [("s3pr19_cyclic", (282, 205, 16)), ("s3pr26_ezpeleta_cyclic", (26_750, 21_581, 120))] {
        let text = std::fs::read_to_string(shared(&format!("benchmarks/nets/{name}.json"))).unwrap();
        let model = Model::compile(&crate::net::file::read(&text).unwrap().net).unwrap();
        let census = survey(&model, 100_000).census();
        assert_eq!((census.markings, census.classes.unwrap().robust, census.deadlocks), counts);
    }
}
