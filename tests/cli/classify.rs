use serde_json::{Value, json};

use crate::program::{assert_holds, case, cases, net, on, run};

fn pump(weight: u32) -> Value {
    net(json!({
        "places": [{"id": "motor", "tokens": 1}, {"id": "tank"}],
        "transitions": [{"id": "pump"}],
        "arcs": [{"from": "motor", "to": "pump"}, {"from": "pump", "to": "motor"},
                 {"from": "pump", "to": "tank", "weight": weight}],
        "target": {"tank": 3},
    }))
}

#[test]
fn every_case_has_its_counts() {
    for case in cases() {
        let counts = run(&["classify", &case.path, "--json"]).json(0);
        assert_holds(&counts, &case.expected["classify"]);
        assert_holds(&counts, &json!({"complete": true, "unknown": 0}));
    }
}

#[test]
fn the_table_shows_each_class() {
    let ran = run(&["classify", &case("fast-or-safe").path, "--seed", "3", "--threads", "2"]);
    for line in ["Markings 25", "R robust 7", "strongly robust 7", "D dangerous 5", "F forbidden 13", "Deadlocks 3"] {
        assert!(ran.prints(line), "no {line:?} in\n{}", ran.stdout);
    }
}

#[test]
fn a_net_without_a_target_has_null_classes() {
    let mut net = case("fast-or-safe").net;
    net["target"] = json!({});
    let expected = json!({"complete": true, "markings": 25, "deadlocks": 4,
        "robust": null, "dangerous": null, "forbidden": null, "unknown": null, "strongly_robust": null});
    assert_holds(&on(&net, "classify", &["--json"]).json(0), &expected);
}

#[test]
fn a_limit_that_just_fits_is_complete() {
    let with_limit = |limit| run(&["classify", &case("fast-or-safe").path, "--json", "--limit", limit]).json(0);
    assert_holds(&with_limit("25"), &json!({"complete": true, "markings": 25}));
    assert_holds(&with_limit("24"), &json!({"complete": false, "markings": 24, "growing_place": null}));
}

#[test]
fn an_unbounded_net_stops_and_names_the_place_that_grows() {
    let ran = on(&pump(1), "classify", &["--json", "--limit", "1000"]);
    let expected = json!({"complete": false, "markings": 1000, "robust": 4, "forbidden": 0, "unknown": 996,
        "growing_place": "tank"});
    assert_holds(&ran.json(0), &expected);
    assert!(ran.stderr.contains("unbounded: “tank”"), "{}", ran.stderr);
}

#[test]
fn the_time_limit_cuts_the_count_off() {
    let ran = on(&pump(1), "classify", &["--json", "--limit", "4000000000", "--time-limit", "0.05"]);
    assert_eq!(ran.json(0)["complete"], false);
    assert!(ran.stderr.contains("time limit"), "{}", ran.stderr);
}

#[test]
fn overflow_is_an_error() {
    on(&pump(1_000_000_000), "classify", &["--json"]).assert_refused(&["more tokens than can be counted"]);
}
