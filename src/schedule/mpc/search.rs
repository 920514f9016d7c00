//! The scheduler's loop: look ahead, fire one transition, and back out of dead ends.

use super::backup::{Backup, Rescue};
use super::budget::Stop;
use super::dead_ends::DeadEnds;
use super::tree::{BACKED_OUT, Ground, Tree, TreeShape};
use crate::schedule::Options;
use crate::timed::TransitionIx;

const DEEPEST_AUTOMATIC: u32 = 12;
/// The nodes of one tree when H is automatic.
const TREE_NODES: u64 = 4_000;
/// The nodes of all trees together, so that a trajectory of a million firings gets small ones.
const TOTAL_NODES: u64 = 2_000_000;
const TREE_NODES_BACKING_OUT: u64 = 50;
/// Up to this product of transitions and firings, leaves get the costly proof of F at every step.
const THOROUGH_SIZE: u64 = 1_000_000;
/// After this many firings taken back, or fired beyond need, the search looks for a backup plan.
const PATIENCE: u64 = 1_000;
/// Backing out costs passes over the net, so patience times transitions stays below this.
const PATIENCE_SIZE: u64 = 300_000;
/// In a larger net, leaves get the costly proof of F for this many firings past the last dead end.
const THOROUGH_FIRINGS: usize = 100;
const MOST_RESCUE_EFFORT: u64 = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MpcStatus {
    Going,
    Reached,
    Exhausted,
}

pub struct MpcSearch<'a, 'm, 'p> {
    pub ground: Ground<'a, 'm, 'p>,
    pub tree: &'a mut Tree,
    pub dead_ends: DeadEnds,
    /// Whether the first tree held every trajectory that could be best.
    pub optimal: bool,
    /// The first firings that the last step left out for want of a backup plan.
    pub set_aside: Vec<TransitionIx>,
    options: &'a Options,
    depth: u32,
    tree_nodes: u64,
    /// The firings that the estimate counted at the start.
    expected: u64,
    taken_back: u64,
    /// The length of the longest path that was backed out of.
    furthest: usize,
    patience: u64,
    backup: Option<Backup>,
    /// The last search for a backup plan found none. Deep trees would only slow the proof that there is none.
    lost: bool,
}

impl<'a, 'm, 'p> MpcSearch<'a, 'm, 'p> {
    /// The walker stands at the start, which no cheap proof rules out.
    pub fn new(ground: Ground<'a, 'm, 'p>, tree: &'a mut Tree, options: &'a Options) -> Self {
        ground.closed.clear();
        ground.closed.insert(ground.walker.stepper.fingerprint(), 0);
        let expected = ground.walker.estimator.firings();
        let patience = (PATIENCE_SIZE / ground.walker.model.steps.len().max(1) as u64).clamp(1, PATIENCE);
        Self {
            ground,
            tree,
            dead_ends: DeadEnds::default(),
            optimal: false,
            set_aside: Vec::new(),
            options,
            depth: 1,
            tree_nodes: TREE_NODES.min(TOTAL_NODES / expected.max(1)),
            expected,
            taken_back: 0,
            furthest: 0,
            patience,
            backup: None,
            lost: false,
        }
    }

    pub fn path(&self) -> &[TransitionIx] {
        self.ground.walker.stepper.path()
    }

    pub fn finish(&mut self) -> Result<MpcStatus, Stop> {
        loop {
            match self.step()? {
                MpcStatus::Going if self.tree.exhaustive && self.backup.is_none() => self.follow_branch()?,
                MpcStatus::Going => {}
                status => return Ok(status),
            }
        }
    }

    /// Fires one transition, or takes some back.
    pub fn step(&mut self) -> Result<MpcStatus, Stop> {
        if self.ground.walker.stepper.at_target() {
            self.optimal |= self.path().is_empty();
            return Ok(MpcStatus::Reached);
        }
        let surplus = (self.path().len() as u64).saturating_sub(self.expected.saturating_mul(4));
        if self.backup.is_none() && self.taken_back + surplus >= self.patience && !self.rescue()? {
            return Ok(MpcStatus::Exhausted);
        }
        if let Some(plan) = self.backup.as_ref().and_then(Backup::last_word) {
            plan.into_iter().try_for_each(|transition| self.advance(transition))?;
            return Ok(MpcStatus::Reached);
        }
        self.set_aside.clear();
        loop {
            self.look_ahead()?;
            let best = self.tree.branch.first().copied();
            let Some(transition) = best.or(self.backup.as_ref().and_then(Backup::next)) else {
                return Ok(self.back_out());
            };
            if let Some(backup) = &mut self.backup
                && !backup.follow(&mut self.ground, transition)?
            {
                self.set_aside.push(transition);
                continue;
            }
            self.optimal |=
                self.tree.exhaustive && self.path().is_empty() && self.taken_back == 0 && self.backup.is_none();
            self.advance(transition)?;
            return Ok(MpcStatus::Going);
        }
    }

