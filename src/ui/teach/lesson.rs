//! One step of a lesson, as the student sees it.

use yew::prelude::*;

use super::exercise::{ExerciseView, class_buttons};
use super::prose::{Prose, verdict};
use crate::net::Net;
use crate::net::lesson::{LessonFigure, LessonStep, Piece, pieces};
use crate::session::base::{Dialog, Mode, PageMessage};
use crate::session::teach::{Guess, StepStatus, TeachMessage, next_lesson};
use crate::ui::browser;
use crate::ui::link::{read, send, use_session};
use crate::ui::widgets::{button, parse_number, problems, progress};

#[function_component]
pub fn LessonView() -> Html {
    use_session();
    read(|session| {
        let (attempt, can_edit) = (&session.teaching.attempt, session.cx.mode.can_edit());
        let (step, position) = (&attempt.step, attempt.position);
        let worked = if let StepStatus::Ready(worked) = &attempt.status { Some(&**worked) } else { None };
        let prose = Prose { net: &attempt.revision.net, worked };
        let edit = move || send(TeachMessage::Write(position));
        let task = match &attempt.status {
            StepStatus::Working => {
                html! { <div class="late">{progress("Setting up…".into(), None, || send(TeachMessage::Close))}</div> }
            }
            StepStatus::Broken(lines) => {
                html! { <>{problems(lines)}{for can_edit.then(|| button("Mend the lesson", edit))}</> }
            }
            StepStatus::Outdated => html! {
                <div class="card">
                    <p>{"The net has changed since this step was set up."}</p>
                    {button("Set it up again", move || send(TeachMessage::Begin(position)))}
                </div>
            },
            StepStatus::Ready(_) if step.exercise => html! { <ExerciseView /> },
            StepStatus::Ready(_) if step.question.is_empty() => Html::default(),
            StepStatus::Ready(_) => html! {
                <>
                    <div class="question">{prose.paragraphs(&step.question)}</div>
                    {attempt.guess.map_or_else(|| ask(step, &prose), |guess| answer(step, &prose, guess))}
                </>
            },
        };
        let is_last = position + 1 == attempt.steps;
        let is_settled = worked.is_some() && !attempt.is_asking() && !step.exercise;
        html! {
            <>
                <div class="lesson-body stack" key={position} data-ready={worked.map(|_| "true")}>
                    <h3 tabindex="-1">{if step.title.is_empty() { format!("Step {}", position + 1) } else { step.title.clone() }}</h3>
                    {prose.paragraphs(&step.text)}
                </div>
                <div class="lesson-task stack" key={format!("task {position}")}>
                    {task}
                    if is_last && is_settled && session.cx.mode != Mode::ReadOnly { {what_next(session.cx.net())} }
                </div>
                <footer key="footer" hidden={attempt.steps == 0}>
                    <button disabled={position == 0} onclick={|_| send(TeachMessage::Previous)}>{"Back"}</button>
                    <span class="muted">{format!("{} of {}", position + 1, attempt.steps)}</span>
                    <button class={is_settled.then_some("primary")} onclick={|_| send(TeachMessage::Next)}>
                        {if is_last { "Finish" } else { "Next" }}
                    </button>
                </footer>
            </>
        }
    })
}

fn what_next(net: &Net) -> Html {
    match next_lesson(net) {
        Some(next) => button(format!("Next lesson: {}", next.name), || send(TeachMessage::NextLesson)),
        None => button("More lessons", || send(PageMessage::OpenDialog(Dialog::Examples))),
    }
}

fn predict(guess: Guess) {
    send(TeachMessage::Predict(guess));
}

fn ask(step: &LessonStep, prose: &Prose) -> Html {
    let choice = |(text, number): (&String, u32)| {
        html! { <button onclick={move |_| predict(Guess::Choice(number))}><span>{prose.line(text, false)}</span></button> }
    };
    let input = match step.predict {
        Some(LessonFigure::Class) => class_buttons(|class| predict(Guess::Class(class.word()))),
        Some(figure) => html! { <NumberGuess unit={unit(figure, prose)} /> },
        None => html! { <div class="choices">{for step.choices.iter().zip(1..).map(choice)}</div> },
    };
    html! { <>{input}<button class="quiet offer" onclick={|_| predict(Guess::None)}>{"Show the answer"}</button></> }
}

fn unit(figure: LessonFigure, prose: &Prose) -> String {
    match figure {
        _ if figure.is_percentage() => "%".into(),
        _ if figure.is_time() => prose.net.time_unit.clone(),
        _ => String::new(),
    }
}

fn answer(step: &LessonStep, prose: &Prose, guess: Guess) -> Html {
    let reading = step.predict.and_then(|figure| prose.worked?.reading(figure));
    let choice = |number: u32| step.choices.get(number as usize - 1).map(|text| prose.line(text, false));
    let unquoted = reading.filter(|reading| !pieces(&step.answer).contains(&Piece::Figure(reading.figure.key())));
    let truth = unquoted.map(|reading| Html::from(reading.text.as_str())).or_else(|| choice(step.correct?));
    let (right, said) = match guess {
        Guess::None => (None, None),
        Guess::Choice(number) => (Some(step.correct == Some(number)), choice(number)),
        Guess::Class(word) => {
            let known = reading.filter(|reading| reading.text != "unknown");
            (known.map(|reading| reading.text.eq_ignore_ascii_case(word)), Some(word.to_lowercase().into()))
        }
        Guess::Number(number) => {
            let unit = step.predict.map(|figure| unit(figure, prose)).unwrap_or_default();
            (reading.and_then(|reading| reading.is_near(number)), Some(format!("{number} {unit}").trim_end().into()))
        }
    };
    let headline = html! {
        <>
            if let Some(said) = said.filter(|_| right != Some(true)) { {"You said: "}{said}{"."}<br /> }
            if let Some(truth) = truth { {"Answer: "}{truth}{"."} }
        </>
    };
    verdict(right, headline, prose.paragraphs(&step.answer))
}

#[derive(Properties, PartialEq)]
struct NumberProps {
    unit: String,
}

/// Unlike a `Field`, it must not commit when the student clicks away to look at the net.
#[function_component]
fn NumberGuess(props: &NumberProps) -> Html {
    let (typed, error) = (use_mut_ref(String::new), use_state(String::new));
    let oninput = {
        let typed = typed.clone();
        move |event: InputEvent| drop(typed.replace(browser::value_of(&event)))
    };
    let (unit, set_error) = (props.unit.clone(), error.setter());
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        let number = parse_number(typed.borrow().trim().trim_end_matches(unit.as_str()));
        match number {
            Ok(Some(number)) => predict(Guess::Number(number)),
            Ok(None) => set_error.set("Type your prediction first.".into()),
            Err(reason) => set_error.set(reason),
        }
    };
    html! {
        <form {onsubmit}>
            <div class="field-input">
                <input aria-label="Your prediction" placeholder="Your prediction" inputmode="decimal" {oninput} />
                <span class="muted">{&props.unit}</span>
                <button class="primary">{"Check"}</button>
            </div>
            if !error.is_empty() { <p class="field-error" role="alert">{&*error}</p> }
        </form>
    }
}
