//! The witness of an unbounded net: firings that end in a part which can repeat for ever, and adds tokens.

use rustc_hash::FxHashSet;

use crate::analysis::space::{FiringDirection, MarkingIx, Moves, Space};
use crate::timed::{PlaceIx, TransitionIx};

/// In token counts handled: some tenths of a second for each of the two searches.
const BUDGET: usize = 200_000_000;
/// What it costs to find the neighbours of a marking, on the same scale.
const VISIT: usize = 200;

pub struct Pump {
    pub firings: Vec<TransitionIx>,
    /// Where the part that repeats begins.
    pub repeats_from: usize,
    pub growing: Vec<PlaceIx>,
}

/// A marking with the last firing of a way to it.
struct Trail {
    marking: MarkingIx,
    came_by: Option<(usize, TransitionIx)>,
    length: usize,
}

impl Pump {
    /// The shortest, unless the budget ends first.
    pub fn find(space: &Space) -> Option<Self> {
        let backwards = space.all_moves(FiringDirection::Backwards);
        let mut best = Self::along_shortest_ways(space, &backwards)?;
        let (forwards, mut budget) = (space.all_moves(FiringDirection::Forwards), BUDGET);
        for anchor in space.store.indices() {
            let lead_in = space.way_to(anchor, &backwards);
            if lead_in.len() + 1 >= best.firings.len() || budget == 0 {
                break;
            }
            let longest = best.firings.len() - lead_in.len() - 1;
            if let Some((part, growing)) = shortest_part(space, &forwards, anchor, longest, &mut budget) {
                best = Self { repeats_from: lead_in.len(), firings: [lead_in, part].concat(), growing };
            }
        }
        Some(best)
    }

    /// Compares each marking with those on a shortest way to it. Without inhibitor arcs this must succeed in the end.
    fn along_shortest_ways(space: &Space, backwards: &Moves) -> Option<Self> {
        let (mut parents, mut totals, mut budget) = (Vec::new(), Vec::<u64>::new(), BUDGET);
        for marking in space.store.indices() {
            let tokens = space.marking(marking);
            parents.push(space.parent(marking, backwards));
            totals.push(tokens.iter().copied().map(u64::from).sum());
            budget = budget.checked_sub(VISIT + tokens.len())?;
            let mut part = Vec::new();
            for (earlier, transition) in std::iter::successors(parents[marking], |step| parents[step.0]) {
                part.push(transition);
                budget = budget.checked_sub(4)?;
                if totals[earlier] >= totals[marking] {
                    continue;
                }
                budget = budget.checked_sub(2 * tokens.len() + part.len())?;
                if let Some(growing) = growth(space, &space.marking(earlier), &tokens, &part) {
                    let firings = space.way_to(marking, backwards);
                    return Some(Self { repeats_from: firings.len() - part.len(), firings, growing });
                }
            }
        }
        None
    }
}

/// The places that gain, if the part that leads from `before` to `after` can repeat for ever.
fn growth(space: &Space, before: &[u32], after: &[u32], part: &[TransitionIx]) -> Option<Vec<PlaceIx>> {
    let grows = |&place: &PlaceIx| after[place] > before[place];
    // A growing place would come to block a transition that it can block at all.
    let mut blockers = part.iter().flat_map(|&transition| &space.model.step(transition).blockers);
    let repeats = before != after && before.iter().zip(after).all(|(a, b)| a <= b) && !blockers.any(|it| grows(&it.0));
    repeats.then(|| (0..after.len() as u32).map(PlaceIx).filter(grows).collect())
}

/// Breadth first from the anchor. Two ways to one marking differ if different places could block them.
fn shortest_part(
    space: &Space,
    forwards: &Moves,
    anchor: MarkingIx,
    longest: usize,
    budget: &mut usize,
) -> Option<(Vec<TransitionIx>, Vec<PlaceIx>)> {
    let (before, mut seen) = (space.marking(anchor), FxHashSet::default());
    let mut trails = vec![Trail { marking: anchor, came_by: None, length: 0 }];
    let mut current = 0;
    while let Some(&Trail { marking, length, .. }) = trails.get(current).filter(|trail| trail.length < longest) {
        let steps = std::iter::successors(trails[current].came_by, |step| trails[step.0].came_by);
        let mut part: Vec<TransitionIx> = steps.map(|step| step.1).collect();
        part.reverse();
        for (next, transition) in space.neighbours(marking, forwards) {
            *budget = budget.saturating_sub(VISIT + 2 * before.len() + 4 * length);
            part.push(transition);
            if let Some(growing) = growth(space, &before, &space.marking(next), &part) {
                return Some((part, growing));
            }
            let blockers = part.iter().flat_map(|&transition| &space.model.step(transition).blockers);
            if seen.insert((next, blockers.fold(0u64, |all, (place, _)| all | 1 << (place.0 % u64::BITS)))) {
                trails.push(Trail { marking: next, came_by: Some((current, transition)), length: length + 1 });
            }
            part.pop();
        }
        if *budget == 0 {
            break;
        }
        current += 1;
    }
    None
}
