use serde_json::json;

use crate::program::{case, net, on, pipe, run};

#[test]
fn wrong_usage_names_the_flag() {
    let path = case("fast-or-safe").path;
    for (command, flag, value) in [
        ("classify", "--limit", "0"),
        ("classify", "--limit", "many"),
        ("classify", "--time-limit", "-1"),
        ("classify", "--time-limit", "nan"),
        ("classify", "--threads", "0"),
        ("classify", "--seed", "-1"),
        ("check", "--horizon", "3"),
    ] {
        run(&[command, &path, flag, value]).assert_refused(&[flag]);
    }
    run(&["replay", &path]).assert_refused(&["--sequence"]);
    run(&["check"]).assert_refused(&["FILE"]);
    run(&[]).assert_refused(&["Usage"]);
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    run(&["check", "no-such-net.json"]).assert_refused(&["no-such-net.json"]);
    run(&["check", env!("CARGO_MANIFEST_DIR")]).assert_refused(&["cannot be read"]);
}

#[test]
fn what_is_no_net_is_refused() {
    pipe(&["check", "-"], b"{\"format\": \"petripilot\",\n\"places\": [}").assert_refused(&["line 2"]);
    for bytes in [&b""[..], b"\x00\xff\xfe\x01\x02", b"[1, 2]"] {
        pipe(&["check", "-", "--json"], bytes).assert_refused(&["error: "]);
    }
    on(&json!({"format": "petripilot", "version": 2}), "check", &[]).assert_refused(&["version"]);
}

#[test]
fn every_fault_is_named_at_once() {
    let faulty = net(json!({
        "places": [{"id": "twin"}, {"id": "twin"}, {"id": "full", "tokens": 3, "capacity": 2},
                   {"id": "owing", "tokens": -1}, {"id": "half", "tokens": 0.5}, {"id": "left"}, {"id": "right"}],
        "transitions": [{"id": "again"}],
        "arcs": [{"from": "left", "to": "right"}, {"from": "again", "to": "nowhere"},
                 {"from": "left", "to": "again"}, {"from": "left", "to": "again"}],
    }));
    on(&faulty, "check", &["--json"]).assert_refused(&["twin", "full", "owing", "half", "right", "nowhere", "again"]);
}

#[test]
fn a_broken_rule_is_bad_input_to_every_command() {
    let mut net = case("fast-or-safe").net;
    net["rules"] = json!(["raw + ghost <= 1"]);
    for (command, flags) in [("check", &[][..]), ("classify", &[]), ("replay", &["--sequence", "jam"])] {
        on(&net, command, flags).assert_refused(&["ghost"]);
    }
}

#[test]
fn each_limit_is_named() {
    pipe(&["check", "-"], &vec![b' '; 33 * 1024 * 1024]).assert_refused(&["32 MB"]);
    let nested = |open: &str, inner: &str, close: &str| format!("{}{inner}{}", open.repeat(101), close.repeat(101));
    let deep = format!(r#"{{"format": "petripilot", "version": 1, "lesson": {}}}"#, nested("[", "", "]"));
    pipe(&["check", "-"], deep.as_bytes()).assert_refused(&["100"]);
    let places: Vec<_> = (0..50_001).map(|index| json!({"id": index.to_string()})).collect();
    for (keys, limit) in [
        (json!({"places": places}), "50,000"),
        (json!({"places": [{"id": "p", "tokens": 1_000_000_001}]}), "1,000,000,000"),
        (json!({"transitions": [{"id": "t", "delay": 1_000_000_001}]}), "1,000,000,000"),
        (json!({"places": [{"id": "p"}], "rules": [nested("(", "p > 0", ")")]}), "100"),
    ] {
        on(&net(keys), "check", &[]).assert_refused(&[limit]);
    }
    let arcs = vec![r#"{"from":"p","to":"t"}"#; 500_001].join(",");
    let tangled = format!(r#"{{"format": "petripilot", "version": 1, "arcs": [{arcs}]}}"#);
    pipe(&["check", "-"], tangled.as_bytes()).assert_refused(&["500,000"]);
}
