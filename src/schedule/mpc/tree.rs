//! One step's look-ahead: the tree of controllable firings, and its best branch.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Stop};
use super::trace::{Fate, Trace};
use crate::analysis::Walker;
use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::{Fingerprint, TransitionIx};

/// The markings that a branch must not enter: each with its position on the path, or `BACKED_OUT`.
pub type Closed = FxHashMap<Fingerprint, u32>;
pub const BACKED_OUT: u32 = u32::MAX;

const REMEMBERED_NODES: usize = 2_000_000;

#[derive(Clone, Copy)]
pub struct TreeShape<'a> {
    /// H.
    pub depth: u32,
    /// Hτ.
    pub time_horizon: Option<Time>,
    /// A tree with more nodes is given up.
    pub node_limit: u64,
    /// Whether leaves get the proof of F that costs a pass over the net.
    pub thorough: bool,
    /// First firings to leave out.
    pub set_aside: &'a [TransitionIx],
}

/// The lowest wins. Among equals it is the first, where children go by date, then by their order in the net.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    score: i128,
    short_of_target: bool,
    /// Firings that the estimate did not count on. Without this, a free and useless firing could win for ever.
    detours: u32,
}

struct TreeFrame {
    /// Where its untried children begin in `Tree::children`.
    first: usize,
    detours: u32,
    /// Whether the node itself is known to pass `Walker::obstacle_ahead`.
    cleared: bool,
}

/// The result of the last growth, and memory for the next.
#[derive(Default)]
pub struct Tree {
    /// The way to the best leaf; empty if there is no leaf.
    pub branch: Vec<TransitionIx>,
    /// No branch that could matter was cut short, so `branch` is an optimal way to the target.
    pub exhaustive: bool,
    pub nodes: u64,
    /// The nodes at the full depth.
    pub deepest_nodes: u64,
    pub trace: Option<Trace>,
    best: Option<Rank>,
    frames: Vec<TreeFrame>,
    children: Vec<(Time, TransitionIx)>,
    seen: FxHashSet<Fingerprint>,
}

pub struct Ground<'a, 'm, 'p> {
    pub walker: &'a mut Walker<'m>,
    pub closed: &'a mut Closed,
    pub budget: &'a mut Budget<'p>,
}

impl Tree {
    /// False if the tree outgrew its node limit. Leaves the ground as it was, unless it must stop.
    pub fn grow(&mut self, ground: &mut Ground, shape: TreeShape) -> Result<bool, Stop> {
        let root = ground.walker.stepper.path().len();
        let last_date = shape.time_horizon.and_then(|span| ground.walker.stepper.now().checked_add(span));
        (self.best, self.exhaustive, self.nodes, self.deepest_nodes) = (None, true, 0, 0);
        self.branch.clear();
        self.seen.clear();
        self.frames.clear();
        self.children.clear();
        self.expand(ground.walker, 0)?;
        while let Some(frame) = self.frames.last() {
            let child = if self.children.len() > frame.first { self.children.pop() } else { None };
            let Some((date, transition)) = child.filter(|_| self.nodes <= shape.node_limit) else {
                self.retreat(ground);
                continue;
            };
            let detours = frame.detours + u32::from(ground.walker.estimator.count(transition) == 0);
            let depth = self.frames.len() as u32;
            let is_leaf = depth >= shape.depth || last_date.is_some_and(|last| date > last);
            self.nodes += 1;
            self.deepest_nodes += u64::from(depth >= shape.depth);
            ground.budget.spend(ground.walker, ground.closed.len())?;
            let fate = if depth == 1 && shape.set_aside.contains(&transition) {
                Fate::SetAside
            } else {
                self.visit(ground, Child { transition, date, detours, is_leaf }, shape.thorough, root)?
            };
            if let Some(trace) = &mut self.trace {
                trace.record(depth, transition, date, fate);
            }
        }
        Ok(self.nodes <= shape.node_limit)
    }

