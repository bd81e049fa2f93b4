//! The stream behind `seed`, `randpoly` and `randmatrix`: Wang Yi's wyrand, version 4.2.
//!
//! Scripts rely on its values, and no crate promises to keep a stream. tests/released/random.md pins it.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, limbs};

const INCREMENT: u64 = 0x2d35_8dcc_aa6c_78a5;
const MASK: u64 = 0x8bb8_4b93_962e_acc9;

#[derive(Clone, Default)]
pub struct Random {
    state: u64,
}

impl Random {
    pub fn seeded(seed: &Int) -> Random {
        let absorb = |state: u64, byte: u8| state.wrapping_mul(257).wrapping_add(byte.into());
        Random { state: seed.to_signed_bytes_le().into_iter().rev().fold(0, absorb) }
    }

    fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(INCREMENT);
        let product = u128::from(self.state) * u128::from(self.state ^ MASK);
        (product >> 64) as u64 ^ product as u64
    }

    /// Uniform below `2^bits` in magnitude, with a random sign.
    pub fn integer(&mut self, bits: usize) -> Int {
        budget::check();
        let words: Vec<u64> = (0..=bits / 64).map(|_| self.word()).collect_vec();
        let magnitude = Int::from(limbs::to_natural(&words) >> (64 * words.len() - bits));
        if words[0] & 1 == 1 { -magnitude } else { magnitude }
    }
}
