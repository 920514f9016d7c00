//! A shop's schedule as a disjunctive graph, with the longest paths to and from each task.

use super::shop::{MachineShop, NONE, Op};
use crate::schedule::best::project::population::Solution;
use crate::schedule::best::turn::Ticks;

// The worker is built for size, and would otherwise call even the smallest of the functions here.

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// The first of its links on each side, and whether it has more. Most have one, and this saves a look.
    job_before: Op,
    job_after: Op,
    lags: [Ticks; 2],
    has_more: [bool; 2],
    /// Its neighbours on the machine, and the set-ups in between. Before the first, the machine's date counts too.
    pub before: Op,
    pub after: Op,
    pub setups: [Ticks; 2],
    pub time: Ticks,
    pub machine: u32,
    pub entry: u32,
    pub exit: u32,
    /// In the order of the plan.
    position: u32,
}

pub struct DisjunctiveGraph {
    pub shop: MachineShop,
    /// Its modes are positions among a task's assignments.
    pub plan: Solution,
    nodes: Vec<Vertex>,
    /// By task, its earliest end.
    pub ends: Vec<Ticks>,
    /// By task, the longest path from its start to the end of all.
    pub tails: Vec<Ticks>,
    /// By machine.
    pub firsts: Vec<Op>,
    is_carried: Vec<bool>,
    carried: Vec<Op>,
}

/// The longest of the paths that go on from some links.
#[inline(never)]
fn longest(links: &[(Op, Ticks)], paths: &[Ticks]) -> Ticks {
    links.iter().fold(0, |longest, &(op, lag)| longest.max(paths[op as usize] + lag))
}

impl DisjunctiveGraph {
    pub fn new(shop: MachineShop) -> Self {
        let nodes = shop.links.iter().map(|links| {
            let [before, after] = [&links.before, &links.after].map(|side| side.first().copied().unwrap_or_default());
            let has_more = [links.before.len() > 1, links.after.len() > 1];
            Vertex {
                job_before: before.0,
                job_after: after.0,
                lags: [before.1, after.1],
                has_more,
                ..Vertex::default()
            }
        });
        Self {
            plan: Solution::default(),
            nodes: nodes.collect(),
            ends: vec![0; shop.size()],
            tails: vec![0; shop.size()],
            firsts: vec![NONE; shop.machines.len()],
            is_carried: vec![false; shop.size()],
            carried: Vec::new(),
            shop,
        }
    }

    pub fn load(&mut self, plan: Solution) {
        self.plan = plan;
        self.firsts.fill(NONE);
        for position in (0..self.plan.order.len()).rev() {
            let op = self.plan.order[position];
            self.nodes[op as usize].position = position as u32;
            self.link(op, self.plan.modes[op as usize], NONE);
        }
        self.measure(0, self.plan.order.len() - 1);
    }

    #[inline(always)]
    pub fn node(&self, op: Op) -> &Vertex {
        &self.nodes[op as usize]
    }

    #[inline(always)]
    pub fn end(&self, op: Op) -> Ticks {
        self.ends[op as usize]
    }

    #[inline(always)]
    pub fn start(&self, op: Op) -> Ticks {
        self.end(op) - self.node(op).time
    }

    #[inline(always)]
    pub fn tail(&self, op: Op) -> Ticks {
        self.tails[op as usize]
    }

    /// When its parts are there.
    #[inline(always)]
    pub fn ready(&self, op: Op) -> Ticks {
        let node = self.node(op);
        if node.has_more[0] {
            return longest(&self.shop.links[op as usize].before, &self.ends);
        }
        self.end(node.job_before) + node.lags[0]
    }

    /// The longest path that its parts have left after it.
    #[inline(always)]
    pub fn rest(&self, op: Op) -> Ticks {
        let node = self.node(op);
        if node.has_more[1] {
            return longest(&self.shop.links[op as usize].after, &self.tails);
        }
        self.tail(node.job_after) + node.lags[1]
    }

    /// When a machine is done with `before`, and the `exit` of that.
    #[inline(always)]
    pub fn free(&self, machine: u32, before: Op) -> (Ticks, u32) {
        let machine = &self.shop.machines[machine as usize];
        if before == NONE { (machine.ready, machine.exit) } else { (self.end(before), self.node(before).exit) }
    }

    /// The longest path from the end of a task with this `exit` through `after` on its machine.
    #[inline(always)]
    pub fn onward(&self, exit: u32, after: Op) -> Ticks {
        if after == NONE { 0 } else { self.shop.setup(exit, self.node(after).entry) + self.tail(after) }
    }

    /// Runs tasks in turn on a machine. Goes from, and gives, its free date, its exit, and the longest path so far.
    #[inline(always)]
    pub fn run(&self, (mut end, mut exit, mut longest): (Ticks, u32, Ticks), ops: &[Op]) -> (Ticks, u32, Ticks) {
        for &op in ops {
            let node = self.node(op);
            end = self.ready(op).max(end + self.shop.setup(exit, node.entry)) + node.time;
            (exit, longest) = (node.exit, longest.max(end + self.rest(op)));
        }
        (end, exit, longest)
    }

    #[inline(always)]
    fn any_before(&self, op: Op, holds: impl Fn(Op) -> bool) -> bool {
        let (node, links) = (self.node(op), || self.shop.links[op as usize].before.iter());
        if node.has_more[0] { links().any(|link| holds(link.0)) } else { holds(node.job_before) }
    }

