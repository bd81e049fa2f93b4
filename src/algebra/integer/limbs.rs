//! Natural numbers as little-endian words.

use super::Natural;

pub fn to_natural(limbs: &[u64]) -> Natural {
    match limbs {
        [] => Natural::ZERO,
        [word] => Natural::from(*word),
        _ => Natural::from_slice(bytemuck::cast_slice(&little_endian(limbs))),
    }
}

/// The same words, laid out so that each one's low half comes first in memory.
fn little_endian(limbs: &[u64]) -> std::borrow::Cow<'_, [u64]> {
    if cfg!(target_endian = "little") { limbs.into() } else { limbs.iter().map(|word| word.rotate_left(32)).collect() }
}

pub fn trim(limbs: &mut Vec<u64>) {
    while limbs.pop_if(|word| *word == 0).is_some() {}
}

/// The length in bits. Needs the top limb not to be 0.
pub fn bits(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// The 64 bits from `position` up.
#[inline]
pub fn window(limbs: &[u64], position: u64) -> u64 {
    let word = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    let index = (position / 64) as usize;
    ((word(index) | word(index + 1) << 64) >> (position % 64)) as u64
}

/// `n >> shift`, which must fit a word.
pub fn leading(n: &Natural, shift: u64) -> u64 {
    let mut words = n.iter_u64_digits().skip((shift / 64) as usize);
    window(&[words.next().unwrap_or(0), words.next().unwrap_or(0)], shift % 64)
}

/// Two's complement, in place.
pub fn negate(limbs: &mut [u64]) {
    let mut carry = true;
    for word in limbs {
        (*word, carry) = (!*word).overflowing_add(u64::from(carry));
    }
}

/// Appends fields of any width up to 64 to a sequence of limbs.
pub struct BitWriter {
    limbs: Vec<u64>,
    pending: u128,
    count: u32,
}

impl BitWriter {
    pub fn with_capacity(bits: u64) -> Self {
        BitWriter { limbs: Vec::with_capacity(bits as usize / 64 + 4), pending: 0, count: 0 }
    }

    /// Writes the low `width` bits of `word`.
    #[inline]
    pub fn push(&mut self, word: u64, width: u32) {
        self.pending |= u128::from(word & u64::MAX >> (64 - width)) << self.count;
        self.count += width;
        if self.count >= 64 {
            self.limbs.push(self.pending as u64);
            self.pending >>= 64;
            self.count -= 64;
        }
    }

    /// Fills the last limb with bits of `fill`.
    pub fn finish(mut self, fill: u64) -> Vec<u64> {
        if self.count > 0 {
            self.push(fill, 64 - self.count);
        }
        self.limbs
    }
}
