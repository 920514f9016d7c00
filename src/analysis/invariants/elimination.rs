//! The minimal non-negative solutions y of y · A = 0, in two phases.
//!
//! Gaussian elimination gives a basis of all solutions, in which each vector has a coordinate of its own. The double
//! description method then removes the negative coordinates one by one. Farkas's algorithm does both at once, and its
//! intermediate rows explode on shops without buffers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::net::order::Ordered;
use crate::timed::Deadline;
use num_integer::gcd;

/// Sorted by coordinate, without zeros.
pub type Sparse = Vec<(u32, i64)>;

/// A combination of the matrix's rows, and what it sums to.
#[derive(Default)]
struct Row {
    weights: Sparse,
    sum: Sparse,
}

/// The minimal solutions that were found, and whether they are all. `prefer` names rows to keep in the basis.
pub fn minimal(
    rows: Vec<Sparse>,
    columns: usize,
    prefer: &dyn Fn(usize) -> bool,
    mut effort: Effort,
) -> (Vec<Sparse>, bool) {
    let size = rows.len();
    let Some(mut rays) = basis(rows, columns, prefer, &mut effort) else { return (Vec::new(), false) };
    let complete = remove_negatives(&mut rays, size, &mut effort).is_some();
    rays.retain(|ray| ray.iter().all(|&(_, weight)| weight > 0));
    (rays, complete)
}

pub struct Effort {
    left: u64,
    deadline: Deadline,
}

impl Effort {
    const BETWEEN_LOOKS: u64 = 1 << 20;

    /// For touching so many entries of vectors.
    pub fn new(entries: u64, deadline: Deadline) -> Self {
        Self { left: entries, deadline }
    }

    fn spend(&mut self, entries: usize) -> Option<()> {
        let before = self.left;
        self.left = before.checked_sub(entries as u64)?;
        (before / Self::BETWEEN_LOOKS == self.left / Self::BETWEEN_LOOKS || !self.deadline.passed()).then_some(())
    }
}

fn basis(
    sums: Vec<Sparse>,
    columns: usize,
    prefer: &dyn Fn(usize) -> bool,
    effort: &mut Effort,
) -> Option<Vec<Sparse>> {
    let mut rows: Vec<Row> = sums.into_iter().zip(0..).map(|(sum, own)| Row { weights: vec![(own, 1)], sum }).collect();
    let mut members: Vec<Vec<usize>> = vec![Vec::new(); columns];
    for (index, row) in rows.iter().enumerate() {
        row.sum.iter().for_each(|&(column, _)| members[column as usize].push(index));
    }
    let length = |row: &Row| row.weights.len() + row.sum.len();
    // Columns with short rows go first, so that a long chain is merged in halves and not link by link.
    let mut queue: BinaryHeap<_> = (0..columns as u32).map(|column| Reverse((0, column))).collect();
    while let Some(Reverse((known_cost, column))) = queue.pop() {
        let mut here = std::mem::take(&mut members[column as usize]);
        effort.spend(here.len())?;
        here.order();
        here.dedup();
        here.retain(|&row| entry(&rows[row].sum, column) != 0);
        let cost: usize = here.iter().map(|&row| length(&rows[row])).sum();
        if cost > 2 * known_cost {
            members[column as usize] = here;
            queue.push(Reverse((cost, column)));
            continue;
        }
        let Some(&chosen) = here.iter().min_by_key(|&&row| (prefer(row), length(&rows[row]))) else { continue };
        let pivot = std::mem::take(&mut rows[chosen]);
        let lead = entry(&pivot.sum, column);
        for &index in here.iter().filter(|&&index| index != chosen) {
            let row = &mut rows[index];
            effort.spend(length(row) + length(&pivot))?;
            let (own, other) = (lead.checked_abs()?, entry(&row.sum, column).checked_mul(-lead.signum())?);
            row.weights = combine(own, &row.weights, other, &pivot.weights)?;
            row.sum = combine(own, &row.sum, other, &pivot.sum)?;
            reduce(&mut row.weights, &mut row.sum);
            pivot.sum.iter().for_each(|&(column, _)| members[column as usize].push(index));
        }
    }
    Some(rows.into_iter().map(|row| row.weights).filter(|weights| !weights.is_empty()).collect())
}

