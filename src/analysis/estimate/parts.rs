//! Splits the state equation into parts that share no transition: in a shop, one per job.
//!
//! Rows that tie parts together, such as a machine's, are set aside. They nearly always hold by themselves, and counts
//! that are optimal without a row and satisfy it are optimal with it. A row that fails is taken in for good.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::allowance::Allowance;
use super::detours::Detours;
use super::solve::{Equation, FiringCounts, IncidenceRow};
use crate::timed::{Deadline, Fingerprint, Model, PlaceIx, TransitionIx};

const FIRST_NODE_LIMIT: u64 = 2_000;
const LEAST_NODE_LIMIT: u64 = 8;
/// How many firing counts the cache of solutions may hold.
const CACHED_COUNTS: usize = 4_000_000;

#[derive(Clone, Default)]
pub struct Part {
    pub places: Vec<PlaceIx>,
    pub transitions: Vec<TransitionIx>,
}

#[derive(Clone)]
pub struct Parts<'a> {
    model: &'a Model,
    pub rows: Vec<IncidenceRow>,
    pub list: Vec<Part>,
    /// By transition, its position in `list`.
    pub part_of: Vec<usize>,
    /// By place, whether its row belongs to a part.
    pub taken_in: Vec<bool>,
    pub deadline: Deadline,
    pub detours: Detours,
    pub allowance: Allowance,
    node_limit: u64,
    cache: FxHashMap<Fingerprint, FiringCounts>,
    cached_counts: usize,
}

impl<'a> Parts<'a> {
    pub fn new(model: &'a Model, usable: &[TransitionIx], deadline: Deadline) -> Self {
        let mut rows = vec![IncidenceRow::default(); model.initial.len()];
        for &(place, tokens) in &model.target {
            rows[place].goal = Some(tokens);
        }
        for &transition in usable {
            for &(place, change) in &model.step(transition).effect {
                rows[place].terms.push((transition, change));
            }
        }
        let taken_in = rows.iter().zip(&model.initial).map(|(row, &tokens)| binds(row) && !is_lent(row, tokens));
        let mut parts = Self {
            model,
            taken_in: taken_in.collect(),
            rows,
            list: Vec::new(),
            part_of: Vec::new(),
            deadline,
            detours: Detours::default(),
            allowance: Allowance::default(),
            node_limit: FIRST_NODE_LIMIT,
            cache: FxHashMap::default(),
            cached_counts: 0,
        };
        parts.split();
        parts
    }

    pub fn take_in(&mut self, places: &[PlaceIx]) {
        for place in places {
            self.taken_in[*place] = true;
        }
        self.cache.clear();
        self.detours.clear();
        self.split();
    }

    /// Solves the part of a transition that fired although its entry in `counts` was 0.
    pub fn solve_after(&mut self, fired: TransitionIx, counts: &[i64], marking: &[u32]) -> FiringCounts {
        let part = self.part_of[fired];
        self.allowance.spend(10 * self.list[part].transitions.len() as u64);
        if let Some(solution) = self.detours.recall(fired, &self.equation(part, marking), counts) {
            return FiringCounts::OptimalInReals(solution);
        }
        let solved = self.solve(part, marking);
        if let FiringCounts::OptimalInReals(solution) = &solved {
            let mut detours = std::mem::take(&mut self.detours);
            detours.note(fired, &self.equation(part, marking), counts, solution);
            self.detours = detours;
        }
        solved
    }

    pub fn solve(&mut self, part: usize, marking: &[u32]) -> FiringCounts {
        self.allowance.spend(5 * (self.list[part].places.len() + self.list[part].transitions.len()) as u64);
        let key = Fingerprint::of_places(marking, self.list[part].places.iter().copied()).with(part as u64, 0);
        if let Some(solved) = self.cache.get(&key) {
            return solved.clone();
        }
        let solved = self.solve_with(part, &self.list[part].transitions, marking);
        if matches!(solved, FiringCounts::Rough(_)) {
            // The next marking will be as hard, and there are thousands of them.
            self.node_limit = (self.node_limit / 2).max(LEAST_NODE_LIMIT);
        }
        self.cached_counts += self.list[part].transitions.len() + 8;
        if self.cached_counts > CACHED_COUNTS {
            self.cache.clear();
            self.cached_counts = 0;
        }
        self.cache.insert(key, solved.clone());
        solved
    }

    /// Solves a part with only some of its transitions.
    pub fn solve_with(&self, part: usize, transitions: &[TransitionIx], marking: &[u32]) -> FiringCounts {
        Equation { transitions, ..self.equation(part, marking) }.solve(self.node_limit, self.deadline)
    }

    fn equation<'s>(&'s self, part: usize, marking: &'s [u32]) -> Equation<'s> {
        let Part { places, transitions } = &self.list[part];
        Equation { model: self.model, rows: &self.rows, places, transitions, marking, allowance: &self.allowance }
    }

    fn split(&mut self) {
        let transitions = self.model.steps.len();
        let mut sets = UnionFind::<u32>::new(transitions);
        let mut has_term = vec![false; transitions];
        for (row, _) in self.rows.iter().zip(&self.taken_in).filter(|(_, taken_in)| **taken_in) {
            for &(transition, _) in &row.terms {
                sets.union(row.terms[0].0.0, transition.0);
                has_term[transition] = true;
            }
        }
        let mut part_of_set = vec![None; transitions];
        self.list.clear();
        self.part_of.clear();
        for transition in self.model.transitions() {
            let part = *part_of_set[sets.find_mut(transition.0) as usize].get_or_insert(self.list.len());
            if part == self.list.len() {
                self.list.push(Part::default());
            }
            self.part_of.push(part);
        }
        for (row, place) in self.rows.iter().zip((0..).map(PlaceIx)).filter(|(row, _)| binds(row)) {
            let part = self.part_of[row.terms[0].0];
            if row.terms.iter().all(|term| self.part_of[term.0] == part) {
                self.taken_in[place] = true;
                self.list[part].places.push(place);
                row.terms.iter().for_each(|term| has_term[term.0] = true);
            }
        }
        for transition in self.model.transitions().filter(|t| has_term[*t]) {
            self.list[self.part_of[transition]].transitions.push(transition);
        }
    }
}

/// A free place that only gains tokens asks nothing of the counts.
fn binds(row: &IncidenceRow) -> bool {
    row.terms.iter().any(|&(_, change)| change < 0 || row.goal.is_some())
}

/// Looks like a resource: marked at the start, taken from and given back to, and not meant to end otherwise.
fn is_lent(row: &IncidenceRow, tokens: u32) -> bool {
    let has = |sign: i64| row.terms.iter().any(|term| term.1.signum() == sign);
    tokens > 0 && row.goal.is_none_or(|goal| goal == tokens) && has(1) && has(-1)
}
