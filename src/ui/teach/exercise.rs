//! The student classes markings as R, D or F, and is told why.

use yew::prelude::*;

use super::prose::{Prose, verdict};
use crate::analysis::{Class, Reason};
use crate::service::Question;
use crate::session::teach::{Exercise, TeachMessage};
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{button, class_badge, problems, progress};

const LETTERS: [Class; 3] = [Class::Robust, Class::Dangerous, Class::Forbidden(Reason::Deadlock)];

pub fn class_buttons(choose: fn(Class)) -> Html {
    let letter = |class: Class| {
        html! { <button aria-label={class.word()} onclick={move |_| choose(class)}>{class_badge(class)}{class.word()}</button> }
    };
    html! { <div class="choices">{for LETTERS.map(letter)}</div> }
}

#[function_component]
pub fn ExerciseView() -> Html {
    use_session();
    let begin = || send(TeachMessage::NewRound);
    let body = read(|session| match &session.teaching.exercise {
        None => html! { <><p>{"The net has changed."}</p>{button("Start again", begin)}</> },
        Some(exercise) if exercise.position < exercise.questions.len() => {
            ask(exercise, &exercise.questions[exercise.position])
        }
        Some(exercise) if !exercise.problems.is_empty() => problems(&exercise.problems),
        Some(exercise) if exercise.questions.is_empty() => {
            progress("Choosing markings…".into(), None, || send(TeachMessage::Close))
        }
        Some(exercise) => {
            let right = exercise.marks.iter().filter(|&&mark| mark == Some(true)).count();
            let score = format!("You classed {right} of {} markings correctly.", exercise.questions.len());
            html! { <><p class="question">{score}</p>{button("Another round", begin)}</> }
        }
    });
    html! { <div class="exercise stack" tabindex="-1">{body}</div> }
}

fn ask(exercise: &Exercise, question: &Question) -> Html {
    let net = &exercise.revision.net;
    let (number, count) = (exercise.position + 1, exercise.questions.len());
    let held = net.places.iter().zip(&question.marking).filter(|(_, tokens)| **tokens > 0);
    let held: Vec<String> = held.map(|(place, tokens)| format!("{} {tokens}", place.name())).collect();
    let prompt = format!("Is *marking* {number} of {count} *robust*, *dangerous* or *forbidden*?");
    html! {
        <>
            <div class="question">{Prose { net, worked: None }.paragraphs(&prompt)}</div>
            <p class="hint tokens">{format!("Tokens: {}.", if held.is_empty() { "none".into() } else { held.join(", ") })}</p>
            if let Some(&right) = exercise.marks.get(exercise.position) {
                {verdict(right, format!("It is {}.", question.class.word().to_lowercase()).into(), html! { <p>{&question.reason}</p> })}
                <button class="primary" onclick={move |_| send(TeachMessage::GoToQuestion(number))}>{if number < count { "Next marking" } else { "See the score" }}</button>
            } else {
                {class_buttons(|class| send(TeachMessage::Mark(class)))}
            }
        </>
    }
}