    fn visit(&mut self, ground: &mut Ground, child: Child, thorough: bool, root: usize) -> Result<Fate, Stop> {
        let walker = &mut *ground.walker;
        let outscored = self.is_outscored(walker, child);
        // A trace shows the score of every leaf, also of those that the search can tell are no better.
        if outscored && (self.trace.is_none() || !child.is_leaf) {
            return Ok(Fate::TooLate);
        }
        let fingerprint = walker.stepper.fingerprint_after(child.transition);
        if let Some(&position) = ground.closed.get(&fingerprint) {
            return Ok(if position == BACKED_OUT { Fate::BackedOut } else { Fate::OnPath });
        }
        if let Some(obstacle) = walker.enter(child.transition)? {
            return Ok(Fate::Refused(obstacle));
        }
        let at_target = walker.stepper.at_target();
        if !at_target && !child.is_leaf {
            // The search learns this from the leaves below; a reader is better served by one line.
            if let Some(obstacle) = (thorough && self.trace.is_some()).then(|| walker.obstacle_ahead()).flatten() {
                walker.leave();
                return Ok(Fate::Refused(obstacle));
            }
            let node = walker.stepper.timed_fingerprint().with(0, self.frames.len() as u64);
            self.trace.iter_mut().for_each(|trace| trace.identify(node));
            if self.seen.len() >= REMEMBERED_NODES {
                self.seen.clear();
            }
            if !self.seen.insert(node) {
                walker.leave();
                return Ok(Fate::Repeat);
            }
            ground.closed.insert(fingerprint, walker.stepper.path().len() as u32);
            self.expand(walker, child.detours)?;
            return Ok(Fate::Expanded);
        }
        let estimate = if at_target { 0 } else { walker.estimator.cost() };
        let score = i128::from(child.date.0) + estimate;
        let rank = Rank { score, short_of_target: !at_target, detours: child.detours };
        let wins = !outscored && self.best.is_none_or(|best| rank < best);
        let ahead =
            if thorough && !at_target && (wins || self.trace.is_some()) { walker.obstacle_ahead() } else { None };
        if wins && ahead.is_none() {
            self.best = Some(rank);
            self.branch.clear();
            self.branch.extend_from_slice(&walker.stepper.path()[root..]);
        }
        self.exhaustive &= at_target || ahead.is_some();
        walker.leave();
        if wins && ahead.is_some() {
            self.drop_if_doomed(walker);
        }
        Ok(match ahead {
            Some(obstacle) => Fate::Refused(obstacle),
            None if at_target => Fate::Target,
            None => Fate::Leaf { estimate: Time(i64::try_from(estimate).unwrap_or(i64::MAX)) },
        })
    }

    /// No score is below its node's date, and one firing lowers J_FC by its own delay at most.
    fn is_outscored(&mut self, walker: &Walker, child: Child) -> bool {
        let Some(best) = self.best else { return false };
        let date = i128::from(child.date.0);
        if (Rank { score: date, short_of_target: false, detours: child.detours }) >= best {
            return true;
        }
        let estimate = (walker.estimator.cost() - i128::from(walker.model.step(child.transition).delay.0)).max(0);
        let at_best = Rank { score: date + estimate, short_of_target: estimate > 0, detours: child.detours };
        let outscored = child.is_leaf && at_best >= best;
        self.exhaustive &= !outscored;
        outscored
    }

    /// After a doomed leaf, one test of its parent can save the tests of all its siblings.
    fn drop_if_doomed(&mut self, walker: &mut Walker) {
        if let Some(frame) = self.frames.last_mut()
            && self.trace.is_none()
            && !std::mem::replace(&mut frame.cleared, true)
            && walker.obstacle_ahead().is_some()
        {
            self.children.truncate(frame.first);
        }
    }

    fn expand(&mut self, walker: &Walker, detours: u32) -> Result<(), Stop> {
        let first = self.children.len();
        for &transition in walker.stepper.enabled() {
            self.children.push((walker.stepper.due(transition)?, transition));
        }
        self.children[first..].order_few_by_key(|&child| std::cmp::Reverse(child));
        self.frames.push(TreeFrame { first, detours, cleared: false });
        Ok(())
    }

    fn retreat(&mut self, ground: &mut Ground) {
        if let Some(frame) = self.frames.pop() {
            self.children.truncate(frame.first);
        }
        if !self.frames.is_empty() {
            ground.closed.remove(&ground.walker.stepper.fingerprint());
            ground.walker.leave();
        }
    }
}

#[derive(Clone, Copy)]
struct Child {
    transition: TransitionIx,
    date: Time,
    detours: u32,
    is_leaf: bool,
}
