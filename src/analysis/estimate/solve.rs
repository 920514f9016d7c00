//! One integer program: the cheapest firing counts that balance some rows of the state equation.

use std::rc::Rc;

use super::allowance::Allowance;
use crate::analysis::linear::{Constraint, Proposal, System};
use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};

/// A row of the incidence matrix, and where its place must end.
#[derive(Clone, Default)]
pub struct IncidenceRow {
    pub terms: Vec<(TransitionIx, i64)>,
    /// `None` for a free place, which may end at 0 or more.
    pub goal: Option<u32>,
}

impl IncidenceRow {
    /// The tokens in its place after the firings.
    pub fn end(&self, tokens: u32, count: impl Fn(TransitionIx) -> i64) -> i128 {
        let change: i128 = self.terms.iter().map(|&(t, weight)| i128::from(weight) * i128::from(count(t))).sum();
        i128::from(tokens) + change
    }

    pub fn allows(&self, end: i128) -> bool {
        self.goal.map_or(end >= 0, |goal| end == i128::from(goal))
    }
}

/// Counts are in the order of `Equation::transitions`.
#[derive(Clone)]
pub enum FiringCounts {
    /// No fractional counts are cheaper either.
    OptimalInReals(Rc<[i64]>),
    Optimal(Rc<[i64]>),
    /// The solver gave up. These counts are only near a solution, and prove nothing.
    Rough(Rc<[i64]>),
    /// Proven in integers.
    Impossible,
}

pub struct Equation<'a> {
    pub model: &'a Model,
    pub rows: &'a [IncidenceRow],
    /// Sorted.
    pub places: &'a [PlaceIx],
    /// Sorted. Other transitions do not fire.
    pub transitions: &'a [TransitionIx],
    pub marking: &'a [u32],
    pub allowance: &'a Allowance,
}

/// The solver's integers end at `i32::MAX`, so near it there is no point in asking for them.
const LARGEST_TRUSTED_COUNT: f64 = 1e9;
/// Keeps sums of counts times delays far from overflow.
const LARGEST_COUNT: f64 = 1e15;

impl Equation<'_> {
    pub fn solve(&self, node_limit: u64, deadline: Deadline) -> FiringCounts {
        if let Some(counts) = self.forced_counts().filter(|counts| self.accepts(counts)) {
            return FiringCounts::OptimalInReals(counts);
        }
        self.solve_by_program(node_limit, deadline)
    }

    pub(super) fn solve_by_program(&self, node_limit: u64, deadline: Deadline) -> FiringCounts {
        if self.places.iter().any(|&place| self.is_indivisible(place)) {
            return FiringCounts::Impossible;
        }
        let (size, allowance) = ((self.places.len() + self.transitions.len()) as u64, self.allowance);
        let (per_program, per_node) = (size * (600 + 12 * size), size * (300 + 3 * size));
        allowance.spend(per_program);
        if allowance.is_used_up() {
            return FiringCounts::Rough(vec![0; self.transitions.len()].into());
        }
        let system = self.system();
        // An attempt that the allowance cuts short uses it up, so no search goes on from a worse answer.
        let unless_refuted = |near: Rc<[i64]>| {
            allowance.spend(per_program);
            if system.has_no_whole_solution(allowance.affordable(2 * node_limit, 2 * per_program), deadline) {
                return FiringCounts::Impossible;
            }
            allowance.spend(node_limit.saturating_mul(4 * per_program));
            FiringCounts::Rough(near)
        };
        // Most state equations have a whole optimum in real numbers, which is far cheaper to find.
        let real = match system.propose(None, deadline) {
            Proposal::Optimal(values) => values,
            Proposal::Infeasible => return unless_refuted(vec![0; self.transitions.len()].into()),
            Proposal::GaveUp => return FiringCounts::Rough(vec![0; self.transitions.len()].into()),
        };
        let near = rounded(&real);
        if real.iter().all(|value| (value - value.round()).abs() < 1e-6) && self.accepts(&near) {
            return FiringCounts::OptimalInReals(near);
        }
        if real.iter().any(|&value| value > LARGEST_TRUSTED_COUNT) {
            return FiringCounts::Rough(near);
        }
        let proposal = system.propose(Some(allowance.affordable(node_limit, per_node).max(1)), deadline);
        allowance.spend(per_node.saturating_mul(if matches!(proposal, Proposal::GaveUp) { node_limit } else { 20 }));
        match proposal {
            Proposal::Optimal(values) if self.accepts(&rounded(&values)) => FiringCounts::Optimal(rounded(&values)),
            Proposal::Infeasible => unless_refuted(near),
            _ => FiringCounts::Rough(near),
        }
    }

    /// Each row, with the tokens that its place ends with.
    pub fn ends(&self, counts: &[i64]) -> impl Iterator<Item = (&IncidenceRow, i128)> {
        self.places.iter().map(move |place| {
            let row = &self.rows[*place];
            (row, row.end(self.marking[*place], |t| self.column(t).map_or(0, |column| counts[column])))
        })
    }

    pub(super) fn column(&self, transition: TransitionIx) -> Option<usize> {
        self.allowance.spend(20);
        self.transitions.binary_search(&transition).ok()
    }

    pub(super) fn terms(&self, place: PlaceIx) -> impl Iterator<Item = (usize, i64)> {
        self.rows[place].terms.iter().filter_map(|&(t, weight)| Some((self.column(t)?, weight)))
    }

    fn accepts(&self, counts: &[i64]) -> bool {
        self.ends(counts).all(|(row, end)| row.allows(end))
    }

    /// As in 2x − 2y = 1, on which branching would never end.
    fn is_indivisible(&self, place: PlaceIx) -> bool {
        let Some(goal) = self.rows[place].goal else { return false };
        let divisor =
            self.terms(place).fold(0, |divisor, (_, weight)| num_integer::gcd(divisor, weight.unsigned_abs()));
        !u64::from(goal.abs_diff(self.marking[place])).is_multiple_of(divisor)
    }

    fn system(&self) -> System {
        let constraint = |&place: &PlaceIx| {
            let goal = self.rows[place].goal;
            let bound = i64::from(goal.unwrap_or(0)) - i64::from(self.marking[place]);
            Constraint { terms: self.terms(place).collect(), is_equation: goal.is_some(), bound }
        };
        System {
            costs: self.transitions.iter().map(|&t| self.model.step(t).delay.as_f64()).collect(),
            constraints: self.places.iter().map(constraint).filter(|it| !it.terms.is_empty()).collect(),
        }
    }
}

fn rounded(values: &[f64]) -> Rc<[i64]> {
    values.iter().map(|value| value.round().clamp(0.0, LARGEST_COUNT) as i64).collect()
}
