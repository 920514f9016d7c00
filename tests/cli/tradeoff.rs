use serde_json::{Value, json};

use super::program::{assert_holds, case, cases, on, run, sequence_of};

#[test]
fn the_fronts_of_the_cases_are_complete_and_can_be_replayed() {
    for case in cases() {
        let Some(expected) = case.expected["tradeoff"].as_array() else { continue };
        let point = |point: &Value| json!({ "makespan": point["makespan"], "risk": { "exact": point["exact"] } });
        let answer = run(&["tradeoff", &case.path, "--json"]).json(0);
        assert_holds(&answer, &json!({ "complete": true, "points": expected.iter().map(point).collect::<Value>() }));
        for point in answer["points"].as_array().unwrap() {
            assert_holds(&run(&["replay", &case.path, "--json", "--sequence", &sequence_of(point)]).json(0), point);
        }
    }
}

#[test]
fn the_text_says_whether_the_front_is_complete() {
    let complete = on(&case("fast-or-safe").net, "tradeoff", &[]);
    assert!(complete.prints("18.1 %") && complete.prints("is complete"));
    let unrated = on(&case("unknown-rate").net, "tradeoff", &[]);
    assert!(unrated.prints("is incomplete") && unrated.stderr.contains("“jam” has no rate"));
}

#[test]
fn no_trajectory_is_no_point() {
    let answer = on(&case("spurious-estimate").net, "tradeoff", &["--json"]).json(1);
    assert_holds(&answer, &json!({ "complete": true, "points": [] }));
}

#[test]
fn a_limit_on_risk_holds_with_either_method() {
    for method in ["mpc", "best"] {
        let within = |name, risk| on(&case(name).net, "schedule", &["--json", "--method", method, "--max-risk", risk]);
        assert_holds(&within("fast-or-safe", "0.2").json(0), &json!({ "makespan": 10, "optimal": true }));
        assert_holds(&within("repair-by-us", "0.2").json(1), &json!({ "status": "unreachable" }));
    }
}
