//! What is free of some pools over time. Their counts share one word, so that one subtraction tests them all.

use crate::schedule::best::turn::{NEVER, Ticks};

#[derive(Clone)]
pub struct Profile {
    /// A bit above each count, which a subtraction clears if the count is too low.
    guards: u64,
    /// From each date until the next, the counts with their guards. The last date is `NEVER`.
    steps: Vec<(Ticks, u64)>,
    /// Where the last search ended.
    found: usize,
}

impl Profile {
    pub fn new(guards: u64, counts: u64) -> Self {
        Self { guards, steps: vec![(0, guards | counts), (NEVER, 0)], found: 0 }
    }

    pub fn copy(&mut self, other: &Self) {
        self.steps.clone_from(&other.steps);
        self.found = 0;
    }

    /// The first date from `start` on at which `need` is free for `time`, which is not 0. `work` counts the steps.
    #[inline(always)]
    pub fn earliest(&mut self, mut start: Ticks, time: Ticks, need: u64, work: &mut usize) -> Ticks {
        let first = self.steps.partition_point(|step| step.0 <= start) - 1;
        let (mut found, mut next, mut free) = (first, first + 1, self.steps[first].1);
        loop {
            let (until, then) = self.steps[next];
            let fits = (free - need) & self.guards == self.guards;
            (start, found) = (
                std::hint::select_unpredictable(fits, start, until),
                std::hint::select_unpredictable(fits, found, next),
            );
            if until >= start + time {
                *work += next - first;
                self.found = found;
                return start;
            }
            (next, free) = (next + 1, then);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, start: Ticks, time: Ticks, need: u64) {
        let mut index = self.found;
        while self.steps[index].0 > start {
            index -= 1;
        }
        while self.steps[index + 1].0 <= start {
            index += 1;
        }
        if self.steps[index].0 < start {
            self.steps.insert(index + 1, (start, self.steps[index].1));
            index += 1;
        }
        while self.steps[index].0 < start + time {
            self.steps[index].1 -= need;
            index += 1;
        }
        if self.steps[index].0 > start + time {
            self.steps.insert(index, (start + time, self.steps[index - 1].1 + need));
        }
    }
}
