use serde_json::json;

use crate::program::{assert_holds, case, net, on, run};

#[test]
fn counts_the_parts_of_a_net() {
    let path = case("fast-or-safe").path;
    let counts = json!({"places": 7, "transitions": 5, "arcs": 15, "tokens": 5, "uncontrollable": 1, "warnings": []});
    assert_holds(&run(&["check", &path, "--json"]).json(0), &counts);
    assert!(run(&["check", &path]).prints("Transitions 5"));
}

#[test]
fn warns_of_a_missing_target_and_a_misspelt_key() {
    let misspelt = net(json!({"places": [{"id": "p"}], "transitions": [{"id": "t", "controlable": false}],
        "arcs": [{"from": "p", "to": "t"}]}));
    let ran = on(&misspelt, "check", &["--json"]);
    let warnings = ran.json(0)["warnings"].to_string();
    for word in ["target", "controllable"] {
        assert!(warnings.contains(word) && ran.stderr.contains(word), "{warnings}");
    }
}

#[test]
fn warns_of_modelling_mistakes() {
    let warnings = |net| on(&net, "check", &["--json"]).json(0)["warnings"].to_string();
    let mut too_many = case("fast-or-safe").net;
    too_many["target"] = json!({"done": 4});
    assert!(warnings(too_many).contains("done"));
    assert!(warnings(case("unknown-rate").net).contains("rate"));
    assert!(warnings(case("loop-on-two-tokens").net).contains("loop"));
    assert!(warnings(net(json!({"lesson": 7}))).contains("Lesson: "));
}

#[test]
fn the_sum_of_tokens_does_not_wrap() {
    let places: Vec<_> = (0..5).map(|index| json!({"id": format!("p{index}"), "tokens": 1_000_000_000})).collect();
    assert_eq!(on(&net(json!({"places": places})), "check", &["--json"]).json(0)["tokens"], 5_000_000_000u64);
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let ran = on(&net(json!({"name": "a\u{1b}[2Jb", "places": [{"id": "p"}]})), "check", &[]);
    assert!(ran.prints("a [2Jb"), "{}", ran.stdout);
}
