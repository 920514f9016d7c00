//! Large-neighbourhood search (Shaw, 1998) for any resource system, and above all shops without buffers, where hardly a
//! small change keeps a schedule free of deadlock: take a few parts out, fit each back in at its best (Gröflin and
//! Klinkert, 2007), and accept a worse result now and then (iterated greedy; Pranzo and Pacciarelli, 2016).

mod fit;
mod routes;
mod timetable;

use super::random::{draw, draw_loss};
use super::standings::{Solver, Standings};
use super::submitter::Submitter;
use super::turn::{NEVER, Ticks, WorkTurn};
use super::workload::Workload;
use crate::timed::Overflow;
use fit::Fitter;
pub use routes::{END, Routes};
use timetable::Timetable;

const TAKEN_OUT: std::ops::RangeInclusive<u32> = 1..=3;
/// Of 256 gaps, how many are passed over, so that a part does not always return to where it was.
const BLINKS: u8 = 4;
/// Steps of the first cooling; each is longer than the last.
const FIRST_COOLING: u32 = 2000;
/// The usual loss that is accepted at the start and at the end of a cooling, in mean times of a hop.
const HOT: f64 = 1.0;
const COLD: f64 = 0.2;
/// For the first timetable. Where parts cost more than their share, they look for gaps only near its end.
const BUILDING_WORK: usize = 100_000_000;

pub struct Insertion<'a> {
    routes: &'a Routes,
    workload: &'a Workload,
    submitter: Submitter<'a>,
    fitter: Fitter<'a>,
    /// Every part, those to take out first.
    parts: Vec<usize>,
    /// How many parts the first timetable has so far.
    fitted: usize,
    current: (Ticks, Timetable),
    best: (Ticks, Timetable),
    /// The mean time of a hop.
    scale: f64,
    /// Steps done of this cooling, and its length.
    cooling: (u32, u32),
}

impl<'a> Insertion<'a> {
    pub fn new(routes: &'a Routes, workload: &'a Workload, submitter: Submitter<'a>, seed: u64) -> Self {
        let mut fitter = Fitter::new(routes, seed);
        let mut parts: Vec<usize> = (0..routes.starts.len()).collect();
        draw(&mut parts, routes.starts.len(), &mut fitter.rng);
        let lags = || routes.hops.iter().map(|hop| hop.lag as f64).filter(|&lag| lag > 0.0);
        Self {
            routes,
            workload,
            submitter,
            parts,
            fitted: 0,
            current: (0, fitter.table.clone()),
            best: (NEVER, fitter.table.clone()),
            fitter,
            scale: lags().sum::<f64>() / lags().count().max(1) as f64,
            cooling: (0, FIRST_COOLING),
        }
    }

    /// Adds a part to the first timetable. A tight limit finds a good way soonest, and a loose one always has a way.
    fn build(&mut self) -> Option<()> {
        let part = self.parts[self.fitted];
        let (makespan, length) = (self.current.0, self.routes.rest[self.routes.starts[part]]);
        let limits = [makespan + length / 4, makespan + length / 2, makespan + length, NEVER / 4];
        self.current.0 = limits.into_iter().find_map(|limit| self.fitter.fit(part, limit + 1, 0))?;
        self.fitted += 1;
        let Fitter { calendar, table, .. } = &mut self.fitter;
        if self.fitted == self.parts.len() {
            calendar.thaw(table);
            self.accept(self.current.0);
        } else if calendar.work > BUILDING_WORK / self.parts.len() {
            calendar.freeze_some(table);
        }
        Some(())
    }

    fn step(&mut self) {
        let (done, length) = self.cooling;
        self.cooling = if done < length { (done + 1, length) } else { (0, length.saturating_add(length / 2)) };
        let rng = &mut self.fitter.rng;
        let heat = self.scale * (HOT + (COLD - HOT) * f64::from(done) / f64::from(length));
        let limit = self.current.0 + 1 + (heat * draw_loss(rng)) as Ticks;
        let count = (rng.u32(TAKEN_OUT) as usize).min(self.parts.len());
        draw(&mut self.parts, count, rng);
        self.parts[..count].iter().for_each(|&part| self.fitter.table.take_out(self.routes, part));
        match self.parts[..count].iter().try_fold(0, |_, &part| self.fitter.fit(part, limit, BLINKS)) {
            Some(makespan) => self.accept(makespan),
            None => self.fitter.table.copy(&self.current.1),
        }
    }

    fn accept(&mut self, makespan: Ticks) {
        self.current.0 = makespan;
        self.current.1.copy(&self.fitter.table);
        if makespan < self.best.0 {
            self.best.0 = makespan;
            self.best.1.copy(&self.fitter.table);
        }
    }
}

impl Solver for Insertion<'_> {
    fn advance(&mut self, standings: &mut Standings, turn: &mut WorkTurn) -> Result<bool, Overflow> {
        while (!turn.is_over() || self.best.0 == NEVER && !turn.is_late())
            && !self.submitter.may_suffice(self.best.0, standings)
        {
            if self.fitted == self.parts.len() {
                self.step();
                turn.spend(self.fitter.table.events.len());
            } else if self.build().is_none() {
                return Ok(false);
            }
            standings.states += 1;
            turn.spend(100 + std::mem::take(&mut self.fitter.calendar.work));
        }
        if self.best.0 < self.submitter.handed {
            let sequence = self.workload.sequence(self.fitter.calendar.firings(self.routes, &self.best.1));
            return self.submitter.hand_in(sequence, self.best.0, standings, turn);
        }
        Ok(standings.lower < standings.fastest())
    }
}
