//! The student classes markings as R, D or F, and is told why.

use std::rc::Rc;

use yew::prelude::*;

use super::attempt::{hide_answers, show_marking};
use super::prose::{Prose, verdict};
use super::{OWNER, Page};
use crate::analysis::{Class, Reason};
use crate::net::Net;
use crate::service::{ExerciseJob, Failure, Question};
use crate::ui::store::{self, use_store};
use crate::ui::widgets::{button, class_badge, problems, progress};
use crate::ui::worker::{self, Ticket};
use crate::ui::{browser, stage, workspace};

const LETTERS: [Class; 3] = [Class::Robust, Class::Dangerous, Class::Forbidden(Reason::Deadlock)];

/// A store.
#[derive(Default)]
struct Exercise {
    /// `None` while there is no exercise.
    net: Option<Rc<Net>>,
    questions: Vec<Question>,
    /// The question on show; past the last, the score is.
    position: usize,
    /// By question, whether the answer was right. `None` if it was only shown.
    marks: Vec<Option<bool>>,
    problems: Vec<String>,
    _ticket: Option<Ticket>,
}

pub fn open() {
    Page::Exercise.turn_to();
    begin();
}

pub fn begin() {
    hide_answers();
    let net = workspace::net();
    let job = ExerciseJob { net: Net::clone(&net), seed: (js_sys::Math::random() * 1e9) as u64 };
    let ticket = worker::ask(
        job,
        |()| {},
        |answer| {
            store::update(|exercise: &mut Exercise| match answer {
                Ok(questions) => exercise.questions = questions,
                Err(Failure(problems)) => exercise.problems = problems,
            });
            go_to(0);
        },
    );
    let fresh = Exercise { net: Some(net), _ticket: Some(ticket), ..Exercise::default() };
    store::update(|exercise: &mut Exercise| std::mem::replace(exercise, fresh));
}

pub fn end() {
    store::update(|exercise: &mut Exercise| std::mem::take(exercise));
}

pub fn follow_edit() {
    if store::read(|exercise: &Exercise| exercise.net.as_ref().is_some_and(|net| !net.behaves_like(&workspace::net())))
    {
        stage::leave(OWNER);
        end();
    }
}

fn go_to(position: usize) {
    let marking = store::update(|exercise: &mut Exercise| {
        exercise.position = position;
        exercise.questions.get(position).map(|question| question.marking.clone())
    });
    match marking {
        Some(marking) => show_marking(&marking),
        None => stage::leave(OWNER),
    }
    browser::focus_soon(".exercise");
}

fn mark(guess: Option<Class>) {
    store::update(|exercise: &mut Exercise| {
        if let Some(question) = exercise.questions.get(exercise.marks.len()) {
            exercise.marks.push(guess.map(|guess| guess.code() == question.class.code()));
        }
    });
    browser::focus_soon(".exercise .primary");
}

/// Shows the answer, or else the next marking. False if none is left.
pub fn forward() -> bool {
    let (position, marked, count) = store::read(|it: &Exercise| (it.position, it.marks.len(), it.questions.len()));
    match position {
        _ if position >= count => return false,
        _ if position == marked => mark(None),
        _ => go_to(position + 1),
    }
    true
}

/// Shows the marking before. False if there is none.
pub fn back() -> bool {
    store::read(|exercise: &Exercise| exercise.position.checked_sub(1)).map(go_to).is_some()
}

pub fn class_buttons(choose: fn(Class)) -> Html {
    let letter = |class: Class| {
        html! { <button aria-label={class.word()} onclick={move |_| choose(class)}>{class_badge(class)}{class.word()}</button> }
    };
    html! { <div class="choices">{for LETTERS.map(letter)}</div> }
}

#[function_component]
pub fn ExerciseView() -> Html {
    use_store::<Exercise>();
    let body = store::read(|exercise: &Exercise| match (&exercise.net, exercise.questions.get(exercise.position)) {
        (None, _) => html! { <><p>{"The net has changed."}</p>{button("Start again", begin)}</> },
        (Some(net), Some(question)) => ask(exercise, net, question),
        _ if !exercise.problems.is_empty() => problems(&exercise.problems),
        _ if exercise.questions.is_empty() => progress("Choosing markings…".into(), None, || Page::Closed.turn_to()),
        _ => {
            let right = exercise.marks.iter().filter(|&&mark| mark == Some(true)).count();
            let score = format!("You classed {right} of {} markings correctly.", exercise.questions.len());
            html! { <><p class="question">{score}</p>{button("Another round", begin)}</> }
        }
    });
    html! { <div class="exercise stack" tabindex="-1">{body}</div> }
}

fn ask(exercise: &Exercise, net: &Net, question: &Question) -> Html {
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
                <button class="primary" onclick={move |_| go_to(number)}>{if number < count { "Next marking" } else { "See the score" }}</button>
            } else {
                {class_buttons(|class| mark(Some(class)))}
            }
        </>
    }
}
