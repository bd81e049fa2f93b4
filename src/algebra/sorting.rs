//! Stable sorting outside the inner loops.
//!
//! The standard sort is compiled anew for each comparison, at thousands of lines a time. These share one copy.

use std::cmp::Ordering;

fn sorted_indices(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&i, &j| compare(i, j));
    order
}

/// Moves the item at `order[i]` to `i`, one cycle at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is computed once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let order = sorted_indices(self.len(), &mut |i, j| compare(&self[i], &self[j]));
        permute(order, &mut |i, j| self.swap(i, j));
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            permute(sorted_indices(keys.len(), &mut |i, j| keys[i].cmp(&keys[j])), &mut |i, j| self.swap(i, j));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..60 {
            let mut expected: Vec<(u8, usize)> = (0..length).map(|i| (random.u8(..9), i)).collect();
            let [mut by_key, mut by_comparison] = [expected.clone(), expected.clone()];
            expected.sort();
            by_key.arrange_by_key(|item| item.0);
            by_comparison.arrange_by(|a, b| a.0.cmp(&b.0));
            assert_eq!([by_key, by_comparison], [expected.clone(), expected]);
        }
    }
}
