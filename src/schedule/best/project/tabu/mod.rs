//! Shops, also with a choice of machines, assembly, set-ups and vehicles: short tabu searches (Nowicki and Smutnicki,
//! 1996), each begun between two of the best schedules so far (path relinking; Peng, Lü and Cheng, 2015).

mod graph;
mod shop;
mod starts;
mod walk;

use super::agenda::Agenda;
use super::population::{Population, Solution, blend};
use super::tasks::Project;
use crate::net::order::Ordered;
use crate::schedule::best::turn::{Ticks, WorkTurn};
use crate::timed::TransitionIx;
use graph::DisjunctiveGraph;
use shop::MachineShop;
use walk::Walk;

const FIRST_ROOM: usize = 8;
const MOST_ROOM: usize = 40;
const TRIES_PER_MEMBER: usize = 3;
/// Steps without a new record after which one tabu search ends.
const PATIENCE: usize = 400;
const PATIENCE_PER_TASK: usize = 3;
/// A good schedule that was given has better ones nearby more often than a fresh one.
const RETURNS: usize = 3;
/// Schedules that differ less than this count as one.
const TASKS_PER_DIFFERENCE: u64 = 10;

pub struct TabuSearch {
    graph: DisjunctiveGraph,
    walk: Walk,
    /// Of the current tabu search.
    record: Solution,
    /// Steps left until it gives up.
    patience: usize,
    best: Solution,
    /// How many more searches begin at the best schedule.
    returns: usize,
    population: Population,
}

impl TabuSearch {
    /// `None` unless the project is a shop. If `is_warm`, it begins with the project's own order.
    pub fn new(project: &Project, is_warm: bool, seed: u64) -> Option<Self> {
        let graph = DisjunctiveGraph::new(MachineShop::recognise(project)?);
        let returns = if is_warm { RETURNS } else { 0 };
        let (record, best) = Default::default();
        let population = Population::new(FIRST_ROOM, MOST_ROOM, TRIES_PER_MEMBER);
        let mut search = Self { walk: Walk::new(&graph, seed), graph, record, patience: 0, best, returns, population };
        let shop = &search.graph.shop;
        let first = match is_warm {
            true => starts::listed(shop, &project.given),
            false => starts::dispatched(shop, &mut search.walk.rng, 0.05).0,
        };
        search.graph.load(first);
        search.note_record();
        Some(search)
    }

    pub fn makespan(&self) -> Ticks {
        self.best.makespan.min(self.record.makespan)
    }

    pub fn step(&mut self, turn: &mut WorkTurn) {
        if self.patience == 0 {
            return self.restart(turn);
        }
        let work = self.walk.step(&mut self.graph, self.record.makespan);
        turn.spend(work.unwrap_or(0));
        self.patience = work.map_or(0, |_| self.patience - 1);
        if self.graph.plan.makespan < self.record.makespan {
            self.note_record();
        }
    }

    /// Of the best schedule so far.
    pub fn sequence(&mut self, project: &Project) -> Vec<TransitionIx> {
        let best = if self.record.makespan < self.best.makespan { &self.record } else { &self.best };
        let (graph, mut order) = (&mut self.graph, best.order.clone());
        let current = std::mem::take(&mut graph.plan);
        graph.load(best.clone());
        order.order_by_key(|&op| graph.start(op));
        let mut agenda = Agenda::new(project);
        for op in order {
            let chosen = graph.shop.assignments[op as usize][best.modes[op as usize] as usize];
            agenda.add(chosen.mode, graph.start(op), || graph.shop.machines[chosen.machine as usize].unit);
        }
        graph.load(current);
        agenda.sequence()
    }

    fn restart(&mut self, turn: &mut WorkTurn) {
        self.keep_record();
        let (shop, rng) = (&self.graph.shop, &mut self.walk.rng);
        let (plan, looks) = match self.population.parents(rng) {
            _ if self.returns > 0 => (self.best.clone(), 0),
            Some(parents) => (blend(parents, rng), 0),
            None => starts::dispatched(shop, rng, 2.0),
        };
        turn.spend(5_000 + 8 * looks + shop.size() * (100 + 10 * self.population.members.len()));
        self.returns = self.returns.saturating_sub(1);
        self.graph.load(plan);
        self.walk.forget();
        self.note_record();
    }

    fn note_record(&mut self) {
        let plan = &self.graph.plan;
        self.record.order.clone_from(&plan.order);
        self.record.modes.clone_from(&plan.modes);
        self.record.makespan = plan.makespan;
        self.patience = PATIENCE + PATIENCE_PER_TASK * self.graph.shop.size();
    }

    fn keep_record(&mut self) {
        let graph = &mut self.graph;
        if self.record.makespan < self.best.makespan {
            self.best = self.record.clone();
        }
        graph.load(self.record.clone());
        // Twice the middle of the time in which each task could run.
        graph.plan.dates = graph.ends.iter().zip(&graph.tails).map(|(end, tail)| end - tail).collect();
        let near = graph.shop.size() as u64 / TASKS_PER_DIFFERENCE;
        self.population.admit(&graph.plan, near, |member| distance(member, &graph.plan, &graph.shop));
    }
}

/// Tasks in another mode, plus how far the others are from their turn on their machine.
fn distance(one: &Solution, other: &Solution, shop: &MachineShop) -> u64 {
    let is_alike = |op: usize| one.modes[op] == other.modes[op];
    let turns = |plan: &Solution| {
        let (mut served, mut turns) = (vec![0_u64; shop.machines.len()], vec![0; shop.size()]);
        for op in plan.order.iter().map(|&op| op as usize).filter(|&op| is_alike(op)) {
            let served = &mut served[shop.assignments[op][plan.modes[op] as usize].machine as usize];
            *served += 1;
            turns[op] = *served;
        }
        turns
    };
    let apart: u64 = turns(one).iter().zip(turns(other)).map(|(a, b)| a.abs_diff(b)).sum();
    apart / 2 + (1..shop.size()).filter(|&op| !is_alike(op)).count() as u64
}
