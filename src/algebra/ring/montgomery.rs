//! Z/m for an odd modulus of a few words, in Montgomery's form and without allocation.
//!
//! Cost: O(k^2) word products for k words. Source: Montgomery, Modular multiplication without trial division, 1985.

use super::{BigModulus, Ring};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, OddWord, limbs};

/// For `m < 2^(64N - 1)`.
#[derive(Clone)]
pub struct Montgomery<const N: usize> {
    plain: BigModulus,
    m: [u64; N],
    /// The inverse of `-m` modulo 2^64.
    inverse: u64,
}

fn to_words<const N: usize>(n: &Int) -> [u64; N] {
    let mut words = n.iter_u64_digits();
    std::array::from_fn(|_| words.next().unwrap_or(0))
}

/// `a + b`, or `a - b`, and the carry or borrow.
#[inline(always)]
fn add_words<const N: usize>(a: &[u64; N], b: &[u64; N], subtract: bool) -> ([u64; N], bool) {
    let mut carry = u128::from(subtract);
    let sum = std::array::from_fn(|i| {
        let total = u128::from(a[i]) + u128::from(if subtract { !b[i] } else { b[i] }) + carry;
        carry = total >> 64;
        total as u64
    });
    (sum, (carry == 1) != subtract)
}

impl<const N: usize> Montgomery<N> {
    pub fn new(m: &Int) -> Self {
        let words = to_words::<N>(m);
        Montgomery {
            plain: BigModulus { m: m.clone() },
            m: words,
            inverse: OddWord::new(words[0]).inverse.wrapping_neg(),
        }
    }

    pub fn lift(&self, a: &[u64; N]) -> Int {
        limbs::to_natural(&self.mul(a, &to_words(&Int::ONE))).into()
    }

    /// For values below `2m`.
    #[inline(always)]
    fn reduced(&self, a: [u64; N]) -> [u64; N] {
        let (difference, borrow) = add_words(&a, &self.m, true);
        std::array::from_fn(|i| std::hint::select_unpredictable(borrow, a[i], difference[i]))
    }
}

impl<const N: usize> Ring for Montgomery<N> {
    type E = [u64; N];

    fn zero(&self) -> [u64; N] {
        [0; N]
    }
    fn integer(&self, n: &Int) -> [u64; N] {
        to_words(&integer::modulo(&(n << (64 * N)), &self.plain.m))
    }
    fn is_zero(&self, a: &[u64; N]) -> bool {
        *a == [0; N]
    }
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.reduced(add_words(a, b, false).0)
    }
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.add(a, &add_words(&self.m, b, true).0)
    }
    fn neg(&self, a: &[u64; N]) -> [u64; N] {
        self.sub(&[0; N], a)
    }
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut t = [0u64; N];
        let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
        for &word in a {
            let mut product = wide(word, b[0]) + u128::from(t[0]);
            let q = (product as u64).wrapping_mul(self.inverse);
            let mut total = wide(q, self.m[0]) + u128::from(product as u64);
            for j in 1..N {
                product = wide(word, b[j]).wrapping_add(t[j].into()).wrapping_add(product >> 64);
                total = wide(q, self.m[j]).wrapping_add((product as u64).into()).wrapping_add(total >> 64);
                t[j - 1] = total as u64;
            }
            t[N - 1] = (product >> 64) as u64 + (total >> 64) as u64;
        }
        self.reduced(t)
    }
    fn try_inv(&self, a: &[u64; N]) -> Result<[u64; N]> {
        Ok(self.integer(&self.plain.try_inv(&self.lift(a))?))
    }
    fn characteristic(&self) -> Int {
        self.plain.m.clone()
    }
    fn form(&self, a: &[u64; N]) -> Form {
        (&self.lift(a)).into()
    }
    fn name(&self) -> String {
        self.plain.name()
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::Int;
    use crate::algebra::ring::{BigModulus, Montgomery, Ring};
    use crate::algebra::testing::integer;
    use fastrand::Rng;

    #[test]
    fn montgomery_form_matches_plain_residues() {
        let mut random = Rng::with_seed(1);
        let m = (Int::ONE << 191) - 19;
        let ring = Montgomery::<3>::new(&m);
        let plain = BigModulus { m };
        for _ in 0..300 {
            let [a, b] = [0; 2].map(|_| plain.integer(&integer(&mut random, 191)));
            assert_eq!(ring.lift(&ring.mul(&ring.integer(&a), &ring.integer(&b))), plain.mul(&a, &b));
            assert_eq!(ring.lift(&ring.sub(&ring.integer(&a), &ring.integer(&b))), plain.sub(&a, &b));
        }
    }
}
