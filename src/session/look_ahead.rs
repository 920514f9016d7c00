//! Why the scheduler chose the firing at the cursor.

use rustc_hash::FxHashSet;

use super::base::{Context, Same, Tab, Task};
use super::feature::Feature;
use super::run::{Played, Runs};
use crate::net::words::counted;
use crate::schedule::Method;
use crate::schedule::mpc::LookAhead;
use crate::service::{ClassesJob, Failure, LookAheadJob};

/// A tree of more nodes opens with its chosen branch alone unfolded.
const SHOWN_WHOLE: usize = 30;

/// A choice of the scheduler: the run, the number of its marking, and another H to try there.
#[derive(Clone, PartialEq)]
pub struct ChoicePoint {
    pub played: Same<Played>,
    pub position: usize,
    pub horizon: Option<u32>,
}

type Grown = Result<Option<LookAhead>, Failure>;

#[derive(Default)]
pub struct Inquiry {
    /// Another H that the user tries, and the run that they try it on.
    trial: Option<(Same<Played>, u32)>,
    pending: Option<(ChoicePoint, Task<LookAheadJob>)>,
    pub answered: Option<(ChoicePoint, Grown)>,
    /// Positions in the trace.
    pub unfolded: FxHashSet<usize>,
    pub selected: Option<usize>,
    /// The class of the selected node's marking, with that marking and its caption.
    classing: (Task<ClassesJob>, Vec<u32>, String),
}

#[derive(Clone, Copy)]
pub enum LookAheadMessage {
    /// Another H, or the one that was planned with.
    Try(Option<u32>),
    RunWith(u32),
    /// A first click unfolds the best line below a node, and a second folds it.
    Select(usize),
    Cancel,
}

impl Feature for Inquiry {
    type Message = LookAheadMessage;

    fn update(&mut self, message: LookAheadMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            LookAheadMessage::Try(horizon) => self.trial = runs.playback.played(cx).zip(horizon),
            LookAheadMessage::RunWith(depth) => {
                let options = &mut runs.options;
                (options.method, options.horizon, options.max_risk) = (Method::Mpc, Some(depth), None);
                runs.start(cx);
            }
            LookAheadMessage::Select(index) => {
                runs.playback.pause();
                self.select(cx, index);
            }
            LookAheadMessage::Cancel => self.settle(Err(Failure::new("Cancelled. Choose another step or a lower H."))),
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        if let Some(tree) = self.pending.as_mut().and_then(|pending| pending.1.answer()) {
            self.settle(tree);
        }
        let Some(decision) = self.decision(cx, runs).filter(|_| cx.is_shown(Tab::LookAhead)) else {
            self.classing.0.cancel();
            return self.pending = None;
        };
        if let Some(Ok(&[class])) = self.classing.0.answer().as_ref().map(|classes| classes.as_deref())
            && self.answered.as_ref().is_some_and(|answered| answered.0.played == decision.played)
        {
            runs.playback.inspect(cx, self.classing.1.clone(), class, self.classing.2.clone());
        }
        // Playback moves on faster than a worker restarts, so a tree of the same run is left to finish first.
        let is_related = |other: &ChoicePoint| other.played == decision.played && other.horizon == decision.horizon;
        if self.answered.as_ref().is_some_and(|answered| answered.0 == decision) {
            self.pending = None;
        } else if !self.pending.as_ref().is_some_and(|pending| is_related(&pending.0)) {
            let ChoicePoint { played, position, horizon } = decision.clone();
            let run = played.trajectory.firings.iter().take(position + 1).copied().collect();
            let (net, mut options) = (played.revision.to_net(), played.options.clone());
            if played.before.is_none() && runs.solved.as_ref().is_some_and(|solved| solved.is_mpcs_own) {
                options.method = Method::Mpc;
            }
            self.pending = Some((decision, cx.start(LookAheadJob { net, options, run, position, horizon })));
        }
    }
}

impl Inquiry {
    /// The one at the cursor. At the target nothing is left to choose, so the last choice stays on show.
    pub fn decision(&self, cx: &Context, runs: &Runs) -> Option<ChoicePoint> {
        let played = runs.playback.played(cx)?;
        let last = played.trajectory.firings.len().saturating_sub(usize::from(played.reaches_target()));
        let horizon = self.trial.as_ref().filter(|trial| trial.0 == played).map(|trial| trial.1);
        Some(ChoicePoint { played, position: runs.playback.cursor.step.min(last), horizon })
    }

    pub fn is_busy(&self) -> bool {
        self.pending.is_some()
    }

    fn settle(&mut self, tree: Grown) {
        let Some((decision, _)) = self.pending.take() else { return };
        self.unfolded = tree.iter().flatten().flat_map(first_unfolded).collect();
        (self.selected, self.classing, self.answered) = (None, Default::default(), Some((decision, tree)));
    }

    fn select(&mut self, cx: &mut Context, index: usize) {
        let Some((ChoicePoint { played, position, .. }, Ok(Some(tree)))) = &self.answered else { return };
        let Some(node) = tree.trace.nodes.get(index) else { return };
        let way = tree.way_to(index);
        self.classing = played.marking_after(*position, &way).map_or_else(Default::default, |marking| {
            let last = played.net.transitions[node.transition].name();
            let job = ClassesJob { net: played.revision.to_net(), markings: vec![marking.clone()] };
            (cx.start(job), marking, format!("{} ahead, after {last}", counted(way.len(), "firing")))
        });
        if self.unfolded.insert(index) {
            self.unfolded.extend(tree.best_line(Some(index)));
        } else if self.selected == Some(index) {
            self.unfolded.remove(&index);
        }
        self.selected = Some(index);
    }
}

fn first_unfolded(tree: &LookAhead) -> Vec<usize> {
    if tree.trace.nodes.len() <= SHOWN_WHOLE { (0..tree.trace.nodes.len()).collect() } else { tree.best_line(None) }
}
