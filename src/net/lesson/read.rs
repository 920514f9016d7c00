use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Lesson, LessonFigure, LessonStep, Piece, RunMethod, RunOptions, TABS};
use crate::net::file::fields::{Fields, Findings};
use crate::net::words::excerpt;
use crate::net::{BadInput, Net, Node};

const MOST_STEPS: usize = 200;
const STEP_KEYS: [&str; 14] = [
    "title",
    "text",
    "highlight",
    "tokens",
    "supervised",
    "fire",
    "run",
    "tab",
    "question",
    "predict",
    "choices",
    "correct",
    "answer",
    "exercise",
];

/// The net's lesson, or every problem in it. `None` if it has no lesson.
pub fn read(net: &Net) -> Option<Result<Lesson, BadInput>> {
    let (lesson, problems) = draft(net)?;
    Some(BadInput::check(problems).map(|()| lesson))
}

/// As much of the lesson as can be read, for the editor, and its problems.
pub fn draft(net: &Net) -> Option<(Lesson, Vec<String>)> {
    let json = net.lesson_json()?;
    let Some(map) = json.as_object() else {
        return Some((Lesson::default(), vec!["The lesson must be an object in { }, with a list of “steps”.".into()]));
    };
    let (mut findings, index) = (Findings::default(), net.index());
    let mut fields = Fields { map, owner: &|| "The lesson".into(), findings: &mut findings };
    fields.expect_keys(&["summary", "steps"]);
    let mut lesson = Lesson { summary: fields.text("summary").unwrap_or_default(), steps: Vec::new() };
    let steps = map.get("steps").and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
    if !(1..=MOST_STEPS).contains(&steps.len()) {
        fields.problem(&format!("“steps” must be a list of 1 to {MOST_STEPS} steps"));
    }
    for (step, number) in steps.iter().zip(1..=MOST_STEPS) {
        let Some(map) = step.as_object() else {
            findings.problems.push(format!("Step {number} must be an object in {{ }}."));
            continue;
        };
        let mut fields = Fields { map, owner: &|| format!("Step {number}"), findings: &mut findings };
        let step = read_step(&mut fields);
        check_question(&step, &mut fields);
        check_names(&step, net, &index, &mut fields);
        lesson.steps.push(step);
    }
    // A mistyped key would change what a step asks, so it is a problem here.
    findings.problems.append(&mut findings.warnings);
    Some((lesson, findings.problems))
}

fn read_step(fields: &mut Fields) -> LessonStep {
    fields.expect_keys(&STEP_KEYS);
    let tab = |value: &Value| TABS.iter().find(|tab| value == tab.0).map(|tab| tab.0.to_owned());
    let figure = |value: &Value| LessonFigure::find(value.as_str()?).filter(|figure| figure.can_be_predicted());
    let mut step = LessonStep {
        title: fields.text("title").unwrap_or_default(),
        text: fields.text("text").unwrap_or_default(),
        highlight: fields.texts("highlight"),
        supervised: fields.get("supervised", "true or false", Value::as_bool),
        fire: fields.texts("fire"),
        tab: fields.get("tab", "\"trajectory\", \"look-ahead\", \"states\", \"analysis\" or \"simulation\"", tab),
        question: fields.text("question").unwrap_or_default(),
        predict: fields.get("predict", "a figure such as \"makespan\" or \"class\"", figure),
        choices: fields.texts("choices"),
        correct: fields.count("correct"),
        answer: fields.text("answer").unwrap_or_default(),
        exercise: switch(fields, "exercise"),
        ..LessonStep::default()
    };
    if let Some(map) = fields.get("tokens", "an object such as {\"robot\": 2}", Value::as_object) {
        let mut tokens = Fields { map, owner: fields.owner, findings: fields.findings };
        step.tokens.extend(map.keys().filter_map(|id| Some((id.clone(), tokens.count(id)?))));
    }
    if let Some(map) = fields.get("run", "an object such as {} or {\"horizon\": 4}", Value::as_object) {
        step.run = Some(read_run(&mut Fields { map, owner: fields.owner, findings: fields.findings }));
    }
    step
}

fn read_run(fields: &mut Fields) -> RunOptions {
    fields.expect_keys(&["method", "horizon", "robust", "max_risk"]);
    let method = |value: &Value| RunMethod::ALL.into_iter().find(|known| value == known.1).map(|known| known.0);
    let horizon = |value: &Value| u32::try_from(value.as_u64()?).ok().filter(|&depth| depth > 0);
    let share = |value: &Value| value.as_f64().filter(|share| (0.0..=1.0).contains(share));
    RunOptions {
        method: fields.get("method", "\"refined\", \"mpc\" or \"best\"", method),
        horizon: fields.get("horizon", "a whole number, 1 or more", horizon),
        robust: switch(fields, "robust"),
        max_risk: fields.get("max_risk", "a fraction from 0 to 1", share),
    }
}

fn switch(fields: &mut Fields, key: &str) -> bool {
    fields.get(key, "true or false", Value::as_bool).unwrap_or_default()
}

fn check_question(step: &LessonStep, fields: &mut Fields) {
    let (asks, has_choices) = (!step.question.is_empty(), !step.choices.is_empty());
    let names_a_choice = step.correct.is_some_and(|number| (1..=step.choices.len()).contains(&(number as usize)));
    let faults = [
        (!asks && !step.exercise && step.text.is_empty(), "it needs a “text”, a “question” or the “exercise”"),
        (!asks && (has_choices || step.predict.is_some() || !step.answer.is_empty()), "its “question” is missing"),
        (asks && step.exercise, "it can have a “question” or the “exercise”, not both"),
        (asks && !has_choices && step.predict.is_none() && step.answer.is_empty(), "its question has no “answer”"),
        (has_choices && step.predict.is_some(), "it can have “choices” or a figure to “predict”, not both"),
        (
            (has_choices || step.correct.is_some()) && !names_a_choice,
            "“correct” must number one of the choices, from 1",
        ),
    ];
    faults.into_iter().filter(|fault| fault.0).for_each(|fault| fields.problem(fault.1));
    for figure in step.figures().into_iter().filter(|figure| figure.needs_run() && step.run.is_none()) {
        fields.problem(&format!("the figure “{}” needs a “run”", figure.key()));
    }
}

fn check_names(step: &LessonStep, net: &Net, index: &FxHashMap<&str, Node>, fields: &mut Fields) {
    let mut mentioned: Vec<&str> = step.highlight.iter().map(String::as_str).collect();
    for piece in step.pieces() {
        match piece {
            Piece::Node(id) => mentioned.push(id),
            Piece::Figure(key) if LessonFigure::find(key).is_none() => {
                fields.problem(&format!("there is no figure “{}”", excerpt(key)));
            }
            _ => {}
        }
    }
    for id in mentioned.into_iter().filter(|id| !index.contains_key(id)) {
        fields.problem(&format!("it names “{}”, which is not in the net", excerpt(id)));
    }
    for id in step.fire.iter().filter(|id| !matches!(index.get(id.as_str()), Some(Node::Transition(_)))) {
        fields.problem(&format!("it fires “{}”, which is not a transition", excerpt(id)));
    }
    for (id, &tokens) in &step.tokens {
        match index.get(id.as_str()) {
            Some(&Node::Place(place)) if net.places[place].capacity.is_none_or(|capacity| tokens <= capacity) => {}
            Some(Node::Place(_)) => fields.problem(&format!("it fills “{}” over its capacity", excerpt(id))),
            _ => fields.problem(&format!("it gives tokens to “{}”, which is not a place", excerpt(id))),
        }
    }
}
