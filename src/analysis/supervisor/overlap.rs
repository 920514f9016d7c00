//! The proof that no one inequality forbids some markings: a mean of them is also a mean of markings that are kept.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::hull::Hull;
use crate::analysis::linear::whole_multiple;
use crate::analysis::space::{MarkingIx, OutOfTime, Pace};

/// Keeps the sums of the check far from overflow.
const LARGEST_SHARE: i128 = 1 << 60;

/// The corners that take part in such a mean. It is checked in integers.
pub fn overlap(hull: &Hull, bad: &[MarkingIx], pace: &mut Pace) -> Result<Option<Vec<MarkingIx>>, OutOfTime> {
    pace.spend(20 * hull.effort(hull.corners.len()), hull.progress)?;
    let sides = hull.corners.iter().map(|&corner| (corner, 1)).chain(bad.iter().map(|&marking| (marking, -1)));
    let sides: Vec<(MarkingIx, i64)> = sides.collect();
    // One row for each place, and one for the shares themselves.
    let row = |place| sides.iter().map(|&(marking, sign)| sign * hull.gain(marking, place)).collect();
    let rows: Vec<Vec<i64>> =
        hull.places.iter().copied().map(row).chain([sides.iter().map(|it| it.1).collect()]).collect();
    let balances = |shares: &Vec<i128>| {
        let total = |row: &Vec<i64>| row.iter().zip(shares).map(|(&a, &b)| i128::from(a) * b).sum::<i128>();
        shares.iter().all(|share| (0..LARGEST_SHARE).contains(share))
            && shares.iter().any(|&it| it > 0)
            && rows.iter().all(|it| total(it) == 0)
    };
    let shares =
        solve(&rows, hull.corners.len(), sides.len()).and_then(|shares| whole_multiple(&shares, 1e-9)).filter(balances);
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
