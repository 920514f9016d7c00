//! A decision with its dates, and what threatens it when. It is worked out once, for any number of runs.

use std::rc::Rc;

use super::chance::Spell;
use super::decision::Decision;
use crate::net::Time;
use crate::timed::{FireError, Model, TimedState, TransitionIx};

/// A course keeps a state every so many firings, or fewer so as to keep no more than so many.
const CHECKPOINT_GAP: usize = 16;
const MOST_CHECKPOINTS: usize = 32;
/// The end of a wait for a repair: later than this, a date could not be counted.
const FOR_EVER: f64 = (i64::MAX / 2) as f64;

pub struct Course {
    pub decision: Rc<Decision>,
    /// Of its firings, from its start.
    pub dates: Vec<Time>,
    pub spells: Vec<Spell>,
    /// From when time passes with a transition enabled that has no rate.
    pub unrated_from: Option<Time>,
    checkpoints: Vec<TimedState>,
    gap: usize,
}

/// Lays out courses, and keeps its tables from one to the next.
pub struct Surveyor<'a> {
    model: &'a Model,
    /// By transition, the position of its latest spell.
    latest: Vec<Option<usize>>,
    /// The uncontrollable transitions whose rate may have changed since time last passed.
    touched: Vec<TransitionIx>,
}

impl Course {
    pub fn start(&self) -> &TimedState {
        &self.checkpoints[0]
    }

    /// The date of its marking number `step`, from its start.
    pub fn entered(&self, step: usize) -> Time {
        step.checked_sub(1).map_or(Time::ZERO, |last| self.dates[last])
    }

    pub fn state_after(&self, model: &Model, step: usize) -> Result<TimedState, FireError> {
        let checkpoint = (step / self.gap).min(self.checkpoints.len() - 1);
        let mut state = self.checkpoints[checkpoint].clone();
        for &transition in &self.decision.agenda[checkpoint * self.gap..step] {
            state.fire(model, transition)?;
        }
        Ok(state)
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        let state = 4 * self.start().marking.len() + 16 * self.start().clocks.len() + 100;
        200 + 16 * self.decision.agenda.len() + 40 * self.spells.len() + state * self.checkpoints.len()
    }
}

impl<'a> Surveyor<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, latest: vec![None; model.steps.len()], touched: Vec::new() }
    }

    pub fn lay_out(&mut self, start: TimedState, decision: Rc<Decision>) -> Result<Course, FireError> {
        let (model, origin, mut state) = (self.model, start.now, start.clone());
        let gap = CHECKPOINT_GAP.max(decision.firings / MOST_CHECKPOINTS);
        let (dates, spells) = (Vec::with_capacity(decision.firings), Vec::new());
        let mut course =
            Course { decision: decision.clone(), dates, spells, unrated_from: None, checkpoints: vec![start], gap };
        model.uncontrollable.iter().for_each(|&transition| self.latest[transition] = None);
        self.touched.clone_from(&model.uncontrollable);
        for &transition in &decision.agenda[..decision.firings] {
            let oldest = state.clocks.partition_point(|clock| clock.transition < transition);
            let waited = state.now - state.clocks.get(oldest).ok_or(FireError::NotEnabled)?.since;
            if waited < model.step(transition).delay {
                self.let_time_pass(&mut course, &state.marking, state.now - origin);
            }
            course.dates.push(state.fire(model, transition)?.at - origin);
            let readers = model.step(transition).effect.iter().flat_map(|effect| &model.readers[effect.0]);
            self.touched.extend(readers.filter(|&&reader| !model.step(reader).controllable));
            if course.dates.len().is_multiple_of(gap) {
                course.checkpoints.push(state.clone());
            }
        }
        if decision.waits() {
            self.let_time_pass(&mut course, &state.marking, state.now - origin);
        } else {
            let end = (state.now - origin).0 as f64;
            course.spells.iter_mut().for_each(|spell| spell.to = spell.to.min(end));
        }
        Ok(course)
    }

    /// Ends the spells whose rate has changed by `now`, and begins new ones.
    fn let_time_pass(&mut self, course: &mut Course, marking: &[u32], now: Time) {
        let from = now.0 as f64;
        for threat in self.touched.drain(..) {
            let step = self.model.step(threat);
            let units = if self.model.is_enabled(threat, marking) { step.units(marking) } else { 0 };
            let mut earlier_hazard = 0.0;
            if let Some(spell) = self.latest[threat].map(|position| &mut course.spells[position]) {
                if spell.to == FOR_EVER && spell.units == units {
                    continue;
                }
                spell.to = spell.to.min(from);
                earlier_hazard = spell.earlier_hazard + spell.rate * (spell.to - spell.from);
            }
            match step.rate.map(|rate| (rate * Time(1).as_f64() * f64::from(units)).min(f64::from(f32::MAX))) {
                None if units > 0 => _ = course.unrated_from.get_or_insert(now),
                Some(rate) if rate > 0.0 => {
                    self.latest[threat] = Some(course.spells.len());
                    course.spells.push(Spell { threat, units, from, to: FOR_EVER, rate, earlier_hazard });
                }
                _ => {}
            }
        }
    }
}
