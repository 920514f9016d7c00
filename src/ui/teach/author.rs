//! The form in which a teacher writes a lesson. Each change is an edit of the net, so undo and saving cover it.

use std::rc::Rc;

use yew::prelude::*;

use crate::net::lesson::{self, Lesson, LessonFigure, LessonStep, RunMethod, RunOptions, TABS};
use crate::net::{Net, Node};
use crate::session::teach::TeachMessage;
use crate::ui::browser;
use crate::ui::link::{self, send, use_net};
use crate::ui::widgets::{Field, Icon, button, checkbox, icon_button, parse_count, parse_number, problems};

/// A longer list of nodes would stall the page, and could not be searched by eye.
const MOST_OPTIONS: usize = 1000;
const MARKUP: &str = "Write `id` for a node, *marking* for a term, and {makespan} or another figure for its value.";

type Checked = Result<(), String>;
type SetChoice = Rc<dyn Fn(&mut LessonStep, Option<usize>)>;

fn edit(change: &dyn Fn(&mut Lesson)) {
    let mut lesson = lesson::draft(&link::net()).unwrap_or_default().0;
    change(&mut lesson);
    link::edit(|net| net.lesson = (!lesson.steps.is_empty()).then(|| lesson::write(&lesson).to_string()));
}

fn go_to(step: usize) {
    send(TeachMessage::Write(step));
}

fn add_step(at: usize) {
    edit(&|lesson| lesson.steps.insert(at.min(lesson.steps.len()), LessonStep::default()));
    go_to(at);
}

#[derive(Properties, PartialEq)]
pub struct AuthorProps {
    pub step: usize,
}

#[function_component]
pub fn Author(props: &AuthorProps) -> Html {
    let net = use_net();
    let (lesson, faults) = lesson::draft(&net).unwrap_or_default();
    let at = props.step.min(lesson.steps.len().saturating_sub(1));
    let Some(step) = lesson.steps.get(at) else {
        return html! {
            <div class="lesson-body stack">
                if !faults.is_empty() { {problems(&faults)} }
                <p>{"A lesson is a few steps beside this net. Each can show a marking, run the scheduler, and ask for a \
                     prediction. It is saved in the net, so Share passes it on."}</p>
                {button("Add the first step", || add_step(0))}
            </div>
        };
    };
    let form = Form { net: &net, step, at };
    let titles = lesson.steps.iter().zip(1..).map(|(step, number)| format!("{number}. {}", step.title));
    let summarise = |text: String| {
        edit(&|lesson| lesson.summary = text.clone());
        Ok(())
    };
    let move_up = move || {
        edit(&|lesson| lesson.steps.swap(at - 1, at));
        go_to(at - 1);
    };
    html! {
        <>
            <div class="lesson-body stack">
                {field("What the lesson teaches", &lesson.summary, "", false, Rc::new(summarise))}
                {select("Step", titles.collect(), at, Rc::new(go_to))}
                <div class="row">
                    {button("Add a step", move || add_step(at + 1))}
                    {for (at > 0).then(|| button("Move up", move_up))}
                    {button("Delete", move || edit(&|lesson| drop(lesson.steps.remove(at))))}
                </div>
                {form.words()}
                <details><summary>{"Set up the page"}</summary><div class="stack">{form.set_up()}{form.run()}</div></details>
                <details><summary>{"Ask a question"}</summary><div class="stack">{form.question()}</div></details>
                <details><summary>{"Figures to quote"}</summary>{figures()}</details>
                if !faults.is_empty() { {problems(&faults)} }
            </div>
            <footer>
                <span class="muted">{"Saved in the net"}</span>
                <button class="primary" onclick={move |_| send(TeachMessage::Begin(at))}>{"Try this step"}</button>
            </footer>
        </>
    }
}

fn figures() -> Html {
    let line = |(key, meaning)| html! { <p class="hint"><b>{format!("{{{key}}} ")}</b>{meaning}</p> };
    LessonFigure::ALL.map(LessonFigure::names).map(line).into_iter().collect()
}

fn field(label: &str, value: &str, hint: &'static str, multiline: bool, set: Rc<dyn Fn(String) -> Checked>) -> Html {
    html! { <Field label={label.to_owned()} value={value.to_owned()} {hint} {multiline} commit={move |text| set(text)} /> }
}

