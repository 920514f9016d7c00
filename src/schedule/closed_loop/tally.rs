//! The figures of a simulation.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::random_run::{Record, RunEnd};
use crate::analysis::DueDates;
use crate::net::order::Ordered;
use crate::net::words::percent;
use crate::net::{Net, Place, Time};
use crate::timed::TransitionIx;

/// Of the standard normal distribution, for 95 % confidence.
pub const Z: f64 = 1.959_964;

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
    /// The numbers of the other runs.
    pub missed: Vec<u32>,
    pub first_failed: Option<u32>,
    /// By due date, in the net's order, the runs that met it and reached the target.
    pub on_time: Vec<u32>,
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

/// Such as " ± 0.77": two digits of a margin tell all that it knows. Empty for a margin of 0.
pub fn plus_or_minus(margin: Time) -> String {
    let Some(digits) = margin.0.checked_ilog10() else { return String::new() };
    let unit = 10_i64.pow(digits.saturating_sub(1));
    format!(" ± {}", Time(margin.0.saturating_add(unit / 2) / unit * unit))
}

/// The mean of two or more samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mean {
    pub value: Time,
    /// Half the width of its 95 % interval.
    pub margin: Time,
}

impl Mean {
    pub fn of(samples: impl Iterator<Item = Time> + Clone) -> Option<Self> {
        let (samples, count) = (samples.clone().map(|time| time.0 as f64), samples.count() as f64);
        let mean = samples.clone().sum::<f64>() / count;
        let variance = samples.map(|sample| (sample - mean) * (sample - mean)).sum::<f64>() / (count - 1.0);
        // Student's quantile, by the first terms of Fisher's expansion, and exactly for two samples.
        let free = count - 1.0;
        let quantile = if free < 2.0 { 12.706 } else { Z + 2.372 / free + 2.822 / free.powi(2) + 2.556 / free.powi(3) };
        let margin = quantile * (variance / count).sqrt();
        (count >= 2.0).then(|| Self { value: Time(mean.round() as i64), margin: Time(margin.round() as i64) })
    }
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
    pub(super) fn add(&mut self, run: u32, end: &RunEnd, played: &Record, dues: &DueDates) {
        let reached = matches!(end, RunEnd::Reached);
        self.deviated += u32::from(!played.events.is_empty());
        for same in played.events.chunk_by(|a, b| a.transition == b.transition) {
            let cost = self.cost_of(same[0].transition);
            cost.fired += same.len() as u64;
            cost.delay += if reached { same.iter().map(|event| i128::from(event.delay.0)).sum() } else { 0 };
        }
        match (end, played.events.last()) {
            (RunEnd::Reached, None) => self.undisturbed += 1,
            (RunEnd::Reached, Some(_)) => self.recovered += 1,
            (RunEnd::GaveUp(why), Some(last)) if why.is_proof() => {
                self.failed += 1;
                self.first_failed.get_or_insert(run);
                self.cost_of(last.transition).failures += 1;
            }
            _ => self.cut_off += 1,
        }
        if reached {
            self.makespans.push((played.now, run))
        } else {
            self.missed.push(run)
        }
        if let Some(lateness) = played.firings.as_deref().and_then(|firings| dues.of(firings)) {
            self.add_on_time(lateness.places.iter().map(|place| u32::from(reached && !place.is_late())));
        }
    }

    fn add_on_time(&mut self, counts: impl ExactSizeIterator<Item = u32>) {
        self.on_time.resize(self.on_time.len().max(counts.len()), 0);
        self.on_time.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
    }

    pub(super) fn absorb(&mut self, later: Self) {
        self.undisturbed += later.undisturbed;
        self.recovered += later.recovered;
        self.failed += later.failed;
        self.cut_off += later.cut_off;
        self.deviated += later.deviated;
        self.makespans.extend(later.makespans);
        self.missed.extend(later.missed);
        self.first_failed = self.first_failed.into_iter().chain(later.first_failed).min();
        self.add_on_time(later.on_time.into_iter());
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
        self.missed.sort_unstable();
        self.events.order_by_key(|event| (Reverse((event.failures, event.delay)), event.transition));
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

    /// Each place with a due date, and the share of all runs that met it.
    pub fn due_dates<'a>(&self, net: &'a Net) -> impl Iterator<Item = (&'a Place, Time, Share)> {
        let dated = net.places.iter().filter_map(|place| Some((place, place.due?)));
        dated.zip(&self.on_time).map(|((place, due), &count)| (place, due, self.share(count)))
    }

    pub fn mean(&self) -> Option<Time> {
        self.per_reached_run(self.makespans.iter().map(|run| i128::from(run.0.0)).sum())
    }

    /// Half the width of the mean's 95 % interval.
    pub fn margin(&self) -> Option<Time> {
        Mean::of(self.makespans.iter().map(|run| run.0)).map(|mean| mean.margin)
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
