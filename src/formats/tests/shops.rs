use super::tables::{net, optimum, routes};
use super::*;
use crate::testing::shared;

const HEADER: &str = "job,step,machine,time\n";

#[test]
fn shop_files_are_read_in_both_numberings() {
    assert_eq!(routes(fixture("shop.txt")), "J1: M0 (3) → M1 (2); J2: M1 (4) → M0 (1)");
    assert_eq!(routes("instance two\n+++\n2 2\n1 3 2 2\n2 4 1 1"), "J1: M1 (3) → M2 (2); J2: M2 (4) → M1 (1)");
    assert_eq!(routes(fixture("flexible.txt")), "J1: M1 (3) or M2 (5) → M2 (2); J2: M2 (4)");
    assert_eq!(routes("2 2\n2 2 0 3 1 5 1 1 2\n1 1 1 4\n"), "J1: M0 (3) or M1 (5) → M1 (2); J2: M1 (4)");
    assert_eq!(routes("2 2 1,33\n2 2 1 3 2 5\n  1 2 2\n1 1 2 4\n"), routes(fixture("flexible.txt")));
}

#[test]
fn a_broken_shop_file_names_its_line() {
    assert_refused("3 2\n0 3 1 2\n1 4 0 1\n", "Line 1: the header announces 3 jobs, but 2 lines follow");
    assert_refused("2 2\n0 3 1 2\n2 4 0 1\n", "Line 3: there is no machine 2");
    assert_refused("2 2\n0 3 1 2\n1 4 0\n", "Line 3: a machine lacks its time");
    assert_refused("2 2\n0 3 1 2\n1 4", "seems cut off");
    assert_refused("2 2\n0 3 1 x\n1 4 0 1\n", "Line 2: “x” is not a number");
    assert_refused("2 2 1\n1 1 1 3\n2 1 2 4 1\n", "Line 3: the numbers do not match");
    assert_notes(&open("1 2\n1 1 0 5\n"), &["read as pairs of machine and time"]);
}

#[test]
fn a_project_keeps_its_precedences_and_resources() {
    let project = fixture("project.sm");
    let changed = |from: &str, to: &str| project.replacen(from, to, 1);
    assert_eq!(optimum(&project, false), "9");
    assert_eq!(optimum(&changed("    3    2\n", "    5    3\n"), false), "6");
    assert_eq!(optimum(&changed("4      0        7", "4      10        7"), false), "19");
    assert_refused(changed("5        1          1           6", "5 1 1 2"), "in a circle");
    assert_refused(changed("5        1          1           6", "5 3 1 6"), "Line 20: the job has several modes");
    assert_refused(changed("5        1          1           6", "5 1 1 7"), "Line 20: there is no job 7");
    assert_refused(changed("    3    2\n", "    3    1\n"), "Line 30: the job needs 2 of R2, which has only 1");
}

#[test]
fn without_buffers_crossing_jobs_cannot_swap_machines() {
    assert_eq!([false, true].map(|no_buffers| optimum(&fixture("shop.txt"), no_buffers)), ["6", "10"]);
}

#[test]
fn quantities_and_alternatives_are_scheduled() {
    assert_eq!(optimum(&fixture("routing.csv"), false), "11.75");
    let twice_on_one = format!("{HEADER}A,1,M,2\nA,2,M,3\nA,2,N,9\nA,3,N,1\nB,1,M,4\n");
    assert_eq!([false, true].map(|no_buffers| optimum(&twice_on_one, no_buffers)), ["9", "9"]);
}

#[test]
fn a_machine_fails_only_at_work_and_the_step_starts_again() {
    let expected = "A_waiting=1 A_done=0 M=1 A_1_in_M=0 M_down_at_A_1=0; A_1_to_M@0: A_waiting M -> A_1_in_M; \
        A_1_on_M@5: A_1_in_M -> A_done M; M_failure_at_A_1~0.1: A_1_in_M -> M_down_at_A_1; \
        repair_M_at_A_1@8: M_down_at_A_1 -> A_1_in_M";
    assert_eq!(outline(&net("job,step,machine,time,rate,repair\nA,1,M,5,0.1,8\n", false)), expected);
}

#[test]
fn each_job_has_its_own_row() {
    for no_buffers in [false, true] {
        let net = net(&fixture("routing.csv"), no_buffers);
        let y = |id: &str| net.position(net.find(id).unwrap()).unwrap().y;
        assert_eq!([y("Shaft_waiting"), y("Bracket_waiting")], [y("Shaft_done"), y("Bracket_done")]);
        assert_eq!(format!("{:?}", net.target), r#"{"Bracket_done": 1, "Shaft_done": 2}"#);
    }
}

#[test]
#[ignore = "needs PETRIPILOT_SHARED"]
fn the_benchmark_shops_open_without_a_doubt() {
    for kind in ["jobshop", "flexible"] {
        let files = shared("benchmarks").join(kind).read_dir().unwrap().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.extension().is_some()) {
            let text = std::fs::read_to_string(&file).unwrap();
            let imported = open(&text);
            let header: Vec<usize> = text.split_whitespace().take(2).map(|word| word.parse().unwrap()).collect();
            assert_eq!((imported.net.target.len(), imported.warnings.len()), (header[0], 0), "{file:?}");
            assert_eq!(imported.net.transitions.len() == header[0] * header[1], kind == "jobshop", "{file:?}");
        }
    }
}
