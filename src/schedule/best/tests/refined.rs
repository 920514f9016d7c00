use super::*;
use crate::schedule::{mpc, refined};
use crate::testing::case;
use crate::testing::shops::{Drawing, Shop};

fn refine_from(net: &Net, options: &Options, known: &[TransitionIx]) -> (Schedule, Vec<Trajectory>) {
    let (model, mut reported) = (Model::compile(net).unwrap(), Vec::new());
    let progress = &mut |report: SearchProgress| reported.extend(report.improved);
    (refined::schedule_from(net, &model, &TimedState::initial(&model), options, known, progress).unwrap(), reported)
}

#[test]
fn refined_keeps_or_beats_its_mpc_and_repeats() {
    let shops = (0..4).map(|seed| (seed, Shop::random(seed, 3, 3).net(Drawing::StartAndFinish)));
    let mut beaten = 0;
    for ((seed, net), robust) in
        random_nets().take(120).chain(shops).flat_map(|net| [(net.clone(), false), (net, true)])
    {
        let (model, options) = (Model::compile(&net).unwrap(), Options { robust, horizon: Some(2), ..options() });
        let own =
            mpc::schedule(&net, &model, &TimedState::initial(&model), &options, &mut { u64::MAX }, &mut drop).unwrap();
        let (found, reported) = refine_from(&net, &options, &[]);
        assert_eq!(proven(&found), exhaustive::optimal_makespan(&model, robust), "seed {seed}");
        assert_eq!(found.beaten_mpc.as_deref().or(found.trajectory()), own.trajectory(), "seed {seed}");
        assert_eq!(reported.first(), own.trajectory().filter(|_| !own.optimal), "seed {seed}");
        assert_eq!(found.estimate, own.estimate, "seed {seed}");
        assert_eq!(refine_from(&net, &Options { threads: 3, ..options }, &[]).0, found, "seed {seed}");
        beaten += usize::from(found.beaten_mpc.is_some());
    }
    assert!(beaten > 8);
}

#[test]
fn refined_keeps_within_a_risk_that_its_mpc_passes() {
    let (net, expected) = case("fast-or-safe");
    for point in expected["tradeoff"].as_array().unwrap() {
        let options = Options { max_risk: point["exact"].as_f64().map(|risk| risk + 1e-8), ..options() };
        assert_eq!(proven(&refine_from(&net, &options, &[]).0).map(Time::as_f64), point["makespan"].as_f64());
    }
}

#[test]
fn a_known_sequence_is_never_lost_and_an_illegal_one_is_ignored() {
    let net = Shop::random(1, 5, 4).net(Drawing::NoBuffers);
    let (model, best) = (Model::compile(&net).unwrap(), solve(&net, &options(), Shortcuts::ALL));
    let after_no_work = |known: Vec<TransitionIx>| {
        let refinement = Refinement { known: vec![known], work: 0, deadline: Deadline::NEVER };
        let found = refine(&net, &model, &TimedState::initial(&model), &options(), refinement, &mut drop).unwrap();
        found.trajectory().unwrap().makespan
    };
    let best = best.trajectory().unwrap();
    assert_eq!(after_no_work(best.sequence()), best.makespan);
    assert!(after_no_work(vec![TransitionIx(9_999)]) > best.makespan);
}
