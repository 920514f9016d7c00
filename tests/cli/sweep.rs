use serde_json::{Value, json};

use crate::program::{assert_holds, net, on};

/// Three jobs of 20, 18 and 3 that loop on a mill.
fn shop(mills: u32) -> Value {
    let (mut places, mut transitions, mut arcs) = (vec![json!({"id": "the.mill", "tokens": mills})], vec![], vec![]);
    for (job, delay, due) in [("a", 20, 41), ("b", 18, 15), ("c", 3, 30)] {
        let (step, done) = (format!("do_{job}"), format!("{job}_done"));
        places.extend([json!({"id": job, "tokens": 1}), json!({"id": done, "due": due})]);
        transitions.push(json!({"id": step, "delay": delay}));
        arcs.extend([job, "the.mill"].map(|from| json!({"from": from, "to": step})));
        arcs.extend([&done, "the.mill"].map(|to| json!({"from": step, "to": to})));
    }
    let target = json!({"a_done": 1, "b_done": 1, "c_done": 1});
    net(json!({"places": places, "transitions": transitions, "arcs": arcs, "target": target}))
}

#[test]
fn a_pool_is_swept_on_the_split_net_in_the_order_given() {
    let ran = on(&shop(1), "sweep", &["--vary", "the.mill.tokens", "--values", "2,0,1", "--json"]);
    let points = json!([
        {"value": 2, "status": "reached", "makespan": 21, "lower_bound": 21, "risk": {"exact": 0}},
        {"value": 0, "status": "unreachable", "makespan": null, "risk": null},
        {"value": 1, "status": "reached", "makespan": 41},
    ]);
    assert_holds(&ran.json(0), &json!({"method": "refined", "split": true, "points": points}));
    assert!(ran.stderr.contains("split net"));
    assert!(on(&shop(1), "sweep", &["--vary", "do_a.delay", "--values", "0.5"]).prints("0.5 21.5"));
}

#[test]
fn what_cannot_be_swept_is_refused() {
    for (vary, values, word) in [
        ("the.mil.tokens", "1", "“the.mill”"),
        ("a", "1", "a dot"),
        ("a.delay", "1", "no delay"),
        ("a.tokens", "1.5", "whole"),
        ("a.tokens", "-1", "0 or more"),
        ("a.capacity", "0", "at least 1"),
    ] {
        on(&shop(1), "sweep", &["--vary", vary, "--values", values]).assert_refused(&[word]);
    }
}

#[test]
fn every_figure_of_a_looped_pool_carries_the_warning_until_it_is_split() {
    let commands: [(&str, &[&str]); 5] = [
        ("schedule", &[]),
        ("replay", &["--sequence", "do_c,do_b,do_a"]),
        ("tradeoff", &[]),
        ("simulate", &["--runs", "1"]),
        ("sweep", &["--vary", "do_a.delay", "--values", "1"]),
    ];
    for (command, flags) in commands {
        assert!(on(&shop(2), command, flags).stderr.contains("loop on the pool “the.mill”"), "{command}");
    }
    assert!(on(&shop(2), "schedule", &[]).prints("Warning Times may be too short"));
    let split = on(&shop(2), "schedule", &["--split-pools", "--method", "refined", "--json"]);
    assert_holds(&split.json(0), &json!({"makespan": 21, "warnings": []}));
}

#[test]
fn lateness_is_reported_and_can_be_the_objective() {
    let places = json!([
        {"place": "a_done", "due": 41, "completion": 41},
        {"place": "b_done", "due": 15, "completion": 18},
        {"place": "c_done", "due": 30, "completion": 21},
    ]);
    let least = on(&shop(1), "schedule", &["--objective", "lateness", "--json"]).json(0);
    let lateness = json!({"worst": 3, "lower_bound": 3, "places": places});
    assert_holds(&least, &json!({"optimal": true, "lower_bound": 41, "lateness": lateness}));
    let replayed = on(&shop(1), "replay", &["--sequence", "do_a,do_b,do_c", "--json"]).json(0);
    assert_eq!(replayed["lateness"]["worst"], 23);
    let undated = crate::program::case("fast-or-safe").net;
    assert!(on(&undated, "schedule", &["--json"]).json(0).get("lateness").is_none());
    on(&undated, "schedule", &["--objective", "lateness"]).assert_refused(&["no due dates"]);
}
