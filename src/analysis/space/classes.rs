//! The classes of all the markings found, by searching backwards from the target.

use super::explore::Space;
use super::moves::{Direction, Moves};
use super::pace::{Pace, Progress};
use super::store::{BATCH_WORDS, MarkingIx};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    StronglyRobust,
    /// But not proven to be strongly so.
    Robust,
    Dangerous,
    Forbidden,
    Unknown,
}

impl Verdict {
    pub fn is_legal(self) -> bool {
        matches!(self, Self::StronglyRobust | Self::Robust | Self::Dangerous)
    }
}

pub struct Verdicts {
    pub by_marking: Vec<Verdict>,
    /// Time ran out, so more is unknown than need be.
    pub interrupted: bool,
}

struct OutOfTime;

/// The net must have a target. In a space that was cut off, every verdict but `Unknown` is still proven.
pub fn verdicts(space: &Space, pace: &mut Pace) -> Verdicts {
    let mut search = BackwardSearch {
        space,
        moves: space.moves(&space.model.controllable, Direction::Backwards),
        verdicts: vec![Verdict::Forbidden; space.store.len()],
    };
    let interrupted = search.run(pace).is_err();
    if interrupted {
        for (verdict, traits) in search.verdicts.iter_mut().zip(&space.traits) {
            if *verdict == Verdict::Forbidden && !traits.breaks_rule && traits.has_choice {
                *verdict = Verdict::Unknown;
            }
        }
    }
    Verdicts { by_marking: search.verdicts, interrupted }
}

/// Every marking is forbidden until the search comes to it.
struct BackwardSearch<'a> {
    space: &'a Space<'a>,
    moves: Moves,
    verdicts: Vec<Verdict>,
}

impl BackwardSearch<'_> {
    /// Takes the strongest verdict first, so that each marking is expanded once.
    fn run(&mut self, pace: &mut Pace) -> Result<(), OutOfTime> {
        let traits = &self.space.traits;
        let legal = |marking: MarkingIx, calm| if traits[marking].threatened { Verdict::Dangerous } else { calm };
        let is_goal = |marking: &MarkingIx| traits[*marking].at_target && !traits[*marking].breaks_rule;
        let goals: Vec<MarkingIx> = self.space.store.indices().filter(is_goal).collect();
        for &goal in &goals {
            self.verdicts[goal] = legal(goal, Verdict::StronglyRobust);
        }
        let mut dangerous = Vec::new();
        self.spread(goals, pace, &mut |marking| {
            let verdict = legal(marking, Verdict::StronglyRobust);
            dangerous.extend((verdict == Verdict::Dangerous).then_some(marking));
            (verdict, verdict != Verdict::Dangerous)
        })?;
        self.spread(dangerous, pace, &mut |marking| (legal(marking, Verdict::Robust), true))?;
        let exits = self.mark_exits(pace)?;
        self.spread(exits, pace, &mut |_| (Verdict::Unknown, true))
    }

    /// Decides on the allowed markings that lead to `queue` and have no verdict yet. `decide` also says whether to go on.
    fn spread(
        &mut self,
        mut queue: Vec<MarkingIx>,
        pace: &mut Pace,
        decide: &mut dyn FnMut(MarkingIx) -> (Verdict, bool),
    ) -> Result<(), OutOfTime> {
        let Space { store, traits, packing, .. } = self.space;
        let (mut batch, mut done) = (Vec::new(), 0);
        while done < queue.len() {
            batch.clear();
            while done < queue.len() && batch.len() < BATCH_WORDS {
                self.moves.fire_all(store.get(queue[done]), &mut batch, |_| {});
                done += 1;
            }
            if pace.is_out_of_time(batch.len(), Progress::Classing(store.len() as u32)) {
                return Err(OutOfTime);
            }
            store.warm(&batch);
            for earlier in batch.chunks_exact(packing.words).filter_map(|before| store.find(before)) {
                if self.verdicts[earlier] == Verdict::Forbidden && !traits[earlier].breaks_rule {
                    let (verdict, goes_on) = decide(earlier);
                    self.verdicts[earlier] = verdict;
                    queue.extend(goes_on.then_some(earlier));
                }
            }
        }
        Ok(())
    }

    /// Marks as unknown the undecided markings from which a controllable firing leaves the store.
    fn mark_exits(&mut self, pace: &mut Pace) -> Result<Vec<MarkingIx>, OutOfTime> {
        let Space { model, store, traits, packing, frontier, .. } = self.space;
        let moves = self.space.moves(&model.controllable, Direction::Forwards);
        let (mut next, mut exits) = (Vec::new(), Vec::new());
        for marking in store.indices().skip(*frontier) {
            if self.verdicts[marking] != Verdict::Forbidden || traits[marking].breaks_rule {
                continue;
            }
            let (packed, mut work) = (store.get(marking), 1);
            let stays_inside = moves.try_each(packed, |firing| {
                next.clear();
                work += packing.words;
                firing.fire(packed, &mut next).ok().and_then(|()| store.find(&next)).map(drop).ok_or(())
            });
            if pace.is_out_of_time(work, Progress::Classing(store.len() as u32)) {
                return Err(OutOfTime);
            }
            if stays_inside.is_err() {
                self.verdicts[marking] = Verdict::Unknown;
                exits.push(marking);
            }
        }
        Ok(exits)
    }
}
