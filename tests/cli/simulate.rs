use serde_json::json;

use crate::program::{assert_holds, case, run};

#[test]
fn the_figures_match_the_case_and_repeat_with_the_seed() {
    let case = case("repair-by-chance");
    let simulate =
        |seed| run(&["simulate", &case.path, "--json", "--runs", "20000", "--seed", seed, "--time-limit", "600"]);
    let (figures, expected) = (simulate("1").json(0), &case.expected["simulate"]);
    assert_holds(&figures, &json!({"complete": true, "runs": 20000, "reached": 20000, "makespan": {"p50": 5}}));
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    assert!((number(&figures["deviated"]) / 20000.0 - number(&expected["deviated_share"])).abs() < 0.014);
    assert!((number(&figures["makespan"]["mean"]) - number(&expected["mean_makespan"])).abs() < 0.14);
    assert_eq!(simulate("1").json(0), figures);
    assert_ne!(simulate("2").json(0), figures);
}

#[test]
fn the_robust_policy_is_never_disturbed() {
    let ran = run(&["simulate", &case("fast-or-safe").path, "--runs", "50", "--robust"]);
    assert!(ran.prints("undisturbed 50 100 %") && ran.prints("Makespan, mean 15"), "{}", ran.stdout);
}

#[test]
fn the_policy_and_the_method_choose_the_controller_and_threads_change_nothing() {
    let figures = |flags: &[&str]| {
        run(&[&["simulate", "tests/fixtures/fragile-shop.csv", "--json", "--runs", "60", "--time-limit", "600"], flags]
            .concat())
        .json(0)
    };
    let (refined, kept) =
        (figures(&["--method", "refined"]), figures(&["--method", "refined", "--policy", "keep-order"]));
    assert!(refined["makespan"]["mean"].as_f64() < kept["makespan"]["mean"].as_f64());
    assert_eq!(figures(&["--method", "refined", "--policy", "replan", "--threads", "3"]), refined);
    assert_eq!(figures(&[]), figures(&["--method", "mpc"]));
    assert!(refined["due_dates"][0]["on_time"].as_f64().is_some_and(|share| share > 0.0 && share < 1.0));
}

#[test]
fn a_missing_rate_is_bad_input() {
    run(&["simulate", &case("unknown-rate").path, "--runs", "5"]).assert_refused(&["“jam” has no rate"]);
}

#[test]
fn without_a_plan_no_run_starts() {
    let figures = run(&["simulate", &case("spurious-estimate").path, "--json"]).json(1);
    assert_holds(&figures, &json!({"runs": 0, "makespan": {"mean": null}}));
    assert!(figures["reason"].is_string());
}

#[test]
fn the_time_limit_ends_a_long_simulation_and_says_so() {
    let ran = run(&["simulate", &case("repair-by-us").path, "--json", "--runs", "100000000", "--time-limit", "0.2"]);
    assert_eq!(ran.json(0)["complete"], false);
    assert!(ran.stderr.contains("--time-limit"));
}
