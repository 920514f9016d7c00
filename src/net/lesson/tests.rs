use serde_json::{Value, json};

use super::*;
use crate::net::Net;
use crate::testing::sketch;

fn net_with(lesson: Value) -> Net {
    Net { lesson: Some(lesson.to_string()), ..sketch("raw=2/2; press@3: raw -> done; target done=2") }
}

fn full_lesson(place: &str, transition: &str) -> Value {
    json!({"summary": "A press.", "steps": [
        {"title": "One", "text": format!("`{place}` feeds `{transition}`; raw stays a word."), "highlight": [place],
         "tokens": {place: 1}, "fire": [transition], "tab": "states", "question": "When?", "predict": "makespan",
         "run": {"method": "best", "horizon": 3, "robust": true, "max_risk": 0.5}, "answer": "At {makespan}."},
        {"question": "Which?", "choices": [format!("`{place}`"), "`done`"], "correct": 2, "run": {}},
        {"exercise": true}
    ]})
}

#[test]
fn a_lesson_is_written_as_it_was_read() {
    let value = full_lesson("raw", "press");
    assert_eq!(write(&read(&net_with(value.clone())).unwrap().unwrap()), value);
}

#[test]
fn renaming_a_node_follows_it_everywhere() {
    let mut net = net_with(full_lesson("raw", "press"));
    rename(&mut net, "raw", "raw *parts*");
    rename(&mut net, "press", "{stamp}");
    assert_eq!(net.lesson_json(), Some(full_lesson("raw *parts*", "{stamp}")));
}

#[test]
fn every_problem_names_its_step() {
    let lesson = json!({"steps": [
        {"text": "`gone` takes {makespan} or {ages}.", "fire": ["raw"], "tokens": {"raw": 3}},
        {"question": "Which?", "choices": ["a"], "correct": 2, "anser": "x", "run": {"horizon": 0}},
        7
    ]});
    let expected = [
        "Step 1: the figure “makespan” needs a “run”.",
        "Step 1: there is no figure “ages”.",
        "Step 1: it names “gone”, which is not in the net.",
        "Step 1: it fires “raw”, which is not a transition.",
        "Step 1: it fills “raw” over its capacity.",
        "Step 2: “horizon” must be a whole number, 1 or more, not 0.",
        "Step 2: “correct” must number one of the choices, from 1.",
        "Step 3 must be an object in { }.",
        "Step 2: the unknown key “anser” is ignored. The nearest known key is “answer”.",
    ];
    assert_eq!(read(&net_with(lesson)).unwrap().unwrap_err().0, expected);
    for wrong in [json!("text"), json!({}), json!({"steps": 3}), json!({"steps": [{}]})] {
        assert!(read(&net_with(wrong)).unwrap().is_err());
    }
}

#[test]
fn only_whole_markup_counts() {
    use Piece::*;
    assert_eq!(
        pieces("A *token* in `a*b`: {rp}"),
        [Plain("A "), Term("token"), Plain(" in "), Node("a*b"), Plain(": "), Figure("rp")]
    );
    for plain in ["2*a + 3*b", "{1, 2} * 4 * 5", "{}", "`é", "<b>{é}</b> **"] {
        assert_eq!(pieces(plain), [Plain(plain)]);
    }
}
