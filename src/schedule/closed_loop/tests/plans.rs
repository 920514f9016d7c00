//! What the controller makes of its old plan.

use super::super::region::Regions;
use super::*;
use crate::analysis::Trajectory;
use crate::schedule::Objective;
use crate::schedule::mpc::Planner;
use crate::testing::random_net;
use crate::timed::Deadline;

/// Job a goes over the saw and the mill, and job b over the mill alone.
const TWO_JOBS: &str = "a=1 b=1 saw=1 mill=1; target a2=1 b1=1
    a_in: a saw -> sawing; a_saw@2: sawing -> a1 saw; a_on: a1 mill -> milling; a_mill@3: milling -> a2 mill
    b_on: b mill -> boring; b_mill@4: boring -> b1 mill";
const A_FIRST: &str = "a_saw a_on a_mill b_on b_mill";

fn two_jobs(more: &str) -> Net {
    sketch(&format!("{TWO_JOBS}; {more}"))
}

fn timed<'a>(net: &'a Net, run: &Run) -> Vec<(&'a str, f64)> {
    dates(net, run).into_iter().filter(|(id, _)| net.transitions[index(net, id)].delay > Time::ZERO).collect()
}

#[test]
fn one_policy_waits_for_the_repair_and_the_other_moves_a_step() {
    let net = two_jobs("fail~1: sawing -> down; mend@5: down -> sawing");
    let [kept, moved] = [KEEP, REFINED].map(|how| recovered_from(&net, how, &[("a_in", 0.0), ("fail", 1.0)], A_FIRST));
    assert_eq!(timed(&net, &kept), [("mend", 6.0), ("a_saw", 8.0), ("a_mill", 11.0), ("b_mill", 15.0)]);
    assert_eq!(kept.replans[0].response.describe(&net).unwrap(), "kept the order");
    assert_eq!(moved.trajectory.makespan.as_f64(), 11.0);
    assert_eq!(moved.replans[0].response.describe(&net).unwrap(), "moved 1 step, 4 sooner than waiting");
    let steps = Replan::moved_steps(&moved.replans, &moved.trajectory);
    assert_eq!(steps.iter().map(|&step| dates(&net, &moved)[step].0).collect::<Vec<_>>(), ["b_mill"]);
}

#[test]
fn the_lateness_objective_holds_after_a_disturbance() {
    let net = two_jobs("fail~1: sawing -> down; mend@1: down -> sawing; due a2=6 b1=20");
    let model = Model::compile(&net).unwrap();
    let history = [("a_in", 0.0), ("fail", 0.5)].map(|(id, at)| Firing::by_chance(index(&net, id), Time::from_f64(at)));
    let recovered = |objective, agenda: &str| {
        let agenda: Vec<TransitionIx> = agenda.split(' ').map(|id| index(&net, id)).collect();
        let (controlled, options) =
            (ControlledNet::new(&net, &model), Options { objective, ..options(Method::Refined) });
        let run = Controller::new(&controlled, &options, Policy::Replan).recover(&history, &agenda).unwrap();
        (run.replans[0].response.describe(&net).unwrap(), run.trajectory.makespan.as_f64())
    };
    assert_eq!(recovered(Objective::Makespan, A_FIRST), ("moved 1 step, 3 sooner than waiting".into(), 7.5));
    assert_eq!(recovered(Objective::Lateness, A_FIRST), ("kept the order".into(), 10.5));
    let b_first = "b_on a_saw b_mill a_on a_mill";
    assert_eq!(recovered(Objective::Lateness, b_first), ("moved 1 step, 1 less lateness than waiting".into(), 10.5));
}

#[test]
fn scrapped_work_is_repeated_in_its_turn() {
    let net = two_jobs("spare=1; scrap~1: milling -> mill bin; fetch@1: bin spare -> a");
    let history = [("a_in", 0.0), ("a_saw", 0.0), ("a_on", 0.0), ("scrap", 3.0)];
    let run = recovered_from(&net, KEEP, &history, "a_mill b_on b_mill");
    assert_eq!(timed(&net, &run)[1..], [("fetch", 4.0), ("a_saw", 6.0), ("a_mill", 9.0), ("b_mill", 13.0)]);
    assert_eq!(run.replans[0].response, Response::KeptOrder);
}

