//! The units of a pool with states, each with the times at which it is in use.

use crate::schedule::best::project::agenda::singles;
use crate::schedule::best::project::recipe::Loan;
use crate::schedule::best::project::resources::ResourcePool;
use crate::schedule::best::project::tasks::Units;
use crate::schedule::best::turn::{NEVER, Ticks};

#[derive(Clone, Copy)]
struct Stay {
    start: Ticks,
    end: Ticks,
    entry: u32,
    exit: u32,
}

/// With `BACK`, time runs backward and a unit may begin in any state.
pub struct Fleet<'a> {
    pool: &'a ResourcePool,
    units: Vec<(Units, Vec<Stay>)>,
    /// The unit and the position among its stays that the last search found.
    found: (usize, usize),
}

impl<'a> Fleet<'a> {
    pub fn new(pool: &'a ResourcePool, units: &[Units]) -> Self {
        let units = singles(units, if pool.has_states() { usize::MAX } else { 0 });
        Self { pool, units: units.into_iter().map(|unit| (unit, Vec::new())).collect(), found: (0, 0) }
    }

    pub fn clear(&mut self) {
        self.units.iter_mut().for_each(|unit| unit.1.clear());
    }

    /// The first date from `from` on at which some unit has a gap for the loan and the moves before and after it.
    pub fn earliest<const BACK: bool>(&mut self, from: Ticks, loan: &Loan, work: &mut usize) -> Ticks {
        let distance = |a, b| if BACK { self.pool.distance(b, a) } else { self.pool.distance(a, b) };
        let Stay { entry, exit, .. } = stay::<BACK>(from, loan);
        let mut best = (NEVER, NEVER);
        for (index, (unit, stays)) in self.units.iter().enumerate() {
            for position in stays.partition_point(|stay| stay.start < from + loan.time)..=stays.len() {
                *work += 5;
                let (free, setup) = match position.checked_sub(1).map(|last| stays[last]) {
                    Some(last) => (last.end, distance(last.exit, entry)),
                    None if BACK => (0, 0),
                    None => (unit.ready, distance(unit.state, entry)),
                };
                let start = from.max(free + setup);
                if stays.get(position).is_none_or(|next| start + loan.time + distance(exit, next.entry) <= next.start) {
                    if (start, setup) < best {
                        (best, self.found) = ((start, setup), (index, position));
                    }
                    break;
                }
            }
        }
        best.0
    }

    /// Takes the gap that the last search found, and names the unit.
    pub fn take<const BACK: bool>(&mut self, start: Ticks, loan: &Loan) -> u32 {
        self.units[self.found.0].1.insert(self.found.1, stay::<BACK>(start, loan));
        self.found.0 as u32
    }
}

fn stay<const BACK: bool>(start: Ticks, loan: &Loan) -> Stay {
    let (entry, exit) = if BACK { (loan.to, loan.from) } else { (loan.from, loan.to) };
    Stay { start, end: start + loan.time, entry, exit }
}
