use super::decide;
use super::verdict::{Quality, Ruling, Verdicts};
use crate::net::{Arc, Net};
use crate::testing::graph::{PlainGraph, after};
use crate::testing::{case, random_cell, random_net, sketch};
use crate::timed::{Model, TransitionIx};

fn judged(net: &Net, limit: u32) -> Verdicts {
    decide(net, &Model::compile(net).unwrap(), limit, None, &mut |_| {}).unwrap()
}

fn words(text: &str, limit: u32) -> String {
    judged(&sketch(text), limit).all.iter().map(|verdict| verdict.ruling.word()).collect::<Vec<_>>().join(" ")
}

/// A chain from `p0` to the last place, with random splits, joins and loops.
fn random_workflow(seed: u64) -> Net {
    let mut rng = fastrand::Rng::with_seed(seed);
    let last = rng.usize(2..=4);
    let mut lines: Vec<String> = (0..last).map(|step| format!("t{step}: p{step} -> p{}", step + 1)).collect();
    for extra in 0..rng.usize(0..=3) {
        let mut side = |from: usize| {
            let (first, second) = (from + rng.usize(..last), from + rng.usize(..last));
            if first < second && rng.bool() { format!("p{first} p{second}") } else { format!("p{first}") }
        };
        lines.push(format!("u{extra}: {} -> {}", side(0), side(1)));
    }
    sketch(&format!("p0=1; {}", lines.join(";")))
}

/// For each quality but boundedness, the markings at which a witness against it may end.
fn plain_ends(model: &Model, graph: &PlainGraph, is_workflow: bool) -> Vec<Option<Vec<usize>>> {
    let all = 0..graph.markings.len();
    let futures: Vec<Vec<usize>> = all.clone().map(|from| graph.reach(from, &|_| true)).collect();
    let fires = |from: usize, it| futures[from].iter().any(|&next| graph.edges[next].iter().any(|edge| edge.0 == it));
    let loses = |from: usize| !model.transitions().all(|transition| fires(from, transition));
    let is_final = |marking: &[u32]| marking.last() == Some(&1) && marking.iter().sum::<u32>() == 1;
    let those = |test: &dyn Fn(usize) -> bool| Some(all.clone().filter(|&marking| test(marking)).collect());
    let unsound =
        |it: usize| if loses(0) { it == 0 } else { !futures[it].iter().any(|&end| is_final(&graph.markings[end])) };
    vec![
        those(&|it| graph.markings[it].iter().any(|&tokens| tokens > 1)),
        those(&|it| graph.edges[it].is_empty() && !model.at_target(&graph.markings[it])),
        those(&loses),
        those(&|it| !futures[it].contains(&0)),
        those(&unsound).filter(|_| is_workflow),
    ]
}

#[test]
fn verdicts_and_witnesses_equal_those_of_a_plain_search_and_a_limit_only_hides_them() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..360 {
        let net = [random_net, random_cell, random_workflow][seed as usize % 3](seed);
        let model = Model::compile(&net).unwrap();
        let Some(graph) = PlainGraph::of(&model, 150) else { continue };
        for limit in [1000, 1 + seed as u32 % 23] {
            let verdicts = judged(&net, limit);
            assert_ne!(verdicts.all[0].ruling.holds(), Some(false), "seed {seed}");
            let is_workflow = verdicts.all[5].ruling != Ruling::NotAsked;
            assert!(is_workflow || seed % 3 != 2, "seed {seed}");
            if is_workflow && seed % 3 != 2 {
                continue;
            }
            for (verdict, ends) in verdicts.all[1..].iter().zip(plain_ends(&model, &graph, is_workflow)) {
                let context = format!("seed {seed}, limit {limit}: {verdict:?}");
                seen.insert((verdict.quality.title(), verdict.ruling.word()));
                match (&verdict.ruling, ends) {
                    (Ruling::NotAsked, None) => {}
                    (Ruling::Unknown, Some(_)) => assert!(graph.markings.len() > limit as usize, "{context}"),
                    (Ruling::Yes, Some(ends)) => assert!(ends.is_empty(), "{context}"),
                    (Ruling::No(witness), Some(ends)) => {
                        let end = graph.number(&after(&model, &model.initial, &witness.firings).unwrap());
                        let is_cut_off = verdicts.cut_off.is_some();
                        assert!(
                            ends.contains(&end) || is_cut_off && verdict.quality == Quality::Sound && ends == [0],
                            "{context}"
                        );
                        assert!(is_cut_off || witness.firings.len() == graph.depths[ends[0]], "{context}");
                    }
                    _ => panic!("{context}"),
                }
            }
        }
    }
    assert_eq!(seen.len(), 5 * 3 + 1, "{seen:?}");
}

