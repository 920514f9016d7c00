use std::collections::BTreeSet;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::{Supervision, Synthesis, supervise};
use crate::analysis::workflow;
use crate::net::rules::Rule;
use crate::net::{Net, file};
use crate::testing::graph::{PlainGraph, after};
use crate::testing::{random_cell, random_net, shared, sketch};
use crate::timed::Model;

fn supervised(net: &Net, limit: u32) -> Supervision {
    supervise(net, &Model::compile(net).unwrap(), limit, None, &mut |_| {}).unwrap()
}

fn rules(supervision: &Supervision) -> Vec<String> {
    supervision.supervisor().unwrap().net.interlocks().into_iter().map(|interlock| interlock.words).collect()
}

/// The definitions, applied to the whole graph.
struct Reference {
    model: Model,
    graph: PlainGraph,
    goals: Vec<bool>,
}

impl Reference {
    fn of(net: &Net) -> Option<Self> {
        let model = Model::compile(net).unwrap();
        let graph = PlainGraph::of(&model, 160)?;
        let end = workflow::sink(net).map_or(model.initial.clone(), |sink| workflow::final_marking(net, sink));
        let is_goal =
            |marking: &Vec<u32>| if net.target.is_empty() { *marking == end } else { model.at_target(marking) };
        Some(Self { goals: graph.markings.iter().map(is_goal).collect(), graph, model })
    }

    fn allowed(&self) -> BTreeSet<usize> {
        (0..self.goals.len()).filter(|&it| self.model.broken_rule(&self.graph.markings[it]).is_none()).collect()
    }

    fn has_a_way(&self, from: usize, set: &BTreeSet<usize>) -> bool {
        self.graph.reach(from, &|marking| set.contains(&marking)).iter().any(|&marking| self.goals[marking])
    }

    fn admissible_within(&self, mut set: BTreeSet<usize>) -> BTreeSet<usize> {
        loop {
            let is_closed = |from: usize| {
                self.graph.edges[from].iter().all(|&(it, to)| self.model.step(it).controllable || set.contains(&to))
            };
            let rest: BTreeSet<usize> =
                set.iter().copied().filter(|&it| is_closed(it) && self.has_a_way(it, &set)).collect();
            if rest == set {
                return self.graph.reach(0, &|marking| set.contains(&marking)).into_iter().collect();
            }
            set = rest;
        }
    }

    fn border(&self, set: &BTreeSet<usize>) -> Vec<usize> {
        let next: BTreeSet<usize> = set.iter().flat_map(|&from| &self.graph.edges[from]).map(|edge| edge.1).collect();
        next.difference(set).copied().collect()
    }

    /// By one program that has every row.
    fn is_separable(&self, set: &BTreeSet<usize>, bad: &[usize]) -> bool {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let parts: Vec<_> =
            (0..2 * self.model.initial.len() + 2).map(|_| problem.add_var(1.0, (0.0, f64::INFINITY))).collect();
        for &marking in set.iter().chain(bad) {
            let factors =
                self.graph.markings[marking].iter().chain(&[1]).flat_map(|&it| [f64::from(it), -f64::from(it)]);
            let (comparison, bound) =
                if set.contains(&marking) { (ComparisonOp::Le, 0.0) } else { (ComparisonOp::Ge, 1.0) };
            problem.add_constraint(parts.iter().copied().zip(factors).collect::<Vec<_>>(), comparison, bound);
        }
        problem.solve().is_ok()
    }

    /// Whether the rest can be added to the groups, by trying every way.
    fn can_share(&self, set: &BTreeSet<usize>, rest: &[usize], groups: &mut [Vec<usize>]) -> bool {
        let Some((&marking, rest)) = rest.split_first() else { return true };
        (0..groups.len()).any(|group| {
            groups[group].push(marking);
            let shared = self.is_separable(set, &groups[group]) && self.can_share(set, rest, groups);
            groups[group].pop();
            shared
        })
    }

    /// The markings that the supervised net reaches, once it is seen to obey its rules and to leave chance alone.
    fn kept_by(&self, net: &Net) -> BTreeSet<usize> {
        let (model, places) = (Model::compile(net).unwrap(), self.model.initial.len());
        let mut kept = BTreeSet::new();
        for marking in &PlainGraph::of(&model, self.goals.len()).unwrap().markings {
            assert!(self.model.threats(marking).eq(model.threats(marking)));
            for (place, &tokens) in net.places.iter().zip(marking).skip(places) {
                let (sum, bound) = place.monitor.as_ref().unwrap().rule.split_once(" <= ").unwrap();
                assert!(Rule::parse(&format!("{sum} + {tokens} == {bound}"), net).unwrap().holds(marking));
            }
            assert!(kept.insert(self.graph.number(&marking[..places])));
        }
        kept
    }
}

