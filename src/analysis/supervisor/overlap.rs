//! The proof that no one inequality forbids some markings: a mean of them is also a mean of markings that are kept.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::hull::Hull;
use crate::analysis::space::{MarkingIx, OutOfTime, Pace};

const LARGEST_DENOMINATOR: i64 = 1 << 30;

/// The corners that take part in such a mean. It is checked in integers.
pub fn overlap(hull: &Hull, bad: &[MarkingIx], pace: &mut Pace) -> Result<Option<Vec<MarkingIx>>, OutOfTime> {
    pace.spend(20 * hull.effort(hull.corners.len()), hull.progress)?;
    let sides = hull.corners.iter().map(|&corner| (corner, 1)).chain(bad.iter().map(|&marking| (marking, -1)));
    let sides: Vec<(MarkingIx, i64)> = sides.collect();
    // One row for each place, and one for the shares themselves.
    let row = |place| sides.iter().map(|&(marking, sign)| sign * hull.gain(marking, place)).collect();
    let rows: Vec<Vec<i64>> =
        hull.places.iter().copied().map(row).chain([sides.iter().map(|it| it.1).collect()]).collect();
    let balances = |shares: &Vec<i64>| {
        let total = |row: &Vec<i64>| row.iter().zip(shares).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>();
        shares.iter().all(|&share| share >= 0)
            && shares.iter().any(|&it| it > 0)
            && rows.iter().all(|it| total(it) == 0)
    };
    let shares = solve(&rows, hull.corners.len(), sides.len()).and_then(|shares| whole(&shares)).filter(balances);
    Ok(shares.map(|shares| hull.corners.iter().zip(shares).filter(|it| it.1 > 0).map(|it| *it.0).collect()))
}

/// Shares that balance every row, of which the first `corners` add up to 1.
fn solve(rows: &[Vec<i64>], corners: usize, count: usize) -> Option<Vec<f64>> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let shares: Vec<_> = (0..count).map(|_| problem.add_var(0.0, (0.0, f64::INFINITY))).collect();
    for row in rows {
        let terms: Vec<_> = shares.iter().zip(row).filter(|it| *it.1 != 0).map(|(&x, &it)| (x, it as f64)).collect();
        if !terms.is_empty() {
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }
    }
    problem.add_constraint(shares[..corners].iter().map(|&x| (x, 1.0)).collect::<Vec<_>>(), ComparisonOp::Eq, 1.0);
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(shares.iter().map(|&share| solution.var_value(share)).collect())
}

/// The numerators of the fractions that the values stand for, over a common denominator.
fn whole(values: &[f64]) -> Option<Vec<i64>> {
    let mut common = 1;
    for &value in values {
        common = num_integer::lcm(common, denominator(value)?);
        if common > LARGEST_DENOMINATOR {
            return None;
        }
    }
    Some(values.iter().map(|value| (value * common as f64).round() as i64).collect())
}

/// By continued fractions.
fn denominator(value: f64) -> Option<i64> {
    let (mut rest, mut before, mut current) = (value.abs().fract(), 0.0, 1.0);
    while (value * current - (value * current).round()).abs() > 1e-9 * current {
        rest = rest.recip();
        (before, current, rest) = (current, rest.floor() * current + before, rest.fract());
        if current > LARGEST_DENOMINATOR as f64 {
            return None;
        }
    }
    Some(current as i64)
}
