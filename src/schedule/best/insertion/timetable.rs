//! A system's schedule: for each part its hops, and for each unit of a resource the order in which parts hold it.

use super::routes::Routes;
use crate::net::order::Ordered;
use crate::schedule::best::turn::Ticks;
use crate::schedule::best::workload::Dated;

/// The event before all others.
pub const DAWN: u32 = 0;
/// The event after all others, and the end of a hold that has none yet. It never gets a date.
pub const DUSK: u32 = 1;
const UNDATED: Ticks = -1;

/// One hop of one part. A part's events, and its holds, lie side by side.
#[derive(Clone, Copy, Default)]
pub struct Passage {
    pub lag: Ticks,
    pub hop: u32,
    pub before: u32,
    /// The holds that begin here.
    pub holds: (u32, u32),
}

/// The holds of a unit form a ring. Its head has the unit's number, ends at dawn and begins at dusk.
#[derive(Clone, Copy, Default)]
pub struct Hold {
    pub unit: u32,
    pub from: u32,
    pub to: u32,
    pub before: u32,
    pub after: u32,
}

#[derive(Clone)]
pub struct Timetable {
    pub events: Vec<Passage>,
    pub holds: Vec<Hold>,
    /// By part; `DAWN` while it is taken out.
    pub last_events: Vec<u32>,
}

impl Timetable {
    pub fn empty(routes: &Routes) -> Self {
        let (parts, units) = (routes.starts.len(), routes.unit_count());
        let mut holds: Vec<Hold> =
            (0..units).map(|unit| Hold { unit, from: DUSK, to: DAWN, before: unit, after: unit }).collect();
        holds.resize(holds.len() + parts * routes.room.1, Hold::default());
        Self { events: vec![Passage::default(); 2 + parts * routes.room.0], holds, last_events: vec![DAWN; parts] }
    }

    pub fn copy(&mut self, other: &Self) {
        self.events.copy_from_slice(&other.events);
        self.holds.copy_from_slice(&other.holds);
        self.last_events.copy_from_slice(&other.last_events);
    }

    /// Where a part's events and holds begin.
    pub fn slots(routes: &Routes, part: usize) -> (u32, u32) {
        ((2 + part * routes.room.0) as u32, routes.unit_count() + (part * routes.room.1) as u32)
    }

    pub fn take_out(&mut self, routes: &Routes, part: usize) {
        let last = std::mem::replace(&mut self.last_events[part], DAWN);
        (Self::slots(routes, part).1..self.events[last as usize].holds.1).for_each(|hold| self.unlink(hold));
    }

    pub fn link(&mut self, hold: u32, before: u32) {
        let after = std::mem::replace(&mut self.holds[before as usize].after, hold);
        self.holds[after as usize].before = hold;
        (self.holds[hold as usize].before, self.holds[hold as usize].after) = (before, after);
    }

    pub fn unlink(&mut self, hold: u32) {
        let Hold { before, after, .. } = self.holds[hold as usize];
        self.holds[before as usize].after = after;
        self.holds[after as usize].before = before;
    }

    /// The events that must give a unit back before this one.
    fn givers(&self, event: Passage) -> impl Iterator<Item = u32> {
        self.holds[event.holds.0 as usize..event.holds.1 as usize]
            .iter()
            .map(|hold| self.holds[hold.before as usize].to)
    }
}

/// Dates the events of a timetable on demand, and can take that back.
pub struct Calendar {
    pub dates: Vec<Ticks>,
    /// The dated events, each after all that it waits for.
    pub dated: Vec<u32>,
    /// So many of them keep their dates, so that no part can go before them.
    frozen: usize,
    /// By unit, the last hold that has begun.
    pub frontier: Vec<u32>,
    pub work: usize,
    pending: Vec<u32>,
}

impl Calendar {
    pub fn new(routes: &Routes, table: &Timetable) -> Self {
        let mut dates = vec![UNDATED; table.events.len()];
        dates[DAWN as usize] = 0;
        let frontier = (0..routes.unit_count()).collect();
        Self { dates, dated: Vec::new(), frozen: 0, frontier, work: 0, pending: Vec::new() }
    }

