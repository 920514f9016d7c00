use std::collections::BTreeSet;

use super::{after, compiled, fired, random_models, survey};
use crate::analysis::Class;
use crate::analysis::space::{Focus, ROW_HEIGHT, StateGraph, marked_places};
use crate::testing::{case, exhaustive};
use crate::timed::{Model, TransitionIx};

/// What holds of any graph: true ways, every firing drawn or counted as hidden, and no state on top of another.
fn assert_faithful(model: &Model, graph: &StateGraph) -> Vec<Vec<u32>> {
    let markings: Vec<Vec<u32>> = (0..graph.states.len()).map(|state| after(model, &graph.way_to(state))).collect();
    assert_eq!(markings.iter().collect::<BTreeSet<_>>().len(), markings.len());
    for (index, (state, marking)) in graph.states.iter().zip(&markings).enumerate() {
        assert_eq!(state.tokens, marked_places(marking));
        let enabled = model.transitions().filter(|&transition| model.is_enabled(transition, marking)).count();
        assert_eq!(graph.edges.iter().filter(|edge| edge.from == index).count() + state.hidden, enabled);
        assert_eq!(state.deadlock, enabled == 0 && !model.at_target(marking));
        assert!(graph.states[..index].iter().all(|other| (other.position - state.position).length() >= ROW_HEIGHT));
    }
    for edge in &graph.edges {
        assert_eq!(fired(model, edge.transition, &markings[edge.from]).as_ref(), Some(&markings[edge.to]));
    }
    markings
}

#[test]
fn a_graph_is_true_to_the_plain_search() {
    for (seed, model) in random_models(120) {
        let plain = exhaustive::classes(&model);
        for limit in [3, 100_000] {
            let graph = StateGraph::new(&survey(&model, limit), &[], &Focus::default()).unwrap();
            for (state, marking) in graph.states.iter().zip(assert_faithful(&model, &graph)) {
                let excused = !graph.census.is_complete() && state.class == Some(Class::Unknown);
                assert!(excused || state.class == Some(plain[&marking]), "seed {seed}");
            }
            assert!(limit == 3 || graph.is_whole() == (plain.len() <= 400), "seed {seed}");
        }
    }
}

#[test]
fn the_way_to_a_state_avoids_uncontrollable_firings_where_it_can() {
    let (_, model) = compiled("a=1; slip~1: a -> c; first: a -> b; second: b -> c");
    let graph = StateGraph::new(&survey(&model, 100), &[], &Focus::default()).unwrap();
    let end = graph.states.iter().position(|state| state.deadlock).unwrap();
    assert_eq!(graph.way_to(end), [1, 2].map(TransitionIx));
    assert_eq!(graph.states[end].class, None);
}

const THREE_LINES: &str = "a=20 b=20 c=20; x: a -> done; y: b -> done; z: c -> done; target done=60";

fn line_by_line() -> Vec<TransitionIx> {
    (0..60).map(|step| TransitionIx(step / 20)).collect()
}

#[test]
fn a_large_graph_shows_the_run_round_its_centre_and_expands() {
    let ((_, model), run) = (compiled(THREE_LINES), line_by_line());
    let survey = survey(&model, 100_000);
    let mut focus = Focus { centre: run[..30].to_vec(), expanded: Vec::new(), ..Focus::default() };
    let graph = StateGraph::new(&survey, &run, &focus).unwrap();
    let markings = assert_faithful(&model, &graph);
    assert!(!graph.is_whole() && graph.states.len() <= 50 && graph.run[0].is_none());
    for step in 28..38 {
        assert_eq!(markings[graph.run[step].unwrap()], after(&model, &run[..step]));
        assert_eq!(graph.edges[graph.run_edges[step].unwrap()].transition, run[step]);
    }
    focus.expanded.push(graph.states.iter().position(|state| state.hidden > 0).unwrap());
    let wider = StateGraph::new(&survey, &run, &focus).unwrap();
    assert!(assert_faithful(&model, &wider).starts_with(&markings) && wider.states.len() > markings.len());
    assert_eq!(wider.states[focus.expanded[0]].hidden, 0);
}

