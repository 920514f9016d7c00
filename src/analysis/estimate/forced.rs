//! Solves a state equation that leaves no choice, as along a job's route, in time that grows with its size alone.

use std::rc::Rc;

use super::solve::Equation;

/// Cycles can raise the counts for ever, so it gives up after this many passes' worth of rows.
const PASSES: usize = 8;

impl Equation<'_> {
    /// Raises a count only when a row has no other way to hold. If all rows then hold, no solution has a lower count
    /// anywhere, in real numbers either.
    pub(super) fn forced_counts(&self) -> Option<Rc<[i64]>> {
        let mut counts = vec![0_i64; self.transitions.len()];
        let mut open = self.places.to_vec();
        let mut effort = PASSES * open.iter().map(|place| self.rows[*place].terms.len()).sum::<usize>();
        while let Some(place) = open.pop() {
            let row = &self.rows[place];
            effort = effort.checked_sub(row.terms.len())?;
            let end = row.end(self.marking[place], |t| self.column(t).map_or(0, |column| counts[column]));
            if row.allows(end) {
                continue;
            }
            let lack = i64::try_from(i128::from(row.goal.unwrap_or(0)) - end).ok()?;
            let mut helpers = self.terms(place).filter(|term| term.1.signum() == lack.signum());
            let (Some((column, weight)), None) = (helpers.next(), helpers.next()) else { return None };
            counts[column] = counts[column].checked_add(lack / weight).filter(|&count| count <= i64::from(u32::MAX))?;
            if lack % weight != 0 {
                return None;
            }
            let touched = self.model.step(self.transitions[column]).effect.iter().map(|change| change.0);
            open.extend(touched.filter(|&other| other != place && self.places.binary_search(&other).is_ok()));
        }
        Some(counts.into())
    }
}
