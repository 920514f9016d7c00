//! One step of tabu search: the best move of a task on a critical path that does not undo a recent one.
//!
//! Within a block of the path, an inner task goes to either end or an end task goes inside (N7 of Zhang, Li, Guan and
//! Rao, 2007), judged by the estimate of Balas and Vazacopoulos (1998). With set-ups, moves inside a block can gain
//! too. A task with a choice also tries each gap of its other machines (Mastrolilli and Gambardella, 2000).

use fastrand::Rng;

use super::graph::DisjunctiveGraph;
use super::shop::{NONE, Op};
use crate::schedule::best::turn::Ticks;

/// In a long block, the farthest that a task moves in one step, to or from an end and between inner positions.
const REACH: usize = 30;
const INNER_REACH: usize = 8;
/// The fewest steps for which a move may not be undone, and how many more if it changed machine.
const TENURE: u32 = 4;
const MACHINE_TENURE: u32 = 2;

#[derive(Clone, Copy)]
enum Shift {
    /// Between two positions of the path, in one block.
    Along {
        from: usize,
        to: usize,
    },
    Across {
        op: Op,
        mode: u32,
        before: Op,
    },
}

/// The best move so far, with ties broken at random.
struct Pick {
    shift: Option<Shift>,
    /// The estimated makespan, then the added work.
    score: (Ticks, Ticks),
    ties: u32,
}

impl Pick {
    const EMPTY: Self = Self { shift: None, score: (Ticks::MAX, 0), ties: 0 };

    fn offer(&mut self, shift: Shift, score: (Ticks, Ticks), rng: &mut Rng) {
        if score <= self.score {
            self.ties = if score < self.score { 1 } else { self.ties + 1 };
            if self.ties == 1 || rng.u32(..self.ties) == 0 {
                (self.shift, self.score) = (Some(shift), score);
            }
        }
    }
}

pub struct Walk {
    pub rng: Rng,
    step: u32,
    /// By the hash of a pair, the step until which the first may not return to before the second. A collision only
    /// forbids one move too many.
    bans: Vec<u32>,
    tenure: u32,
    path: Vec<Op>,
    allowed: Pick,
    banned: Pick,
    /// A banned move is allowed if it promises less than this.
    record: Ticks,
    work: usize,
}

