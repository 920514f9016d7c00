use serde_json::{Value, json};

use crate::program::{assert_holds, case, on, run};

#[test]
fn a_deadlock_is_shown_and_then_supervised_away() {
    let (before, after) = (case("crossing-jobs"), format!("{}/supervised.json", env!("CARGO_TARGET_TMPDIR")));
    let verdicts = run(&["properties", &before.path, "--json"]).json(0);
    let expected = json!({"bounded": true, "safe": false, "deadlock_free": false, "live": false, "sound": null});
    assert_holds(&verdicts, &expected);
    assert_eq!(verdicts["witnesses"]["deadlock_free"].as_array().unwrap().len(), 4);
    assert!(run(&["properties", &before.path]).prints("Deadlock-free no After 4 firings"));

    let found = run(&["supervise", &before.path, "-o", &after, "--json"]).json(0);
    assert_holds(&found, &json!({"status": "found", "fewest": true, "monitors": [{"place": "monitor_1"}]}));
    let counts = json!({"markings": found["admissible"], "forbidden": 0, "deadlocks": 0});
    assert_holds(&run(&["classify", &after, "--json"]).json(0), &counts);
    let written: Value = serde_json::from_slice(&std::fs::read(&after).unwrap()).unwrap();
    assert_eq!(written["target"], before.net["target"]);

    assert_eq!(run(&["supervise", &after, "--json"]).json(0)["monitors"], json!([]));
    let again = run(&["supervise", &after, "--replace"]);
    assert!(again.prints("1 monitor keeps") && again.prints("Makespan"), "{}", again.stdout);
}

#[test]
fn the_report_has_the_verdicts_and_the_supervisor() {
    let path = format!("{}/supervised.html", env!("CARGO_TARGET_TMPDIR"));
    run(&["report", &case("crossing-jobs").path, "-o", &path, "--json"]).json(0);
    let html = std::fs::read_to_string(path).unwrap();
    for words in
        ["Deadlock-free", "The firings: a_in, b_in, a_op1, b_op1.", "1 monitor keeps", "at most 1 in", ">After<"]
    {
        assert!(html.contains(words), "{words}");
    }
}

#[test]
fn without_a_supervisor_the_status_is_1() {
    let mut net = case("crossing-jobs").net;
    assert_holds(&on(&net, "supervise", &["--json", "--limit", "2"]).json(1), &json!({"status": "undecided"}));
    net["transitions"].as_array_mut().unwrap().iter_mut().for_each(|it| it["controllable"] = false.into());
    let expected = json!({"status": "impossible", "admissible": 0, "kept": 0, "monitors": [], "fewest": false});
    assert_holds(&on(&net, "supervise", &["--json"]).json(1), &expected);
    net["rules"] = json!(["ghost > 1"]);
    on(&net, "properties", &[]).assert_refused(&["ghost"]);
}
