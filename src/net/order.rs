//! Stable sorting through one shared routine. Each use of the standard sorts adds kilobytes to the download.

use std::cmp::Ordering;

/// Past this, insertion is slower than the shared routine.
const MOVES_PER_ITEM: usize = 40;

pub trait Ordered<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }

    /// For hot loops: sorts a short or nearly sorted list by insertion, with no call and no allocation.
    fn order_few_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K)
    where
        T: Copy;
}

impl<T> Ordered<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (here, there) in swaps(self.len(), &|a, b| compare(&self[a], &self[b])).into_iter().enumerate() {
            self.swap(here, there);
        }
    }

    #[inline]
    fn order_few_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K)
    where
        T: Copy,
    {
        let mut moves = 0;
        for next in 1..self.len() {
            let (item, mut at) = (self[next], next);
            while at > 0 && key(&item) < key(&self[at - 1]) {
                (self[at], at) = (self[at - 1], at - 1);
            }
            (self[at], moves) = (item, moves + next - at);
            if moves > MOVES_PER_ITEM * self.len() {
                return self.order_by_key(key);
            }
        }
    }
}

/// For each position in turn, the one to swap it with.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut wanted: Vec<usize> = (0..count).collect();
    wanted.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    for here in 0..count {
        // An item from further left has been swapped away, perhaps more than once.
        while wanted[here] < here {
            wanted[here] = wanted[wanted[here]];
        }
    }
    wanted
}

#[cfg(test)]
mod tests {
    use super::Ordered;

    #[test]
    fn equals_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(3);
        for length in 0..300 {
            let mut items: Vec<(u8, usize)> = (0..length).map(|index| (rng.u8(..10), index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            let mut few = items.clone();
            items.order_by_key(|item| item.0);
            few.order_few_by_key(|item| item.0);
            assert_eq!((&items, &few), (&expected, &expected));
        }
    }
}
