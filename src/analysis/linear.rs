//! Exact proofs that a linear system has no solution in whole numbers of 0 or more.
//!
//! The solver works in floating point, and weights can pass the range in which it is reliable. So it only proposes:
//! each case of a branch and bound is closed by a certificate of Farkas's lemma, checked in integers.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions};
use num_integer::Integer;

use crate::timed::Deadline;

/// `terms · x` equals `bound`, or is at least that.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub terms: Vec<(usize, i64)>,
    pub is_equation: bool,
    pub bound: i64,
}

#[derive(Clone, Debug)]
pub struct System {
    /// One for each variable.
    pub costs: Vec<f64>,
    pub constraints: Vec<Constraint>,
}

/// What the solver says, which proves nothing.
pub enum Proposal {
    Optimal(Vec<f64>),
    Infeasible,
    GaveUp,
}

impl System {
    /// The cheapest solution: in real numbers without a node limit, in integers with one.
    pub fn propose(&self, node_limit: Option<u64>, deadline: Deadline) -> Proposal {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables: Vec<_> = (self.costs.iter())
            .map(|&cost| match node_limit {
                Some(_) => problem.add_integer_var(cost, (0, i32::MAX)),
                None => problem.add_var(cost, (0.0, f64::INFINITY)),
            })
            .collect();
        for Constraint { terms, is_equation, bound } in &self.constraints {
            let terms: Vec<_> = terms.iter().map(|&(column, weight)| (variables[column], weight as f64)).collect();
            problem.add_constraint(
                terms,
                if *is_equation { ComparisonOp::Eq } else { ComparisonOp::Ge },
                *bound as f64,
            );
        }
        solve(&problem, &variables, node_limit, deadline)
    }

    /// True only with a proof, which may split the system into this many `cases`.
    pub fn has_no_whole_solution(&self, cases: u64, deadline: Deadline) -> bool {
        let mut open = vec![Vec::new()];
        for _ in 0..cases {
            let Some(branches) = open.pop() else { break };
            let case = Self { costs: self.costs.clone(), constraints: [&self.constraints[..], &branches].concat() };
            if case.has_no_real_solution(deadline) {
                continue;
            }
            let Proposal::Optimal(values) = case.propose(None, deadline) else { return false };
            let off = |column: &usize| (values[*column] - values[*column].round()).abs();
            let fractional = (0..values.len()).filter(|column| off(column) > 1e-9);
            let Some(column) = fractional.max_by(|a, b| off(a).total_cmp(&off(b))) else { return false };
            let below = values[column].clamp(0.0, 1e15) as i64;
            for (weight, bound) in [(1, below + 1), (-1, -below)] {
                let branch = Constraint { terms: vec![(column, weight)], is_equation: false, bound };
                // A later bound on the same side of a variable is the tighter one.
                let kept = branches.iter().filter(|earlier: &&Constraint| earlier.terms != branch.terms).cloned();
                open.push(kept.chain([branch.clone()]).collect());
            }
        }
        open.is_empty()
    }

    /// Looks for multiples of the constraints whose sum has no positive weight, and yet a positive bound.
    fn has_no_real_solution(&self, deadline: Deadline) -> bool {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let mut columns = vec![Vec::new(); self.costs.len()];
        let mut multipliers = Vec::new();
        for Constraint { terms, is_equation, bound } in &self.constraints {
            let multiplier = problem.add_var(*bound as f64, (if *is_equation { -1.0 } else { 0.0 }, 1.0));
            terms.iter().for_each(|&(column, weight)| columns[column].push((multiplier, weight as f64)));
            multipliers.push(multiplier);
        }
        for column in columns.into_iter().filter(|column| !column.is_empty()) {
            problem.add_constraint(column, ComparisonOp::Le, 0.0);
        }
        let Proposal::Optimal(values) = solve(&problem, &multipliers, None, deadline) else { return false };
        let mut candidates = [1e-7, 1e-11, 1e-15].into_iter().filter_map(|error| whole_multiple(&values, error));
        candidates.any(|multipliers| self.is_refuted_by(&multipliers) == Some(true))
    }

    /// `None` on overflow.
    fn is_refuted_by(&self, multipliers: &[i128]) -> Option<bool> {
        let (mut weights, mut bound) = (vec![0_i128; self.costs.len()], 0_i128);
        for (constraint, &times) in self.constraints.iter().zip(multipliers) {
            if times < 0 && !constraint.is_equation {
                return Some(false);
            }
            bound = bound.checked_add(times.checked_mul(constraint.bound.into())?)?;
            for &(column, weight) in &constraint.terms {
                weights[column] = weights[column].checked_add(times.checked_mul(weight.into())?)?;
            }
        }
        Some(bound > 0 && weights.iter().all(|&weight| weight <= 0))
    }
}

