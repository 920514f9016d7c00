//! Searches among the markings that were found.

use super::explore::Space;
use super::moves::{FiringDirection, Moves};
use super::pace::{OutOfTime, Pace, Progress};
use super::store::{BATCH_WORDS, MarkingIx};
use crate::timed::TransitionIx;

impl Space<'_> {
    /// Follows the moves from `queue`, and on from each marking that `enter` accepts. It must accept none twice.
    pub fn spread(
        &self,
        moves: &Moves,
        mut queue: Vec<MarkingIx>,
        pace: &mut Pace,
        enter: &mut dyn FnMut(MarkingIx) -> bool,
    ) -> Result<(), OutOfTime> {
        let (store, mut batch, mut done) = (&self.store, Vec::new(), 0);
        while done < queue.len() {
            batch.clear();
            while done < queue.len() && batch.len() < BATCH_WORDS {
                moves.fire_all(store.get(queue[done]), &mut batch, |_| {});
                done += 1;
            }
            pace.spend(batch.len(), Progress::Classing(store.len() as u32))?;
            store.warm(&batch);
            let found = batch.chunks_exact(self.packing.words).filter_map(|packed| store.find(packed));
            queue.extend(found.filter(|&marking| enter(marking)));
        }
        Ok(())
    }

    /// By marking, whether the moves lead to it from a seed, through markings that are `allowed`, both ends included.
    pub fn closure(
        &self,
        moves: &Moves,
        seed: &dyn Fn(MarkingIx) -> bool,
        allowed: &dyn Fn(MarkingIx) -> bool,
        pace: &mut Pace,
    ) -> Result<Vec<bool>, OutOfTime> {
        let mut reached: Vec<bool> = self.store.indices().map(|marking| seed(marking) && allowed(marking)).collect();
        let seeds = self.store.indices().filter(|&marking| reached[marking]).collect();
        let mut enter = |marking: MarkingIx| {
            !reached[marking] && allowed(marking) && !std::mem::replace(&mut reached[marking], true)
        };
        self.spread(moves, seeds, pace, &mut enter)?;
        Ok(reached)
    }

    /// The markings found that one of the moves leads to.
    pub fn neighbours(&self, marking: MarkingIx, moves: &Moves) -> Vec<(MarkingIx, TransitionIx)> {
        let (store, mut markings, mut transitions) = (&self.store, Vec::new(), Vec::new());
        moves.fire_all(store.get(marking), &mut markings, |transition| transitions.push(transition));
        let firings = markings.chunks_exact(self.packing.words).zip(transitions);
        firings.filter_map(|(packed, transition)| Some((store.find(packed)?, transition))).collect()
    }

    /// The search was breadth first, so the predecessor that was found first is one step nearer to the start.
    pub fn parent(&self, marking: MarkingIx, backwards: &Moves) -> Option<(MarkingIx, TransitionIx)> {
        self.neighbours(marking, backwards).into_iter().min().filter(|&(earlier, _)| earlier < marking)
    }

    /// A shortest way from the start. Of two markings, the one that was found first is no further away.
    pub fn way_to(&self, marking: MarkingIx, backwards: &Moves) -> Vec<TransitionIx> {
        let steps = std::iter::successors(self.parent(marking, backwards), |step| self.parent(step.0, backwards));
        let mut way: Vec<TransitionIx> = steps.map(|step| step.1).collect();
        way.reverse();
        way
    }

    /// The shortest way from the start, by firings that `may_fire`, to a marking that is an end.
    pub fn way_by(
        &self,
        may_fire: &dyn Fn(TransitionIx, MarkingIx) -> bool,
        is_end: &dyn Fn(MarkingIx) -> bool,
    ) -> Option<(Vec<TransitionIx>, MarkingIx)> {
        let forwards = self.all_moves(FiringDirection::Forwards);
        let mut came_by: Vec<Option<(MarkingIx, TransitionIx)>> = vec![None; self.store.len()];
        let mut queue = std::collections::VecDeque::from([MarkingIx::START]);
        while let Some(marking) = queue.pop_front() {
            if is_end(marking) {
                let steps = std::iter::successors(came_by[marking], |step| came_by[step.0]);
                let mut way: Vec<TransitionIx> = steps.map(|step| step.1).collect();
                way.reverse();
                return Some((way, marking));
            }
            for (next, transition) in self.neighbours(marking, &forwards) {
                if next != MarkingIx::START && came_by[next].is_none() && may_fire(transition, next) {
                    came_by[next] = Some((marking, transition));
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// Whether the search was cut off before it had seen all that follows the marking.
    pub fn is_open(&self, marking: MarkingIx) -> bool {
        usize::from(marking) >= self.frontier && !self.traits[marking].is_stuck()
    }
}