#[test]
fn an_idle_machine_and_an_alarm_are_seen_to() {
    let nets = [
        two_jobs("fail~1: mill -> down; mend@5: down -> mill"),
        sketch(&format!("{}; fail~1: -> alarm; mend@5: alarm ->", TWO_JOBS.replace("a1 mill", "a1 mill !alarm"))),
    ];
    for net in nets {
        let run = recovered_from(&net, KEEP, &[("a_in", 0.0), ("fail", 1.0)], A_FIRST);
        assert_eq!(timed(&net, &run), [("a_saw", 2.0), ("mend", 6.0), ("a_mill", 9.0), ("b_mill", 13.0)]);
        assert_eq!(run.replans[0].response, Response::KeptOrder);
    }
}

#[test]
fn the_order_outlasts_a_wait_for_a_repair_by_chance() {
    let net = two_jobs("fail~1: sawing -> down; mend~0.2: down -> sawing");
    let history = [("a_in", 0.0), ("fail", 1.0), ("mend", 2.0)];
    let waiting = recovered_from(&net, KEEP, &history[..2], A_FIRST);
    assert_eq!(waiting.ending, Ending::Waiting { repairs: vec![index(&net, "mend")] });
    let agenda = Replan::agenda_at(&waiting.replans, &waiting.trajectory, 2);
    let agenda: Vec<&str> = agenda.iter().map(|&transition| net.transitions[transition].id.as_str()).collect();
    let run = recovered_from(&net, KEEP, &history, &agenda.join(" "));
    assert_eq!(timed(&net, &run), [("a_saw", 4.0), ("a_mill", 7.0), ("b_mill", 11.0)]);
    assert_eq!(timed(&net, &recovered_from(&net, REFINED, &history[..2], A_FIRST)), [("b_mill", 5.0)]);
}

#[test]
fn a_plan_that_cannot_be_mended_gives_way_to_a_new_one() {
    let net = sketch("a=1 m=1; quick@2: a m -> done m; by_hand@9: a -> done; burn~1: m ->; target done=1");
    let run = recovered_from(&net, KEEP, &[("burn", 1.0)], "quick");
    assert_eq!((timed(&net, &run), &run.replans[0].response), (vec![("by_hand", 9.0)], &Response::Afresh));
}

/// The disturbed nets of the tests below, each with a random run under `refined`.
fn each_run(mut check: impl FnMut(&ControlledNet, &Run)) {
    let shops = (0..8).map(|seed| fragile_shop(seed, [Drawing::StartAndFinish, Drawing::NoBuffers][seed as usize % 2]));
    for net in shops.chain((0..120).map(random_net)) {
        let model = Model::compile(&net).unwrap();
        let controlled = ControlledNet::new(&net, &model);
        let mut plan = Vec::new();
        for seed in 0..4 {
            let run = random_run(controller(&controlled, REFINED), &[], &plan, seed).unwrap();
            check(&controlled, &run);
            plan = Replan::agenda_at(&run.replans, &run.trajectory, 0);
        }
    }
}

/// The history up to each new plan, what was left of the plan before, and the new one.
fn revisions(run: &Run) -> impl Iterator<Item = (&[Firing], Vec<TransitionIx>, &Replan)> {
    run.replans.iter().skip(1).take(4).map(|new| {
        (&run.trajectory.firings[..new.step], Replan::agenda_at(&run.replans, &run.trajectory, new.step - 1), new)
    })
}

