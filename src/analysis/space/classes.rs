//! The classes of all the markings found, by searching backwards from the target.

use super::explore::Space;
use super::moves::{FiringDirection, Moves};
use super::pace::{OutOfTime, Pace, Progress};
use super::store::MarkingIx;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    StronglyRobust,
    /// But not proven to be strongly so.
    Robust,
    Dangerous,
    Forbidden,
    Unknown,
}

impl Standing {
    pub fn is_legal(self) -> bool {
        matches!(self, Self::StronglyRobust | Self::Robust | Self::Dangerous)
    }
}

pub struct ClassTable {
    pub by_marking: Vec<Standing>,
    /// Time ran out, so more is unknown than need be.
    pub interrupted: bool,
}

/// The net must have a target. In a space that was cut off, every standing but `Unknown` is still proven.
pub fn standings(space: &Space, pace: &mut Pace) -> ClassTable {
    let mut search = BackwardSearch {
        space,
        moves: space.moves(&space.model.controllable, FiringDirection::Backwards),
        standings: vec![Standing::Forbidden; space.store.len()],
    };
    let interrupted = search.run(pace).is_err();
    if interrupted {
        for (standing, traits) in search.standings.iter_mut().zip(&space.traits) {
            if *standing == Standing::Forbidden && !traits.breaks_rule && traits.has_choice {
                *standing = Standing::Unknown;
            }
        }
    }
    ClassTable { by_marking: search.standings, interrupted }
}

/// Every marking is forbidden until the search comes to it.
struct BackwardSearch<'a> {
    space: &'a Space<'a>,
    moves: Moves,
    standings: Vec<Standing>,
}

impl BackwardSearch<'_> {
    /// Takes the strongest standing first, so that each marking is expanded once.
    fn run(&mut self, pace: &mut Pace) -> Result<(), OutOfTime> {
        let traits = &self.space.traits;
        let legal = |marking: MarkingIx, calm| if traits[marking].threatened { Standing::Dangerous } else { calm };
        let is_goal = |marking: &MarkingIx| traits[*marking].at_target && !traits[*marking].breaks_rule;
        let goals: Vec<MarkingIx> = self.space.store.indices().filter(is_goal).collect();
        for &goal in &goals {
            self.standings[goal] = legal(goal, Standing::StronglyRobust);
        }
        let mut dangerous = Vec::new();
        self.spread(goals, pace, &mut |marking| {
            let standing = legal(marking, Standing::StronglyRobust);
            dangerous.extend((standing == Standing::Dangerous).then_some(marking));
            (standing, standing != Standing::Dangerous)
        })?;
        self.spread(dangerous, pace, &mut |marking| (legal(marking, Standing::Robust), true))?;
        let exits = self.mark_exits(pace)?;
        self.spread(exits, pace, &mut |_| (Standing::Unknown, true))
    }

    /// Decides on the allowed markings that lead to `queue` and have no standing yet. `decide` also says whether to go on.
    fn spread(
        &mut self,
        queue: Vec<MarkingIx>,
        pace: &mut Pace,
        decide: &mut dyn FnMut(MarkingIx) -> (Standing, bool),
    ) -> Result<(), OutOfTime> {
        let Self { space, moves, standings } = self;
        space.spread(moves, queue, pace, &mut |earlier| {
            if standings[earlier] != Standing::Forbidden || space.traits[earlier].breaks_rule {
                return false;
            }
            let (standing, goes_on) = decide(earlier);
            standings[earlier] = standing;
            goes_on
        })
    }

    /// Marks as unknown the undecided markings from which a controllable firing leaves the store.
    fn mark_exits(&mut self, pace: &mut Pace) -> Result<Vec<MarkingIx>, OutOfTime> {
        let Space { model, store, traits, packing, frontier, .. } = self.space;
        let moves = self.space.moves(&model.controllable, FiringDirection::Forwards);
        let (mut next, mut exits) = (Vec::new(), Vec::new());
        for marking in store.indices().skip(*frontier) {
            if self.standings[marking] != Standing::Forbidden || traits[marking].breaks_rule {
                continue;
            }
            let (packed, mut work) = (store.get(marking), 1);
            let stays_inside = moves.try_each(packed, |firing| {
                next.clear();
                work += packing.words;
                firing.fire(packed, &mut next).ok().and_then(|()| store.find(&next)).map(drop).ok_or(())
            });
            pace.spend(work, Progress::Classing(store.len() as u32))?;
            if stays_inside.is_err() {
                self.standings[marking] = Standing::Unknown;
                exits.push(marking);
            }
        }
        Ok(exits)
    }
}
