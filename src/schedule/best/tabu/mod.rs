//! Job shops and flexible shops: short tabu searches, each begun between two of the best schedules so far.

mod graph;
mod shop;
mod starts;
mod walk;

use super::board::{Board, Search, Turn};
use super::order::Clerk;
use super::problem::{NEVER, Ticks};
use crate::timed::Overflow;
use graph::{Graph, Plan};
pub use shop::Shop;
use starts::Elite;
use walk::Walk;

const FIRST_ROOM: usize = 8;
/// Steps without a new record after which one tabu search ends.
const PATIENCE: usize = 400;
const PATIENCE_PER_OPERATION: usize = 3;
/// Schedules that differ less than this count as one.
const OPERATIONS_PER_DIFFERENCE: usize = 10;
/// After so many searches without a gain, a larger generation begins.
const TRIES_PER_ELITE: usize = 3;

pub struct Tabu<'a> {
    clerk: Clerk<'a>,
    graph: Graph<'a>,
    walk: Walk,
    /// Of the current tabu search.
    record: Plan,
    /// Steps left until it gives up.
    patience: usize,
    best: Plan,
    elites: Vec<Elite>,
    /// How many elites this generation keeps.
    room: usize,
    /// Searches since the elites last changed for the better.
    stale: usize,
}

impl<'a> Tabu<'a> {
    pub fn new(shop: &'a Shop, clerk: Clerk<'a>, seed: u64) -> Self {
        let graph = Graph::new(shop);
        let none = Plan { makespan: NEVER, ..Plan::default() };
        Self {
            clerk,
            walk: Walk::new(&graph, seed),
            graph,
            record: none.clone(),
            patience: 0,
            best: none,
            elites: Vec::new(),
            room: FIRST_ROOM,
            stale: 0,
        }
    }

    fn full_patience(&self) -> usize {
        PATIENCE + PATIENCE_PER_OPERATION * self.graph.shop.size()
    }

    fn restart(&mut self, turn: &mut Turn) {
        let shop = self.graph.shop;
        let is_first = self.record.order.is_empty();
        if !is_first {
            self.keep_record();
        }
        let rng = &mut self.walk.rng;
        let plan = if self.elites.len() < self.room {
            turn.spend(8 * shop.size() * shop.jobs.len());
            starts::dispatched(shop, rng, if is_first { 0.05 } else { 2.0 })
        } else {
            let count = self.elites.len() as u32;
            let first = rng.u32(..count);
            let second = (first + rng.u32(1..count)) % count;
            self.elites[first as usize].blend(&self.elites[second as usize], rng)
        };
        turn.spend(5_000 + shop.size() * (100 + 20 * self.room));
        self.graph.load(plan);
        self.walk.forget();
        self.note_record();
    }

    fn note_record(&mut self) {
        let plan = &self.graph.plan;
        self.record.order.clone_from(&plan.order);
        self.record.modes.clone_from(&plan.modes);
        self.record.makespan = plan.makespan;
        self.patience = self.full_patience();
    }

    /// A newcomer competes with the elite that is most like it, if they are close, and else with the worst.
    fn keep_record(&mut self) {
        let (shop, graph) = (self.graph.shop, &mut self.graph);
        if self.record.makespan < self.best.makespan {
            self.best = self.record.clone();
        }
        graph.load(self.record.clone());
        let middles = graph.ends.iter().zip(&graph.tails).map(|(end, tail)| end - tail).collect();
        let newcomer = Elite { plan: self.record.clone(), middles };
        if self.elites.len() < self.room {
            return self.elites.push(newcomer);
        }
        let distances = self.elites.iter().map(|elite| elite.distance(&newcomer, shop));
        let nearest =
            distances.zip(0..).min().filter(|&(distance, _)| distance <= shop.size() / OPERATIONS_PER_DIFFERENCE);
        let worst = (0..self.elites.len()).max_by_key(|&index| self.elites[index].plan.makespan);
        let rival = &mut self.elites[nearest.map(|nearest| nearest.1).or(worst).unwrap_or(0)];
        self.stale = if newcomer.plan.makespan < rival.plan.makespan { 0 } else { self.stale + 1 };
        if newcomer.plan.makespan <= rival.plan.makespan {
            *rival = newcomer;
        }
        if self.stale > self.room * TRIES_PER_ELITE {
            self.elites.clear();
            (self.room, self.stale) = ((self.room * 3 / 2).min(40), 0);
        }
    }

    fn least_makespan(&self) -> Ticks {
        self.best.makespan.min(self.record.makespan)
    }
}

impl Search for Tabu<'_> {
    fn advance(&mut self, board: &mut Board, turn: &mut Turn) -> Result<bool, Overflow> {
        while !turn.is_over() && !self.clerk.is_content(self.least_makespan(), board) {
            if self.patience == 0 {
                self.restart(turn);
                continue;
            }
            let work = self.walk.step(&mut self.graph, self.record.makespan);
            turn.spend(work.unwrap_or(0));
            board.states += 1;
            self.patience = work.map_or(0, |_| self.patience - 1);
            if self.graph.plan.makespan < self.record.makespan {
                self.note_record();
            }
        }
        if self.least_makespan() < self.clerk.handed {
            let best = if self.record.makespan < self.best.makespan { &self.record } else { &self.best };
            let current = std::mem::take(&mut self.graph.plan);
            self.graph.load(best.clone());
            let firings = self.graph.firings();
            self.graph.load(current);
            return self.clerk.hand_in(firings, board, turn);
        }
        Ok(!self.clerk.is_content(self.least_makespan(), board))
    }
}