fn select(label: &'static str, options: Vec<String>, chosen: usize, choose: Rc<dyn Fn(usize)>) -> Html {
    let onchange = move |event: Event| {
        let index = browser::value_of(&event).parse().unwrap_or(chosen);
        // The document decides what is selected, and a list that adds items returns to its prompt.
        event.target_unchecked_into::<web_sys::HtmlSelectElement>().set_selected_index(chosen as i32);
        choose(index);
    };
    let option = |(index, text): (usize, String)| {
        // An option keeps what the user picked over its attribute, so a changed one is made anew.
        html! { <option key={2 * index + usize::from(index == chosen)} value={index.to_string()} selected={index == chosen}>{text}</option> }
    };
    html! {
        <div class="field"><label>
            <span class="field-label">{label}</span>
            <select aria-label={label} {onchange}>{for options.into_iter().enumerate().map(option)}</select>
        </label></div>
    }
}

/// The controls of the step at position `at`.
struct Form<'a> {
    net: &'a Net,
    step: &'a LessonStep,
    at: usize,
}

fn edit_step(at: usize, change: &dyn Fn(&mut LessonStep)) {
    edit(&|lesson| lesson.steps.get_mut(at).into_iter().for_each(change));
}

impl Form<'_> {
    fn text(&self, label: &str, value: &str, hint: &'static str, lines: bool, set: fn(&mut LessonStep, &str)) -> Html {
        let at = self.at;
        let commit = move |text: String| {
            edit_step(at, &|step| set(step, text.trim()));
            Ok(())
        };
        field(label, value, hint, lines, Rc::new(commit))
    }

    /// A list whose first option stands for none.
    fn pick(
        &self,
        label: &'static str,
        none: &str,
        options: Vec<String>,
        chosen: Option<usize>,
        set: SetChoice,
    ) -> Html {
        let (at, options) = (self.at, [vec![none.to_owned()], options].concat());
        let choose = move |index: usize| edit_step(at, &|step| set(step, index.checked_sub(1)));
        select(label, options, chosen.map_or(0, |index| index + 1), Rc::new(choose))
    }

    fn switch(&self, label: &'static str, on: bool, set: fn(&mut LessonStep, bool)) -> Html {
        let at = self.at;
        checkbox(label, on, Callback::from(move |on| edit_step(at, &|step| set(step, on))))
    }

    fn add_node(&self, label: &'static str, fits: fn(&Node) -> bool, add: fn(&mut LessonStep, &str)) -> Html {
        let nodes = || self.net.nodes().filter(fits).take(MOST_OPTIONS);
        let ids: Vec<String> = nodes().map(|node| self.net.id(node).to_owned()).collect();
        let set = move |step: &mut LessonStep, index: Option<usize>| {
            index.into_iter().for_each(|index| add(step, &ids[index]))
        };
        self.pick(label, "Add…", nodes().map(|node| self.net.name_of(node).to_owned()).collect(), None, Rc::new(set))
    }

    fn chips(&self, ids: &[String], list: fn(&mut LessonStep) -> &mut Vec<String>) -> Html {
        let at = self.at;
        let chip = |(index, id): (usize, &String)| {
            let remove = move || edit_step(at, &|step| drop(list(step).remove(index)));
            html! { <span class="lesson-chip">{id}{icon_button(Icon::CLOSE, "Remove", remove)}</span> }
        };
        html! { if !ids.is_empty() { <div class="row">{for ids.iter().enumerate().map(chip)}</div> } }
    }

    fn words(&self) -> Html {
        let title = self.text("Title", &self.step.title, "", false, |step, text| step.title = text.into());
        [title, self.text("Text", &self.step.text, MARKUP, true, |step, text| step.text = text.into())]
            .into_iter()
            .collect()
    }

    fn set_up(&self) -> Html {
        let (step, at) = (self.step, self.at);
        let tokens = |(id, count): (&String, &u32)| {
            let place = id.clone();
            let commit = move |text: String| {
                let count = parse_count(&text, 0)?;
                edit_step(at, &|step| {
                    step.tokens.remove(&place);
                    step.tokens.extend(count.map(|count| (place.clone(), count)));
                });
                Ok(())
            };
            field(
                &format!("Tokens in {id}"),
                &count.to_string(),
                "Empty leaves the place alone.",
                false,
                Rc::new(commit),
            )
        };
        let own_tokens = |step: &mut LessonStep, id: &str| {
            let tokens = link::net().places.iter().find(|place| place.id == id).map_or(0, |place| place.tokens);
            step.tokens.insert(id.into(), tokens);
        };
        let tab = TABS.iter().position(|tab| Some(tab.0) == step.tab.as_deref());
        let set_tab = |step: &mut LessonStep, index: Option<usize>| step.tab = index.map(|index| TABS[index].0.into());
        let controls = [
            self.add_node("Light up", |_| true, |step, id| step.highlight.push(id.into())),
            self.chips(&step.highlight, |step| &mut step.highlight),
            self.add_node("Change the start tokens of", |node| matches!(node, Node::Place(_)), own_tokens),
            step.tokens.iter().map(tokens).collect(),
            self.add_node(
                "Fire from the start",
                |node| matches!(node, Node::Transition(_)),
                |step, id| step.fire.push(id.into()),
            ),
            self.chips(&step.fire, |step| &mut step.fire),
            self.pick("Open the tab", "None", TABS.map(|tab| tab.1.to_owned()).into(), tab, Rc::new(set_tab)),
        ];
        controls.into_iter().collect()
    }

    fn run(&self) -> Html {
        let (run, at) = (self.step.run.as_ref(), self.at);
        let set_method = |step: &mut LessonStep, method: Option<usize>| {
            step.run = method.map(|method| RunOptions {
                method: Some(RunMethod::ALL[method].0),
                ..step.run.clone().unwrap_or_default()
            });
        };
        let methods = ["As the Run button does", "Model predictive control (MPC) alone", "Best schedule"]
            .map(String::from)
            .into();
        let method =
            self.pick("Then run", "Nothing", methods, run.map(|run| run.method() as usize), Rc::new(set_method));
        let Some(run) = run else { return method };
        let set_horizon = move |text: String| {
            let horizon = parse_count(&text, 1)?;
            edit_step(at, &|step| step.run.get_or_insert_default().horizon = horizon);
            Ok(())
        };
        let set_risk = move |text: String| {
            let share = parse_number(&text)?.map(|percent| percent / 100.0);
            if share.is_some_and(|share| share > 1.0) {
                return Err("It must be 100 or less.".into());
            }
            edit_step(at, &|step| step.run.get_or_insert_default().max_risk = share);
            Ok(())
        };
        let shown = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
        let percent = run.max_risk.map(|share| (share * 1e8).round() / 1e6);
        let controls = [
            method,
            field("Horizon H", &shown(run.horizon.map(f64::from)), "Empty is automatic.", false, Rc::new(set_horizon)),
            field("Highest risk, in %", &shown(percent), "Empty is no limit.", false, Rc::new(set_risk)),
            self.switch("Robust mode", run.robust, |step, on| step.run.get_or_insert_default().robust = on),
        ];
        controls.into_iter().collect()
    }

    fn question(&self) -> Html {
        let step = self.step;
        let figures: Vec<LessonFigure> =
            LessonFigure::ALL.into_iter().filter(|figure| figure.can_be_predicted()).collect();
        let meanings = figures.iter().map(|figure| figure.names().1.to_owned()).collect();
        let predicted = figures.iter().position(|&figure| Some(figure) == step.predict);
        let set_figure = move |step: &mut LessonStep, index: Option<usize>| {
            step.predict = index.map(|index| figures[index]);
            if step.predict.is_some_and(LessonFigure::needs_run) {
                step.run.get_or_insert_default();
            }
        };
        let set_choices = |step: &mut LessonStep, text: &str| {
            step.choices = text.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect();
            step.correct = step.correct.filter(|&number| number as usize <= step.choices.len());
        };
        let set_correct =
            |step: &mut LessonStep, index: Option<usize>| step.correct = index.map(|index| index as u32 + 1);
        let correct = step.correct.and_then(|number| (number as usize).checked_sub(1));
        let has_choices = !step.choices.is_empty();
        let controls = [
            Some(self.text("Question", &step.question, "", true, |step, text| step.question = text.into())),
            Some(self.pick(
                "The student predicts",
                "one of the choices below",
                meanings,
                predicted,
                Rc::new(set_figure),
            )),
            (has_choices || step.predict.is_none()).then(|| {
                self.text(
                    "Choices",
                    &step.choices.join("\n"),
                    "One a line. With none, the student only thinks.",
                    true,
                    set_choices,
                )
            }),
            has_choices
                .then(|| self.pick("The right choice", "Choose…", step.choices.clone(), correct, Rc::new(set_correct))),
            Some(self.text("Answer", &step.answer, "Shown after the prediction, with the run.", true, |step, text| {
                step.answer = text.into()
            })),
            Some(self.switch("Instead of a question, set the R, D or F exercise", step.exercise, |step, on| {
                step.exercise = on
            })),
        ];
        controls.into_iter().map(Option::unwrap_or_default).collect()
    }
}
