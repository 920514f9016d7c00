use serde_json::{Map, Value};

use super::{Lesson, LessonFigure, LessonStep, RunMethod, RunOptions, text};
use crate::net::Net;

/// The value of `Net::lesson`.
pub fn write(lesson: &Lesson) -> Value {
    object(vec![("summary", lesson.summary.as_str().into()), ("steps", lesson.steps.iter().map(step).collect())])
}

/// Defaults are left out.
fn object(members: Vec<(&str, Value)>) -> Value {
    let is_default = |value: &Value| {
        value.is_null() || *value == false || *value == "" || value.as_array().is_some_and(Vec::is_empty)
    };
    let kept = members.into_iter().filter(|(_, value)| !is_default(value));
    // `collect` would bring a sort into the download.
    let mut object = Map::new();
    object.extend(kept.map(|(key, value)| (key.to_owned(), value)));
    object.into()
}

fn step(step: &LessonStep) -> Value {
    let tokens = object(step.tokens.iter().map(|(id, &tokens)| (id.as_str(), tokens.into())).collect());
    let mut members = object(vec![
        ("title", step.title.as_str().into()),
        ("text", step.text.as_str().into()),
        ("highlight", step.highlight.clone().into()),
        ("tokens", (!step.tokens.is_empty()).then_some(tokens).into()),
        ("fire", step.fire.clone().into()),
        ("run", step.run.as_ref().map(run).into()),
        ("tab", step.tab.as_deref().into()),
        ("question", step.question.as_str().into()),
        ("predict", step.predict.map(LessonFigure::key).into()),
        ("choices", step.choices.clone().into()),
        ("correct", step.correct.into()),
        ("answer", step.answer.as_str().into()),
        ("exercise", step.exercise.into()),
    ]);
    // Here false is no default: it takes the monitors away.
    if let Some(supervised) = step.supervised {
        members["supervised"] = supervised.into();
    }
    members
}

fn run(run: &RunOptions) -> Value {
    object(vec![
        ("method", run.method.map(|method| RunMethod::ALL[method as usize].1).into()),
        ("horizon", run.horizon.into()),
        ("robust", run.robust.into()),
        ("max_risk", run.max_risk.into()),
    ])
}

/// Follows a node's change of id. It works on the raw value, so that a broken lesson loses nothing either.
pub fn rename(net: &mut Net, old: &str, new: &str) {
    let Some(mut lesson) = net.lesson_json() else { return };
    let steps = lesson.get_mut("steps").and_then(Value::as_array_mut);
    for (key, value) in steps.into_iter().flatten().filter_map(Value::as_object_mut).flatten() {
        let items = match value {
            Value::Object(tokens) if key == "tokens" => {
                if let Some(count) = tokens.remove(old) {
                    tokens.insert(new.to_owned(), count);
                }
                continue;
            }
            Value::Array(items) => items.as_mut_slice(),
            single => std::slice::from_mut(single),
        };
        for item in items {
            match (key.as_str(), item) {
                ("highlight" | "fire", Value::String(id)) if id == old => *id = new.to_owned(),
                ("text" | "question" | "choices" | "answer", Value::String(words)) => {
                    *words = text::rename(words, old, new);
                }
                _ => {}
            }
        }
    }
    net.lesson = Some(lesson.to_string());
}
