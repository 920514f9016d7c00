use std::cell::RefCell;
use std::rc::Rc;

use crate::analysis::{Exposure, Risk, Trajectory};
use crate::net::{Net, Time};
use crate::schedule::closed_loop::{Ending, Run};
use crate::schedule::{DeadEnd, Options};
use crate::timed::{Model, States, TimedState};

/// A run that can be played: a plan, or what became of it after disturbances.
pub struct Played {
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    /// What the controller plans with after a disturbance.
    pub options: Options,
    pub trajectory: Trajectory,
    pub ending: Ending,
    pub label: String,
    pub dead_ends: Vec<DeadEnd>,
    /// The run that a disturbance overturned.
    pub before: Option<Rc<Played>>,
    /// The number of the marking after the last uncontrollable firing, or 0: where the plan in force begins.
    pub plan_start: usize,
    /// Of the plan in force.
    pub risk: Risk,
    states: RefCell<States>,
}

impl Played {
    pub fn new(
        net: Rc<Net>,
        model: Rc<Model>,
        options: Options,
        Run { trajectory, ending }: Run,
        label: String,
    ) -> Self {
        let last_event = trajectory.firings.iter().rposition(|firing| !model.step(firing.transition).controllable);
        let (plan_start, risk) = (last_event.map_or(0, |last| last + 1), trajectory.risk);
        let states = States::new(&model).into();
        let mut played = Self {
            net,
            model,
            options,
            trajectory,
            ending,
            label,
            plan_start,
            risk,
            states,
            dead_ends: Vec::new(),
            before: None,
        };
        if plan_start > 0 {
            played.risk = Risk::of(&played.stays());
        }
        played
    }

    pub fn state(&self, step: usize) -> TimedState {
        self.states.borrow_mut().at(&self.model, &self.trajectory.firings, step).clone()
    }

    /// The stays of the plan in force.
    pub fn stays(&self) -> Vec<Exposure> {
        self.trajectory.exposures(&self.model).into_iter().skip(self.plan_start).collect()
    }

    pub fn reaches_target(&self) -> bool {
        self.ending == Ending::Reached
    }

    /// A date within the stay in marking `step`, with no more digits than matter beside the makespan.
    pub fn round(&self, step: usize, date: Time) -> Time {
        let unit = 10i64.pow((self.trajectory.makespan.0 / 30).max(1).ilog10());
        let firings = &self.trajectory.firings;
        let (entered, left) =
            (crate::timed::Cursor::after(firings, step).now, firings.get(step).map_or(date, |f| f.at));
        if date == entered || date == left {
            date
        } else {
            Time((date.0 + unit / 2) / unit * unit).max(entered).min(left)
        }
    }
}
