use super::*;
use crate::net::file;
use crate::service::examples;
use crate::testing::{case, exhaustive, random_net, sketch};

/// The figures that the words of each bundled lesson were written for: the example, the step, and its readings.
const WRITTEN_FOR: &str = "\
tokens-and-delays 3: makespan 22 min
shared-machine 2: makespan 11 min, date 4 min
shared-machine 3: makespan 7 min
deadlock 3: makespan 7 min
deadlock 4: markings 9, deadlocks 1
classes 2: class dangerous
classes 3: class robust
classes 4: class forbidden
classes 6: markings 8, robust 3, dangerous 1, forbidden 4
fast-or-safe 1: makespan 5 min
fast-or-safe 2: class dangerous
fast-or-safe 3: makespan 15 min, rp 0 %
fast-or-safe 4: makespan 10 min, rp 16.7 %, exact 18.1 %
fast-or-safe 5: makespan 6 min
fast-or-safe 6: makespan 5 min
horizon 1: estimate 6 h
horizon 2: makespan 6 h
horizon 3: makespan 4 h
breakdown 1: makespan 8 min, exact 42.9 %
breakdown 2: makespan 11 min, date 4 min
breakdown 3: class forbidden
breakdown 4: exact 42.9 %
two-risks 1: rp 23.1 %, rb 50.0 %
two-risks 2: rb 66.7 %
two-risks 3: rp 9.3 %, exact 9.5 %
safety-rule 2: class forbidden
safety-rule 3: makespan 8 min
interlock 3: markings 63, forbidden 2
interlock 4: markings 61
a-step-early 1: makespan 6 min
a-step-early 4: makespan 9 min
batch-plant 2: date 6 h
batch-plant 3: makespan 17 h
robot-cell 1: makespan 20 min
robot-cell 2: makespan 16 min
robot-cell 3: makespan 16 min
single-track 1: class robust
single-track 2: class forbidden
single-track 3: makespan 14 min
cell 1: class forbidden
cell 2: makespan 27 min, rp 28.2 %, exact 28.8 %";

fn example(id: &str) -> Net {
    let loaded = file::read(examples::find(id).unwrap().text).unwrap();
    assert_eq!(loaded.warnings, Vec::<String>::new());
    loaded.net
}

/// Steps count from 1.
fn work(net: &Net, step: usize) -> WorkedStep {
    LessonJob { net: net.clone(), step: step - 1 }.run(&mut |()| {}).unwrap()
}

fn ids(net: &Net, transitions: impl Iterator<Item = TransitionIx>) -> Vec<&str> {
    transitions.map(|transition| net.transitions[transition].id.as_str()).collect()
}

#[test]
fn the_bundled_lessons_give_the_figures_that_they_were_written_for() {
    let mut found = Vec::new();
    for id in examples::ALL.iter().map(|example| example.id) {
        let mut net = example(id);
        assert!(net.nodes().all(|node| net.position(node).is_some()), "{id}");
        for (step, number) in lesson::read(&net).unwrap().unwrap().steps.iter().zip(1..) {
            step.set_tokens(&mut net);
            let readings =
                work(&net, number).readings.into_iter().filter(|reading| reading.figure != LessonFigure::Reason);
            let line: Vec<String> =
                readings.map(|reading| format!("{} {}", reading.figure.key(), reading.text)).collect();
            found.extend((!line.is_empty()).then(|| format!("{id} {number}: {}", line.join(", "))));
        }
        assert_eq!(net, example(id), "a lesson leaves its net as it was");
    }
    assert_eq!(found, WRITTEN_FOR.lines().collect::<Vec<_>>());
}

#[test]
fn the_choices_about_what_can_fire_are_right() {
    let claims: [(&str, usize, &[&str]); 5] = [
        ("tokens-and-delays", 2, &["bake"]),
        ("deadlock", 2, &[]),
        ("interlock", 2, &[]),
        ("safety-rule", 1, &["spray", "light torch"]),
        ("batch-plant", 2, &["strain"]),
    ];
    for (id, step, enabled) in claims {
        let net = example(id);
        let (model, marking) = (Model::compile(&net).unwrap(), work(&net, step).marking);
        assert_eq!(ids(&net, model.transitions().filter(|&t| model.is_enabled(t, &marking))), enabled, "{id}");
    }
}