    #[inline(always)]
    fn any_after(&self, op: Op, holds: impl Fn(Op) -> bool) -> bool {
        let (node, links) = (self.node(op), || self.shop.links[op as usize].after.iter());
        if node.has_more[1] { links().any(|link| holds(link.0)) } else { holds(node.job_after) }
    }

    /// False only if `op` can come after `other` with no cycle.
    #[inline(always)]
    pub fn may_supply(&self, op: Op, other: Op) -> bool {
        self.any_after(op, |next| self.may_reach(next, other))
    }

    /// False only if `op` can come before `other` with no cycle.
    #[inline(always)]
    pub fn may_need(&self, op: Op, other: Op) -> bool {
        self.any_before(op, |earlier| self.may_reach(other, earlier))
    }

    /// False only if there is no path from one to the other.
    #[inline(always)]
    fn may_reach(&self, from: Op, to: Op) -> bool {
        from != NONE
            && to != NONE
            && (from == to
                || self.end(from) <= self.start(to)
                    && self.tail(from) - self.node(from).time >= self.tail(to)
                    && self.node(from).position < self.node(to).position)
    }

    /// Does `op` in `mode`, right after `before`. That must close no cycle. Returns how many dates it computed.
    pub fn shift(&mut self, op: Op, mode: u32, before: Op) -> usize {
        let old = *self.node(op);
        self.join(old.machine, old.before, old.after);
        self.link(op, mode, before);
        let after = self.node(op).after;
        let (mut low, mut high) = (old.position as usize, old.position as usize);
        if before != NONE && self.node(before).position > old.position {
            high = self.node(before).position as usize;
            self.carry::<true>(op, low, high);
        } else if after != NONE && self.node(after).position < old.position {
            low = self.node(after).position as usize;
            self.carry::<false>(op, low, high);
        }
        self.measure(low, high)
    }

    fn link(&mut self, op: Op, mode: u32, before: Op) {
        let chosen = self.shop.assignments[op as usize][mode as usize];
        self.plan.modes[op as usize] = mode;
        let after = if before == NONE { self.firsts[chosen.machine as usize] } else { self.node(before).after };
        let node = &mut self.nodes[op as usize];
        (node.time, node.machine, node.entry, node.exit) = (chosen.time, chosen.machine, chosen.entry, chosen.exit);
        self.join(chosen.machine, before, op);
        self.join(chosen.machine, op, after);
    }

    /// Makes two tasks neighbours on a machine.
    fn join(&mut self, machine: u32, before: Op, after: Op) {
        let (free, exit) = self.free(machine, before);
        let setup = if after == NONE { 0 } else { self.shop.setup(exit, self.node(after).entry) };
        if before == NONE {
            self.firsts[machine as usize] = after;
        } else {
            (self.nodes[before as usize].after, self.nodes[before as usize].setups[1]) = (after, setup);
        }
        let node = &mut self.nodes[after as usize];
        (node.before, node.setups[0]) = (before, setup + if before == NONE { free } else { 0 });
    }

    /// Mends the order between two positions: `op` goes to the far end, with all there that must stay on that side of
    /// it.
    fn carry<const LATER: bool>(&mut self, op: Op, low: usize, high: usize) {
        let position = |step: usize| if LATER { low + step } else { high - step };
        let mut placed = 0;
        for step in 0..=high - low {
            let other = self.plan.order[position(step)];
            let (node, is_carried) = (self.node(other), |op: Op| self.is_carried[op as usize]);
            let is_bound = match LATER {
                true => is_carried(node.before) || self.any_before(other, is_carried),
                false => is_carried(node.after) || self.any_after(other, is_carried),
            };
            if other == op || is_bound {
                self.is_carried[other as usize] = true;
                self.carried.push(other);
            } else {
                self.nodes[other as usize].position = position(placed) as u32;
                self.plan.order[position(placed)] = other;
                placed += 1;
            }
        }
        for (other, step) in self.carried.drain(..).zip(placed..) {
            self.is_carried[other as usize] = false;
            self.nodes[other as usize].position = position(step) as u32;
            self.plan.order[position(step)] = other;
        }
    }

    /// Ends may have changed from position `low` on, and tails up to `high`.
    fn measure(&mut self, low: usize, high: usize) -> usize {
        let (nodes, order, links) = (&self.nodes[..], &self.plan.order[..], &self.shop.links);
        let (ends, tails) = (&mut self.ends[..nodes.len()], &mut self.tails[..nodes.len()]);
        for &op in &order[low..] {
            let node = &nodes[op as usize];
            let ready = match node.has_more[0] {
                true => longest(&links[op as usize].before, ends),
                false => ends[node.job_before as usize] + node.lags[0],
            };
            ends[op as usize] = ready.max(ends[node.before as usize] + node.setups[0]) + node.time;
        }
        for &op in order[..=high].iter().rev() {
            let node = &nodes[op as usize];
            let rest = match node.has_more[1] {
                true => longest(&links[op as usize].after, tails),
                false => tails[node.job_after as usize] + node.lags[1],
            };
            tails[op as usize] = rest.max(tails[node.after as usize] + node.setups[1]) + node.time;
        }
        self.plan.makespan = longest(&self.shop.finals, ends);
        order.len() - low + high
    }
}
