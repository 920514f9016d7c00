//! The nearest marking from which some transition can never fire again.

use crate::analysis::space::{FiringDirection, MarkingIx, Moves, OutOfTime, Pace, Progress, Space};
use crate::timed::TransitionIx;

/// Looks only at the markings that are not `hopeful`, which must lead to no hopeful or open marking.
/// No transition may be dead from the start, so a way of one firing cannot be beaten.
pub fn first_loss(
    space: &Space,
    hopeful: &[bool],
    pace: &mut Pace,
) -> Result<Option<(MarkingIx, TransitionIx)>, OutOfTime> {
    let doomed: Vec<MarkingIx> = space.store.indices().filter(|&marking| !hopeful[marking]).collect();
    let Some(&nearest) = doomed.first() else { return Ok(None) };
    let backwards = space.all_moves(FiringDirection::Backwards);
    let transitions: Vec<TransitionIx> = space.model.transitions().collect();
    let mut first: Option<(MarkingIx, TransitionIx)> = None;
    for group in transitions.chunks(u64::BITS as usize) {
        let can_fire = prospects(space, &doomed, hopeful, group, &backwards, pace)?;
        let lost = |&marking: &MarkingIx| Some((marking, *group.get(can_fire[marking].trailing_ones() as usize)?));
        first = first.into_iter().chain(doomed.iter().find_map(lost)).min();
        if first.is_some_and(|(marking, _)| marking == nearest || space.way_to(marking, &backwards).len() <= 1) {
            break;
        }
    }
    Ok(first)
}

/// By doomed marking, a bit for each transition of the group that can still come to fire.
fn prospects(
    space: &Space,
    doomed: &[MarkingIx],
    hopeful: &[bool],
    group: &[TransitionIx],
    backwards: &Moves,
    pace: &mut Pace,
) -> Result<Vec<u64>, OutOfTime> {
    let (store, forwards) = (&space.store, space.moves(group, FiringDirection::Forwards));
    let (mut can_fire, mut changed) = (vec![0u64; store.len()], vec![false; store.len()]);
    for &marking in doomed {
        let Ok(()) = forwards.try_each::<std::convert::Infallible>(store.get(marking), |firing| {
            can_fire[marking] |= 1 << (firing.transition.0 - group[0].0);
            changed[marking] = true;
            Ok(())
        });
    }
    // Most firings lead away from the start, so a sweep towards it settles most markings.
    let (mut earlier, mut settled) = (Vec::new(), false);
    while !std::mem::replace(&mut settled, true) {
        for &marking in doomed.iter().rev() {
            earlier.clear();
            if std::mem::take(&mut changed[marking]) {
                backwards.fire_all(store.get(marking), &mut earlier, |_| {});
            }
            pace.spend(1 + earlier.len(), Progress::Classing(store.len() as u32))?;
            for before in earlier.chunks_exact(space.packing.words).filter_map(|packed| store.find(packed)) {
                if !hopeful[before] && can_fire[marking] & !can_fire[before] != 0 {
                    can_fire[before] |= can_fire[marking];
                    changed[before] = true;
                    settled &= before < marking;
                }
            }
        }
    }
    Ok(can_fire)
}
