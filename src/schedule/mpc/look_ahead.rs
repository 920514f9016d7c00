//! The tree behind one step of a run.

use serde::{Deserialize, Serialize};

use super::budget::{Budget, Stop};
use super::no_plan::NoPlan;
use super::planner::Planner;
use super::search::{MpcSearch, MpcStatus};
use super::trace::Trace;
use super::tree::TreeShape;
use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Deadline, Fingerprint, FireError, Firing, TimedState, TransitionIx};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LookAhead {
    /// The date of the root.
    pub now: Time,
    /// H, as given or as chosen for this step.
    pub depth: u32,
    pub trace: Trace,
    /// The way to the best leaf. Empty if no branch is left.
    pub branch: Vec<TransitionIx>,
    /// J_FC at the root, and the firing counts that it sums, those without a delay last.
    pub estimate: Option<Time>,
    pub counts: Vec<(TransitionIx, u64)>,
    /// Branches from the root that the scheduler fired and took back.
    pub dead_ends: Vec<Vec<TransitionIx>>,
    /// False if the run was not planned by this tree, which then shows what MPC would do from the same state.
    pub planned_the_run: bool,
}

impl Planner<'_> {
    /// The tree at marking number `position` of a run. With `retrace`, the search that planned the run is repeated up
    /// to there, since a tree depends on what the search has met before.
    pub fn look_ahead(
        &mut self,
        run: &[Firing],
        position: usize,
        retrace: bool,
    ) -> Result<Result<LookAhead, NoPlan>, FireError> {
        let model = self.walker.model;
        let is_ours = |firing: &Firing| model.step(firing.transition).controllable;
        let past = run.get(..position).ok_or(FireError::NotEnabled)?;
        let here = TimedState::after(model, past)?;
        let planned_at = past.iter().rposition(|firing| !is_ours(firing)).map_or(0, |last| last + 1);
        let start = TimedState::after(model, &past[..planned_at])?;
        let path: Vec<TransitionIx> = past[planned_at..].iter().map(|firing| firing.transition).collect();
        let next = run.get(position).filter(|firing| is_ours(firing));
        let (mut quiet, time_limit) = (drop, self.options.time_limit);
        let mut budget = Budget::new(Deadline::after(time_limit), &mut quiet);
        if retrace
            && let Ok(mut search) = self.begin(&start, &mut budget)
            && retraces(&mut search, &path, next.map(|firing| firing.transition)) == Ok(true)
        {
            return Ok(Stop::settle(traced(&mut search, true))?);
        }
        budget.deadline = Deadline::after(time_limit);
        let mut search = match self.begin(&here, &mut budget) {
            Ok(search) => search,
            Err(why) => return Ok(Err(why)),
        };
        let mut marking = start.marking;
        for &transition in &path {
            search.ground.closed.insert(Fingerprint::of(&marking), 0);
            model.fire(transition, &mut marking)?;
        }
        Ok(Stop::settle(search.look_ahead().and_then(|()| traced(&mut search, false)))?)
    }
}

/// Searches until it fires `next` at the end of `path`, and takes that firing back.
fn retraces(search: &mut MpcSearch, path: &[TransitionIx], next: Option<TransitionIx>) -> Result<bool, Stop> {
    while search.step()? == MpcStatus::Going {
        if let Some((&last, before)) = search.path().split_last()
            && before == path
            && search.tree.branch.first() == Some(&last)
            && next.is_none_or(|next| next == last)
        {
            search.ground.closed.remove(&search.ground.walker.stepper.fingerprint());
            search.ground.walker.leave();
            return Ok(true);
        }
    }
    Ok(false)
}

/// Grows the last tree once more, and records it.
fn traced(search: &mut MpcSearch, planned_the_run: bool) -> Result<LookAhead, Stop> {
    let walker = &*search.ground.walker;
    let (now, estimate, here) = (walker.stepper.now(), walker.estimator.value(), search.path().len());
    let counts = walker.model.transitions().map(|t| (t, walker.estimator.count(t) as u64));
    let mut counts: Vec<_> = counts.filter(|count| count.1 > 0).collect();
    counts.order_by_key(|&(t, _)| (walker.model.step(t).delay == Time::ZERO, t));
    let shape = TreeShape { set_aside: &search.set_aside, ..search.shape() };
    search.tree.trace = Some(Trace::default());
    let grown = search.tree.grow(&mut search.ground, shape);
    let trace = search.tree.trace.take().unwrap_or_default();
    grown?;
    let dead_ends = search.dead_ends.0.iter().filter(|end| end.from == here).map(|end| end.sequence.clone()).collect();
    let branch = search.tree.branch.clone();
    Ok(LookAhead { now, depth: shape.depth, trace, branch, estimate, counts, dead_ends, planned_the_run })
}
