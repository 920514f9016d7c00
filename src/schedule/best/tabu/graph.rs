//! A shop's schedule as a graph of job arcs and machine arcs, with the longest paths to and from each operation.

use super::super::order::Dated;
use super::super::problem::Ticks;
use super::shop::{NONE, Op, Shop};

/// A schedule at rest.
#[derive(Clone, Default)]
pub struct Plan {
    /// The operations, each after all that it waits for.
    pub order: Vec<Op>,
    /// By operation.
    pub modes: Vec<u32>,
    pub makespan: Ticks,
}

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub job_before: Op,
    pub job_after: Op,
    pub before: Op,
    pub after: Op,
    pub time: Ticks,
    pub machine: u32,
    /// In `Plan::order`.
    pub position: u32,
}

pub struct Graph<'a> {
    pub shop: &'a Shop,
    pub plan: Plan,
    pub nodes: Vec<Node>,
    /// By operation, its earliest end.
    pub ends: Vec<Ticks>,
    /// By operation, the longest path from its start to the end of all.
    pub tails: Vec<Ticks>,
    /// By machine.
    pub firsts: Vec<Op>,
    is_carried: Vec<bool>,
    carried: Vec<Op>,
}

impl<'a> Graph<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let mut nodes = vec![Node::default(); shop.size()];
        for op in shop.jobs.iter().flat_map(|&(first, last)| first..last) {
            (nodes[op as usize].job_after, nodes[op as usize + 1].job_before) = (op + 1, op);
        }
        Self {
            shop,
            plan: Plan::default(),
            nodes,
            ends: vec![0; shop.size()],
            tails: vec![0; shop.size()],
            firsts: vec![NONE; shop.machines],
            is_carried: vec![false; shop.size()],
            carried: Vec::new(),
        }
    }

    pub fn load(&mut self, plan: Plan) {
        self.plan = plan;
        self.firsts.fill(NONE);
        for position in (0..self.plan.order.len()).rev() {
            let op = self.plan.order[position];
            self.nodes[op as usize].position = position as u32;
            self.link(op, self.plan.modes[op as usize], NONE);
        }
        self.measure(0, self.plan.order.len() - 1);
    }

    pub fn node(&self, op: Op) -> &Node {
        &self.nodes[op as usize]
    }

    pub fn end(&self, op: Op) -> Ticks {
        self.ends[op as usize]
    }

    pub fn start(&self, op: Op) -> Ticks {
        self.end(op) - self.node(op).time
    }

    pub fn tail(&self, op: Op) -> Ticks {
        self.tails[op as usize]
    }

    /// False only if there is no path from one to the other.
    pub fn may_reach(&self, from: Op, to: Op) -> bool {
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
        *(if old.before == NONE {
            &mut self.firsts[old.machine as usize]
        } else {
            &mut self.nodes[old.before as usize].after
        }) = old.after;
        self.nodes[old.after as usize].before = old.before;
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
        let chosen = &self.shop.modes[op as usize][mode as usize];
        self.plan.modes[op as usize] = mode;
        let next = if before == NONE {
            &mut self.firsts[chosen.machine as usize]
        } else {
            &mut self.nodes[before as usize].after
        };
        let after = std::mem::replace(next, op);
        self.nodes[after as usize].before = op;
        let node = &mut self.nodes[op as usize];
        *node = Node { before, after, time: chosen.time, machine: chosen.machine, ..*node };
    }

    /// Mends the order between two positions: `op` goes to the far end, with all there that must stay on that side of it.
    fn carry<const LATER: bool>(&mut self, op: Op, low: usize, high: usize) {
        let position = |step: usize| if LATER { low + step } else { high - step };
        let mut placed = 0;
        for step in 0..=high - low {
            let other = self.plan.order[position(step)];
            let node = &mut self.nodes[other as usize];
            let (a, b) = if LATER { (node.job_before, node.before) } else { (node.job_after, node.after) };
            if other == op || self.is_carried[a as usize] || self.is_carried[b as usize] {
                self.is_carried[other as usize] = true;
                self.carried.push(other);
            } else {
                node.position = position(placed) as u32;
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
        let (nodes, order) = (&self.nodes[..], &self.plan.order[..]);
        let (ends, tails) = (&mut self.ends[..nodes.len()], &mut self.tails[..nodes.len()]);
        for &op in &order[low..] {
            let node = &nodes[op as usize];
            ends[op as usize] = ends[node.job_before as usize].max(ends[node.before as usize]) + node.time;
        }
        for &op in order[..=high].iter().rev() {
            let node = &nodes[op as usize];
            tails[op as usize] = tails[node.job_after as usize].max(tails[node.after as usize]) + node.time;
        }
        self.plan.makespan = self.shop.jobs.iter().map(|job| ends[job.1 as usize]).max().unwrap_or(0);
        order.len() - low + high
    }

    pub fn firings(&self) -> Vec<Dated> {
        let dated = self.plan.order.iter().enumerate().flat_map(|(rank, &op)| {
            let firings = &self.shop.modes[op as usize][self.plan.modes[op as usize] as usize].firings;
            firings.iter().map(move |&(transition, offset)| (self.start(op) + offset, rank, transition))
        });
        dated.collect()
    }
}
