//! One run in which uncontrollable transitions race against the controller.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chance::{Blow, Chance};
use super::controller::Controller;
use super::course::{Course, Surveyor};
use super::decision::Decision;
use super::region::Regions;
use super::run::{Ending, Run};
use crate::analysis::Classifier;
use crate::net::words::grouped;
use crate::net::{Net, Time};
use crate::schedule::mpc::NoPlan;
use crate::timed::{Clock, Fingerprint, FireError, Firing, Model, Overflow, TimedState, TransitionIx};

/// A run is cut off after this many uncontrollable firings, or after so many in a row that bring the target no nearer.
const MOST_EVENTS: usize = 10_000;
const MOST_IN_VAIN: usize = 3_000;
const REMEMBERED_BYTES: usize = 20_000_000;
/// A course is looked up by a scan of these.
const MOST_SEQUELS: usize = 32;
/// The positions of the course that every run begins with, and of one that is not worth keeping.
const FIRST: usize = 0;
const PASSING: usize = 1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunError {
    /// These transitions have no rate, and one of them is enabled while time passes.
    NoRate(Vec<TransitionIx>),
    Fire(FireError),
}

impl From<FireError> for RunError {
    fn from(error: FireError) -> Self {
        Self::Fire(error)
    }
}

impl From<Overflow> for RunError {
    fn from(overflow: Overflow) -> Self {
        Self::Fire(overflow.into())
    }
}

impl RunError {
    pub fn explain(&self, net: &Net) -> Vec<String> {
        let no_rate = |transition: &TransitionIx| {
            let id = &net.transitions[*transition].id;
            format!("The uncontrollable transition “{id}” has no rate. Give it one: random events are drawn from it.")
        };
        match self {
            Self::NoRate(transitions) => transitions.iter().map(no_rate).collect(),
            Self::Fire(error) => vec![error.to_string()],
        }
    }
}

pub enum RunEnd {
    Reached,
    GaveUp(NoPlan),
    TooManyEvents,
    /// The repair that it waits for is too rare to come at any date that can be counted.
    WaitsForEver,
}

pub struct Event {
    pub transition: TransitionIx,
    /// How much later the target is reached for it. The wait for a repair counts for the event that needed it.
    pub delay: Time,
}

/// The last run that was played.
#[derive(Default)]
pub struct Record {
    pub events: Vec<Event>,
    pub now: Time,
    /// If asked for: each firing with its date, but not that of its clock.
    pub firings: Option<Vec<Firing>>,
    /// If asked for: each decision, with the number of firings before it.
    decisions: Option<Vec<(usize, Rc<Decision>)>>,
}

/// An event in a course that leads to the same course whenever in the marking it comes.
struct Sequel {
    step: usize,
    transition: TransitionIx,
    hit: u32,
    course: usize,
}

/// Plays run after run from one state, and keeps the courses that recur.
pub struct Player<'a> {
    controller: Controller<'a>,
    model: &'a Model,
    chance: Chance<'a>,
    surveyor: Surveyor<'a>,
    exact: Regions,
    courses: Vec<(Course, Vec<Sequel>)>,
    known: FxHashMap<Fingerprint, usize>,
    bytes: usize,
    pub record: Record,
}

impl<'a> Player<'a> {
    pub fn new(controller: Controller<'a>, start: TimedState, first: Rc<Decision>) -> Result<Self, FireError> {
        let model = controller.controlled.model;
        let mut surveyor = Surveyor::new(model);
        let courses = vec![(surveyor.lay_out(start, first)?, Vec::new())];
        let (chance, exact, known, record) =
            (Chance::new(model), Regions::exact(model), FxHashMap::default(), Record::default());
        Ok(Self { controller, model, chance, surveyor, exact, courses, known, bytes: 0, record })
    }

    pub fn play(&mut self, seed: u64) -> Result<RunEnd, RunError> {
        self.chance.begin_run(seed);
        self.record.begin(self.courses[FIRST].0.start().now);
        // The end that the last plan promised, and the first event since.
        let (mut promised, mut culprit) = (None, 0);
        // The fewest firings that were ever left, and the count of events at which the run is cut off.
        let (mut nearest, mut limit) = (usize::MAX, MOST_EVENTS);
        let mut current = FIRST;
        loop {
            let ((course, sequels), record) = (&self.courses[current], &mut self.record);
            let (origin, decision) = (record.now, &course.decision);
            let end = origin.checked_add(course.entered(decision.firings)).ok_or(Overflow::Date)?;
            if let Some(why) = decision.gives_up() {
                return Ok(RunEnd::GaveUp(why.clone()));
            }
            if !decision.waits() {
                if let (Some(event), Some(promised)) = (record.events.get_mut(culprit), promised) {
                    event.delay = end - promised;
                }
                (promised, culprit) = (Some(end), record.events.len());
            }
            let blow = self.chance.strike(&course.spells);
            if course.unrated_from.is_some_and(|from| blow.as_ref().is_none_or(|blow| from <= blow.after)) {
                let is_unrated = |&transition: &TransitionIx| self.model.step(transition).rate.is_none();
                return Err(RunError::NoRate(self.model.uncontrollable.iter().copied().filter(is_unrated).collect()));
            }
            let Some(blow) = blow else {
                record.note(course, decision.firings, None);
                record.now = end;
                return Ok(if decision.waits() { RunEnd::WaitsForEver } else { RunEnd::Reached });
            };
            let step = course.dates.partition_point(|&date| date <= blow.after);
            let Some(at) = origin.checked_add(blow.after) else { return Ok(RunEnd::WaitsForEver) };
            record.note(course, step, Some(Firing { hit: blow.hit, ..Firing::by_chance(blow.transition, at) }));
            record.events.push(Event { transition: blow.transition, delay: Time::ZERO });
            record.now = at;
            if decision.agenda.len() - step < nearest {
                (nearest, limit) =
                    (decision.agenda.len() - step, MOST_EVENTS.min(record.events.len() - 1 + MOST_IN_VAIN));
            }
            if record.events.len() >= limit {
                return Ok(RunEnd::TooManyEvents);
            }
            let is_same =
                |known: &&Sequel| (known.step, known.transition, known.hit) == (step, blow.transition, blow.hit);
            current = match sequels.iter().find(is_same) {
                Some(sequel) => sequel.course,
                None if record.events.len().is_multiple_of(16) && self.controller.deadline.passed() => {
                    return Ok(RunEnd::GaveUp(NoPlan::Time));
                }
                None => self.course_after(current, step, &blow)?,
            };
        }
    }

