//! Fits one part into a timetable: its route, and a gap on a unit for each hold, by branch and bound.
//!
//! The other parts keep their order. Their events are dated only when the new part has to wait for them, so an event
//! that in turn waits for a unit that the part still holds shows a deadlock at once, and all dates are exact.

use fastrand::Rng;

use super::routes::{END, Routes};
use super::timetable::{Calendar, DAWN, DUSK, Hold, Passage, Timetable};
use crate::net::order::Ordered;
use crate::schedule::best::turn::Ticks;

/// Past this much work for each event of the timetable, the best way so far has to do.
const WORK_PER_EVENT: usize = 1000;
const MOST_WORK: usize = 10_000_000;

/// How far the part has got.
#[derive(Clone, Copy)]
struct PartialFit {
    /// The slots of its next event and next hold.
    event: u32,
    hold: u32,
    before: u32,
    /// The earliest date of the next event.
    date: Ticks,
    /// The longest path through the part so far.
    longest: Ticks,
}

pub struct Fitter<'a> {
    routes: &'a Routes,
    pub table: Timetable,
    pub calendar: Calendar,
    pub rng: Rng,
    /// By event, without the part.
    tails: Vec<Ticks>,
    /// The holds that have not ended.
    held: Vec<u32>,
    slots: (u32, u32),
    /// Only a way whose longest path is below this is of use.
    limit: Ticks,
    /// Of 256 gaps, how many are passed over at random.
    blinks: u8,
    work_limit: usize,
    best_events: Vec<Passage>,
    best_holds: Vec<Hold>,
}

impl<'a> Fitter<'a> {
    pub fn new(routes: &'a Routes, seed: u64) -> Self {
        let table = Timetable::empty(routes);
        Self {
            routes,
            calendar: Calendar::new(routes, &table),
            rng: Rng::with_seed(seed),
            tails: vec![0; table.events.len()],
            table,
            held: Vec::new(),
            slots: (0, 0),
            limit: 0,
            blinks: 0,
            work_limit: 0,
            best_events: Vec::new(),
            best_holds: Vec::new(),
        }
    }

    /// Puts a part in where the longest path through it is least, and returns the makespan if that is below `limit`.
    pub fn fit(&mut self, part: usize, limit: Ticks, blinks: u8) -> Option<Ticks> {
        let makespan = self.calendar.measure(&self.table, &mut self.tails);
        self.slots = Timetable::slots(self.routes, part);
        (self.limit, self.blinks) = (limit, blinks);
        self.work_limit = self.calendar.work + MOST_WORK.min(WORK_PER_EVENT * self.table.events.len());
        self.best_events.clear();
        let way = PartialFit { event: self.slots.0, hold: self.slots.1, before: DAWN, date: 0, longest: 0 };
        self.leave(self.routes.starts[part], way);
        if self.best_events.is_empty() {
            return None;
        }
        self.table.events[way.event as usize..][..self.best_events.len()].copy_from_slice(&self.best_events);
        self.table.last_events[part] = way.event + self.best_events.len() as u32 - 1;
        for (&hold, id) in self.best_holds.iter().zip(way.hold..) {
            self.table.holds[id as usize] = hold;
            self.table.link(id, hold.before);
        }
        Some(makespan.max(self.limit))
    }

    fn leave(&mut self, stop: usize, way: PartialFit) {
        if stop == END {
            self.limit = way.longest;
            self.table.events[self.slots.0 as usize..way.event as usize].clone_into(&mut self.best_events);
            self.table.holds[self.slots.1 as usize..way.hold as usize].clone_into(&mut self.best_holds);
            return;
        }
        for hop in self.routes.exits[stop].clone() {
            self.take(hop, 0, PartialFit { date: way.date + self.routes.hops[hop].lag, ..way });
        }
    }

    /// Tries each gap for the hop's take number `taken`, in rising order, so that each builds on the dates of the last.
    fn take(&mut self, hop: usize, taken: usize, way: PartialFit) {
        let (routes, next) = (self.routes, &self.routes.hops[hop]);
        // Whoever comes next on a unit that the part holds must wait for this event.
        let waiter =
            |hold: &u32| self.tails[self.table.holds[self.table.holds[*hold as usize].after as usize].from as usize];
        let after = self.held.iter().map(waiter).fold(routes.rest[next.to], Ticks::max);
        self.calendar.work += 20;
        if way.longest.max(way.date + after) >= self.limit {
            return;
        }
        let Some(&resource) = next.takes.get(taken) else {
            return self.hop(hop, PartialFit { longest: way.longest.max(way.date + after), ..way });
        };
        let stay = if next.gives.contains(&resource) { 0 } else { routes.stay[next.to] };
        for unit in routes.units[resource].clone() {
            let (kept, mut before) = (self.calendar.dated.len(), self.calendar.frontier[unit as usize]);
            let is_unused = self.table.holds[unit as usize].after == unit;
            while let Some(free) = self.calendar.date(&self.table, self.table.holds[before as usize].to) {
                let (date, follower) = (way.date.max(free), self.table.holds[before as usize].after);
                self.calendar.work += 10;
                if way.longest.max(date + after) >= self.limit || self.calendar.work > self.work_limit {
                    break;
                }
                let tail = self.tails[self.table.holds[follower as usize].from as usize];
                if date + stay + tail < self.limit && (self.blinks == 0 || self.rng.u8(..) >= self.blinks) {
                    self.table.holds[way.hold as usize] = Hold { unit, from: DUSK, to: DUSK, ..Hold::default() };
                    self.table.link(way.hold, before);
                    self.held.push(way.hold);
                    let begun = std::mem::replace(&mut self.calendar.frontier[unit as usize], way.hold);
                    self.take(hop, taken + 1, PartialFit { hold: way.hold + 1, date, ..way });
                    self.calendar.frontier[unit as usize] = begun;
                    self.held.pop();
                    self.table.unlink(way.hold);
                }
                if follower == unit {
                    break;
                }
                before = follower;
            }
            self.calendar.rewind(&self.table, kept);
            // Units are alike, so one that is unused is as good as any.
            if is_unused {
                break;
            }
        }
    }

    /// With all its units taken, the event gets its date and gives back the oldest holds.
    fn hop(&mut self, hop: usize, way: PartialFit) {
        let (routes, next) = (self.routes, &self.routes.hops[hop]);
        let holds = (way.hold - next.takes.len() as u32, way.hold);
        self.table.events[way.event as usize] = Passage { lag: next.lag, hop: hop as u32, before: way.before, holds };
        self.table.holds[holds.0 as usize..holds.1 as usize].iter_mut().for_each(|hold| hold.from = way.event);
        let undated = std::mem::replace(&mut self.calendar.dates[way.event as usize], way.date);
        for &resource in &next.gives {
            let is_of_resource = |&hold: &u32| routes.units[resource].contains(&self.table.holds[hold as usize].unit);
            if let Some(oldest) = self.held.iter().position(is_of_resource) {
                self.table.holds[self.held.remove(oldest) as usize].to = way.event;
            }
        }
        self.leave(next.to, PartialFit { event: way.event + 1, before: way.event, ..way });
        let ended = (self.slots.1..way.hold).rev().filter(|&hold| self.table.holds[hold as usize].to == way.event);
        self.held.extend(ended.take(next.gives.len()));
        self.held.order_few_by_key(|&hold| hold);
        self.held.iter().for_each(|&hold| self.table.holds[hold as usize].to = DUSK);
        self.calendar.dates[way.event as usize] = undated;
    }
}