impl Walk {
    pub fn new(graph: &DisjunctiveGraph, seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            step: 0,
            bans: vec![0; 1 << 14],
            tenure: TENURE + (graph.shop.width() / graph.shop.machines.len()).min(10) as u32,
            path: Vec::new(),
            allowed: Pick::EMPTY,
            banned: Pick::EMPTY,
            record: 0,
            work: 0,
        }
    }

    pub fn forget(&mut self) {
        self.step = 0;
        self.bans.fill(0);
    }

    /// Returns the work done, or `None` if the path offers no move.
    pub fn step(&mut self, graph: &mut DisjunctiveGraph, record: Ticks) -> Option<usize> {
        (self.allowed, self.banned, self.record) = (Pick::EMPTY, Pick::EMPTY, record);
        self.step += 1;
        self.trace_path(graph);
        self.work = 100 + 12 * self.path.len();
        let mut first = 0;
        for last in 0..self.path.len() {
            if self.path.get(last + 1).is_none_or(|&next| next != graph.node(self.path[last]).after) {
                self.try_block(graph, first, last);
                first = last + 1;
            }
            if graph.shop.assignments[self.path[last] as usize].len() > 1 {
                self.try_machines(graph, self.path[last]);
            }
        }
        let until = self.step + self.tenure + self.rng.u32(..=self.tenure);
        let dates = match self.allowed.shift.or(self.banned.shift)? {
            Shift::Along { from, to } => {
                let op = self.path[from];
                for passed in from.min(to)..=from.max(to) {
                    let (first, second) = if from < to { (op, self.path[passed]) } else { (self.path[passed], op) };
                    self.bans[slot(first, second)] = until;
                }
                let before = if from < to { self.path[to] } else { graph.node(self.path[to]).before };
                graph.shift(op, graph.plan.modes[op as usize], before)
            }
            Shift::Across { op, mode, before } => {
                self.bans[slot(op, !graph.node(op).machine)] = until + MACHINE_TENURE;
                graph.shift(op, mode, before)
            }
        };
        Some(self.work + 3 * dates)
    }

    /// One of the longest paths, found from its end.
    fn trace_path(&mut self, graph: &DisjunctiveGraph) {
        let rng = &mut self.rng;
        let mut any_that_ends_at = |links: &[(Op, Ticks)], date: Ticks, mut op: Op, mut ties: u32| {
            for link in links.iter().filter(|link| graph.end(link.0) + link.1 == date) {
                ties += 1;
                if ties == 1 || rng.u32(..ties) == 0 {
                    op = link.0;
                }
            }
            op
        };
        self.path.clear();
        let mut op = any_that_ends_at(&graph.shop.finals, graph.plan.makespan, NONE, 0);
        while op != NONE {
            self.path.push(op);
            let (node, start) = (graph.node(op), graph.start(op));
            let is_held_up = graph.end(node.before) + node.setups[0] == start;
            op = any_that_ends_at(&graph.shop.links[op as usize].before, start, node.before, is_held_up.into());
        }
        self.path.reverse();
    }

    fn try_block(&mut self, graph: &DisjunctiveGraph, first: usize, last: usize) {
        let has_setups = !graph.shop.setups.is_empty();
        for from in first + 1..if has_setups { last } else { 0 } {
            for to in (first + 1).max(from.saturating_sub(INNER_REACH))..last.min(from + INNER_REACH + 1) {
                if to > from || to + 1 < from {
                    self.try_along(graph, from, to);
                }
            }
        }
        // Only a new first task can shorten a block that ends all, and only a new last one a block that waits for
        // nothing.
        let (head, node) = (self.path[first], graph.node(self.path[first]));
        let opens = !has_setups && node.before == NONE && graph.start(head) == node.setups[0];
        let closes = !has_setups && graph.tail(self.path[last]) == graph.node(self.path[last]).time;
        if !closes || opens {
            for inner in first.max(last.saturating_sub(REACH))..last {
                self.try_along(graph, inner, last);
                if inner + 1 < last && (inner > first || opens) {
                    self.try_along(graph, last, inner);
                }
            }
        }
        if !opens {
            for inner in first + 1..=last.min(first + REACH) {
                if closes || last > first + 1 {
                    self.try_along(graph, inner, first);
                }
                if inner > first + 1 && (inner < last || closes) {
                    self.try_along(graph, first, inner);
                }
            }
        }
    }

    fn try_along(&mut self, graph: &DisjunctiveGraph, from: usize, to: usize) {
        let (op, pivot) = (self.path[from], self.path[to]);
        let node = graph.node(op);
        self.work += 20 + 4 * from.abs_diff(to);
        // The longest path through the reordered tasks enters along some job and leaves along some job.
        let (passed, (end, exit, longest), after) = if from < to {
            if graph.may_supply(op, pivot) {
                return;
            }
            let (passed, (free, exit)) = (&self.path[from + 1..=to], graph.free(node.machine, node.before));
            (passed, graph.run(graph.run((free, exit, 0), passed), &[op]), graph.node(pivot).after)
        } else {
            if graph.may_need(op, pivot) {
                return;
            }
            let (passed, (free, exit)) = (&self.path[to..from], graph.free(node.machine, graph.node(pivot).before));
            (passed, graph.run(graph.run((free, exit, 0), &[op]), passed), node.after)
        };
        let longest = longest.max(end + graph.onward(exit, after));
        if longest <= self.allowed.score.0 {
            let is_banned =
                |&other: &Op| self.bans[if from < to { slot(other, op) } else { slot(op, other) }] > self.step;
            self.offer(Shift::Along { from, to }, (longest, 0), passed.iter().any(is_banned));
        }
    }

    fn try_machines(&mut self, graph: &DisjunctiveGraph, op: Op) {
        let node = graph.node(op);
        let (ready, rest) = (graph.ready(op), graph.rest(op));
        let has_setups = !graph.shop.setups.is_empty();
        for (chosen, mode) in graph.shop.assignments[op as usize].iter().zip(0..) {
            self.work += 5;
            if chosen.machine == node.machine && chosen.time >= node.time
                || ready + chosen.time + rest > self.allowed.score.0
            {
                continue;
            }
            if chosen.machine == node.machine {
                let longest = graph.start(op) + graph.tail(op) - node.time + chosen.time;
                self.offer(Shift::Across { op, mode, before: node.before }, (longest, chosen.time - node.time), false);
                continue;
            }
            let (mut before, mut after) = (NONE, graph.firsts[chosen.machine as usize]);
            let mut best = (Ticks::MAX, NONE);
            loop {
                self.work += 5;
                // A gap is no better than the next while the task after it ends before the parts are ready.
                let is_early = !has_setups
                    && after != NONE
                    && graph.end(after) < ready
                    && graph.tail(after) > rest + graph.node(after).time;
                if !is_early {
                    if graph.may_supply(op, before) {
                        break;
                    }
                    let (free, exit) = graph.free(chosen.machine, before);
                    let start = ready.max(free + graph.shop.setup(exit, chosen.entry));
                    let longest = start + chosen.time + rest.max(graph.onward(chosen.exit, after));
                    if longest < best.0 && !graph.may_need(op, after) {
                        best = (longest, before);
                    }
                    if graph.tail(after) <= rest && best.0 < Ticks::MAX || after == NONE {
                        break;
                    }
                }
                (before, after) = (after, graph.node(after).after);
            }
            if best.0 < Ticks::MAX {
                let is_banned = self.bans[slot(op, !chosen.machine)] > self.step;
                self.offer(Shift::Across { op, mode, before: best.1 }, (best.0, chosen.time - node.time), is_banned);
            }
        }
    }

    fn offer(&mut self, shift: Shift, score: (Ticks, Ticks), is_banned: bool) {
        if is_banned && score.0 >= self.record {
            self.banned.offer(shift, (0, 0), &mut self.rng);
        } else {
            self.allowed.offer(shift, score, &mut self.rng);
        }
    }
}

fn slot(first: u32, second: u32) -> usize {
    (first.wrapping_mul(0x9E37_79B1).wrapping_add(second.wrapping_mul(0x85EB_CA6B)) >> 18) as usize
}