    /// Asks the controller what to do after an event, unless that is known.
    #[inline(never)]
    fn course_after(&mut self, current: usize, step: usize, blow: &Blow) -> Result<usize, FireError> {
        let (model, course) = (self.model, &self.courses[current].0);
        let mut state = course.state_after(model, step)?;
        let (entered, at) = (state.now, course.start().now.checked_add(blow.after).ok_or(Overflow::Date)?);
        state.replay(model, &Firing { hit: blow.hit, ..Firing::by_chance(blow.transition, at) })?;
        // Where no clock runs through the event, its date leaves no trace.
        let is_idle = |clock: &Clock| clock.since == at || entered - clock.since >= model.step(clock.transition).delay;
        let recurs = at > entered && state.clocks.iter().all(is_idle);
        let agenda = &course.decision.agenda[step..];
        let situation = recurs.then(|| self.controller.situation(&state, agenda));
        let next = match situation.and_then(|situation| self.known.get(&situation)) {
            Some(&known) => known,
            None => {
                let decision = self.controller.decide(&state, agenda)?;
                let course = self.surveyor.lay_out(self.exact.representative(model, &state), decision)?;
                self.store(course, situation)
            }
        };
        if let Some((_, sequels)) = self.courses.get_mut(current).filter(|_| next != PASSING && current != PASSING)
            && sequels.len() < MOST_SEQUELS
        {
            sequels.push(Sequel { step, transition: blow.transition, hit: blow.hit, course: next });
        }
        Ok(next)
    }

    fn store(&mut self, course: Course, situation: Option<Fingerprint>) -> usize {
        let has_room = self.bytes < REMEMBERED_BYTES && self.courses.len() > PASSING;
        if let Some(situation) = situation.filter(|_| has_room) {
            self.bytes += course.bytes();
            self.known.insert(situation, self.courses.len());
            self.courses.push((course, Vec::new()));
            return self.courses.len() - 1;
        }
        match self.courses.get_mut(PASSING) {
            Some(passing) => passing.0 = course,
            None => self.courses.push((course, Vec::new())),
        }
        PASSING
    }
}

impl Record {
    fn begin(&mut self, now: Time) {
        self.now = now;
        self.events.clear();
        self.firings.iter_mut().for_each(Vec::clear);
    }

    /// Notes the first `steps` firings of the course that began now, and the event that ended it.
    #[inline]
    fn note(&mut self, course: &Course, steps: usize, event: Option<Firing>) {
        let Some(firings) = &mut self.firings else { return };
        self.decisions.iter_mut().for_each(|all| all.push((firings.len(), course.decision.clone())));
        let dated = course.decision.agenda.iter().zip(&course.dates[..steps]);
        firings.extend(
            dated.map(|(&transition, date)| Firing::by_chance(transition, Time(self.now.0 + date.0))).chain(event),
        );
    }
}

/// The closed loop with random events, onward from the end of a history with what is left of its plan.
/// With no history and no plan, the controller makes the first.
pub fn random_run(
    mut controller: Controller,
    history: &[Firing],
    agenda: &[TransitionIx],
    seed: u64,
) -> Result<Run, RunError> {
    let model = controller.controlled.model;
    let mut state = TimedState::after(model, history)?;
    let first = match history {
        [] => controller.first_plan(agenda)?.map(|first| first.0),
        _ => Ok(controller.decide(&state, agenda)?),
    };
    let first = match first {
        Ok(first) => first,
        Err(ending) => {
            return Ok(Run { trajectory: Classifier::new(model).trajectory(&[])?, ending, replans: Vec::new() });
        }
    };
    let mut player = Player::new(controller, state.clone(), first)?;
    (player.record.firings, player.record.decisions) = (Some(Vec::new()), Some(Vec::new()));
    let end = player.play(seed)?;
    let Player { controller, record, .. } = player;
    let (firings, mut decisions) =
        (record.firings.unwrap_or_default(), record.decisions.into_iter().flatten().peekable());
    let mut replans = Vec::new();
    for step in 0..=firings.len() {
        if let Some((_, decision)) = decisions.next_if(|decision| decision.0 == step) {
            replans.push(controller.report(&decision, &state, history.len() + step));
        }
        firings.get(step).map(|firing| state.replay(model, firing)).transpose()?;
    }
    let ending = match end {
        RunEnd::Reached => Ending::Reached,
        RunEnd::GaveUp(why) => controller.ending(&why, &state.marking),
        RunEnd::TooManyEvents => Ending::Undecided(format!(
            "The run was cut off after {} uncontrollable firings.",
            grouped(record.events.len() as u64)
        )),
        RunEnd::WaitsForEver => Ending::Undecided("The run was cut off: its repair is too rare to wait for.".into()),
    };
    Ok(Run { trajectory: Classifier::new(model).trajectory(&[history, &firings].concat())?, ending, replans })
}
