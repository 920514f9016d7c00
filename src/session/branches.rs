//! The side branches of the run on screen. Each costs a search, so they are fetched around what is being looked at.

use super::base::{Context, Same, Task};
use super::feature::Feature;
use super::run::{Played, Runs};
use crate::net::order::Ordered;
use crate::picture::trajectory::describe;
use crate::schedule::branches::{Branch, BranchKind};
use crate::service::BranchesJob;

const MARKINGS_PER_BATCH: usize = 16;
/// How many batches either side of the focus are fetched.
const REACH: usize = 3;

#[derive(Default)]
pub struct SideBranches {
    of: Option<Same<Played>>,
    /// In the order of their markings.
    pub found: Same<Vec<Branch>>,
    asked: Vec<usize>,
    /// The marking that is looked at, and where the cursor last was.
    focus: usize,
    step: usize,
    fetching: Task<BranchesJob>,
}

pub enum BranchesMessage {
    LookAt(usize),
    /// Shows the marking at the branch's end.
    Inspect(Branch),
}

impl Feature for SideBranches {
    type Message = BranchesMessage;

    fn update(&mut self, message: BranchesMessage, cx: &mut Context, runs: &mut Runs) {
        match (message, runs.playback.played(cx)) {
            (BranchesMessage::LookAt(step), _) => self.focus = step,
            (BranchesMessage::Inspect(branch), Some(played)) => {
                if let Some(marking) = played.marking_after(branch.from, &branch.sequence) {
                    runs.playback.seek(cx, branch.from);
                    runs.playback.inspect(cx, marking, branch.class, describe(&played.net, &branch));
                }
            }
            (BranchesMessage::Inspect(_), None) => {}
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if self.of != runs.playback.shown {
            let of = runs.playback.shown.clone();
            *self =
                Self { found: Same::new(of.iter().filter_map(|run| old_plan(run)).collect()), of, ..Self::default() };
        }
        if std::mem::replace(&mut self.step, runs.playback.cursor.step) != self.step {
            self.focus = self.step;
        }
        if let Some(answer) = self.fetching.answer() {
            let mut found = [self.found.to_vec(), answer.unwrap_or_default()].concat();
            found.order_by_key(|branch| branch.from);
            self.found = Same::new(found);
        }
        // A search under way may yet replace the run.
        if runs.search.is_none() {
            self.fetch_next(cx);
        }
    }
}

impl SideBranches {
    fn fetch_next(&mut self, cx: &mut Context) {
        let Some(played) = self.of.as_ref().filter(|_| !self.fetching.is_running()) else { return };
        let (focus, last) = (self.focus / MARKINGS_PER_BATCH, played.trajectory.firings.len() / MARKINGS_PER_BATCH);
        let near = (focus.saturating_sub(REACH)..=last.min(focus + REACH)).filter(|batch| !self.asked.contains(batch));
        let Some(batch) = near.min_by_key(|batch| batch.abs_diff(focus)) else { return };
        let (from, to) = (batch * MARKINGS_PER_BATCH, (batch + 1) * MARKINGS_PER_BATCH);
        let (run, dead_ends) = (played.trajectory.firings.iter().take(to).copied().collect(), played.dead_ends.clone());
        self.fetching = cx.start(BranchesJob { net: played.revision.to_net(), run, dead_ends, from, to });
        self.asked.push(batch);
    }
}

fn old_plan(played: &Played) -> Option<Branch> {
    let old = &played.before.as_ref()?.trajectory;
    let from = old.shared_firings(&played.trajectory);
    let sequence = vec![old.firings.get(from)?.transition];
    Some(Branch { from, kind: BranchKind::OldPlan, sequence, class: old.classes[from + 1] })
}