#[test]
fn the_plans_are_as_the_answers_describe_them() {
    let claims = [
        ("fast-or-safe", 1, "run_fast", 2),
        ("fast-or-safe", 4, "run_fast", 1),
        ("fast-or-safe", 5, "run_slow", 0),
        ("horizon", 2, "work alone", 1),
        ("horizon", 3, "split up", 1),
    ];
    for (id, step, transition, times) in claims {
        let net = example(id);
        let sequence = work(&net, step).run.unwrap().1.trajectory().unwrap().sequence();
        assert_eq!(
            ids(&net, sequence.into_iter()).iter().filter(|&&id| id == transition).count(),
            times,
            "{id} {step}"
        );
    }
}

#[test]
fn what_a_lesson_calls_shortest_is_optimal() {
    for id in examples::ALL.iter().map(|example| example.id) {
        let mut net = example(id);
        for (step, number) in lesson::read(&net).unwrap().unwrap().steps.iter().zip(1..) {
            step.set_tokens(&mut net);
            if step.question.contains("shortest") {
                let optimum = exhaustive::optimal_makespan(&Model::compile(&net).unwrap(), false).map(Time::as_f64);
                assert_eq!(
                    work(&net, number).reading(LessonFigure::Makespan).unwrap().number,
                    optimum,
                    "{id} {number}"
                );
            }
        }
    }
}

#[test]
fn the_supervisors_are_those_that_the_lessons_describe() {
    for (id, rule, held_back) in [
        ("interlock", "at most 2 in shaft on lathe + gear gripped", ["clamp shaft", "pick gear"]),
        ("a-step-early", "at most 1 in on ramp + trolley crossing + forklift crossing", ["release", "drive in"]),
    ] {
        let net = work(&example(id), 4).net.unwrap();
        let [interlock] = &net.interlocks()[..] else { panic!("{id}") };
        assert_eq!(interlock.words, rule);
        assert!(interlock.held_back.iter().map(|&transition| &net.transitions[transition].id).eq(held_back));
        assert_eq!(work(&net, 2).net, Some(example(id)));
    }
}

#[test]
fn the_first_example_is_the_worked_case() {
    let (drawn, worked) = (example(examples::FIRST_VISIT), case("fast-or-safe").0);
    let compiled = |net: &Net| format!("{:?}", Model::compile(net).unwrap());
    assert_eq!(compiled(&drawn), compiled(&worked));
}

#[test]
fn a_firing_that_is_not_enabled_is_named_and_an_unknown_figure_is_not_guessed() {
    let steps = serde_json::json!([{"text": "x", "fire": ["go", "go"]}, {"text": "{rp}", "run": {}}]);
    let net = sketch("a=1; go@1: a -> b; slip~: a -> c; target b=1");
    let net = Net { lesson: Some(serde_json::json!({ "steps": steps }).to_string()), ..net };
    let failure = LessonJob { net: net.clone(), step: 0 }.run(&mut |()| {}).err().unwrap();
    assert_eq!(failure.to_string(), "This step's firing 2, “go”, is not enabled.");
    let reading = &work(&net, 2).readings[0];
    assert_eq!((reading.text.as_str(), reading.is_near(0.0)), ("unknown", None));
}

#[test]
fn the_exercise_asks_about_reachable_markings_with_their_true_classes() {
    for seed in 0..100 {
        let net = random_net(seed);
        let classes = exhaustive::classes(&Model::compile(&net).unwrap());
        for question in (ExerciseJob { net, seed }).run(&mut |()| {}).unwrap() {
            assert_eq!(classes.get(&question.marking), Some(&question.class));
        }
    }
}

#[test]
fn the_exercise_mixes_the_classes() {
    let questions = ExerciseJob { net: example("cell"), seed: 1 }.run(&mut |()| {}).unwrap();
    let mut letters: Vec<&str> = questions.iter().map(|question| question.class.code()).collect();
    letters.sort_unstable();
    assert_eq!(letters.concat(), "DDFFRR");
}
