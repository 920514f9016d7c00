//! The side branches of the run on screen. Each costs a search, so they are fetched around what is being looked at.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::net::Net;
use crate::net::order::Ordered;
use crate::picture::trajectory::describe;
use crate::schedule::branches::{Branch, BranchKind};
use crate::service::BranchesJob;
use crate::ui::playback::{self, Played};
use crate::ui::store::{self, Same};
use crate::ui::worker::{self, Ticket};

const MARKINGS_PER_BATCH: usize = 16;
/// How many batches either side of the focus are fetched.
const REACH: usize = 3;

/// A store.
#[derive(Default)]
pub struct Branches {
    of: Option<Same<Played>>,
    /// In the order of their markings.
    pub found: Rc<Vec<Branch>>,
    asked: BTreeSet<usize>,
    focus: usize,
    fetching: Option<Ticket>,
}

pub fn follow_playback() {
    let Some(played) = store::read(|playback: &playback::Playback| playback.shown.clone()).map(Same) else { return };
    if store::read(|branches: &Branches| branches.of.as_ref() != Some(&played)) {
        let found = Rc::new(old_plan(&played).into_iter().collect());
        store::update(|branches: &mut Branches| {
            *branches = Branches { of: Some(played), found, ..Branches::default() }
        });
    }
    look_at(playback::cursor().step);
}

fn old_plan(played: &Played) -> Option<Branch> {
    let old = &played.before.as_ref()?.trajectory;
    let from = old.shared_firings(&played.trajectory);
    let sequence = vec![old.firings.get(from)?.transition];
    Some(Branch { from, kind: BranchKind::OldPlan, sequence, class: old.classes[from + 1] })
}

pub fn look_at(step: usize) {
    let batch = step / MARKINGS_PER_BATCH;
    if store::read(|branches: &Branches| branches.focus != batch || branches.asked.is_empty()) {
        store::update(|branches: &mut Branches| branches.focus = batch);
        fetch_next();
    }
}

fn fetch_next() {
    let wanted = store::read(|branches: &Branches| {
        let played = branches.of.clone().filter(|_| branches.fetching.is_none())?;
        let last = played.trajectory.firings.len() / MARKINGS_PER_BATCH;
        let near = branches.focus.saturating_sub(REACH)..=last.min(branches.focus + REACH);
        Some((played, near.filter(|batch| !branches.asked.contains(batch)).min_by_key(|b| b.abs_diff(branches.focus))?))
    });
    let Some((played, batch)) = wanted else { return };
    let (from, to) = (batch * MARKINGS_PER_BATCH, (batch + 1) * MARKINGS_PER_BATCH);
    let run = played.trajectory.firings.iter().take(to).copied().collect();
    let job = BranchesJob { net: Net::clone(&played.net), run, dead_ends: played.dead_ends.clone(), from, to };
    let ticket = worker::ask(
        job,
        |()| {},
        move |answer| {
            store::update(|branches: &mut Branches| {
                let mut found = [branches.found.to_vec(), answer.unwrap_or_default()].concat();
                found.order_by_key(|branch| branch.from);
                branches.found = Rc::new(found);
                branches.fetching = None;
            });
            fetch_next();
        },
    );
    store::update(|branches: &mut Branches| {
        branches.asked.insert(batch);
        branches.fetching = Some(ticket);
    });
}

/// Shows the marking at the branch's end.
pub fn inspect(played: &Played, branch: &Branch) {
    let mut marking = played.state(branch.from).marking;
    if branch.sequence.iter().all(|&transition| played.model.fire(transition, &mut marking).is_ok()) {
        playback::seek(branch.from);
        playback::inspect(marking, branch.class, describe(&played.net, branch));
    }
}