    pub fn advance(&mut self, transition: TransitionIx) -> Result<(), Stop> {
        self.ground.walker.enter(transition)?;
        self.ground.closed.insert(self.ground.walker.stepper.fingerprint(), self.path().len() as u32);
        Ok(())
    }

    /// The shape of the last tree.
    pub fn shape(&self) -> TreeShape<'static> {
        let size = self.expected.saturating_mul(self.ground.walker.model.steps.len() as u64);
        let is_wary =
            self.taken_back > 0 && self.backup.is_none() && self.path().len() < self.furthest + THOROUGH_FIRINGS;
        TreeShape {
            depth: self.depth,
            time_horizon: self.options.time_horizon,
            node_limit: u64::MAX,
            thorough: is_wary || size <= THOROUGH_SIZE,
            set_aside: &[],
        }
    }

    /// Grows the tree to depth H, or as deep as its nodes allow. It starts from the depth of the step before.
    pub fn look_ahead(&mut self) -> Result<(), Stop> {
        let backing_out = self.backup.is_none() && self.path().len() < self.furthest;
        if let Some(depth) = if self.lost { Some(1) } else { self.options.horizon } {
            self.depth = depth.max(1);
            return self.grow(u64::MAX).map(drop);
        }
        let nodes = if backing_out { self.tree_nodes.min(TREE_NODES_BACKING_OUT) } else { self.tree_nodes };
        let mut deepest = DEEPEST_AUTOMATIC;
        loop {
            if !self.grow(if self.depth == 1 { u64::MAX } else { nodes })? {
                self.depth -= 1;
                deepest = self.depth;
                continue;
            }
            let tree = &*self.tree;
            let one_deeper = tree.nodes * (tree.nodes + 1) / (tree.nodes + 1 - tree.deepest_nodes);
            if self.depth == deepest || tree.exhaustive || tree.deepest_nodes == 0 || one_deeper > nodes {
                return Ok(());
            }
            self.depth += 1;
        }
    }

    fn grow(&mut self, node_limit: u64) -> Result<bool, Stop> {
        let shape = TreeShape { node_limit, set_aside: &self.set_aside, ..self.shape() };
        self.tree.grow(&mut self.ground, shape)
    }

    /// The rest of an optimal branch is what the next trees would choose.
    fn follow_branch(&mut self) -> Result<(), Stop> {
        (1..self.tree.branch.len()).try_for_each(|position| self.advance(self.tree.branch[position]))
    }

    fn back_out(&mut self) -> MpcStatus {
        self.furthest = self.furthest.max(self.path().len());
        self.ground.closed.insert(self.ground.walker.stepper.fingerprint(), BACKED_OUT);
        let Some(transition) = self.ground.walker.leave() else { return MpcStatus::Exhausted };
        self.taken_back += 1;
        self.dead_ends.backed_out(self.path().len(), transition);
        MpcStatus::Going
    }

    /// False on a proof that the target is out of reach.
    fn rescue(&mut self) -> Result<bool, Stop> {
        let effort = self.expected.saturating_mul(2).saturating_add(self.patience).min(MOST_RESCUE_EFFORT);
        let path = self.path().to_vec();
        let rescue = Backup::find(&mut self.ground, effort, self.patience)?;
        self.patience *= 4;
        self.lost = matches!(rescue, Rescue::NotYet);
        match rescue {
            Rescue::Found(backup) => self.backup = Some(backup),
            Rescue::Impossible => return Ok(false),
            Rescue::NotYet => {}
        }
        for from in (self.path().len()..path.len()).rev() {
            self.dead_ends.backed_out(from, path[from]);
        }
        Ok(true)
    }
}
