//! Where a tabu search begins: a schedule built by dispatching, or one between two good schedules.

use fastrand::Rng;

use super::super::problem::Ticks;
use super::graph::Plan;
use super::shop::{Op, Shop};

/// Always starts the operation that can start first; of several, that of the job with most work left, give or take.
pub fn dispatched(shop: &Shop, rng: &mut Rng, noise: f64) -> Plan {
    let shortest = |op: Op| shop.modes[op as usize].iter().map(|mode| mode.time).min().unwrap_or(0);
    let mut waiting: Vec<_> = shop.jobs.iter().map(|&(first, last)| (first, last, 0)).collect();
    let mut urgency = vec![0.0; shop.size()];
    for &(first, last) in &shop.jobs {
        let mut left = 0;
        for op in (first..=last).rev() {
            left += shortest(op);
            urgency[op as usize] = left as f64 * (1.0 + noise * rng.f64());
        }
    }
    let mut free: Vec<Ticks> = vec![0; shop.machines];
    let mut plan = Plan { order: Vec::new(), modes: vec![0; shop.size()], makespan: 0 };
    loop {
        let candidates = waiting.iter().enumerate().filter_map(|(job, &(op, _, ready))| {
            let modes = shop.modes[op as usize].iter().enumerate();
            let starts = modes.map(|(index, mode)| (free[mode.machine as usize].max(ready), mode.time, index));
            let (start, _, mode) = starts.min_by_key(|&(start, time, _)| start + 2 * time)?;
            Some((start, -urgency[op as usize] as Ticks, job, mode))
        });
        let Some((start, _, job, mode)) = candidates.min() else { return plan };
        let (op, last, _) = waiting[job];
        let chosen = &shop.modes[op as usize][mode];
        free[chosen.machine as usize] = start + chosen.time;
        plan.order.push(op);
        plan.modes[op as usize] = mode as u32;
        waiting[job] = (op + 1, last, start + chosen.time);
        if op == last {
            waiting.swap_remove(job);
        }
    }
}

/// A good schedule, with what it takes to compare and to blend it.
pub struct Elite {
    pub plan: Plan,
    /// By operation, twice the middle of the time in which it could run.
    pub middles: Vec<Ticks>,
}

impl Elite {
    /// A point on the way to `other`. What comes first in both still does, so the order is feasible.
    pub fn blend(&self, other: &Self, rng: &mut Rng) -> Plan {
        let share = 0.3 + 0.4 * rng.f64();
        let middle =
            |op: Op| self.middles[op as usize] as f64 * (1.0 - share) + other.middles[op as usize] as f64 * share;
        let mut order = self.plan.order.clone();
        order.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
        let modes = self.plan.modes.iter().zip(&other.plan.modes);
        Plan {
            order,
            modes: modes.map(|(&own, &other)| if rng.f64() < share { other } else { own }).collect(),
            makespan: 0,
        }
    }

    /// Operations in another mode, plus how far the others are from their turn on their machine.
    pub fn distance(&self, other: &Self, shop: &Shop) -> usize {
        let is_alike = |op: usize| self.plan.modes[op] == other.plan.modes[op];
        let turns = |plan: &Plan| {
            let (mut served, mut turns) = (vec![0_usize; shop.machines], vec![0; shop.size()]);
            for op in plan.order.iter().map(|&op| op as usize).filter(|&op| is_alike(op)) {
                let served = &mut served[shop.modes[op][plan.modes[op] as usize].machine as usize];
                *served += 1;
                turns[op] = *served;
            }
            turns
        };
        let apart: usize = turns(&self.plan).iter().zip(turns(&other.plan)).map(|(a, b)| a.abs_diff(b)).sum();
        apart / 2 + (1..shop.size()).filter(|&op| !is_alike(op)).count()
    }
}
