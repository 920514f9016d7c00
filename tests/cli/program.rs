//! Runs the program, and reads the worked cases.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_petripilot"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str]) -> Ran {
    pipe(arguments, b"")
}

/// Runs `petripilot COMMAND - FLAGS` on a net.
pub fn on(net: &Value, command: &str, flags: &[&str]) -> Ran {
    pipe(&[&[command, "-"], flags].concat(), net.to_string().as_bytes())
}

pub fn pipe(arguments: &[&str], input: &[u8]) -> Ran {
    let mut child = program().args(arguments).spawn().unwrap();
    // The program may refuse its input before it has read it all.
    child.stdin.take().unwrap().write_all(input).ok();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

impl Ran {
    /// The one JSON object on standard output, once the exit status is checked.
    #[track_caller]
    pub fn json(&self, status: i32) -> Value {
        assert_eq!(self.status, status, "{}", self.stderr);
        let json: Value = serde_json::from_str(&self.stdout).unwrap();
        assert!(json.is_object());
        json
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in: {}", self.stderr);
        }
    }

    /// Whether a line of the text holds these words in a row, however they are spaced.
    pub fn prints(&self, words: &str) -> bool {
        self.stdout.lines().any(|line| line.split_whitespace().collect::<Vec<_>>().join(" ").contains(words))
    }
}

pub struct Case {
    pub path: String,
    pub net: Value,
    pub expected: Value,
}

pub fn case(name: &str) -> Case {
    let path = |ending: &str| format!("{}/tests/cases/{name}{ending}", env!("CARGO_MANIFEST_DIR"));
    let read = |ending: &str| serde_json::from_slice(&std::fs::read(path(ending)).unwrap()).unwrap();
    Case { path: path(".json"), net: read(".json"), expected: read(".expected.json") }
}

pub fn cases() -> Vec<Case> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").read_dir().unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let cases: Vec<Case> = names.filter_map(|name| name.strip_suffix(".expected.json").map(case)).collect();
    assert!(!cases.is_empty());
    cases
}

/// A net file with these keys.
pub fn net(mut keys: Value) -> Value {
    keys["format"] = "petripilot".into();
    keys["version"] = 1.into();
    keys
}

/// Every key of `expected` has the same value in `actual`, with numbers equal to nine decimals.
#[track_caller]
pub fn assert_holds(actual: &Value, expected: &Value) {
    fn holds(actual: &Value, expected: &Value) -> bool {
        match (actual, expected) {
            (Value::Number(a), Value::Number(b)) => (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-9,
            (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| holds(a, b)),
            (Value::Object(a), Value::Object(b)) => b.iter().all(|(key, b)| a.get(key).is_some_and(|a| holds(a, b))),
            _ => actual == expected,
        }
    }
    assert!(holds(actual, expected), "{actual}\ndoes not hold\n{expected}");
}

/// The `--sequence` that fires an answer's `firings`.
pub fn sequence_of(answer: &Value) -> String {
    let firings = answer["firings"].as_array().unwrap();
    firings.iter().map(|firing| firing["transition"].as_str().unwrap()).collect::<Vec<_>>().join(",")
}
