//! A record of one look-ahead tree, for people to read.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::analysis::Obstacle;
use crate::net::Time;
use crate::timed::{Fingerprint, TransitionIx};

/// Past this many nodes, only the root's children are added.
const RECORDED_NODES: usize = 20_000;

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fate {
    Expanded,
    /// Scores its date plus the estimate.
    Leaf {
        estimate: Time,
    },
    /// Scores its date.
    Target,
    Refused(Obstacle),
    OnPath,
    BackedOut,
    /// An earlier branch has the same marking, date and running clocks.
    Repeat,
    /// Its date alone is no better than the best score so far.
    TooLate,
    /// While the scheduler keeps a backup plan: none was found from here.
    SetAside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TreeNode {
    /// 1 for a child of the root.
    pub depth: u32,
    pub transition: TransitionIx,
    pub date: Time,
    pub fate: Fate,
    /// The best score at or below it.
    pub score: Option<Time>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// Each node is followed by those below it.
    pub nodes: Vec<TreeNode>,
    /// Nodes that were grown but not recorded.
    pub left_out: u64,
    /// The positions in `nodes` of the recorded ancestors of the next node.
    #[serde(skip)]
    open: Vec<usize>,
    /// By timed state, the position of the node that was expanded for it.
    #[serde(skip)]
    expanded: FxHashMap<Fingerprint, usize>,
    #[serde(skip)]
    twin: Option<usize>,
}

impl Trace {
    /// Names the timed state of the next node, so that a repeat can take the score of its twin.
    pub(super) fn identify(&mut self, state: Fingerprint) {
        let position = (self.nodes.len() < RECORDED_NODES).then_some(self.nodes.len());
        self.twin = self.expanded.get(&state).copied();
        self.expanded.extend(position.filter(|_| self.twin.is_none()).map(|position| (state, position)));
    }

    pub(super) fn record(&mut self, depth: u32, transition: TransitionIx, date: Time, fate: Fate) {
        let score = match fate {
            Fate::Leaf { estimate } => Some(Time(date.0.saturating_add(estimate.0))),
            Fate::Target => Some(date),
            Fate::Repeat => self.twin.and_then(|twin| self.nodes[twin].score),
            _ => None,
        };
        self.open.truncate(depth as usize - 1);
        if let Some(score) = score {
            for &ancestor in &self.open {
                let best = &mut self.nodes[ancestor].score;
                *best = Some(best.map_or(score, |best| best.min(score)));
            }
        }
        if depth == 1 || self.nodes.len() < RECORDED_NODES {
            self.open.push(self.nodes.len());
            self.nodes.push(TreeNode { depth, transition, date, fate, score });
        } else {
            self.left_out += 1;
        }
    }
}
