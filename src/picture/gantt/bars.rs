//! The spans of time in a run, before they are put in rows.

use crate::analysis::{Trajectory, critical_path};
use crate::net::Time;
use crate::timed::{Clock, Firing, Model, TimedState, TransitionIx};

/// Solid from `start` to `worked`, then waiting until `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    pub transition: TransitionIx,
    pub start: Time,
    pub worked: Time,
    pub end: Time,
    pub kind: BarKind,
    pub lane: usize,
    /// The units of the row's resource that it holds.
    pub(super) units: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarKind {
    /// With its position in the run.
    Fired { step: usize, critical: bool },
    /// A clock that an uncontrollable firing stopped.
    CutShort,
    /// From the plan that a disturbance overturned.
    Ghost,
}

pub fn bars(model: &Model, run: &Trajectory, ghosts: &[Firing]) -> Vec<Bar> {
    let bar = |firing: &Firing, kind: BarKind| {
        let worked = Time(firing.enabled_at.0.saturating_add(model.step(firing.transition).delay.0)).min(firing.at);
        Bar { transition: firing.transition, start: firing.enabled_at, worked, end: firing.at, kind, lane: 0, units: 1 }
    };
    let ordered = |firing: &Firing| model.step(firing.transition).controllable;
    let critical = critical_path(model, run);
    let fired = run.firings.iter().enumerate().filter(|(_, firing)| ordered(firing));
    let fired = fired
        .map(|(step, firing)| bar(firing, BarKind::Fired { step, critical: critical.binary_search(&step).is_ok() }));
    let cut = cut_short(model, run, ghosts);
    let moved = ghosts.iter().filter(|ghost| ordered(ghost) && !run.firings.contains(ghost));
    let moved = moved.map(|ghost| bar(ghost, BarKind::Ghost)).filter(|bar| bar.start < bar.worked);
    fired.chain(cut.iter().map(|work| bar(work, BarKind::CutShort))).chain(moved).collect()
}

/// The running clocks that uncontrollable firings stopped, each as a firing at the date of its event.
fn cut_short(model: &Model, run: &Trajectory, ghosts: &[Firing]) -> Vec<Firing> {
    let last_event = run.firings.iter().rposition(|firing| !model.step(firing.transition).controllable);
    let mut state = TimedState::initial(model);
    let mut cut = Vec::new();
    for firing in &run.firings[..last_event.map_or(0, |last| last + 1)] {
        let before = if model.step(firing.transition).controllable { Vec::new() } else { state.clocks.clone() };
        if state.replay(model, firing).is_err() {
            break;
        }
        let kept = |old: &Clock| {
            state.clocks.iter().any(|new| Clock { count: old.count, ..*new } == *old && new.count >= old.count)
        };
        let had_run = |clock: &Clock| clock.since < firing.at && model.step(clock.transition).delay > Time::ZERO;
        let mut lost: Vec<Clock> = before.into_iter().filter(|clock| had_run(clock) && !kept(clock)).collect();
        // Every job that waits for a machine on a self-loop has a clock, but the plan worked on one of them.
        let planned =
            |clock: &Clock| ghosts.iter().any(|g| (g.transition, g.enabled_at) == (clock.transition, clock.since));
        if lost.iter().any(planned) {
            lost.retain(planned);
        }
        cut.extend(lost.iter().map(|clock| Firing {
            transition: clock.transition,
            enabled_at: clock.since,
            at: firing.at,
            hit: 0,
        }));
    }
    cut
}
