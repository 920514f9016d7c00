mod split;

use super::*;
use crate::net::{Net, Time};
use crate::schedule::{Method, Options};
use crate::testing::sketch;

fn sweep(net: Net, quantity: Quantity, values: &[f64], runs: u32) -> Sweep {
    let options = Options { method: Method::Refined, ..Options::default() };
    let mut series = Series::new(net, Knob { quantity, index: 0 }, values.to_vec(), &options);
    series.run(runs, &mut |_| {});
    series.sweep
}

fn makespans(sweep: &Sweep) -> Vec<Option<f64>> {
    sweep.samples.iter().map(|sample| sample.as_ref().ok().map(|figures| figures.makespan.as_f64())).collect()
}

const MILL: &str = "mill=1 a=1 b=1 c=1 d=1; s@20: a mill -> done mill; t@9: b mill -> done mill
    u@7: c mill -> done mill; v@5: d mill -> done mill; target done=4";

#[test]
fn a_second_robot_halves_the_time_and_a_fifth_adds_nothing() {
    let net = sketch("robot=1 raw=4; take: raw robot -> held; put@3: held -> done robot; target done=4 robot=1");
    let found = sweep(net, Quantity::Tokens, &[5.0, 0.0, 1.0, 2.0, 4.0], 0);
    assert_eq!(makespans(&found), [None, Some(12.0), Some(6.0), Some(3.0), Some(3.0)]);
    assert_eq!(found.conclusion().unwrap(), "Tokens in robot, from 1 to 4: the makespan goes from 12 to 3.");
    assert!(found.split.is_none() && found.misses()[0].starts_with("0: Unreachable."));
}

#[test]
fn a_looped_pool_is_split_and_any_other_is_warned_of() {
    let found = sweep(sketch(MILL), Quantity::Tokens, &[1.0, 2.0, 3.0], 0);
    assert_eq!(makespans(&found), [Some(41.0), Some(21.0), Some(20.0)]);
    assert!(found.remarks().starts_with("Refined. Each schedule is proven optimal. It ran on the split net"));
    assert_eq!((found.table()[2].join(" "), found.warnings.len()), ("2 21 21".into(), 0));

    let found = sweep(sketch(&MILL.replace("mill=1", "mill=2")), Quantity::Delay, &[1.0], 0);
    assert_eq!((found.split, found.warnings.len()), (None, 1));
}

#[test]
fn the_simulated_mean_counts_the_breakdowns_of_each_machine() {
    let net = sketch(&format!("{MILL}; fail~0.02: mill -> down; mend@5: down -> mill"));
    let found = sweep(net, Quantity::Tokens, &[1.0, 2.0], 40);
    let means: Vec<Time> = found.found().map(|figures| figures.simulated.unwrap().mean.unwrap()).collect();
    assert!(found.found().zip(&means).all(|(figures, &mean)| mean > figures.makespan) && means[1] < means[0]);
}

#[test]
fn a_second_machine_needs_a_set_up_of_its_own() {
    let net = sketch(
        "m=1 a=1 f=1 g=1; go_a: a m -> on_a; do_a@10: on_a -> a_done 2*free m
        set_f@5: m -> m_f; go_f: f free m_f -> on_f; do_f@10: on_f -> done m_f; clear_f: m_f -> m
        set_g@5: m -> m_g; go_g: g free m_g -> on_g; do_g@10: on_g -> done m_g; clear_g: m_g -> m; target done=2",
    );
    assert_eq!(makespans(&sweep(net, Quantity::Tokens, &[1.0, 2.0, 3.0], 0)), [Some(40.0), Some(25.0), Some(20.0)]);
}

#[test]
fn a_rate_that_all_machines_share_is_pointed_out() {
    let cell = "m=1 a=2; load: a m -> on; cut@3: on -> b m; jam~0.1: on -> down; mend@1: down -> on; target b=2";
    let remark = |text: &str| sweep(sketch(text), Quantity::Tokens, &[1.0], 0).shared_rates;
    assert!(remark(cell).unwrap().contains("“jam”") && remark(&cell.replace("0.1", "0.1*")).is_none());
}

#[test]
fn ranges_are_tidy_and_checked() {
    assert_eq!(values(Quantity::Rate, [0.1, 0.3, 0.1]).unwrap(), [0.1, 0.2, 0.3]);
    assert_eq!(values(Quantity::Tokens, [1.0, 4.0, 2.0]).unwrap(), [1.0, 3.0]);
    for range in [[1.0, 2.0, 0.5], [2.0, 1.0, 1.0], [1.0, 1.0, 0.0], [0.0, 100.0, 1.0]] {
        assert!(values(Quantity::Tokens, range).is_err());
    }
}
