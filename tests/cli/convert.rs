use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::program::{Ran, assert_holds, case, net, on, run};

const LABELS: [&str; 5] = ["<b>", "a & b", "50%_x", "=1+1", "机器"];

/// An empty folder for one test.
fn folder(test: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("convert-{test}"));
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn convert(net: &Value, file: &Path, flags: &[&str]) -> Ran {
    on(net, "convert", &[&["-o", file.to_str().unwrap()], flags].concat())
}

fn converted(net: &Value, file: PathBuf, flags: &[&str]) -> String {
    let ran = convert(net, &file, flags);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    fs::read_to_string(file).unwrap()
}

/// A chain of transitions that have `LABELS` for ids.
fn hostile() -> Value {
    let places =
        Vec::from_iter((0..=LABELS.len()).map(|n| json!({"id": format!("p{n}"), "tokens": u32::from(n == 0)})));
    let arcs = LABELS.iter().enumerate().flat_map(|(n, id)| {
        [json!({"from": format!("p{n}"), "to": id}), json!({"from": id, "to": format!("p{}", n + 1)})]
    });
    let transitions = LABELS.map(|id| json!({"id": id, "delay": 1.5}));
    net(json!({"places": places, "transitions": transitions, "arcs": Vec::from_iter(arcs), "target": {"p5": 1}}))
}

#[test]
fn every_view_is_svg_with_its_labels_as_text() {
    let folder = folder("views");
    for view in ["net", "trajectory", "gantt", "states"] {
        let svg = converted(&hostile(), folder.join("picture.svg"), &["--view", view]);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts =
            Vec::from_iter(document.descendants().filter(|it| it.has_tag_name("text")).flat_map(|it| it.text()));
        assert!(LABELS.iter().all(|label| texts.contains(label)), "{view}: {texts:?}");
        assert!(!svg.contains("var(--") && !svg.contains("href"), "{view} does not stand alone");
    }
}

#[test]
fn tikz_compiles_alone_and_inside_a_paper() {
    let (folder, mut net) = (folder("tikz"), hostile());
    let letters = String::from_iter((' '..='~').chain('¡'..='ſ').chain('Α'..='ω').chain("–—‘’“”…→≤●😀".chars()));
    net["annotations"] = json!([{"text": letters, "x": 0, "y": 30_000}]);
    for view in ["net", "gantt"] {
        converted(&net, folder.join(format!("{view}.tex")), &["--view", view]);
    }
    let paper = r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{patterns}
        \begin{document}\input{gantt}\input{gantt}\typeout{The paper goes on}\end{document}";
    fs::write(folder.join("paper.tex"), paper).unwrap();
    for (file, words) in [("net.tex", "(1 page"), ("gantt.tex", "(1 page"), ("paper.tex", "The paper goes on")] {
        let mut pdflatex = std::process::Command::new("pdflatex");
        let ran = pdflatex.current_dir(&folder).args(["-interaction=nonstopmode", "-halt-on-error", file]).output();
        let ran = ran.expect("this test needs pdflatex");
        let log = String::from_utf8_lossy(&ran.stdout);
        assert!(ran.status.success() && log.contains(words), "{log}");
    }
}

#[test]
fn the_schedule_is_csv_in_which_no_name_is_a_formula() {
    let csv = converted(&hostile(), folder("csv").join("plan.CSV"), &[]);
    let rows: Vec<&str> = csv.lines().collect();
    assert_eq!(rows[0], "\u{feff}step,transition,label,group,enabled_at,at,delay,class");
    assert_eq!(rows[4..], ["4,'=1+1,'=1+1,,4.5,6,1.5,R", "5,机器,机器,,6,7.5,1.5,R"]);
}

#[test]
fn exported_nets_open_again_and_losses_are_told() {
    let (folder, case) = (folder("nets"), case("fast-or-safe"));
    for (name, uncontrollable, loss) in [("a.json", 1, ""), ("a.pnml", 1, "tool-specific"), ("a.net", 0, "the target")]
    {
        let file = folder.join(name);
        assert!(convert(&case.net, &file, &[]).stderr.contains(loss));
        let counts = json!({"places": 7, "transitions": 5, "arcs": 15, "tokens": 5, "uncontrollable": uncontrollable});
        assert_holds(&run(&["check", file.to_str().unwrap(), "--json"]).json(0), &counts);
    }
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let folder = folder("failure");
    let file = folder.join("kept.svg");
    fs::write(&file, "old").unwrap();
    let mut unreachable = hostile();
    unreachable["target"] = json!({"p5": 2});
    convert(&json!([]), &file, &[]).assert_refused(&["not a PetriPilot net"]);
    assert_eq!(convert(&unreachable, &file, &["--view", "gantt"]).status, 1);
    convert(&hostile(), &folder.join("net.png"), &[]).assert_refused(&["PNG"]);
    convert(&hostile(), &folder.join("net.doc"), &[]).assert_refused(&[".pnml"]);
    convert(&hostile(), &folder.join("net.pnml"), &["--view", "gantt"]).assert_refused(&["picture"]);
    convert(&hostile(), &folder.join("missing/net.svg"), &[]).assert_refused(&["cannot be written"]);
    assert_eq!((fs::read_to_string(&file).unwrap(), folder.read_dir().unwrap().count()), ("old".into(), 1));
}

#[test]
fn no_buffers_reaches_the_reader() {
    let shop = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/formats/shop.txt");
    let makespan = |flags: &[&str]| run(&[&["schedule", shop, "--json"], flags].concat()).json(0)["makespan"].clone();
    assert_eq!([makespan(&[]), makespan(&["--no-buffers"])], [6, 10]);
}
