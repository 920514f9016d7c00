//! Each of the small tables, against its known answer.

use serde_json::Value;

use crate::program::run;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/tables");

fn words(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

#[test]
fn every_table_gives_its_known_answer() {
    let all: Value = serde_json::from_slice(&std::fs::read(format!("{FOLDER}/expected.json")).unwrap()).unwrap();
    for (name, expected) in all.as_object().unwrap() {
        let file = format!("{FOLDER}/{name}");
        let schedule = |more: &[&str]| {
            run(&[
                &["schedule", &file, "--json", "--method", "refined", "--time-limit", "600"],
                &words(&expected["flags"])[..],
                more,
            ]
            .concat())
        };
        let ran = schedule(&[]);
        if expected["refusal"].is_array() {
            ran.assert_refused(&words(&expected["refusal"]));
            continue;
        }
        let answer = ran.json(0);
        assert_eq!(answer["makespan"].as_f64(), expected["makespan"].as_f64(), "{name}");
        assert!(ran.stderr.contains(expected["warning"].as_str().unwrap_or_default()), "{name}: {}", ran.stderr);
        if let Some(risk) = expected["exact_risk"].as_f64() {
            assert!((answer["risk"]["exact"].as_f64().unwrap() - risk).abs() < 1e-6, "{name}");
        }
        if let Some(worst) = expected["worst_lateness"].as_f64() {
            assert_eq!(schedule(&["--objective", "lateness"]).json(0)["lateness"]["worst"].as_f64(), Some(worst));
        }
    }
}

#[test]
fn a_sheet_or_a_role_that_does_not_exist_is_refused() {
    let workbook = format!("{FOLDER}/workbook.xlsx");
    assert_eq!(run(&["check", &workbook, "--sheet", "Routing", "--column", "due=ignore"]).status, 0);
    run(&["check", &workbook, "--sheet", "Plan"]).assert_refused(&["no sheet “Plan”", "“Routing”"]);
    run(&["check", &workbook, "--column", "due=soon"]).assert_refused(&["HEADER=ROLE", "release"]);
}