/// On failure `rays` still holds the extreme rays of a cone that contains the wanted one.
fn remove_negatives(rays: &mut Vec<Sparse>, size: usize, effort: &mut Effort) -> Option<()> {
    let mut in_pair = vec![false; size];
    loop {
        let mut signs = vec![(0_usize, 0_usize); size];
        effort.spend(size / 8 + rays.iter().map(Vec::len).sum::<usize>())?;
        for &(coordinate, weight) in rays.iter().flatten() {
            let (positive, negative) = &mut signs[coordinate as usize];
            *(if weight > 0 { positive } else { negative }) += 1;
        }
        let is_open = |coordinate: u32| signs[coordinate as usize].1 > 0;
        let pairs = |coordinate: u32| signs[coordinate as usize].0.saturating_mul(signs[coordinate as usize].1);
        let Some(next) = (0..size as u32).filter(|&c| is_open(c)).min_by_key(|&c| pairs(c)) else { return Some(()) };
        if pairs(next) == 0 {
            rays.retain(|ray| ray.iter().all(|&(coordinate, _)| !is_open(coordinate) || pairs(coordinate) > 0));
            continue;
        }
        let with_sign = |sign| (0..rays.len()).filter(|&ray| entry(&rays[ray], next).signum() == sign).collect();
        let (above, below): (Vec<usize>, Vec<usize>) = (with_sign(1), with_sign(-1));
        let mut fresh = Vec::new();
        for (a, b) in above.iter().flat_map(|&a| below.iter().map(move |&b| (a, b))) {
            effort.spend(rays.len() + rays[a].len() + rays[b].len())?;
            rays[a].iter().chain(&rays[b]).for_each(|&(coordinate, _)| in_pair[coordinate as usize] = true);
            let is_inside = |ray: &Sparse| ray.iter().all(|&(c, _)| in_pair[c as usize] || is_open(c));
            let adjacent = !rays.iter().enumerate().any(|(third, ray)| third != a && third != b && is_inside(ray));
            rays[a].iter().chain(&rays[b]).for_each(|&(coordinate, _)| in_pair[coordinate as usize] = false);
            if adjacent {
                let mut ray = combine(entry(&rays[b], next).checked_neg()?, &rays[a], entry(&rays[a], next), &rays[b])?;
                reduce(&mut ray, &mut Sparse::new());
                fresh.push(ray);
            }
        }
        rays.retain(|ray| entry(ray, next) >= 0);
        rays.append(&mut fresh);
    }
}

fn entry(vector: &Sparse, coordinate: u32) -> i64 {
    vector.binary_search_by_key(&coordinate, |entry| entry.0).map_or(0, |found| vector[found].1)
}

/// a · left + b · right, or `None` on overflow.
fn combine(a: i64, left: &Sparse, b: i64, right: &Sparse) -> Option<Sparse> {
    let mut sum = Sparse::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    while let Some(coordinate) = left.peek().into_iter().chain(right.peek()).map(|entry| entry.0).min() {
        let x = left.next_if(|entry| entry.0 == coordinate).map_or(0, |entry| entry.1);
        let y = right.next_if(|entry| entry.0 == coordinate).map_or(0, |entry| entry.1);
        let value = a.checked_mul(x)?.checked_add(b.checked_mul(y)?)?;
        if value != 0 {
            sum.push((coordinate, value));
        }
    }
    Some(sum)
}

/// Divides both vectors by their common factor.
fn reduce(first: &mut Sparse, second: &mut Sparse) {
    let mut factor = 0;
    for &(_, value) in first.iter().chain(second.iter()) {
        factor = gcd(factor, value.unsigned_abs());
        if factor == 1 {
            return;
        }
    }
    first.iter_mut().chain(second).for_each(|entry| entry.1 /= factor as i64);
}
