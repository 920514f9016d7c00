//! One run in which uncontrollable transitions race against the controller.

use std::rc::Rc;

use fastrand::Rng;

use super::controller::{Controller, Decision, Then};
use super::{Ending, Run};
use crate::analysis::Classifier;
use crate::net::words::grouped;
use crate::net::{Net, Time};
use crate::schedule::mpc::NoPlan;
use crate::timed::{FireError, Firing, Model, Overflow, TimedState, TransitionIx};

/// A run with this many uncontrollable firings is cut off.
const MOST_EVENTS: usize = 10_000;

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

pub enum End {
    Reached,
    GaveUp(NoPlan),
    TooManyEvents,
    /// The repair that it waits for has a rate of 0, or as good as.
    WaitsForEver,
}

pub struct Event {
    pub transition: TransitionIx,
    /// How much later the target is reached for it. The wait for a repair counts for the event that needed it.
    pub delay: Time,
}

pub struct Played {
    pub state: TimedState,
    pub firings: Vec<Firing>,
    pub events: Vec<Event>,
    pub end: End,
}

impl Controller<'_> {
    /// The closed loop with random events, onward from the end of a history.
    pub fn random_run(&mut self, history: &[Firing], seed: u64) -> Result<Run, RunError> {
        let model = self.plant.model;
        let start = TimedState::after(model, history)?;
        let first = if history.is_empty() { self.first_plan()?.decision } else { Ok(self.decide(&start)?) };
        let (ending, firings) = match first {
            Ok(decision) => self.play(start, decision, seed).map(|played| (self.describe(&played), played.firings))?,
            Err(ending) => (ending, Vec::new()),
        };
        Ok(Run { trajectory: Classifier::new(model).trajectory(&[history, &firings].concat())?, ending })
    }

    pub(super) fn play(&mut self, mut state: TimedState, first: Rc<Decision>, seed: u64) -> Result<Played, RunError> {
        let (model, mut rng) = (self.plant.model, Rng::with_seed(seed));
        let (mut firings, mut events) = (Vec::new(), Vec::<Event>::new());
        // The end that the last plan promised, and the first event since.
        let (mut promised, mut culprit) = (None, 0);
        let mut decision = first;
        let end = loop {
            if let Then::Arrive(duration) = decision.then {
                let arrival = state.now.checked_add(duration).ok_or(Overflow::Date)?;
                if let (Some(event), Some(promised)) = (events.get_mut(culprit), promised) {
                    event.delay = arrival - promised;
                }
                (promised, culprit) = (Some(arrival), events.len());
            }
            let interruption = follow(model, &mut state, &decision.firings, &mut rng, &mut firings)?;
            let event = match (interruption, &decision.then) {
                (Some(event), _) => Some(event),
                (None, Then::Arrive(_)) => break End::Reached,
                (None, Then::GiveUp(why)) => break End::GaveUp(why.clone()),
                (None, Then::Wait(_)) => draw(model, &state, Time(i64::MAX), &mut rng)?,
            };
            let Some((transition, date)) = event else { break End::WaitsForEver };
            firings.push(state.fire_from(model, transition, date)?);
            events.push(Event { transition, delay: Time::ZERO });
            if events.len() >= MOST_EVENTS {
                break End::TooManyEvents;
            }
            if events.len().is_multiple_of(64) && self.deadline.passed() {
                break End::GaveUp(NoPlan::Time);
            }
            decision = self.decide(&state)?;
        };
        Ok(Played { state, firings, events, end })
    }

    fn describe(&self, played: &Played) -> Ending {
        match &played.end {
            End::Reached => Ending::Reached,
            End::GaveUp(why) => self.ending(why, &played.state.marking),
            End::TooManyEvents => Ending::Undecided(format!(
                "The run was cut off after {} uncontrollable firings.",
                grouped(MOST_EVENTS as u64)
            )),
            End::WaitsForEver => Ending::Undecided("The run was cut off: its repair is too rare to wait for.".into()),
        }
    }
}

/// Fires a plan until an uncontrollable transition comes first, and gives that with its date.
fn follow(
    model: &Model,
    state: &mut TimedState,
    plan: &[TransitionIx],
    rng: &mut Rng,
    firings: &mut Vec<Firing>,
) -> Result<Option<(TransitionIx, Time)>, RunError> {
    for &transition in plan {
        let oldest = state.clocks.iter().find(|clock| clock.transition == transition).ok_or(FireError::NotEnabled)?;
        let due = oldest.since.checked_add(model.step(transition).delay).ok_or(Overflow::Date)?;
        if let Some(event) = draw(model, state, due, rng)? {
            return Ok(Some(event));
        }
        firings.push(state.fire(model, transition)?);
    }
    Ok(None)
}

/// The winner of the race of exponential delays, if it fires before `due`.
fn draw(model: &Model, state: &TimedState, due: Time, rng: &mut Rng) -> Result<Option<(TransitionIx, Time)>, RunError> {
    if due <= state.now {
        return Ok(None);
    }
    let rate = |threat: TransitionIx| model.step(threat).rate_at(&state.marking);
    let Some(total) = model.threats(&state.marking).map(rate).sum::<Option<f64>>() else {
        return Err(RunError::NoRate(model.uncontrollable.iter().copied().filter(|&t| rate(t).is_none()).collect()));
    };
    if total <= 0.0 {
        return Ok(None);
    }
    let wait = -(1.0 - rng.f64()).ln() / total;
    if wait >= (due - state.now).as_f64() {
        return Ok(None);
    }
    let date = Time(state.now.0.saturating_add(Time::from_f64(wait).0)).min(due);
    let (mut left, mut winner) = (rng.f64() * total, None);
    for (threat, rate) in model.threats(&state.marking).filter_map(|t| Some((t, rate(t).filter(|&r| r > 0.0)?))) {
        if left >= 0.0 {
            winner = Some((threat, date));
        }
        left -= rate;
    }
    Ok(winner)
}