#[test]
fn a_new_plan_never_ends_later_than_the_old_order_and_differs_only_to_end_sooner() {
    let (mut same, mut sooner) = (0, 0);
    each_run(|controlled, run| {
        for (history, old, new) in revisions(run) {
            let kept = controller(controlled, KEEP).recover(history, &old).unwrap();
            if kept.ending != Ending::Reached || kept.replans[0].response != Response::KeptOrder {
                continue;
            }
            let state = TimedState::after(controlled.model, history).unwrap();
            let ends = Trajectory::replay(controlled.model, &state, &new.agenda).unwrap().makespan;
            let is_same = new.agenda == kept.replans[0].agenda;
            assert!(is_same || ends < kept.trajectory.makespan);
            *if is_same { &mut same } else { &mut sooner } += 1;
        }
    });
    assert!(same > 20 && sooner > 5, "{same} {sooner}");
}

#[test]
fn a_plan_never_depends_on_events_still_to_come() {
    let mut other_futures = 0;
    each_run(|controlled, run| {
        for (history, old, new) in revisions(run) {
            let other = random_run(controller(controlled, REFINED), history, &old, 99).unwrap();
            assert!(other.replans.first().is_none_or(|replan| replan == new));
            other_futures += u32::from(other.trajectory != run.trajectory);
        }
    });
    assert!(other_futures > 20);
}

#[test]
fn keeping_the_order_keeps_it_on_every_machine_and_leaves_none_idle_without_need() {
    for seed in 0..10 {
        let net = fragile_shop(seed, Drawing::StartAndFinish);
        let model = Model::compile(&net).unwrap();
        let run = drawn(&ControlledNet::new(&net, &model), KEEP, seed);
        let (first, fired) = (&run.replans[0].agenda, &run.trajectory.firings);
        let is_start = |transition: TransitionIx| model.step(transition).inputs.len() == 2;
        for (firing, earlier) in fired.iter().zip(0..).filter(|(firing, _)| is_start(firing.transition)) {
            let inputs = &model.step(firing.transition).inputs;
            let shares = |t: &TransitionIx| model.step(*t).inputs.iter().any(|input| inputs.contains(input));
            let planned = first.iter().copied().take_while(|&t| t != firing.transition).filter(shares);
            assert!(planned.eq(fired[..earlier].iter().map(|firing| firing.transition).filter(shares)));
            let is_disturbed = run.replans.get(1).is_some_and(|replan| firing.at > fired[replan.step - 1].at);
            assert!(!is_disturbed || firing.at == firing.enabled_at, "seed {seed}");
        }
    }
}

#[test]
fn every_policy_meets_the_same_breakdowns() {
    let net = fragile_shop(3, Drawing::StartAndFinish);
    let [mpc, refined, kept] = POLICIES.map(|policy| {
        let mut events = simulated(&net, policy, 12).unwrap().tally.events;
        events.sort_by_key(|event| event.transition);
        events.iter().map(|event| (event.transition, event.fired)).collect::<Vec<_>>()
    });
    assert!(mpc.len() > 5 && mpc == refined && mpc == kept);
}

/// This also holds that `simulate` with no method is the paper's MPC throughout.
#[test]
fn mpc_plans_for_a_region_what_it_would_plan_for_each_of_its_states() {
    let mut compared = 0;
    for net in (0..300).map(random_net).chain((0..3).map(|seed| fragile_shop(seed, Drawing::StartAndFinish))) {
        let model = Model::compile(&net).unwrap();
        let run = drawn(&ControlledNet::new(&net, &model), (Options::default().method, Policy::default()), 1);
        for replan in run.replans.iter().take(5) {
            let state = TimedState::after(&model, &run.trajectory.firings[..replan.step]).unwrap();
            let plan = Planner::new(&model, options(Method::Mpc)).plan(&state, Deadline::NEVER, &mut drop).unwrap();
            let Ok(sequence) = plan.sequence else { continue };
            assert_eq!(sequence, replan.agenda);
            let stand_in = |regions: Regions| regions.representative(&model, &state);
            compared += u32::from(stand_in(Regions::exact(&model)) != stand_in(Regions::new(&model, [].into_iter())));
        }
    }
    assert!(compared > 10, "{compared}");
}
