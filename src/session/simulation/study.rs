//! The four policies under the same random numbers.

use super::lane::{Contender, Lane};
use crate::schedule::Options;
use crate::schedule::closed_loop::verdict;
use crate::session::base::{Context, Revision};
use crate::timed::TransitionIx;

const MOST_WORKERS: u64 = 16;

pub struct Study {
    pub revision: Revision,
    /// For each policy.
    pub runs: u32,
    /// Renewed when a policy has finished, since it costs some passes over all runs.
    pub verdict: Option<String>,
    lanes: [Lane; 4],
}

impl Study {
    /// `plan` is the first plan of refined, or empty if that has to be made.
    pub(super) fn start(cx: &mut Context, options: &Options, plan: Vec<TransitionIx>, runs: u32) -> Self {
        let lanes = Contender::ALL.map(|contender| Lane::new(contender, options, runs));
        let mut study = Self { revision: cx.revision(), runs, verdict: None, lanes };
        study.lanes[Contender::Refined as usize].trial.plan = plan;
        study.share_out(cx);
        study
    }

    pub fn lane(&self, contender: Contender) -> &Lane {
        &self.lanes[contender as usize]
    }

    pub fn lanes(&self) -> impl Iterator<Item = &Lane> {
        self.lanes.iter()
    }

    pub fn is_running(&self) -> bool {
        self.lanes().any(Lane::is_running)
    }

    /// The runs that have been played, and those that were asked of the policies that can start.
    pub fn progress(&self) -> (u32, u32) {
        let able = || self.lanes().filter(|lane| lane.report.refusal.is_none());
        (able().map(|lane| lane.report.tally.runs()).sum(), able().count() as u32 * self.runs)
    }

    pub(super) fn stop(&mut self) {
        if self.is_running() {
            self.lanes.iter_mut().for_each(Lane::stop);
            self.judge();
        }
    }

    pub(super) fn follow(&mut self, cx: &mut Context) {
        let (mut has_news, mut has_finished) = (false, false);
        for lane in &mut self.lanes {
            if lane.collect() {
                (has_news, has_finished) = (true, has_finished || !lane.is_running());
            }
        }
        if has_news {
            self.share_out(cx);
        }
        if has_finished {
            self.judge();
        }
    }

    /// Each policy has a worker of its own, so that a slow one holds up no other. The rest go where they are needed.
    fn share_out(&mut self, cx: &mut Context) {
        let workers = cx.device.cores.clamp(1, MOST_WORKERS) as u32;
        // Keeping the order means that of refined's first plan, so it waits for that.
        let [refined, kept, ..] = &mut self.lanes;
        let is_waiting = refined.trial.plan.is_empty() && refined.report.tally.runs() == 0 && refined.is_running();
        if kept.trial.plan.is_empty() {
            kept.trial.plan.clone_from(&refined.trial.plan);
        }
        for lane in self.lanes.iter_mut().filter(|lane| !(is_waiting && lane.contender == Contender::KeepOrder)) {
            if lane.has_runs_left() && lane.workers() == 0 {
                lane.hire(cx, &self.revision, workers);
            }
        }
        for _ in self.lanes().map(Lane::workers).sum::<usize>()..workers as usize {
            let Some(lane) = self.lanes.iter_mut().filter(|lane| lane.wants_help()).min_by_key(|lane| lane.workers())
            else {
                break;
            };
            lane.hire(cx, &self.revision, workers);
        }
    }

    fn judge(&mut self) {
        let tallies = self.lanes.each_ref().map(|lane| (lane.contender.names().1, &lane.report.tally));
        let is_settled = self.lanes().filter(|lane| !lane.is_running() && lane.report.tally.runs() > 0).count() > 1;
        self.verdict = is_settled.then(|| verdict(&self.revision.net, &tallies)).flatten();
    }
}
