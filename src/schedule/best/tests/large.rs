//! Nets too large for a proof, on which the first answer must still be good.

use super::*;
use crate::formats::{self, ReadOptions};
use crate::schedule::best::problem::emptied;
use crate::testing::graph::after;
use crate::testing::shops::{Drawing, Shop};

/// The makespan of the first schedule, and the bound at the start.
fn first_answer(net: &Net) -> (f64, f64) {
    let (model, refinement) =
        (Model::compile(net).unwrap(), Refinement { known: vec![], work: 0, deadline: Deadline::NEVER });
    let found = refine(net, &model, &TimedState::initial(&model), &options(), refinement, &mut drop).unwrap();
    (found.trajectory().unwrap().makespan.as_f64(), found.lower_bound.unwrap().as_f64())
}

fn read(text: &str) -> Net {
    formats::read(text.as_bytes(), &ReadOptions::default()).unwrap().net
}

#[test]
fn many_jobs_without_buffers_overlap() {
    let net = Shop::random(1, 150, 12).net(Drawing::NoBuffers);
    let one_by_one: f64 = net.transitions.iter().map(|transition| transition.delay.as_f64()).sum();
    let (makespan, _) = first_answer(&net);
    assert!(makespan < one_by_one / 3.0, "{makespan} of {one_by_one}");
}

#[test]
fn large_lots_keep_the_bottleneck_busy() {
    let row = |(job, step): (usize, usize)| {
        format!("J{job},{},M{},{},2500\n", step + 1, (job + step) % 4, 1 + (3 * job + 5 * step) % 9)
    };
    let rows: String = (0..4).flat_map(|job| (0..4).map(move |step| (job, step))).map(row).collect();
    let (makespan, bound) = first_answer(&read(&format!("job,step,machine,time,quantity\n{rows}")));
    assert!(makespan < 1.05 * bound, "{makespan} for {bound}");
}

/// Each activity waits for the two before it, so the paths are past counting.
#[test]
fn a_project_with_very_many_paths_is_bounded_by_the_longest_and_by_its_pool() {
    let project = |gap: usize, units: u32| {
        let links = (1..=300).map(|job| match job + gap < 300 {
            true => format!("{job} 1 2 {} {}\n", job + gap, job + gap + 1),
            false => format!("{job} 1 0\n"),
        });
        let requests: String = (1..=300).map(|job| format!("{job} 1 2 3\n")).collect();
        let links: String = links.collect();
        read(&format!(
            "PRECEDENCE RELATIONS:\n{links}*\nREQUESTS/DURATIONS:\n{requests}*\nRESOURCEAVAILABILITIES:\nR 1\n{units}\n*\n"
        ))
    };
    assert_eq!(first_answer(&project(1, 30)), (598.0, 598.0));
    assert_eq!(first_answer(&project(10, 6)).1, 300.0);
}

#[test]
fn a_place_that_counts_as_emptied_is_empty_at_every_target() {
    let mut found = 0;
    for (seed, net) in random_nets() {
        let model = Model::compile(&net).unwrap();
        let problem = SearchProblem::new(&model, &TimedState::initial(&model), false, Deadline::NEVER);
        let model = Model { uncontrollable: Vec::new(), ..problem.model };
        let empty = emptied(&model, &model.initial, &problem.order);
        let (mut seen, mut open) = (std::collections::BTreeSet::new(), vec![model.initial.clone()]);
        while let Some(marking) = open.pop().filter(|_| seen.len() < 2000) {
            if model.at_target(&marking) {
                assert!(empty.iter().all(|&place| marking[place] == 0), "seed {seed}");
                found += empty.iter().filter(|&&place| model.goal(place).is_none()).count();
            }
            let next = model.controllable.iter().filter_map(|&it| after(&model, &marking, &[it]));
            open.extend(next.filter(|next| seen.insert(next.clone())));
        }
    }
    assert!(found > 20, "{found}");
}
