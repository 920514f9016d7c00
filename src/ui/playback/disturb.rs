//! Making uncontrollable transitions fire during playback, and taking that back.

use std::rc::Rc;

use super::{Played, cursor, first_plan, pause, played, switch_to};
use crate::net::Net;
use crate::schedule::closed_loop::Run;
use crate::service::{Failure, RandomRunJob, RecoverJob};
use crate::timed::{Cursor, Firing, TransitionIx};
use crate::ui::worker::{self, Ticket};
use crate::ui::{notice, panes, result, store};

/// A store.
#[derive(Default)]
pub struct Disturbance {
    /// Held while the controller plans again.
    pub planning: Option<Ticket>,
    /// For the next run with random events.
    pub seed: u64,
}

pub fn is_possible() -> bool {
    played().is_some_and(|played| !played.model.uncontrollable.is_empty())
}

/// A run ends at the target and on a broken rule, so nothing can happen there.
pub fn choices(played: &Played, marking: &[u32]) -> Vec<TransitionIx> {
    let has_ended = played.model.at_target(marking) || played.model.broken_rule(marking).is_some();
    played.model.threats(marking).filter(|_| !has_ended).collect()
}

/// Fires it at the cursor, and has the controller plan again from there.
pub fn fire(transition: TransitionIx) {
    let Some(old) = played() else { return };
    let Cursor { step, now, .. } = cursor();
    let at = old.round(step, now);
    let history = [&old.trajectory.firings[..step], &[Firing::by_chance(transition, at)]].concat();
    let label = format!("After {} at t = {}", old.net.transitions[transition].name(), old.net.show_time(at));
    let job = RecoverJob { net: Net::clone(&old.net), options: old.options.clone(), history };
    wait_for(worker::ask(job, |_| {}, move |run| adopt(old, run, label, step + 1)));
}

/// The whole first plan, with events drawn from the seed.
pub fn play_randomly() {
    if let Some(plan) = first_plan().or_else(played) {
        draw_events(plan, 0);
    }
}

/// Lets chance decide from the end of a run that waits for a repair.
pub fn wait_for_chance() {
    if let Some(waiting) = played() {
        let step = waiting.trajectory.firings.len();
        draw_events(waiting, step);
    }
}

fn draw_events(old: Rc<Played>, step: usize) {
    let seed = store::update(|disturbance: &mut Disturbance| {
        disturbance.seed += 1;
        disturbance.seed - 1
    });
    let history = old.trajectory.firings[..step].to_vec();
    let job = RandomRunJob { net: Net::clone(&old.net), options: old.options.clone(), history, seed };
    wait_for(worker::ask(job, |_| {}, move |run| adopt(old, run, format!("Random events, seed {seed}"), step)));
}

fn wait_for(ticket: Ticket) {
    pause();
    panes::show(result::TAB);
    store::update(|disturbance: &mut Disturbance| disturbance.planning = Some(ticket));
}

fn adopt(old: Rc<Played>, answer: Result<Run, Failure>, label: String, step: usize) {
    cancel();
    match answer {
        Ok(run) => {
            let cursor = Cursor::after(&run.trajectory.firings, step);
            let mut new = Played::new(old.net.clone(), old.model.clone(), old.options.clone(), run, label);
            new.before = Some(old);
            switch_to(Rc::new(new), cursor, true);
        }
        Err(failure) => notice::error("The run could not go on.", failure.0),
    }
}

pub fn cancel() {
    store::update(|disturbance: &mut Disturbance| disturbance.planning = None);
}

/// Returns to the run before the last disturbance, at the moment when the two part.
pub fn take_back() {
    let Some((new, old)) = played().and_then(|new| Some((new.clone(), new.before.clone()?))) else { return };
    let (run, old_run) = (&new.trajectory.firings, &old.trajectory.firings);
    let step = new.trajectory.shared_firings(&old.trajectory);
    let entered = Cursor::after(old_run, step);
    let now = run.get(step).zip(old_run.get(step)).map_or(entered.now, |(new, old)| new.at.min(old.at));
    switch_to(old, Cursor { now, ..entered }, false);
}

pub fn return_to_first_plan() {
    if let Some(plan) = first_plan() {
        switch_to(plan, Cursor::default(), false);
    }
}
