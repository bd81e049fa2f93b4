//! Monomials as numbers: each is packed four exponents to a word, and kept once in a hash table.
//!
//! The hash is linear in the exponents, so that of a product is a sum. Source: Berthomieu, Eder and Safey El Din,
//! msolve, 2021, section 3.

use crate::algebra::error::raise;

pub type Monomial = u32;

/// The top bit of each exponent, which stays clear.
const GUARDS: u64 = 0x8000_8000_8000_8000;
pub const HIGHEST_EXPONENT: u32 = 0x7fff;
const VACANT: Monomial = Monomial::MAX;

pub struct Monomials {
    variables: usize,
    width: usize,
    words: Vec<u64>,
    hashes: Vec<u32>,
    slots: Vec<Monomial>,
    weights: Vec<u32>,
}

impl Monomials {
    pub fn new(variables: usize) -> Monomials {
        let mut random = fastrand::Rng::with_seed(4);
        let weights = (0..variables).map(|_| random.u32(..)).collect();
        let width = variables.div_ceil(4).max(1);
        Monomials { variables, width, words: Vec::new(), hashes: Vec::new(), slots: vec![VACANT; 1 << 10], weights }
    }

    pub fn count(&self) -> usize {
        self.hashes.len()
    }

    #[inline]
    fn packed(&self, m: Monomial) -> &[u64] {
        &self.words[m as usize * self.width..][..self.width]
    }

    #[inline]
    fn slot(&self, hash: u32) -> usize {
        (hash.wrapping_mul(0x9e37_79b1) >> (32 - self.slots.len().ilog2())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![VACANT; 2 * self.slots.len()];
        for m in 0..self.count() {
            let mut slot = self.slot(self.hashes[m]);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = m as Monomial;
        }
    }

    #[inline]
    fn intern(&mut self, hash: u32, word: impl Fn(&Monomials, usize) -> u64) -> Monomial {
        let mut slot = self.slot(hash);
        while self.slots[slot] != VACANT {
            let m = self.slots[slot];
            if self.hashes[m as usize] == hash
                && self.packed(m).iter().enumerate().all(|(i, &stored)| stored == word(self, i))
            {
                return m;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        for i in 0..self.width {
            let part = word(self, i);
            if part & GUARDS != 0 {
                raise(error!(Limit, "an exponent in this basis would be above {HIGHEST_EXPONENT}"))
            }
            self.words.push(part);
        }
        self.slots[slot] = self.count() as Monomial;
        self.hashes.push(hash);
        if 3 * self.count() > self.slots.len() {
            self.grow();
        }
        self.count() as Monomial - 1
    }

    /// None of the exponents is above the highest.
    pub fn of(&mut self, exponents: &[u32]) -> Monomial {
        let hash = exponents
            .iter()
            .zip(&self.weights)
            .fold(0u32, |hash, (e, weight)| hash.wrapping_add(e.wrapping_mul(*weight)));
        self.intern(hash, |_, i| {
            exponents.iter().skip(4 * i).take(4).rev().fold(0, |word, &e| word << 16 | u64::from(e))
        })
    }

    pub fn exponents(&self, m: Monomial) -> Vec<u32> {
        (0..self.variables).map(|i| (self.packed(m)[i / 4] >> (16 * (i % 4))) as u32 & 0xffff).collect()
    }

    pub fn degree(&self, m: Monomial) -> u32 {
        self.packed(m).iter().map(|word| (0..4).map(|k| (word >> (16 * k)) as u32 & 0xffff).sum::<u32>()).sum()
    }

    #[inline]
    pub fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let hash = self.hashes[a as usize].wrapping_add(self.hashes[b as usize]);
        self.intern(hash, |this, i| this.packed(a)[i] + this.packed(b)[i])
    }

    pub fn quotient(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let hash = self.hashes[a as usize].wrapping_sub(self.hashes[b as usize]);
        self.intern(hash, |this, i| this.packed(a)[i] - this.packed(b)[i])
    }

    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.of(&super::order::lcm(&self.exponents(a), &self.exponents(b)))
    }

    #[inline]
    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        self.packed(a).iter().zip(self.packed(b)).all(|(a, b)| ((b | GUARDS) - a) & GUARDS == GUARDS)
    }
}