#[test]
fn beyond_what_was_explored_only_the_run_is_a_witness() {
    let ((_, model), run) = (compiled(THREE_LINES), line_by_line());
    let focus = Focus { centre: run[..30].to_vec(), expanded: Vec::new(), ..Focus::default() };
    let classes = |run: &[TransitionIx]| {
        let graph = StateGraph::new(&survey(&model, 50), run, &focus).unwrap();
        [graph.run[30].unwrap(), graph.states.len() - 1].map(|state| graph.states[state].class.unwrap())
    };
    assert_eq!(classes(&run), [Class::Robust, Class::Unknown]);
    assert_eq!(classes(&run[..59]), [Class::Unknown; 2]);
}

#[test]
fn the_boundary_is_every_firing_from_legal_to_forbidden() {
    let mut crossings = 0;
    for (seed, model) in random_models(200) {
        let classes = exhaustive::classes(&model);
        let mut plain: BTreeSet<(TransitionIx, Vec<u32>)> = BTreeSet::new();
        for marking in classes.keys().filter(|&marking| classes[marking].is_legal()) {
            let crosses = |&t: &TransitionIx| fired(&model, t, marking).is_some_and(|next| !classes[&next].is_legal());
            plain.extend(model.transitions().filter(crosses).map(|transition| (transition, marking.to_vec())));
        }
        let mut found = BTreeSet::new();
        for group in survey(&model, 100_000).boundary(&|_| usize::MAX).crossings {
            assert_eq!(group.count, group.listed.len());
            for crossing in group.listed {
                let marking = after(&model, &crossing.way);
                assert_eq!(crossing.tokens, marked_places(&marking));
                assert_eq!(crossing.leads_to, classes[&fired(&model, group.transition, &marking).unwrap()]);
                found.insert((group.transition, marking));
            }
        }
        assert_eq!(found, plain, "seed {seed}");
        crossings += found.len();
    }
    assert!(crossings > 100);
}

#[test]
fn a_graph_adds_to_a_boundary_only_what_it_lacks() {
    let model = Model::compile(&case("crossing-jobs").0).unwrap();
    let graph = StateGraph::new(&survey(&model, 100), &[], &Focus::default()).unwrap();
    for limit in [1, 100] {
        let mut boundary = survey(&model, limit).boundary(&|_| 10);
        boundary.take_in(&graph);
        assert_eq!(boundary.crossings.iter().map(|group| group.count).collect::<Vec<_>>(), [2, 2]);
    }
}

#[test]
fn a_short_list_keeps_the_full_count() {
    let model = Model::compile(&case("fast-or-safe").0).unwrap();
    let boundary = survey(&model, 100).boundary(&|_| 2);
    let [jam] = &boundary.crossings[..] else { panic!("{boundary:?}") };
    assert_eq!((model.step(jam.transition).controllable, jam.count, jam.listed.len()), (false, 5, 2));
    assert!(boundary.complete && !survey(&model, 10).boundary(&|_| 2).complete);
}

#[test]
fn the_removed_states_complete_the_graph_of_the_net_without_its_monitors() {
    let mut greyed = 0;
    for seed in 0..40 {
        let net = crate::testing::random_cell(seed);
        let plant = crate::timed::Model::compile(&net).unwrap();
        let Some(plain) = crate::testing::graph::PlainGraph::of(&plant, 100) else { continue };
        let supervision = crate::analysis::supervisor::supervise(&net, &plant, 100, None, &mut |_| {}).unwrap();
        let Some(supervisor) = supervision.supervisor() else { continue };
        let model = crate::timed::Model::compile(&supervisor.net).unwrap();
        let monitors =
            (net.places.len()..model.initial.len()).map(|place| crate::timed::PlaceIx(place as u32)).collect();
        let graph = StateGraph::new(&survey(&model, 100), &[], &Focus { monitors, ..Focus::default() }).unwrap();
        assert_eq!(graph.removed(), plain.markings.len() - supervisor.kept as usize, "seed {seed}");
        assert_eq!(graph.edges.len(), plain.edges.iter().map(Vec::len).sum::<usize>(), "seed {seed}");
        for (index, state) in graph.states.iter().enumerate().filter(|(_, state)| !state.removed) {
            assert_eq!(after(&model, &graph.way_to(index)), state.marking(&supervisor.net), "seed {seed}");
        }
        greyed += graph.removed();
    }
    assert!(greyed > 20, "{greyed}");
}
