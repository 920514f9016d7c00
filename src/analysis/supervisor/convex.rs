//! A region that monitors can keep: the admissible set if none of its border lies in its convex hull, and else the
//! largest admissible part of it that is found within a fixed amount of work.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::admissible::{Arena, Region, size};
use super::hull::Hull;
use super::inequality::Inequality;
use super::overlap::overlap;
use crate::analysis::space::{MarkingIx, OutOfTime, Pace, marked_places};
use crate::net::order::Ordered;
use crate::timed::PlaceIx;

/// In the units of `Pace`: a second or two for each of the two searches.
const BUDGET: u64 = 40_000_000;
/// The half-spaces that are tried against one marking.
const MOST_HALVES: usize = 6;

/// A region, with inequalities that it obeys.
#[derive(Clone)]
pub struct Fence {
    pub region: Region,
    pub inequalities: Vec<Inequality>,
    pub corners: Vec<MarkingIx>,
    /// Once the fence is closed, every one of these is forbidden.
    pub border: Vec<MarkingIx>,
}

/// A marking of the border that no inequality forbids.
struct Gap {
    marking: MarkingIx,
    /// It is a mean of these, as far as is known.
    around: Vec<MarkingIx>,
}

/// Leaves in `best` the largest closed fence so far, also when time runs out.
pub fn fence(arena: &Arena, region: Region, best: &mut Option<Fence>, pace: &mut Pace) -> Result<(), OutOfTime> {
    let mut whole = Fence { region, inequalities: Vec::new(), corners: Vec::new(), border: Vec::new() };
    if whole.close(arena, pace)?.is_none() {
        *best = Some(whole);
        return Ok(());
    }
    // Cutting off half-spaces ends soon on any net. Giving up single markings tries every part, on a small one.
    for by_halves in [true, false] {
        let (mut open, mut seen, end) = (vec![whole.clone()], FxHashSet::default(), pace.spent + BUDGET);
        while let Some(mut fence) = open.pop().filter(|_| pace.spent < end) {
            if best.as_ref().is_some_and(|best| size(&best.region) >= size(&fence.region)) {
                continue;
            }
            let Some(gap) = fence.close(arena, pace)? else {
                *best = Some(fence);
                if by_halves { break } else { continue }
            };
            let mut parts = Vec::new();
            for region in if by_halves { fence.halves(arena, &gap) } else { fence.less_one(arena, &gap) } {
                let region = arena.admissible_within(region, pace)?;
                if region[MarkingIx::START] && seen.insert(FxBuildHasher.hash_one(&region)) {
                    parts.push((size(&region), Fence { region, border: Vec::new(), ..fence.clone() }));
                }
            }
            parts.order_by_key(|part| part.0);
            open.extend(parts.into_iter().map(|part| part.1));
        }
    }
    Ok(())
}

impl Fence {
    /// Adds inequalities until the border is forbidden, or a marking of it cannot be.
    fn close(&mut self, arena: &Arena, pace: &mut Pace) -> Result<Option<Gap>, OutOfTime> {
        let (mut hull, mut gap) = (Hull::new(arena.space, &self.region, &self.corners), None);
        self.border = arena.border(&self.region, pace)?;
        for &marking in &self.border {
            pace.spend(1 + self.inequalities.len() / 2, hull.progress)?;
            if self.inequalities.iter().any(|inequality| inequality.forbids(arena.space, marking)) {
                continue;
            }
            let Some(inequality) = hull.separate(&[marking], pace)? else {
                gap = Some(Gap { marking, around: overlap(&hull, &[marking], pace)?.unwrap_or_default() });
                break;
            };
            self.inequalities.push(inequality);
        }
        self.corners = hull.corners;
        Ok(gap)
    }

    /// Any part that monitors can keep lacks a marking around the gap, or does not lead to it.
    fn less_one(&self, arena: &Arena, gap: &Gap) -> Vec<Region> {
        let without = |marking: MarkingIx| {
            let mut region = self.region.clone();
            region[marking] = false;
            region
        };
        gap.around.iter().copied().chain(arena.predecessor(gap.marking, &self.region)).map(without).collect()
    }

    /// The largest parts on the start's side of the gap: by one place, or by all that have gained tokens.
    fn halves(&self, arena: &Arena, gap: &Gap) -> Vec<Region> {
        let (space, tokens) = (arena.space, arena.space.marking(gap.marking));
        let sign = |place: PlaceIx| (place, tokens[place].cmp(&space.model.initial[place]) as i64);
        let gained = marked_places(&tokens).into_iter().map(|it| sign(it.0)).filter(|it| it.1 > 0).collect();
        let single = (0..tokens.len() as u32).map(PlaceIx).map(sign).filter(|it| it.1 != 0).map(|it| vec![it]);
        let mut halves: Vec<(u32, Region)> = Vec::new();
        for weights in [gained].into_iter().chain(single).take(10 * MOST_HALVES) {
            let side = Inequality { weights, bound: 0 };
            let edge = side.sum(space, gap.marking);
            let region = space.store.indices().map(|it| self.region[it] && side.sum(space, it) < edge).collect();
            halves.push((u32::MAX - size(&region), region));
            halves.order_by_key(|half| half.0);
            halves.truncate(MOST_HALVES);
        }
        halves.into_iter().map(|half| half.1).collect()
    }
}
