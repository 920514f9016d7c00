use std::cell::RefCell;
use std::rc::Rc;

use crate::analysis::{Exposure, Risk, Trajectory};
use crate::net::words::counted;
use crate::net::{Net, Time};
use crate::schedule::closed_loop::{Ending, Replan, Response, Run, rounded};
use crate::schedule::{DeadEnd, Options};
use crate::session::base::{Revision, Same};
use crate::timed::{Cursor, Model, States, TimedState, TransitionIx};

const RESPONSES_SHOWN: usize = 3;

/// A run that can be played: a plan, or what became of it after disturbances.
pub struct Played {
    pub revision: Revision,
    pub net: Rc<Net>,
    pub model: Rc<Model>,
    /// What the controller plans with after a disturbance.
    pub options: Options,
    pub trajectory: Trajectory,
    pub ending: Ending,
    pub replans: Vec<Replan>,
    pub label: String,
    pub dead_ends: Vec<DeadEnd>,
    /// The run that a disturbance overturned.
    pub before: Option<Same<Played>>,
    /// The number of the marking after the last uncontrollable firing, or 0: where the plan in force begins.
    pub plan_start: usize,
    /// Of the plan in force.
    pub risk: Risk,
    states: RefCell<States>,
}

impl Played {
    pub fn new(
        revision: Revision,
        model: Rc<Model>,
        options: Options,
        Run { trajectory, ending, replans }: Run,
        label: String,
    ) -> Self {
        let last_event = trajectory.firings.iter().rposition(|firing| !model.step(firing.transition).controllable);
        let (plan_start, risk) = (last_event.map_or(0, |last| last + 1), trajectory.risk);
        let states = States::new(&model).into();
        let mut played = Self {
            net: revision.net.clone(),
            revision,
            model,
            options,
            trajectory,
            ending,
            replans,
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

    /// Where other firings lead from marking number `step`.
    pub fn marking_after(&self, step: usize, way: &[TransitionIx]) -> Option<Vec<u32>> {
        let mut marking = self.state(step).marking;
        way.iter().try_for_each(|&transition| self.model.fire(transition, &mut marking)).ok()?;
        Some(marking)
    }

    /// A run ends at the target and on a broken rule, so nothing can happen there.
    pub fn possible_events(&self, marking: &[u32]) -> Vec<TransitionIx> {
        let has_ended = self.model.at_target(marking) || self.model.broken_rule(marking).is_some();
        self.model.threats(marking).filter(|_| !has_ended).collect()
    }

    /// The run before the last disturbance, and the moment in it when the two part.
    pub(super) fn parting(&self) -> Option<(Same<Self>, Cursor)> {
        let old = self.before.clone()?;
        let (run, old_run) = (&self.trajectory.firings, &old.trajectory.firings);
        let step = self.trajectory.shared_firings(&old.trajectory);
        let entered = Cursor::after(old_run, step);
        let now = run.get(step).zip(old_run.get(step)).map_or(entered.now, |(new, old)| new.at.min(old.at));
        Some((old, Cursor { now, ..entered }))
    }

    /// What the controller meant to fire after `step` firings.
    pub(super) fn agenda_at(&self, step: usize) -> Vec<TransitionIx> {
        Replan::agenda_at(&self.replans, &self.trajectory, step)
    }

    /// The plans that were made up to `step` firings.
    pub(super) fn replans_until(&self, step: usize) -> Vec<Replan> {
        match &self.replans[..] {
            [] => vec![Replan { step: 0, agenda: self.agenda_at(0), response: Response::FirstPlan }],
            replans => replans.iter().take_while(|replan| replan.step <= step).cloned().collect(),
        }
    }

    /// The plans that were made since this run left the one before it.
    fn new_plans(&self) -> &[Replan] {
        let shared = self.before.as_ref().map_or(0, |old| self.trajectory.shared_firings(&old.trajectory));
        &self.replans[self.replans.partition_point(|replan| replan.step <= shared)..]
    }

    /// The positions in the run of the steps that those plans moved.
    pub fn moved_steps(&self) -> Vec<usize> {
        Replan::moved_steps(self.new_plans(), &self.trajectory)
    }

    /// What the controller did in those, a sentence for each of the first few.
    pub fn responses(&self) -> Vec<String> {
        let plans = self.new_plans();
        let sentence = |replan: &Replan| {
            let (deed, event) = (replan.response.describe(&self.net)?, self.trajectory.firings[replan.step - 1]);
            let (name, date) = (self.net.transitions[event.transition].name(), self.net.show_time(rounded(event.at)));
            Some(match plans.len() == 1 && self.label.contains(name) {
                true => format!("The controller {deed}."),
                false => format!("After {name} at {date}, the controller {deed}."),
            })
        };
        let mut sentences: Vec<String> = plans.iter().take(RESPONSES_SHOWN).filter_map(sentence).collect();
        let more = plans.len().saturating_sub(RESPONSES_SHOWN);
        sentences.extend((more > 0).then(|| format!("It answered {}.", counted(more, "more event"))));
        sentences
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
        let (entered, left) = (Cursor::after(firings, step).now, firings.get(step).map_or(date, |f| f.at));
        if date == entered || date == left {
            date
        } else {
            Time((date.0 + unit / 2) / unit * unit).max(entered).min(left)
        }
    }
}
