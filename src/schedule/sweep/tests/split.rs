//! The split that a sweep runs on, judged by its schedules.

use crate::analysis::Trajectory;
use crate::net::pools::{Pool, looped, overrun, split, warnings};
use crate::net::{Net, changes, validate};
use crate::schedule::{Method, Options, schedule};
use crate::testing::{exhaustive, random_net, sketch};
use crate::timed::{Model, TimedState};

fn split_first(mut net: Net) -> Net {
    let pool = looped(&net).remove(0);
    split(&mut net, &pool);
    net
}

fn fastest(net: &Net) -> Trajectory {
    let (model, options) = (Model::compile(net).unwrap(), Options { method: Method::Best, ..Options::default() });
    schedule(net, &model, &TimedState::initial(&model), &options, &mut drop).unwrap().trajectory().unwrap().clone()
}

fn makespan(net: &Net) -> f64 {
    exhaustive::optimal_makespan(&Model::compile(net).unwrap(), false).unwrap().as_f64()
}

#[test]
fn a_pool_needs_two_tokens_and_two_loops() {
    let pools = |text: &str| overrun(&sketch(text));
    assert_eq!(pools("m=2; s@1: a m -> b m; t@1: c m -> d m"), [Pool { place: 0, steps: vec![0, 1] }]);
    assert_eq!(pools("m=1; s@1: a m -> b m; t@1: c m -> d m"), []);
    assert_eq!(pools("m=2; s@1: a m -> b m; t@1: c m -> d; u: d !m -> m"), []);
}

#[test]
fn split_steps_share_their_pool_and_count_as_one_change() {
    let net = sketch("m=2 a=2 b=1 s_busy=0; s@4: a m !s_busy -> done m; t@4: b m -> done m; target done=3");
    let shared = split_first(net.clone());
    assert_eq!((makespan(&net), makespan(&shared)), (4.0, 8.0));
    assert_eq!((warnings(&net).len(), warnings(&shared).len()), (1, 0));
    assert_eq!(changes::between(&net, &shared), ["Pool “m”: its 2 steps are split into start and finish"]);
    assert_eq!(changes::between(&shared, &net), ["Pool “m”: its 2 steps loop on it again"]);
}

#[test]
fn a_machine_that_comes_free_does_not_inherit_a_set_up() {
    let set_up = |family: &str| format!("to_{family}@4: m -> {family}; from_{family}: {family} -> m");
    let late = "m=2 x=1; hold: x m -> held; free@4: held -> m done";
    let net = sketch(&format!("{late}; {}; {}; target done=1 f=1 g=1", set_up("f"), set_up("g")));
    let shared = split_first(net.clone());
    assert_eq!((makespan(&net), makespan(&shared)), (4.0, 8.0));
    assert_eq!((warnings(&net).len(), warnings(&shared).len()), (1, 0));
}

#[test]
fn rules_inhibitors_and_the_target_still_see_the_parts_at_work() {
    let steps = "m=2 x=1 y=1; s@4: a m -> done m; t@4: b m -> done m";
    for rest in [
        "in_a: x -> a; in_b: y -> b; target done=2; rule 2*a + b*2 <= 2",
        "in_a: x !b -> a; in_b: y !a -> b; target done=2",
        "in_a: x -> a; in_b: y done -> b; target x=0 y=0 a=0 b=0",
    ] {
        assert_eq!(makespan(&split_first(sketch(&format!("{steps}; {rest}")))), 8.0, "{rest}");
    }
}

#[test]
fn a_machine_at_work_still_breaks_down_and_two_break_down_twice_as_often() {
    let hazard = |net: &Net| (-(1.0 - fastest(net).risk.exact.unwrap()).ln() * 1e6).round() / 1e6;
    let net = |machines: u32, threat: &str| {
        sketch(&format!("m={machines} a=2 b=2; s@4: a m -> done m; t@4: b m -> done m; {threat}; target done=4"))
    };
    let breakdown = "fail~0.01: m -> down; mend@2: down -> m";
    assert_eq!([net(1, breakdown), split_first(net(1, breakdown))].map(|net| hazard(&net)), [0.16, 0.16]);
    assert_eq!(hazard(&split_first(net(2, breakdown))), 0.16, "half as long, at twice the rate");

    let spoiling = split_first(sketch("m=1 a=2; s@4: a m -> b m; t@1: c m -> m; rot~0.01: a ->; target b=2"));
    assert_eq!(hazard(&spoiling), 0.08, "a part that waits beside one at work adds nothing");

    let shop = split_first(net(1, breakdown));
    let model = Model::compile(&shop).unwrap();
    let mut marking = model.initial.clone();
    for id in ["s_start", "fail_at_s", "mend"] {
        model.fire(model.transitions().find(|&t| shop.transitions[t].id == id).unwrap(), &mut marking).unwrap();
    }
    assert_eq!(marking, model.initial, "the part goes back to wait");
}

#[test]
fn any_net_stays_sound_and_keeps_its_way_to_the_target() {
    let mut tried = 0;
    for mut net in (0..1500).map(random_net).filter(|net| !looped(net).is_empty()) {
        net.places.iter_mut().for_each(|place| place.capacity = None);
        let shared = split_first(net.clone());
        assert_eq!(validate(&shared), Ok(()));
        let is_reachable = |net: &Net| exhaustive::optimal_makespan(&Model::compile(net).unwrap(), false).is_some();
        assert!(!is_reachable(&net) || is_reachable(&shared), "{net:?}");
        tried += 1;
    }
    assert!(tried > 50, "{tried}");
}
