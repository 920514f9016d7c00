//! The figures of a simulation.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::random_run::{End, Played};
use crate::net::Time;
use crate::net::words::percent;
use crate::timed::TransitionIx;

/// Of the standard normal distribution, for 95 % confidence.
const Z: f64 = 1.959_964;

/// Each run is undisturbed, recovered, failed or cut off.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub undisturbed: u32,
    pub recovered: u32,
    pub failed: u32,
    pub cut_off: u32,
    /// Runs in which an uncontrollable transition fired.
    pub deviated: u32,
    /// The makespan and number of each run that reached the target. Sorted by `sort`, which the figures need.
    pub makespans: Vec<(Time, u32)>,
    pub first_failed: Option<u32>,
    /// The costliest first, after `sort`.
    pub events: Vec<EventCost>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EventCost {
    pub transition: TransitionIx,
    pub fired: u64,
    /// The runs that failed on its firing.
    pub failures: u32,
    /// What it added to the makespans of the runs that reached the target, in all, in millionths.
    delay: i128,
}

/// A sampled time, without the digits that are only noise: two decimals, or four digits if that keeps more.
pub fn rounded(time: Time) -> Time {
    let unit = 10_i64.pow(time.0.unsigned_abs().checked_ilog10().unwrap_or(0).saturating_sub(3).min(4));
    Time(time.0.saturating_add(unit / 2).div_euclid(unit) * unit)
}

/// A count among runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    pub count: u32,
    pub of: u32,
}

impl Share {
    pub fn value(self) -> f64 {
        f64::from(self.count) / f64::from(self.of.max(1))
    }

    /// Wilson's 95 % interval, which stays honest near 0 and 1.
    pub fn interval(self) -> (f64, f64) {
        let (share, runs) = (self.value(), f64::from(self.of.max(1)));
        let (middle, scale) = (share + Z * Z / (2.0 * runs), 1.0 + Z * Z / runs);
        let half = Z * (share * (1.0 - share) / runs + Z * Z / (4.0 * runs * runs)).sqrt();
        let low = if self.count == 0 { 0.0 } else { (middle - half) / scale };
        (low, if self.count == self.of { 1.0 } else { (middle + half) / scale })
    }

    pub fn interval_text(self) -> String {
        let (low, high) = self.interval();
        format!("{} to {}", percent(low).trim_end_matches(" %"), percent(high))
    }
}

impl Tally {
    pub(super) fn add(&mut self, run: u32, played: &Played) {
        let reached = matches!(played.end, End::Reached);
        self.deviated += u32::from(!played.events.is_empty());
        for event in &played.events {
            let cost = self.cost_of(event.transition);
            cost.fired += 1;
            cost.delay += if reached { i128::from(event.delay.0) } else { 0 };
        }
        match (&played.end, played.events.last()) {
            (End::Reached, None) => self.undisturbed += 1,
            (End::Reached, Some(_)) => self.recovered += 1,
            (End::GaveUp(why), Some(last)) if why.is_proof() => {
                self.failed += 1;
                self.first_failed.get_or_insert(run);
                self.cost_of(last.transition).failures += 1;
            }
            _ => self.cut_off += 1,
        }
        self.makespans.extend(reached.then_some((played.state.now, run)));
    }

    pub(super) fn absorb(&mut self, later: Self) {
        self.undisturbed += later.undisturbed;
        self.recovered += later.recovered;
        self.failed += later.failed;
        self.cut_off += later.cut_off;
        self.deviated += later.deviated;
        self.makespans.extend(later.makespans);
        self.first_failed = self.first_failed.or(later.first_failed);
        for event in later.events {
            let cost = self.cost_of(event.transition);
            cost.fired += event.fired;
            cost.failures += event.failures;
            cost.delay += event.delay;
        }
    }

    /// An event that ends runs costs more than any that only delays them.
    pub fn sort(&mut self) {
        self.makespans.sort_unstable();
        self.events.sort_unstable_by_key(|event| (Reverse((event.failures, event.delay)), event.transition));
    }

    pub fn runs(&self) -> u32 {
        self.reached() + self.failed + self.cut_off
    }

    pub fn reached(&self) -> u32 {
        self.undisturbed + self.recovered
    }

    pub fn share(&self, count: u32) -> Share {
        Share { count, of: self.runs() }
    }

    /// Among all runs: one that fails meets no deadline.
    pub fn done_by(&self, deadline: Time) -> Share {
        self.share(self.makespans.partition_point(|run| run.0 <= deadline) as u32)
    }

    pub fn mean(&self) -> Option<Time> {
        self.per_reached_run(self.makespans.iter().map(|run| i128::from(run.0.0)).sum())
    }

    /// What an event adds to the mean makespan.
    pub fn mean_delay(&self, event: &EventCost) -> Option<Time> {
        self.per_reached_run(event.delay)
    }

    /// The makespan and number of the run at the nearest rank.
    pub fn percentile(&self, percent: u32) -> Option<(Time, u32)> {
        let rank = (u64::from(self.reached()) * u64::from(percent)).div_ceil(100);
        self.makespans.get(rank.saturating_sub(1) as usize).copied()
    }

    fn per_reached_run(&self, sum: i128) -> Option<Time> {
        let runs = i128::from(self.reached());
        (sum + runs / 2).checked_div_euclid(runs).map(|ticks| Time(ticks as i64))
    }

    fn cost_of(&mut self, transition: TransitionIx) -> &mut EventCost {
        let position = self.events.iter().position(|event| event.transition == transition).unwrap_or_else(|| {
            self.events.push(EventCost { transition, fired: 0, failures: 0, delay: 0 });
            self.events.len() - 1
        });
        &mut self.events[position]
    }
}