fn solve(problem: &Problem, variables: &[microlp::Variable], node_limit: Option<u64>, deadline: Deadline) -> Proposal {
    let mut options = SolveOptions::default();
    (options.node_limit, options.time_limit) = (node_limit, deadline.remaining());
    match problem.solve_with(options) {
        Ok(outcome) => match outcome.solution().filter(|_| outcome.is_optimal()) {
            Some(solution) => Proposal::Optimal(variables.iter().map(|&x| solution.var_value(x)).collect()),
            None => Proposal::GaveUp,
        },
        Err(microlp::Error::Infeasible) => Proposal::Infeasible,
        Err(_) => Proposal::GaveUp,
    }
}

/// The values as simple fractions, each within `error`, times their common denominator.
pub fn whole_multiple(values: &[f64], error: f64) -> Option<Vec<i128>> {
    let fractions: Vec<_> = values.iter().map(|&value| fraction(value, error)).collect::<Option<_>>()?;
    let common =
        fractions.iter().try_fold(1_i128, |common, (_, below)| common.checked_mul(below / common.gcd(below)))?;
    fractions.iter().map(|(above, below)| above.checked_mul(common / below)).collect()
}

/// The first convergent of the continued fraction that is near enough.
fn fraction(value: f64, error: f64) -> Option<(i128, i128)> {
    let (mut rest, mut last, mut before) = (value.abs(), (1_i128, 0_i128), (0, 1));
    while rest.is_finite() {
        let whole = (rest * (1.0 + 1e-12) + 1e-9).floor();
        let next = |last: i128, before: i128| last.checked_mul(whole as i128)?.checked_add(before);
        (last, before) = ((next(last.0, before.0)?, next(last.1, before.1)?), last);
        if (last.0 as f64 / last.1 as f64 - value.abs()).abs() <= error || rest <= whole {
            return Some((if value < 0.0 { -last.0 } else { last.0 }, last.1));
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn equations(rows: &[(&[i64], i64)]) -> System {
        let constraint = |&(weights, bound): &(&[i64], i64)| {
            let terms = weights.iter().copied().enumerate().filter(|term| term.1 != 0).collect();
            Constraint { terms, is_equation: true, bound }
        };
        System { costs: vec![1.0; rows[0].0.len()], constraints: rows.iter().map(constraint).collect() }
    }

    fn is_refuted(system: &System) -> bool {
        system.has_no_whole_solution(60, Deadline::NEVER)
    }

    #[test]
    fn contradictions_are_proven_in_real_and_in_whole_numbers() {
        assert!(is_refuted(&equations(&[(&[1, 1], 2), (&[3, 3], 7)])));
        assert!(is_refuted(&equations(&[(&[1], 3), (&[1_000_000_000], 1_000_000_000)])));
        assert!(is_refuted(&equations(&[(&[3, 5], 7)])));
        assert!(!is_refuted(&equations(&[(&[3, 5], 8)])));
    }

    #[test]
    fn a_system_with_a_solution_is_never_refuted_however_large_its_weights() {
        for seed in 0..400 {
            let mut rng = Rng::with_seed(seed);
            let solution: Vec<i64> = (0..5).map(|_| rng.i64(0..4)).collect();
            let mut weight = || [0, 1, 3, 31_607, 999_999_937, 1_000_000_000][rng.usize(..6)] * [1, -1][rng.usize(..2)];
            let rows: Vec<Vec<i64>> = (0..5).map(|_| (0..5).map(|_| weight()).collect()).collect();
            let bound = |row: &[i64]| row.iter().zip(&solution).map(|(weight, count)| weight * count).sum();
            let mut system = equations(&Vec::from_iter(rows.iter().map(|row| (&row[..], bound(row)))));
            system.constraints.retain(|constraint| !constraint.terms.is_empty());
            assert!(!is_refuted(&system), "seed {seed}");
        }
    }

    #[test]
    fn a_certificate_that_is_only_nearly_right_is_rejected() {
        let mut system = equations(&[(&[1_000_000_000], 1), (&[999_999_999], 0)]);
        assert_eq!(system.is_refuted_by(&[1, -1]), Some(false));
        assert_eq!(system.is_refuted_by(&[999_999_999, -1_000_000_000]), Some(true));
        system.constraints[1].is_equation = false;
        assert_eq!(system.is_refuted_by(&[999_999_999, -1_000_000_000]), Some(false));
    }

    #[test]
    fn fractions_get_their_common_denominator() {
        assert_eq!(whole_multiple(&[1.0 / 3.0, -0.5, 1e-12, 2.0], 1e-7), Some(vec![2, -3, 0, 12]));
        assert_eq!(whole_multiple(&[1e-9, 1.0], 1e-15), Some(vec![1, 1_000_000_000]));
    }
}