    /// Dates an event and all that it waits for. `None` if that includes the end of a hold that has none.
    pub fn date(&mut self, table: &Timetable, goal: u32) -> Option<Ticks> {
        let mut id = goal;
        self.pending.clear();
        while self.dates[goal as usize] == UNDATED {
            if id == DUSK {
                return None;
            }
            self.work += 8;
            let event = table.events[id as usize];
            let (mut date, mut awaited) = (self.dates[event.before as usize], event.before);
            if date != UNDATED {
                date += event.lag;
                for giver in table.givers(event) {
                    if self.dates[giver as usize] == UNDATED {
                        (date, awaited) = (UNDATED, giver);
                        break;
                    }
                    date = date.max(self.dates[giver as usize]);
                }
            }
            if date == UNDATED {
                self.pending.push(std::mem::replace(&mut id, awaited));
                continue;
            }
            self.dates[id as usize] = date;
            self.dated.push(id);
            (event.holds.0..event.holds.1)
                .for_each(|hold| self.frontier[table.holds[hold as usize].unit as usize] = hold);
            id = self.pending.pop().unwrap_or(goal);
        }
        Some(self.dates[goal as usize])
    }

    /// Forgets all but the first `kept` dates.
    pub fn rewind(&mut self, table: &Timetable, kept: usize) {
        for id in self.dated.drain(kept..).rev() {
            self.dates[id as usize] = UNDATED;
            let (first, end) = table.events[id as usize].holds;
            table.holds[first as usize..end as usize]
                .iter()
                .for_each(|hold| self.frontier[hold.unit as usize] = hold.before);
        }
    }

    /// Returns the makespan, and gives each event that is not frozen the longest path from it to the end.
    pub fn measure(&mut self, table: &Timetable, tails: &mut [Ticks]) -> Ticks {
        let makespan = table.last_events.iter().filter_map(|&last| self.date(table, last)).max().unwrap_or(0);
        let loose = &self.dated[self.frozen..];
        loose.iter().for_each(|&id| tails[id as usize] = 0);
        for &id in loose.iter().rev() {
            let (event, tail) = (table.events[id as usize], tails[id as usize]);
            tails[event.before as usize] = tails[event.before as usize].max(tail + event.lag);
            table.givers(event).for_each(|giver| tails[giver as usize] = tails[giver as usize].max(tail));
        }
        self.work += 9 * loose.len() + table.last_events.len();
        self.rewind(table, self.frozen);
        makespan
    }

    /// Freezes the earliest quarter of the events that are not frozen yet.
    pub fn freeze_some(&mut self, table: &Timetable) {
        table.last_events.iter().for_each(|&last| _ = self.date(table, last));
        let mut loose = self.dated[self.frozen..].to_vec();
        loose.order_by_key(|&id| self.dates[id as usize]);
        self.rewind(table, self.frozen);
        loose[..loose.len() / 4].iter().for_each(|&id| _ = self.date(table, id));
        self.frozen = self.dated.len();
    }

    pub fn thaw(&mut self, table: &Timetable) {
        self.frozen = 0;
        self.rewind(table, 0);
    }

    pub fn firings(&mut self, routes: &Routes, table: &Timetable) -> Vec<Dated> {
        table.last_events.iter().for_each(|&last| _ = self.date(table, last));
        let mut firings = Vec::new();
        for (rank, &id) in self.dated.iter().enumerate() {
            let event = table.events[id as usize];
            let (hop, since) = (&routes.hops[event.hop as usize], self.dates[event.before as usize]);
            firings.extend(hop.passed.iter().map(|&(transition, time)| (since + time, rank, transition)));
            firings.extend(hop.firing.map(|transition| (self.dates[id as usize], rank, transition)));
        }
        self.rewind(table, 0);
        firings
    }
}
