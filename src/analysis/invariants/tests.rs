use super::*;
use crate::testing::shops::{Drawing, Shop};
use crate::testing::{random_net, sketch};

/// Every vector with entries up to `most` that `is_flow` accepts.
fn small_flows(size: usize, most: u64, is_flow: impl Fn(&[u64]) -> bool) -> Vec<Vec<u64>> {
    let digits = |code: u64| (0..size as u32).map(|at| code / (most + 1).pow(at) % (most + 1)).collect::<Vec<_>>();
    (1..(most + 1).pow(size as u32)).map(digits).filter(|vector| is_flow(vector)).collect()
}

fn assert_are_the_minimal_flows(found: &[Vec<(usize, u64)>], size: usize, is_flow: impl Fn(&[u64]) -> bool) {
    let dense =
        |flow: &Vec<(usize, u64)>| (0..size).map(|at| flow.iter().find(|m| m.0 == at).map_or(0, |m| m.1)).collect();
    let found: Vec<Vec<u64>> = found.iter().map(dense).collect();
    let within = |inner: &[u64], outer: &[u64]| inner.iter().zip(outer).all(|(&a, &b)| a == 0 || b > 0);
    for flow in &found {
        assert!(is_flow(flow));
        assert_eq!(found.iter().filter(|other| within(other, flow)).count(), 1);
    }
    for flow in small_flows(size, 2, is_flow) {
        let covered = |at: usize| found.iter().any(|minimal| minimal[at] > 0 && within(minimal, &flow));
        assert!((0..size).all(|at| flow[at] == 0 || covered(at)), "{flow:?} is no sum of {found:?}");
        assert!(found.iter().all(|minimal| !within(&flow, minimal) || within(minimal, &flow)));
    }
}

#[test]
fn random_nets_have_the_flows_that_enumeration_finds() {
    for seed in 0..400 {
        let model = Model::compile(&random_net(seed)).unwrap();
        let (places, transitions) = (of_places(&model), of_transitions(&model));
        assert!(places.complete && transitions.complete);
        let change =
            |t: usize, p: usize| model.steps[t].effect.iter().find(|e| usize::from(e.0) == p).map_or(0, |e| e.1);
        let (rows, columns) = (model.initial.len(), model.steps.len());

        let flows: Vec<_> =
            places.flows.iter().map(|f| f.iter().map(|&(p, w)| (usize::from(p), w)).collect()).collect();
        assert_are_the_minimal_flows(&flows, rows, |y| {
            (0..columns).all(|t| (0..rows).map(|p| y[p] as i64 * change(t, p)).sum::<i64>() == 0)
        });
        let flows: Vec<_> =
            transitions.flows.iter().map(|f| f.iter().map(|&(t, w)| (usize::from(t), w)).collect()).collect();
        assert_are_the_minimal_flows(&flows, columns, |x| {
            (0..rows).all(|p| (0..columns).map(|t| x[t] as i64 * change(t, p)).sum::<i64>() == 0)
        });
    }
}

#[test]
fn a_large_shop_has_one_flow_per_job_and_machine() {
    for drawing in Drawing::ALL {
        let model = Model::compile(&Shop::random(1, 100, 20).net(drawing)).unwrap();
        let (places, transitions) = (of_places(&model), of_transitions(&model));
        assert_eq!((places.flows.len(), places.complete), (120, true));
        assert_eq!((transitions.flows.len(), transitions.complete), (0, true));
    }
}

#[test]
fn exponentially_many_flows_are_cut_off() {
    let stage = |n: usize| format!("t{n}: a{n} b{n} -> a{0} b{0}", (n + 1) % 30);
    let model = Model::compile(&sketch(&(0..30).map(stage).collect::<Vec<_>>().join(";"))).unwrap();
    assert!(!of_places(&model).complete);
}

#[test]
fn tracing_finds_the_machines_of_a_shop_and_nothing_but_flows() {
    let model = Model::compile(&Shop::random(1, 4, 3).net(Drawing::NoBuffers)).unwrap();
    let flows = traced(&model);
    assert!(flows.len() >= 3 && flows.iter().all(|flow| of_places(&model).flows.contains(flow)));
    for seed in 0..1000 {
        let model = Model::compile(&random_net(seed)).unwrap();
        for (flow, &transition) in
            traced(&model).iter().flat_map(|flow| model.controllable.iter().map(move |it| (flow, it)))
        {
            let mut marking = vec![100; model.initial.len()];
            let before = tokens(flow, &marking);
            model.fire(transition, &mut marking).unwrap();
            assert_eq!(tokens(flow, &marking), before, "seed {seed}");
        }
    }
}
