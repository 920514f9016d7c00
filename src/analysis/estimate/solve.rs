//! One integer program: the cheapest firing counts that balance some rows of the state equation.

use std::cell::Cell;
use std::rc::Rc;

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions};

use crate::timed::{Deadline, Model, PlaceIx, TransitionIx};

/// A row of the incidence matrix, and where its place must end.
#[derive(Clone, Default)]
pub struct Row {
    pub terms: Vec<(TransitionIx, i64)>,
    /// `None` for a free place, which may end at 0 or more.
    pub goal: Option<u32>,
}

impl Row {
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
pub enum Solved {
    /// No fractional counts are cheaper either.
    OptimalInReals(Rc<[i64]>),
    Optimal(Rc<[i64]>),
    /// The solver gave up. These counts are only near a solution, and prove nothing.
    Rough(Rc<[i64]>),
    Impossible,
}

pub struct Equation<'a> {
    pub model: &'a Model,
    pub rows: &'a [Row],
    /// Sorted.
    pub places: &'a [PlaceIx],
    /// Sorted. Other transitions do not fire.
    pub transitions: &'a [TransitionIx],
    pub marking: &'a [u32],
    /// Grows by what each call of the solver costs.
    pub work: &'a Cell<u64>,
}

enum Attempt {
    Optimal(Vec<f64>),
    Infeasible,
    GaveUp,
}

/// The solver's integers end at `i32::MAX`, so near it a missing solution is no proof.
const LARGEST_TRUSTED_COUNT: f64 = 1e9;
/// Keeps sums of counts times delays far from overflow.
const LARGEST_COUNT: f64 = 1e15;

impl Equation<'_> {
    pub fn solve(&self, node_limit: u64, deadline: Deadline) -> Solved {
        if let Some(counts) = self.forced_counts().filter(|counts| self.accepts(counts)) {
            return Solved::OptimalInReals(counts);
        }
        self.solve_by_program(node_limit, deadline)
    }

    pub(super) fn solve_by_program(&self, node_limit: u64, deadline: Deadline) -> Solved {
        if self.places.iter().any(|&place| self.is_indivisible(place)) {
            return Solved::Impossible;
        }
        // Most state equations have a whole optimum in real numbers, which is far cheaper to find.
        let real = match self.attempt(None, deadline) {
            Attempt::Optimal(values) => values,
            Attempt::Infeasible => return Solved::Impossible,
            Attempt::GaveUp => return Solved::Rough(vec![0; self.transitions.len()].into()),
        };
        let near = rounded(&real);
        if real.iter().all(|value| (value - value.round()).abs() < 1e-6) && self.accepts(&near) {
            return Solved::OptimalInReals(near);
        }
        if real.iter().any(|&value| value > LARGEST_TRUSTED_COUNT) {
            return Solved::Rough(near);
        }
        match self.attempt(Some(node_limit), deadline) {
            Attempt::Optimal(values) if self.accepts(&rounded(&values)) => Solved::Optimal(rounded(&values)),
            Attempt::Infeasible => Solved::Impossible,
            _ => Solved::Rough(near),
        }
    }

    /// Each row, with the tokens that its place ends with.
    pub fn ends(&self, counts: &[i64]) -> impl Iterator<Item = (&Row, i128)> {
        self.places.iter().map(move |place| {
            let row = &self.rows[*place];
            (row, row.end(self.marking[*place], |t| self.column(t).map_or(0, |column| counts[column])))
        })
    }

    pub(super) fn column(&self, transition: TransitionIx) -> Option<usize> {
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
        let divisor = self.terms(place).fold(0, |mut divisor, (_, weight)| {
            let mut rest = weight.unsigned_abs();
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
            divisor
        });
        !u64::from(goal.abs_diff(self.marking[place])).is_multiple_of(divisor)
    }

    /// In real numbers without a node limit, in integers with one.
    fn attempt(&self, node_limit: Option<u64>, deadline: Deadline) -> Attempt {
        let size = (self.places.len() + self.transitions.len()) as u64;
        self.work.update(|work| work + size * (600 + 4 * size) * node_limit.map_or(1, |nodes| nodes.min(20)));
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables: Vec<_> = (self.transitions.iter().map(|&t| self.model.step(t).delay.as_f64()))
            .map(|delay| match node_limit {
                Some(_) => problem.add_integer_var(delay, (0, i32::MAX)),
                None => problem.add_var(delay, (0.0, f64::INFINITY)),
            })
            .collect();
        for &place in self.places {
            let terms: Vec<_> = self.terms(place).map(|(column, weight)| (variables[column], weight as f64)).collect();
            let goal = self.rows[place].goal;
            let comparison = if goal.is_some() { ComparisonOp::Eq } else { ComparisonOp::Ge };
            if !terms.is_empty() {
                let change = f64::from(goal.unwrap_or(0)) - f64::from(self.marking[place]);
                problem.add_constraint(terms, comparison, change);
            }
        }
        let mut options = SolveOptions::default();
        (options.node_limit, options.time_limit) = (node_limit, deadline.remaining());
        match problem.solve_with(options) {
            Ok(outcome) => match outcome.solution().filter(|_| outcome.is_optimal()) {
                Some(solution) => Attempt::Optimal(variables.iter().map(|&x| solution.var_value(x)).collect()),
                None => Attempt::GaveUp,
            },
            Err(microlp::Error::Infeasible) => Attempt::Infeasible,
            Err(_) => Attempt::GaveUp,
        }
    }
}

fn rounded(values: &[f64]) -> Rc<[i64]> {
    values.iter().map(|value| value.round().clamp(0.0, LARGEST_COUNT) as i64).collect()
}
