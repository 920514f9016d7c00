//! A student's way through a lesson: setting up each step, and holding its answer back until there is a prediction.

use std::rc::Rc;

use super::{OWNER, Page, exercise};
use crate::net::lesson::{self, Step, TABS};
use crate::net::{BadInput, Net};
use crate::picture::net::Overlay;
use crate::service::{Failure, LessonJob, WorkedStep};
use crate::ui::worker::{self, Ticket};
use crate::ui::{browser, panes, result, run, stage, store, workspace};

/// A store.
#[derive(Default)]
pub struct Attempt {
    /// The net that the step was set up on.
    pub net: Rc<Net>,
    pub step: Step,
    /// From 0.
    pub position: usize,
    pub steps: usize,
    pub status: Status,
    pub guess: Option<Guess>,
    ticket: Option<Ticket>,
}

#[derive(Clone, Default)]
pub enum Status {
    #[default]
    Working,
    Ready(Rc<WorkedStep>),
    Broken(Vec<String>),
    /// The net was edited since, so the figures may no longer hold.
    Outdated,
}

#[derive(Clone, Copy)]
pub enum Guess {
    /// The student asked for the answer.
    None,
    /// From 1.
    Choice(u32),
    Number(f64),
    /// As `Class::word` gives it.
    Class(&'static str),
}

impl Attempt {
    pub fn is_asking(&self) -> bool {
        !self.step.question.is_empty() && self.guess.is_none()
    }
}

pub fn begin(position: usize) {
    Page::Lesson.turn_to();
    let mut steps = match lesson::read(&workspace::net()) {
        Some(Ok(lesson)) => lesson.steps,
        Some(Err(BadInput(problems))) => return set_status(Status::Broken(problems)),
        None => return Page::Closed.turn_to(),
    };
    let (count, position) = (steps.len(), position.min(steps.len() - 1));
    let step = steps.swap_remove(position);
    hide_answers();
    if workspace::net().places.iter().any(|place| step.tokens.get(&place.id).is_some_and(|&n| n != place.tokens)) {
        workspace::edit(|net| step.set_tokens(net));
    }
    let net = workspace::net();
    stage::light(step.highlight.iter().filter_map(|id| net.find(id)).collect());
    let ticket = Some(worker::ask(LessonJob { net: Net::clone(&net), step: position }, |()| {}, receive));
    store::update(|attempt: &mut Attempt| {
        *attempt = Attempt { net, step, position, steps: count, ticket, ..Attempt::default() };
    });
}

/// An earlier result or an open chart could give the answer away.
pub fn hide_answers() {
    run::clear();
    panes::close_dock();
}

pub fn show_marking(marking: &[u32]) {
    stage::show(OWNER, Overlay { marking: Some(marking.to_vec()), ..Overlay::default() }, None);
}

pub fn end() {
    store::update(|attempt: &mut Attempt| std::mem::take(attempt));
}

fn set_status(status: Status) {
    store::update(|attempt: &mut Attempt| attempt.status = status);
}

fn receive(answer: Result<WorkedStep, Failure>) {
    let worked = match answer {
        Ok(worked) => worked,
        Err(Failure(problems)) => return set_status(Status::Broken(problems)),
    };
    let step = store::read(|attempt: &Attempt| attempt.step.clone());
    if !step.fire.is_empty() {
        show_marking(&worked.marking);
    }
    set_status(Status::Ready(Rc::new(worked)));
    if step.exercise {
        exercise::begin();
    } else {
        show_answer();
    }
    browser::focus_soon(".lesson h3");
}

pub fn predict(guess: Guess) {
    store::update(|attempt: &mut Attempt| attempt.guess = Some(guess));
    show_answer();
    browser::focus_soon(".lesson .verdict");
}

/// Plays the step's run and opens its tab, unless its question is still open.
fn show_answer() {
    let (status, asking, tab) = store::read(|it: &Attempt| (it.status.clone(), it.is_asking(), it.step.tab.clone()));
    let (Status::Ready(worked), false) = (status, asking) else { return };
    if let Some((options, schedule)) = worked.run.clone() {
        let label = options.describe();
        run::present(options, schedule, label);
        panes::show(result::TAB);
    }
    if let Some((_, title)) = TABS.iter().find(|known| Some(known.0) == tab.as_deref()) {
        panes::show(title);
    }
}

pub fn next() {
    match store::read(|attempt: &Attempt| (attempt.position + 1, attempt.steps)) {
        (next, steps) if next < steps => begin(next),
        _ => Page::Closed.turn_to(),
    }
}

pub fn previous() {
    begin(store::read(|attempt: &Attempt| attempt.position.saturating_sub(1)));
}

pub fn follow_edit() {
    let net = workspace::net();
    let holds = |attempt: &Attempt| attempt.net.behaves_like(&net) && attempt.net.lesson == net.lesson;
    if Page::current() == Page::Lesson && !store::read(holds) && store::read(|attempt: &Attempt| attempt.steps > 0) {
        exercise::end();
        stage::leave(OWNER);
        stage::light(Vec::new());
        store::update(|attempt: &mut Attempt| attempt.ticket.take());
        set_status(Status::Outdated);
    }
}
