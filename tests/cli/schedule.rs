use serde_json::json;

use crate::program::{assert_holds, case, cases, net, on, run, sequence_of};

#[test]
fn every_schedule_replays_to_the_same_figures() {
    for case in cases().iter().filter(|case| case.expected["optimal_makespan"].is_number()) {
        let found = run(&["schedule", &case.path, "--json", "--horizon", "40"]).json(0);
        let expected = &case.expected;
        let figures =
            json!({"status": "reached", "makespan": expected["optimal_makespan"], "estimate": expected["estimate"]});
        assert_holds(&found, &figures);
        assert!(found["optimal"].is_boolean() && found.get("lower_bound").is_some());
        let replayed = run(&["replay", &case.path, "--json", "--sequence", &sequence_of(&found)]).json(0);
        assert_holds(&found, &replayed);
    }
}

#[test]
fn each_flag_reaches_the_search() {
    let path = case("fast-or-safe").path;
    for (flags, makespan) in [
        (&["--horizon", "4"][..], 6),
        (&["--horizon", "5"], 5),
        (&["--robust"], 15),
        (&["--horizon", "5", "--time-horizon", "0"], 6),
        (&["--horizon", "4", "--method", "refined"], 5),
        (&["--horizon", "4", "--method", "best"], 5),
    ] {
        assert_eq!(run(&[&["schedule", &path, "--json"], flags].concat()).json(0)["makespan"], makespan, "{flags:?}");
    }
}

#[test]
fn mpc_points_to_refined_which_says_what_it_beat() {
    let path = case("fast-or-safe").path;
    assert!(run(&["schedule", &path, "--horizon", "4"]).prints("--method refined"));
    let refined = run(&["schedule", &path, "--horizon", "4", "--method", "refined"]);
    assert!(refined.prints("MPC alone 6") && !refined.prints("--method refined"));
    let answer = run(&["schedule", &path, "--horizon", "4", "--method", "refined", "--json"]).json(0);
    assert_holds(&answer, &json!({"makespan": 5, "mpc_makespan": 6, "lower_bound": 5, "optimal": true}));
}

#[test]
fn the_table_shows_firings_and_figures() {
    let ran = run(&["schedule", &case("fast-or-safe").path]);
    for line in ["Step Transition Enabled at Fires at Marking", "Makespan 5", "Risk, RP 30.6 %", "Estimate 6"] {
        assert!(ran.prints(line), "no {line:?} in\n{}", ran.stdout);
    }
    assert_eq!(ran.stdout, run(&["schedule", &case("fast-or-safe").path]).stdout);
}

#[test]
fn an_unreachable_target_exits_with_1_and_says_why() {
    let mut net = case("fast-or-safe").net;
    net["target"] = json!({"done": 4});
    let ran = on(&net, "schedule", &["--json"]);
    let answer = ran.json(1);
    assert_holds(&answer, &json!({"status": "unreachable", "makespan": null, "optimal": false, "firings": []}));
    assert!(ran.stderr.contains(answer["reason"].as_str().unwrap()));
}

#[test]
fn a_million_tokens_schedule_in_one_firing() {
    let heap = net(json!({
        "places": [{"id": "heap", "tokens": 1_000_000}, {"id": "taken"}], "transitions": [{"id": "take", "delay": 2}],
        "arcs": [{"from": "heap", "to": "take"}, {"from": "take", "to": "taken"}], "target": {"taken": 1},
    }));
    assert_holds(&on(&heap, "schedule", &["--json"]).json(0), &json!({"makespan": 2, "classes": ["R", "R"]}));
}

#[test]
fn scheduling_asks_for_a_target() {
    on(&net(json!({"places": [{"id": "p"}]})), "schedule", &["--json"]).assert_refused(&["target"]);
}

#[test]
fn a_wrong_value_names_its_flag() {
    let path = case("fast-or-safe").path;
    for (flag, value) in [("--method", "magic"), ("--horizon", "0"), ("--time-horizon", "-1"), ("--max-risk", "5")] {
        run(&["schedule", &path, flag, value]).assert_refused(&[flag]);
    }
}