#[test]
fn the_supervised_net_reaches_what_a_plain_search_admits() {
    let mut seen = BTreeSet::new();
    for seed in 0..400 {
        let net = if seed % 3 == 0 { random_cell(seed) } else { random_net(seed) };
        let Some(plain) = Reference::of(&net) else { continue };
        let admissible = plain.admissible_within(plain.allowed());
        let border = plain.border(&admissible);
        for limit in [1000, 1 + seed as u32 % 29] {
            let found = supervised(&net, limit);
            let (context, is_whole) = (format!("seed {seed}, limit {limit}"), plain.goals.len() <= limit as usize);
            assert!(
                found.admissible == Some(admissible.len() as u32) || !is_whole && found.admissible.is_none(),
                "{context}"
            );
            assert_eq!(found.markings, is_whole.then_some(plain.goals.len() as u32), "{context}");
            let is_convex = || border.iter().all(|&marking| plain.is_separable(&admissible, &[marking]));
            seen.insert(match &found.synthesis {
                Synthesis::Found(supervisor) => {
                    let kept = plain.kept_by(&supervisor.net);
                    assert_eq!(kept.len(), supervisor.kept as usize, "{context}");
                    assert!(kept.is_subset(&admissible) && plain.admissible_within(kept.clone()) == kept, "{context}");
                    assert!(kept == admissible || !is_whole || !is_convex(), "{context}");
                    assert!(kept != admissible || !is_whole || supervisor.fewest, "{context}");
                    if supervisor.fewest && supervisor.monitors > 0 && border.len() <= 12 && is_whole {
                        let mut fewer = vec![Vec::new(); supervisor.monitors - 1];
                        assert!(!plain.can_share(&admissible, &border, &mut fewer), "{context}");
                    }
                    let fires = |set: &BTreeSet<usize>, it| {
                        set.iter()
                            .flat_map(|&from| &plain.graph.edges[from])
                            .any(|edge| edge.0 == it && set.contains(&edge.1))
                    };
                    let all = (0..plain.goals.len()).collect();
                    let silenced = plain.model.transitions().filter(|&it| fires(&all, it) && !fires(&kept, it));
                    assert!(!is_whole || silenced.eq(supervisor.silenced.iter().copied()), "{context}");
                    let kind = ["no monitor", "one monitor", "several"][supervisor.monitors.min(2)];
                    if kept == admissible {
                        kind
                    } else if is_whole {
                        "not convex"
                    } else {
                        "a part, under a limit"
                    }
                }
                Synthesis::Impossible(escape) => {
                    let end = plain.graph.number(&after(&plain.model, &plain.model.initial, &escape.firings).unwrap());
                    assert!(admissible.is_empty() && !plain.has_a_way(end, &plain.allowed()), "{context}");
                    "impossible"
                }
                Synthesis::Undecided(_) => {
                    assert!(!is_whole || !is_convex(), "{context}");
                    "undecided"
                }
            });
        }
    }
    assert_eq!(seen.len(), 7, "{seen:?}");
}

#[test]
fn chance_makes_the_supervisor_act_a_step_early() {
    let net = sketch("idle=2; enter: idle -> belt; drop~: belt -> oven; leave: oven -> idle; rule oven <= 1");
    assert_eq!(rules(&supervised(&net, 100)), ["at most 1 in belt + oven"]);
}

#[test]
fn without_a_supervisor_it_says_why() {
    let why = |text: &str| supervised(&sketch(text), 100).sentences().remove(1);
    assert_eq!(
        why("a=1; go: a -> b; target c=1; end: c ->"),
        "Already at the start, no allowed way leads to the target."
    );
    assert_eq!(
        why("a=1; slip~: a -> b; fall~: b -> c; up: b -> a; rule c == 0"),
        "Chance alone can fire “slip” and “fall”, and then rule 1 is broken."
    );
    assert_eq!(
        why("a=1; go: a -> b; end: b -> c; jam~: b -> d; target c=1"),
        "Every way to the target gives chance an opening. In the nearest, “jam” fires, and then no allowed way leads to the target."
    );
}

#[test]
fn a_hole_in_the_admissible_set_costs_markings() {
    let found =
        supervised(&sketch("a=4; one: a -> b; two: 2*a -> 2*b; back: b -> a; both: 2*b -> 2*a; rule b != 3"), 100);
    assert_eq!((found.admissible, found.supervisor().unwrap().kept), (Some(4), 3));
    assert_eq!(rules(&found), ["at most 2 in b"]);
}

#[test]
fn an_unbounded_net_names_its_place_and_a_rule_tames_it() {
    let text = "on=1; pump: on -> on tank; drain: tank ->";
    let found = supervised(&sketch(text), 100);
    assert!(matches!(found.synthesis, Synthesis::Undecided(_)) && found.cut_off.unwrap().contains("“tank” grows"));
    let found = supervised(&sketch(&format!("{text}; rule tank <= 3")), 100);
    assert_eq!((found.markings, found.admissible, rules(&found)), (None, Some(4), vec!["at most 3 in tank".into()]));
}

#[test]
fn a_target_tames_an_unbounded_net_that_cannot_undo_its_work() {
    let found = supervised(&sketch("make: -> done; target done=3"), 100);
    assert_eq!((found.admissible, rules(&found)), (Some(4), vec!["at most 3 in done".into()]));
    let found = supervised(&sketch("feed: -> raw; make: raw -> done; target raw=0 done=3"), 100);
    assert_eq!((found.admissible, rules(&found)), (None, vec!["at most 3 in raw + done".into()]));
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_classic_cells_get_their_known_supervisors() {
    for (name, expected) in [("s3pr19_cyclic", (282, 205, 2)), ("s3pr26_ezpeleta_cyclic", (26_750, 21_581, 5))] {
        let text = std::fs::read_to_string(shared(&format!("benchmarks/nets/{name}.json"))).unwrap();
        let found = supervised(&file::read(&text).unwrap().net, 100_000);
        let supervisor = found.supervisor().unwrap();
        assert_eq!((found.markings.unwrap(), supervisor.kept, supervisor.monitors), expected);
    }
}

#[test]
fn with_no_time_the_answer_is_undecided_and_says_why() {
    let net = crate::testing::shops::Shop::random(1, 4, 4).net(crate::testing::shops::Drawing::NoBuffers);
    let found = supervise(&net, &Model::compile(&net).unwrap(), 1_000_000, Some(0.0), &mut drop).unwrap();
    assert!(found.out_of_time && matches!(found.synthesis, Synthesis::Undecided(_)));
}
