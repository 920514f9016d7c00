use super::*;
use crate::analysis::{Classifier, Trajectory};
use crate::net::{Node, Time};
use crate::testing::{case, sketch};
use crate::timed::{Model, TimedState, TransitionIx};

/// Fires `id` or `id@date`.
fn run(net: &Net, model: &Model, firings: &str) -> Trajectory {
    let mut state = TimedState::initial(model);
    let fire = |word: &str| {
        let (id, date) = word.split_once('@').unwrap_or((word, "0"));
        let Some(Node::Transition(index)) = net.find(id) else { panic!("no transition {id}") };
        state.fire_from(model, TransitionIx(index as u32), Time::from_f64(date.parse().unwrap())).unwrap()
    };
    Classifier::new(model).trajectory(&firings.split(' ').map(fire).collect::<Vec<_>>()).unwrap()
}

fn chart(net: &Net, firings: &str, old_plan: Option<&str>) -> Chart {
    let model = Model::compile(net).unwrap();
    Chart::new(net, &model, &run(net, &model, firings), old_plan.map(|old| run(net, &model, old)).as_ref())
}

/// Each bar that takes time, as "row lane start-worked-end".
fn bars(chart: &Chart, kind: fn(BarKind) -> bool) -> Vec<String> {
    let all = chart.rows.iter().flat_map(|row| row.bars.iter().map(move |bar| (row, bar)));
    let long = all.filter(|(_, bar)| bar.start < bar.end && kind(bar.kind));
    long.map(|(row, bar)| format!("{} {} {}-{}-{}", row.name, bar.lane, bar.start, bar.worked, bar.end)).collect()
}

const FASTEST: &str = "load_fast load_slow run_fast load_fast run_fast run_slow";

#[test]
fn firings_go_in_the_rows_of_their_machines() {
    let chart = chart(&case("fast-or-safe").0, FASTEST, None);
    assert_eq!(bars(&chart, |_| true), ["fast 0 0-2-2", "fast 0 2-4-4", "slow 0 0-5-5"]);
    assert_eq!(chart.rows.iter().map(|row| row.utilisation).collect::<Vec<_>>(), [Some(0.8), Some(1.0)]);
    assert_eq!(chart.bottleneck, Some(1));
    let exposure: Vec<_> = chart.stretches.iter().map(|s| (s.class.code(), s.end.as_f64(), s.threats.len())).collect();
    assert_eq!(exposure, [("D", 4.0, 1), ("R", 5.0, 0)]);
}

#[test]
fn a_group_comes_first_overlaps_stack_and_waiting_follows_work() {
    let mut net = sketch("a=2 b=1 m=1; short@1: a -> x; long@3: b m -> y m; target x=2 y=1");
    net.transitions[1].group = Some("Line".into());
    assert_eq!(
        bars(&chart(&net, "short long short", None), |_| true),
        ["Line 0 0-3-3", "short 0 0-1-1", "short 1 0-1-3"]
    );
}

#[test]
fn a_disturbance_shows_the_lost_work_and_the_old_plan() {
    let chart = chart(&case("repair-by-us").0, "fail@3 repair work", Some("work"));
    assert_eq!(bars(&chart, |kind| kind == BarKind::CutShort), ["work 0 0-3-3"]);
    assert_eq!(bars(&chart, |kind| kind == BarKind::Ghost), ["work 1 0-5-5"]);
    assert_eq!(bars(&chart, |kind| matches!(kind, BarKind::Fired { .. })), ["work 0 5-10-10", "repair 0 3-5-5"]);
    assert_eq!(chart.events.len(), 1);
}

#[test]
fn machines_are_listed_by_number_and_each_job_has_its_colour() {
    let net =
        sketch("a=1 b=1 m10=1 m2=1; a1@1: a m10 -> x m10; b1@1: b m2 -> done m2; a2@1: x m2 -> done m2; target done=2");
    let chart = chart(&net, "a1 b1 a2", None);
    assert_eq!(chart.rows.iter().map(|row| row.name.as_str()).collect::<Vec<_>>(), ["m2", "m10"]);
    assert_eq!((chart.jobs.of, chart.jobs.names), (vec![0, 1, 0], vec!["a".into(), "b".into()]));
}

const POOL: &str = "p_raw=2 mill=2 op=1; load: p_raw mill -> on; cut@4: on -> x mill; check@1: x op -> p_done op
    target p_done=2; due p_done=4.5";

#[test]
fn utilisation_counts_the_machines_of_a_pool_whatever_its_group_is_called() {
    for group in [None, Some("mill"), Some("Milling")] {
        let mut net = sketch(POOL);
        net.transitions[..2].iter_mut().for_each(|transition| transition.group = group.map(String::from));
        let chart = chart(&net, "load load cut cut check check", None);
        assert_eq!((chart.rows[0].units, chart.rows[0].utilisation), (Some(2), Some(8.0 / 12.0)), "{group:?}");
        let alone = self::chart(&net, "load cut load check cut check", None);
        assert_eq!(alone.rows[0].utilisation, Some(8.0 / 18.0), "{group:?}");
    }
}

#[test]
fn a_late_job_is_marked_in_words_at_any_width() {
    let mut net = sketch(&format!("{POOL} x=5; jam~0.1: on -> on"));
    net.transitions[3].label = Some("The mill jams with a long name".into());
    let chart = chart(&net, "load load cut jam@4 cut check check", None);
    for width in [320.0, 620.0, 1200.0] {
        let frame = Frame { chart: &chart, net: &net, width, from: 0.0, to: chart.end(), critical: true, beside: &[] };
        let picture = frame.whole();
        assert_eq!(picture.misprints(), Vec::<String>::new(), "{width}");
        let svg = crate::picture::svg::inline(&picture);
        assert!(svg.contains(r#"data-due="p_done" data-late="4.5""#) && svg.contains("p_done +4.5"), "{svg}");
    }
}

#[test]
fn a_table_s_set_ups_are_no_work_and_its_waits_no_machines() {
    let table = "job,step,machine,time,setup,family,release\nA,1,Saw,2,1,red,9\nB,1,Saw,3,1,red,\nC,1,Saw,1,2,blue,\n";
    let net = crate::formats::read(table.as_bytes(), &Default::default()).unwrap().net;
    let firings = "set_up_Saw_for_blue C_1_to_Saw C_1_on_Saw clear_Saw_after_blue set_up_Saw_for_red B_1_to_Saw \
        B_1_on_Saw release_A A_1_to_Saw A_1_on_Saw";
    let chart = chart(&net, firings, None);
    let rows = Vec::from_iter(chart.rows.iter().map(|row| (row.name.as_str(), row.utilisation.is_some())));
    assert_eq!(rows, [("Saw", true), ("Not released", false)]);
    let setups = chart.rows[0].bars.iter().filter(|bar| chart.is_setup[bar.transition]);
    assert_eq!(Vec::from_iter(setups.map(|bar| format!("{}-{}", bar.start, bar.end))), ["0-2", "3-4"]);
    assert_eq!(chart.jobs.names, ["A", "B", "C"]);
}
