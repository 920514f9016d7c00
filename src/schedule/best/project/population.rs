//! Good schedules that are kept unlike each other, from which new ones are bred (a memetic algorithm with crowding).

use fastrand::Rng;

use crate::net::order::Ordered;
use crate::schedule::best::turn::{NEVER, Ticks};

/// A schedule at rest.
#[derive(Clone)]
pub struct Solution {
    /// The tasks, each after all that it waits for.
    pub order: Vec<u32>,
    /// By task.
    pub modes: Vec<u32>,
    /// By task, a date that grows along every path. Only members of a population need it.
    pub dates: Vec<Ticks>,
    pub makespan: Ticks,
}

impl Default for Solution {
    fn default() -> Self {
        Self { order: Vec::new(), modes: Vec::new(), dates: Vec::new(), makespan: NEVER }
    }
}

pub struct Population {
    pub members: Vec<Solution>,
    /// How many members this generation keeps, and the last will.
    room: usize,
    most_room: usize,
    /// After so many newcomers for each member with no gain, a larger generation begins.
    patience: usize,
    stale: usize,
}

impl Population {
    pub fn new(room: usize, most_room: usize, patience: usize) -> Self {
        Self { members: Vec::new(), room, most_room, patience, stale: 0 }
    }

    /// `None` while there is room for more members.
    pub fn parents(&self, rng: &mut Rng) -> Option<[&Solution; 2]> {
        let count = Some(self.members.len()).filter(|&count| count >= self.room)? as u32;
        let first = rng.u32(..count);
        Some([first, (first + rng.u32(1..count)) % count].map(|index| &self.members[index as usize]))
    }

    /// A newcomer competes with the member that is most like it, if that is `near`, and else with the worst.
    pub fn admit(&mut self, newcomer: &Solution, near: u64, distance: impl Fn(&Solution) -> u64) {
        if self.members.len() < self.room {
            return self.members.push(newcomer.clone());
        }
        self.stale += 1;
        let worst = (0..self.members.len()).max_by_key(|&index| self.members[index].makespan).unwrap_or(0);
        if newcomer.makespan <= self.members[worst].makespan {
            let nearest = self.members.iter().map(distance).zip(0..).min().filter(|nearest| nearest.0 <= near);
            let rival = &mut self.members[nearest.map_or(worst, |nearest| nearest.1)];
            if newcomer.makespan < rival.makespan {
                self.stale = 0;
            }
            if newcomer.makespan <= rival.makespan {
                *rival = newcomer.clone();
            }
        }
        if self.stale > self.room * self.patience {
            self.members.clear();
            (self.room, self.stale) = ((self.room * 3 / 2).min(self.most_room), 0);
        }
    }
}

/// A point on the way between two schedules. What comes first in both still does, so the order is feasible.
pub fn blend([one, other]: [&Solution; 2], rng: &mut Rng) -> Solution {
    let share = 0.3 + 0.4 * rng.f64();
    let date = |task: u32| one.dates[task as usize] as f64 * (1.0 - share) + other.dates[task as usize] as f64 * share;
    let mut order = one.order.clone();
    order.order_by(|&a, &b| date(a).total_cmp(&date(b)));
    let modes = one.modes.iter().zip(&other.modes).map(|(&one, &other)| if rng.f64() < share { other } else { one });
    Solution { order, modes: modes.collect(), ..Solution::default() }
}
