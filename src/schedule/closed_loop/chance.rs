//! The random numbers of one run, by Anderson's next reaction method ("A modified next reaction method for simulating
//! chemical systems with time dependent propensities and delays", 2007).
//!
//! Each uncontrollable transition has a stream of its own, and fires when the hazard that it has met reaches the
//! stream's next number. That is the race of exponential delays, and under any policy the same breakdown hits the same
//! step after the same amount of work.

use fastrand::Rng;

use crate::net::Time;
use crate::timed::{Model, TransitionIx};

/// The seed that plays run number `run` again. Simulations with nearby seeds share no runs.
pub fn seed_of_run(seed: u64, run: u32) -> u64 {
    Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(u64::from(run))).u64(..)
}

/// A stretch in which an uncontrollable transition is enabled at one rate. Dates are ticks from the start of a course.
#[derive(Clone, Copy)]
pub struct Spell {
    pub threat: TransitionIx,
    pub units: u32,
    pub from: f64,
    pub to: f64,
    /// Per tick, above 0.
    pub rate: f64,
    /// Of the threat's earlier spells.
    pub earlier_hazard: f64,
}

pub struct Blow {
    pub transition: TransitionIx,
    pub hit: u32,
    /// From the start of the course.
    pub after: Time,
}

#[derive(Clone)]
struct Stream {
    rng: Rng,
    /// The hazard that is left until the transition fires.
    reserve: f64,
}

pub struct Chance<'a> {
    model: &'a Model,
    /// By transition.
    streams: Vec<Stream>,
}

impl<'a> Chance<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, streams: vec![Stream { rng: Rng::with_seed(0), reserve: 0.0 }; model.steps.len()] }
    }

    pub fn begin_run(&mut self, seed: u64) {
        let mut seeds = Rng::with_seed(seed);
        for &transition in &self.model.uncontrollable {
            self.streams[transition].rng = seeds.fork();
            self.streams[transition].refill();
        }
    }

    /// The first event in spells that are ordered by their starts. The hazard up to it is used up.
    #[inline]
    pub fn strike(&mut self, spells: &[Spell]) -> Option<Blow> {
        let (mut first, mut date) = (None, f64::INFINITY);
        for spell in spells {
            if spell.from >= date {
                break;
            }
            let at = spell.from + (self.streams[spell.threat].reserve - spell.earlier_hazard).max(0.0) / spell.rate;
            if at < spell.to.min(date) {
                (first, date) = (Some(spell), at);
            }
        }
        let first = first?;
        for spell in spells.iter().take_while(|spell| spell.from < date) {
            self.streams[spell.threat].reserve -= spell.rate * (spell.to.min(date) - spell.from);
        }
        let stream = &mut self.streams[first.threat];
        stream.refill();
        // Drawn even for one unit, so that the stream stays in step under another policy.
        let share = if self.model.step(first.threat).per_token { stream.rng.u32(..) } else { 0 };
        let hit = ((u64::from(share) * u64::from(first.units)) >> 32) as u32;
        Some(Blow { transition: first.threat, hit, after: Time(date as i64) })
    }
}

impl Stream {
    #[inline]
    fn refill(&mut self) {
        self.reserve = -(1.0 - self.rng.f64()).ln();
    }
}
