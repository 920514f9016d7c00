//! Where a tabu search begins: a schedule built by dispatching, or the one that was given.

use std::collections::VecDeque;

use fastrand::Rng;

use super::shop::{Assignment, Machine, MachineShop, NONE, Op};
use crate::schedule::best::project::population::Solution;
use crate::schedule::best::random::draw;
use crate::schedule::best::turn::Ticks;

/// Assignments that dispatching may look at. In a huge shop, only so many of the ready tasks compete.
const MOST_LOOKS: usize = 5_000_000;

/// A schedule that grows at its end.
struct PartialSchedule<'a> {
    shop: &'a MachineShop,
    machines: Vec<Machine>,
    ends: Vec<Ticks>,
    plan: Solution,
}

impl<'a> PartialSchedule<'a> {
    fn new(shop: &'a MachineShop) -> Self {
        let plan = Solution { modes: vec![0; shop.size()], ..Solution::default() };
        Self { shop, machines: shop.machines.clone(), ends: vec![0; shop.size()], plan }
    }

    fn ready(&self, op: Op) -> Ticks {
        self.shop.links[op as usize].before.iter().fold(0, |date, link| date.max(self.ends[link.0 as usize] + link.1))
    }

    /// The start and position of the most promising assignment of those that are `allowed`.
    fn best(&self, op: Op, ready: Ticks, allowed: impl Fn(&Assignment) -> bool) -> (Ticks, u32) {
        let starts =
            self.shop.assignments[op as usize].iter().zip(0..).filter(|way| allowed(way.0)).map(|(way, mode)| {
                let machine = &self.machines[way.machine as usize];
                let (start, free) =
                    (ready.max(machine.ready + self.shop.setup(machine.exit, way.entry)), machine.ready);
                (start + 2 * way.time, -free, start, mode)
            });
        starts.min().map_or((ready, 0), |best| (best.2, best.3))
    }

    fn append(&mut self, op: Op, start: Ticks, mode: u32) {
        let chosen = &self.shop.assignments[op as usize][mode as usize];
        let machine = &mut self.machines[chosen.machine as usize];
        (machine.ready, machine.exit, self.ends[op as usize]) = (start + chosen.time, chosen.exit, start + chosen.time);
        self.plan.order.push(op);
        self.plan.modes[op as usize] = mode;
    }
}

/// The tasks in their own order, each in its mode of `given`.
pub fn listed(shop: &MachineShop, given: &[u32]) -> Solution {
    let mut draft = PartialSchedule::new(shop);
    for (&given, op) in given.iter().zip(1..) {
        let (start, mode) = draft.best(op, draft.ready(op), |way| way.mode == given);
        draft.append(op, start, mode);
    }
    draft.plan
}

/// Always starts the task that can start first; of several, the one with most work after it, give or take.
/// Also returns how many assignments it looked at.
pub fn dispatched(shop: &MachineShop, rng: &mut Rng, noise: f64) -> (Solution, usize) {
    let mut left = vec![0; shop.size()];
    for op in (1..shop.size()).rev() {
        let rest = shop.links[op].after.iter().fold(0, |rest, link| Ticks::max(rest, left[link.0 as usize] + link.1));
        left[op] = rest + shop.assignments[op].iter().map(|way| way.time).min().unwrap_or(0);
    }
    let urgency: Vec<Ticks> = left.iter().map(|&left| (left as f64 * (1.0 + noise * rng.f64())) as Ticks).collect();
    let mut lacking: Vec<usize> =
        shop.links.iter().map(|l| l.before.iter().filter(|link| link.0 != NONE).count()).collect();
    let mut backlog: VecDeque<Op> = (1..shop.size() as Op).filter(|&op| lacking[op as usize] == 0).collect();
    let room = (MOST_LOOKS / shop.assignments.iter().map(Vec::len).sum::<usize>()).max(1);
    if backlog.len() > room {
        // The parts of a lot lie side by side, and would all want the same machine.
        let count = backlog.len();
        draw(backlog.make_contiguous(), count, rng);
    }
    let (mut draft, mut waiting, mut looks) = (PartialSchedule::new(shop), Vec::new(), 0);
    loop {
        let admitted = backlog.drain(..backlog.len().min(room - waiting.len()));
        waiting.extend(admitted.map(|op| (op, draft.ready(op))));
        let candidates = waiting.iter().enumerate().map(|(index, &(op, ready))| {
            looks += shop.assignments[op as usize].len();
            let (start, mode) = draft.best(op, ready, |_| true);
            (start, -urgency[op as usize], index, mode)
        });
        let Some((start, _, index, mode)) = candidates.min() else { return (draft.plan, looks) };
        let (op, _) = waiting.swap_remove(index);
        draft.append(op, start, mode);
        for &(next, _) in shop.links[op as usize].after.iter().filter(|link| link.0 != NONE) {
            lacking[next as usize] -= 1;
            if lacking[next as usize] == 0 {
                backlog.push_front(next);
            }
        }
    }
}