/// Whether some end of the sequence adds tokens, and still fires after many rounds.
fn pumps(model: &Model, firings: &[TransitionIx]) -> bool {
    let end = after(model, &model.initial, firings).unwrap();
    (0..firings.len()).any(|split| {
        let before = after(model, &model.initial, &firings[..split]).unwrap();
        let grows = before != end && before.iter().zip(&end).all(|(a, b)| a <= b);
        grows && after(model, &end, &firings[split..].repeat(8)).is_some()
    })
}

#[test]
fn the_witness_of_an_unbounded_net_repeats_and_no_shorter_sequence_does() {
    let mut unbounded = 0;
    for seed in 0..150 {
        let mut net = random_net(seed);
        let (from, to) = (net.transitions[0].id.clone(), format!("p{}", seed % 3));
        net.arcs.retain(|arc| (&arc.from, &arc.to) != (&from, &to));
        net.arcs.push(Arc { weight: 2, ..Arc::new(from, to) });
        let model = Model::compile(&net).unwrap();
        if PlainGraph::of(&model, 300).is_some() {
            continue;
        }
        let Ruling::No(witness) = &judged(&net, 300).all[0].ruling else { continue };
        assert!(pumps(&model, &witness.firings), "seed {seed}");
        let mut sequences = vec![Vec::new()];
        for _ in 1..witness.firings.len().min(6) {
            let longer =
                sequences.iter().flat_map(|it| model.transitions().map(move |next| [&it[..], &[next]].concat()));
            sequences = longer.filter(|it| after(&model, &model.initial, it).is_some()).collect();
            assert!(!sequences.iter().any(|sequence| pumps(&model, sequence)), "seed {seed}");
        }
        unbounded += 1;
    }
    assert!(unbounded > 15, "{unbounded}");
}

#[test]
fn an_unbounded_net_has_only_proven_verdicts() {
    assert_eq!(words("on=1; pump: on -> on tank", 50), "no no yes unknown no not asked");
    assert_eq!(words("on=1; pump: on -> on tank; drain: tank ->", 50), "no no yes unknown unknown not asked");
    assert_eq!(words("on=1; pump: on -> on tank; stop: on ->", 50), "no no no no no not asked");
    assert_eq!(words("in=1; a: in -> b; more: b -> b c; d: b -> out; e: c -> out", 50), "no no no no no no");
    // An inhibitor arc ends the growth, far past the limit.
    assert_eq!(words("pump: !1000000000*tank -> tank", 50).split(' ').next(), Some("unknown"));
}

#[test]
fn a_deadlock_names_its_siphon_and_who_waits() {
    let net = case("crossing-jobs").0;
    let verdicts = judged(&net, 1000);
    let deadlock = verdicts.all[2].ruling.counterexample().unwrap();
    let expected = [
        "The siphon of “m1”, “m2”, “a2” and “b1” is empty, and nothing can ever refill it.",
        "“a1_end” holds “m1”, and waits for “m2”.",
        "“b2_end” holds “m2”, and waits for “m1”.",
    ];
    assert_eq!(deadlock.remarks, expected);
}

#[test]
fn the_siphon_of_a_deadlock_can_never_gain_a_token() {
    for seed in 0..100 {
        let net = random_cell(seed);
        let (model, verdicts) = (Model::compile(&net).unwrap(), judged(&net, 500));
        let Some(deadlock) = verdicts.all[2].ruling.counterexample() else { continue };
        let (siphon, marking) = (&deadlock.places, after(&model, &model.initial, &deadlock.firings).unwrap());
        assert!(!siphon.is_empty() || model.steps.iter().any(|step| !step.blockers.is_empty()), "seed {seed}");
        for step in model.steps.iter().filter(|step| step.outputs.iter().any(|arc| siphon.contains(&arc.0))) {
            assert!(step.inputs.iter().any(|&(place, weight)| siphon.contains(&place) && marking[place] < weight));
        }
    }
}
