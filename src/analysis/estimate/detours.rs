//! Reuses the change of counts that an unplanned firing caused before, where duality proves it optimal again.
//!
//! If counts are optimal in real numbers, so is every solution, for any marking, that fires no other transitions and
//! empties the same free places. With many tokens nearly every marking is new, and nearly every change is old.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::solve::Equation;
use crate::timed::TransitionIx;

const KEPT_PER_TRANSITION: usize = 4;

#[derive(Clone)]
struct Detour {
    /// By column; `None` where the new count was 0, and must be again.
    changes: Vec<Option<i64>>,
    /// By row, whether its place ended with no token.
    emptied: Vec<bool>,
}

#[derive(Clone, Default)]
pub struct Detours(FxHashMap<TransitionIx, Vec<Detour>>);

impl Detours {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// `counts` are those of the whole net before the firing, and `solution` must be optimal in real numbers.
    pub fn note(&mut self, fired: TransitionIx, equation: &Equation, counts: &[i64], solution: &[i64]) {
        let change = |(t, &count): (&TransitionIx, &i64)| (count > 0).then(|| count - counts[*t]);
        let changes = equation.transitions.iter().zip(solution).map(change).collect();
        let emptied = equation.ends(solution).map(|(_, end)| end == 0).collect();
        let known = self.0.entry(fired).or_default();
        known.truncate(KEPT_PER_TRANSITION - 1);
        known.insert(0, Detour { changes, emptied });
    }

    pub fn recall(&self, fired: TransitionIx, equation: &Equation, counts: &[i64]) -> Option<Rc<[i64]>> {
        self.0.get(&fired)?.iter().find_map(|detour| {
            let count = |(t, change): (&TransitionIx, &Option<i64>)| change.map_or(0, |by| counts[*t] + by);
            let solution: Rc<[i64]> = equation.transitions.iter().zip(&detour.changes).map(count).collect();
            let fits = solution.iter().all(|&count| count >= 0)
                && (equation.ends(&solution).zip(&detour.emptied))
                    .all(|((row, end), &emptied)| row.allows(end) && (end == 0 || !emptied));
            fits.then_some(solution)
        })
    }
}
