use serde_json::json;

use crate::program::{pipe, program, run};

#[test]
fn every_listed_example_prints_a_net_that_opens() {
    let list = run(&["example"]).stdout;
    let ids: Vec<&str> = list.lines().collect();
    assert!(ids.contains(&"fast-or-safe"));
    assert_eq!(run(&["example", "--json"]).json(0), json!({"examples": ids}));
    for id in ids {
        let checked = pipe(&["check", "-", "--json"], run(&["example", id]).stdout.as_bytes()).json(0);
        assert_ne!(checked["places"], 0, "{id}");
    }
}

#[test]
fn an_unknown_id_gets_the_list() {
    run(&["example", "nothing"]).assert_refused(&["nothing", "fast-or-safe"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = program().args(["example", "fast-or-safe"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}
