use super::*;
use crate::net::Net;
use crate::testing::random_net;

fn problems(members: &str) -> String {
    read(&format!(r#"{{"format": "petripilot", "version": 1, {members}}}"#)).unwrap_err().to_string()
}

#[test]
fn a_version_1_file_opens_whole_and_saves_to_the_same_bytes() {
    let text = include_str!("../../../tests/fixtures/net-version-1.json");
    let loaded = read(text).unwrap();
    assert_eq!(loaded.warnings, Vec::<String>::new());
    assert_eq!(write(&loaded.net), text);
}

#[test]
fn random_nets_survive_saving() {
    for net in (0..200).map(random_net).chain([Net::default()]) {
        assert_eq!(read(&write(&net)).unwrap().net, net);
    }
}

#[test]
fn all_problems_are_listed_at_once() {
    let listed = problems(
        r#""places": [{"id": "a", "tokens": -1}, {"id": "b", "tokens": 1.5}, {"id": "c", "tokens": 3, "capacity": 2}, {}],
        "transitions": [{"id": "a"}, {"id": "t", "delay": -2, "controllable": "no"}],
        "arcs": [{"from": "b", "to": "c"}, {"from": "b", "to": "t"}, {"from": "b", "to": "t"}, {"from": "t", "to": "x"},
                 {"from": "c", "to": "t", "weight": 0, "kind": "reset"}],
        "target": {"t": 1}"#,
    );
    let expected = [
        "Place “a”: “tokens” must be a whole number, 0 or more, not -1.",
        "Place “b”: “tokens” must be a whole number, 0 or more, not 1.5.",
        "Place number 4: “id” is missing.",
        "Transition “t”: “controllable” must be true or false, not \"no\".",
        "Transition “t”: the delay must be 0 or more.",
        "Arc from “c” to “t”: “kind” must be \"normal\" or \"inhibitor\", not \"reset\".",
        "Duplicate id “a”: each place and transition needs its own.",
        "Place “c”: 3 tokens are more than its capacity of 2.",
        "Arc from “b” to “c”: it joins two places; put a transition between.",
        "Arc from “b” to “t”: it is a duplicate; use one arc with a weight.",
        "Arc from “t” to “x”: there is no node “x”.",
        "Arc from “c” to “t”: the weight must be at least 1.",
        "The target names “t”, which is not a place.",
    ];
    assert_eq!(listed.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn broken_json_names_the_line_and_a_newer_version_its_number() {
    assert!(problems("\n\n\"places\": [,]").contains("line 3"));
    assert!(read(r#"{"format": "petripilot", "version": 7}"#).unwrap_err().to_string().contains("version 7"));
    assert!(read("[1]").unwrap_err().to_string().contains("not a PetriPilot net"));
}

#[test]
fn limits_are_named() {
    let many = |item: &str, count: usize| vec![item; count].join(",");
    assert!(problems(&format!("\"notes\": {}", "[".repeat(100))).contains("limit of 100"));
    assert!(problems(&format!("\"places\": [{}]", many("{}", 50_001))).contains("limit of 50,000"));
    assert!(problems(&format!("\"arcs\": [{}]", many("{}", 500_001))).contains("500,000 arcs"));
    assert!(problems(r#""places": [{"id": "a", "tokens": 1000000001}]"#).contains("limit of 1,000,000,000"));
    assert!(problems(r#""transitions": [{"id": "a", "delay": 1e10}]"#).contains("limit of 1,000,000,000"));
    let lists = many(&format!("[{}]", many(r#"{"a":1}"#, 1000)), 701);
    assert!(problems(&format!("\"lesson\": [{lists}]")).contains("500,000 arcs"));
    assert!(problems(&" ".repeat(crate::net::limits::FILE_BYTES)).contains("32 MB"));
}

#[test]
fn slips_and_rounding_give_warnings() {
    let loaded = read(r#"{"places": [], "transitions": [{"id": "t", "controlable": false, "delay": 0.1234567}]}"#);
    let expected = [
        "Transition “t”: the unknown key “controlable” is ignored. The nearest known key is “controllable”.",
        "Transition “t”: the delay 0.1234567 is rounded to six decimals, 0.123457.",
    ];
    assert_eq!(loaded.unwrap().warnings, expected);
}

#[test]
fn a_due_date_is_kept_and_checked() {
    let net = read(r#"{"places": [{"id": "a", "due": 0}, {"id": "b", "due": 2.5}]}"#).unwrap().net;
    assert!(write(&net).contains(r#"{"id": "a", "due": 0}"#) && write(&net).contains(r#"{"id": "b", "due": 2.5}"#));
    assert_eq!(problems(r#""places": [{"id": "a", "due": -1}]"#), "Place “a”: the due date must be 0 or more.");
}

#[test]
fn a_pin_keeps_its_limits_and_an_old_one_tells_them_in_words() {
    let old = r#"{"places": [], "variants": [{"method": "Best found · robust · risk ≤ 25.0 %", "net": {}}]}"#;
    let mut net = read(old).unwrap().net;
    assert_eq!((net.variants[0].robust, net.variants[0].max_risk), (true, Some(0.25)));
    (net.variants[0].method, net.variants[0].minds_lateness) = (String::new(), true);
    assert_eq!(read(&write(&net)).unwrap().net, net);
}
