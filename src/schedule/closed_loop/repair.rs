//! Ways out of an F marking that need uncontrollable transitions to fire.

use std::sync::OnceLock;

use super::polisher::{Polisher, Punctuality};
use crate::analysis::DueDates;
use crate::net::order::Ordered;
use crate::net::{Net, Time, limits};
use crate::schedule::lateness::Tails;
use crate::schedule::{Objective, Options};
use crate::timed::{Clock, Model, TimedState, TransitionIx};

/// How many firings `work_first` may replay in all.
const EFFORT: usize = 200_000;

/// A net, compiled as it is and as a repair sees it.
pub struct ControlledNet<'a> {
    pub net: &'a Net,
    pub model: &'a Model,
    pub(super) obedient: Model,
    /// Its due dates, and the same two models with a tail for each. Compiled when they are first needed.
    tailed: OnceLock<Option<(DueDates, Tails, Model)>>,
}

impl<'a> ControlledNet<'a> {
    pub fn new(net: &'a Net, model: &'a Model) -> Self {
        Self { net, model, obedient: obedient(model), tailed: OnceLock::new() }
    }

    /// For the net as it is, and as a repair sees it.
    pub(super) fn polishers(&self, objective: Objective) -> [Polisher<'_>; 2] {
        let compile = || {
            let (dates, start) = (DueDates::new(self.net, self.model), TimedState::initial(self.model));
            let tails = Tails::new(self.net, self.model, &start, &Options::default(), &dates)?;
            let obedient = obedient(&tails.model);
            Some((dates, tails, obedient))
        };
        let tailed = if objective == Objective::Lateness { self.tailed.get_or_init(compile).as_ref() } else { None };
        let direct = tailed.map(|(dates, tails, _)| Punctuality { dates, tails, model: &tails.model });
        let repairing = tailed.map(|(dates, tails, model)| Punctuality { dates, tails, model });
        [Polisher::new(self.model, direct), Polisher::new(&self.obedient, repairing)]
    }
}

/// The net as if uncontrollable transitions obeyed, after their mean delay. The delay only orders a repair.
/// One with a rate of 0 never comes, so it is no repair.
fn obedient(model: &Model) -> Model {
    let mut obedient = model.clone();
    for step in obedient.steps.iter_mut().filter(|step| !step.controllable && step.rate != Some(0.0)) {
        step.controllable = true;
        step.delay = Time::from_f64(step.rate.map_or(0.0, f64::recip).min(f64::from(limits::DELAY)));
    }
    (obedient.controllable, obedient.uncontrollable) =
        model.transitions().partition(|&t| obedient.steps[t].controllable);
    obedient
}

/// The state as the obedient net has it. Chance has no memory, so its clocks start now.
pub fn with_obedient_clocks(controlled: &ControlledNet, state: &TimedState) -> TimedState {
    let (obedient, mut state) = (&controlled.obedient, state.clone());
    let events = controlled.model.threats(&state.marking).filter(|&threat| obedient.step(threat).controllable);
    let clock =
        |transition| Clock { transition, count: obedient.step(transition).supply(&state.marking), since: state.now };
    state.clocks.extend(events.map(clock));
    state.clocks.order_by_key(|clock| clock.transition);
    state
}

/// Reorders a way to the target so that the controllable firings that need not wait come first. So machines that
/// still work go on while another is repaired.
pub fn work_first(model: &Model, marking: &[u32], way: &[TransitionIx]) -> Vec<TransitionIx> {
    let (mut marking, mut effort) = (marking.to_vec(), EFFORT);
    let (mut now, mut later) = (Vec::new(), Vec::new());
    for &transition in way {
        let may_go = model.step(transition).controllable && model.is_enabled(transition, &marking);
        if may_go
            && let Some(left) = effort.checked_sub(later.len())
            && let Some(next) = after(model, &marking, &[transition])
        {
            effort = left;
            if after(model, &next, &later).is_some() {
                marking = next;
                now.push(transition);
                continue;
            }
        }
        later.push(transition);
    }
    [now, later].concat()
}

/// The marking after a sequence, if each firing is enabled and breaks no rule.
fn after(model: &Model, marking: &[u32], sequence: &[TransitionIx]) -> Option<Vec<u32>> {
    let mut marking = marking.to_vec();
    let mut fires = |&transition: &TransitionIx| {
        model.is_enabled(transition, &marking)
            && model.fire(transition, &mut marking).is_ok()
            && model.broken_rule(&marking).is_none()
    };
    sequence.iter().all(&mut fires).then_some(marking)
}
