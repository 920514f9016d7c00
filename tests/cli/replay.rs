use serde_json::{Value, json};

use crate::program::{assert_holds, case, cases, net, on, run, sequence_of};

/// `first`, then `second`, each with its delay.
fn chain([first, second]: [(&str, f64); 2], tokens: u32) -> Value {
    net(json!({
        "places": [{"id": "a", "tokens": tokens}, {"id": "b"}, {"id": "c"}],
        "transitions": [{"id": first.0, "delay": first.1}, {"id": second.0, "delay": second.1}],
        "arcs": [{"from": "a", "to": first.0}, {"from": first.0, "to": "b"},
                 {"from": "b", "to": second.0}, {"from": second.0, "to": "c"}],
        "target": {"c": tokens},
    }))
}

#[test]
fn every_case_replays_to_its_figures() {
    for case in cases().iter().filter(|case| case.expected["replay"].is_object()) {
        let expected = &case.expected["replay"];
        assert_holds(&run(&["replay", &case.path, "--sequence", &sequence_of(expected), "--json"]).json(0), expected);
    }
}

#[test]
fn the_table_shows_dates_classes_and_risk() {
    let case = case("fast-or-safe");
    let ran = run(&["replay", &case.path, "--sequence", &sequence_of(&case.expected["replay"])]);
    for line in ["3 run_fast 0 2 R robust", "Makespan 5", "Risk, exact 33.0 %", "Risk, RP 30.6 %", "Risk, RB 50.0 %"] {
        assert!(ran.prints(line), "no {line:?} in\n{}", ran.stdout);
    }
}

#[test]
fn dates_keep_every_digit() {
    let replay = |net: &Value, sequence: &str| on(net, "replay", &["--json", "--sequence", sequence]).stdout;
    assert!(replay(&chain([("s", 0.1), ("t", 0.2)], 1), "s,t").contains(r#""makespan":0.3,"#));
    let mut looping = chain([("s", 999_999_999.999_999), ("t", 0.0)], 21);
    looping["places"][1]["capacity"] = 1.into();
    assert!(replay(&looping, &["s,t"; 21].join(",")).contains(r#""makespan":20999999999.999979,"#));
}

#[test]
fn an_illegal_sequence_names_its_step() {
    let mut net = case("fast-or-safe").net;
    net["rules"] = json!(["on_fast + on_slow <= 1"]);
    for (sequence, words) in [
        ("load_fast,run_slow", "Step 2, “run_slow”, is not enabled"),
        ("load_fast,jam", "Step 2, “jam”, is uncontrollable"),
        ("load_fast,load_slow", "Step 2 breaks the rule"),
        ("load_fast,run_fast", "step 2, short of the target"),
        ("", "step 0, short of the target"),
    ] {
        let ran = on(&net, "replay", &["--json", "--sequence", sequence]);
        assert_holds(&ran.json(1), &json!({"makespan": null, "firings": [], "risk": null}));
        assert!(ran.stderr.contains(words), "{}", ran.stderr);
    }
}

#[test]
fn ids_may_be_spaced_quoted_or_given_in_parts() {
    let net = chain([("cut, drill", 1.0), ("-pack", 2.0)], 1);
    for flags in
        [&["--sequence", "\"cut, drill\", -pack"][..], &["--sequence", "\"cut, drill\"", "--sequence", "-pack"]]
    {
        assert!(on(&net, "replay", flags).prints("Makespan 3"));
    }
}

#[test]
fn an_empty_sequence_is_legal_at_the_target() {
    let answer = on(&chain([("s", 1.0), ("t", 1.0)], 0), "replay", &["--json", "--sequence", ""]).json(0);
    assert_holds(&answer, &json!({"makespan": 0, "firings": [], "classes": ["R"], "risk": {"belief": 0}}));
}

#[test]
fn an_unknown_id_or_a_missing_target_is_bad_input() {
    let mut net = chain([("s", 1.0), ("t", 1.0)], 1);
    on(&net, "replay", &["--sequence", "s,b"]).assert_refused(&["Step 2", "“b”"]);
    net["target"] = json!({});
    on(&net, "replay", &["--sequence", "s,t"]).assert_refused(&["no target"]);
}
