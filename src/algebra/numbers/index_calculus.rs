//! Logarithms modulo a prime by index calculus. Powers are written as fractions of half the size, those whose two
//! terms have only small primes are kept, and those primes are eliminated.
//!
//! Cost: subexponential in the size of p. Source: Crandall and Pomerance, Prime Numbers, 6.4.

use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::sorting::Arrange;
use num_traits::{One, ToPrimitive, Zero};
use std::ops::Range;

/// The size of the prime up to which the terms of its fractions fit a word with room to spare.
pub const MOST_BITS: u64 = 112;
const SPARE_RELATIONS: usize = 20;
const WIDEST_WEIGHT: i128 = 3;

/// Entries by rising column. Columns 0 and 1 hold the coefficients of the logarithm and of 1; the primes follow.
type Row = Vec<(usize, Int)>;

struct FactorBase {
    /// Each odd prime, its inverse modulo 2^64, and the largest quotient by it.
    primes: Vec<[u64; 3]>,
    /// Runs of those primes, each with the most that may be left of a number that is still likely to be smooth.
    stages: [(Range<usize>, u64); 3],
}

impl FactorBase {
    fn new(p: &Int) -> FactorBase {
        let size = integer::log2(p) * std::f64::consts::LN_2;
        // The constants are those that were fastest on primes of 20 to 30 digits.
        let bound = (0.55 * (size * size.ln()).sqrt()).exp().max(50.0);
        let inverse = |q: u64| (0..5).fold(q, |v, _| v.wrapping_mul(2u64.wrapping_sub(q.wrapping_mul(v))));
        let odd = integer::small_primes().skip(1).take_while(|&q| (q as f64) < bound);
        let primes = odd.map(|q| [q, inverse(q), u64::MAX / q]).collect_vec();
        let [few, more] = [primes.len() / 16, primes.len() / 5];
        let stages = [
            (0..few, (0.4 * size).exp() as u64),
            (few..more, bound.powf(1.0 + size / 36.0) as u64),
            (more..primes.len(), 1),
        ];
        FactorBase { primes, stages }
    }

    /// Whether both terms of a fraction have only these primes. Most are given up after the first few.
    fn splits(&self, terms: [u64; 2]) -> bool {
        let mut rests = terms.map(|n| n >> n.trailing_zeros());
        self.stages.iter().all(|(run, most)| {
            rests.iter_mut().all(|rest| {
                *rest = without_factors(*rest, &self.primes[run.clone()]);
                *rest <= *most
            })
        })
    }

    /// The column of each prime factor of a number that splits, with this sign.
    fn entries(&self, mut n: u64, sign: i8) -> Row {
        let mut row = Row::new();
        for (i, prime) in std::iter::once(2).chain(self.primes.iter().map(|[prime, ..]| *prime)).enumerate() {
            while n.is_multiple_of(prime) {
                n /= prime;
                row.push((i + 2, sign.into()));
            }
        }
        row
    }
}

/// A multiple of an odd prime is known by its small product with the inverse, which is the quotient.
fn without_factors(mut n: u64, primes: &[[u64; 3]]) -> u64 {
    for &[_, inverse, largest] in primes {
        while n.wrapping_mul(inverse) <= largest {
            n = n.wrapping_mul(inverse);
        }
    }
    n
}

/// Two pairs `[a, b]` with `x = a/b` modulo `p`, near the root of `p` in size. Their combinations are such pairs too.
fn as_fractions(x: u128, p: u128, root: u128) -> [[i128; 2]; 2] {
    let ([mut before, mut last], [mut u, mut v]) = ([p, x], [0, 1]);
    while last > root {
        let quotient = before / last;
        [before, last] = [last, before - quotient * last];
        [u, v] = [v, u - quotient as i128 * v];
    }
    [[last as i128, v], [before as i128, u]]
}

fn collected(mut entries: Row, q: &Int) -> Row {
    entries.sort_by_key(|(column, _)| *column);
    let runs = entries.chunk_by(|a, b| a.0 == b.0);
    let sums = runs.map(|run| (run[0].0, run.iter().map(|(_, c)| c).sum::<Int>() % q));
    sums.filter(|(_, c)| !c.is_zero()).collect_vec()
}

/// The largest primes go first, each by the shortest row that has it, which keeps the rows short.
fn without_primes(rows: Vec<Row>, columns: usize, q: &Int) -> Vec<Row> {
    let mut by_last = vec![Vec::<Row>::new(); columns];
    let file = |by_last: &mut Vec<Vec<Row>>, row: Row| by_last[row.last().map_or(0, |(column, _)| *column)].push(row);
    rows.into_iter().for_each(|row| file(&mut by_last, row));
    for column in (2..columns).rev() {
        let mut rows = std::mem::take(&mut by_last[column]);
        // Rows beyond those that the remaining columns need would only cost time.
        rows.arrange_by_key(Vec::len);
        rows.truncate(column + SPARE_RELATIONS);
        let mut rows = rows.into_iter();
        let Some(mut pivot) = rows.next() else { continue };
        let inverse = integer::inverse_mod(&pivot.pop().expect("it ends in this column").1, q).expect("q is prime");
        for mut row in rows.checked() {
            let factor = -row.pop().expect("it ends in this column").1 * &inverse % q;
            row.extend(pivot.iter().map(|(column, c)| (*column, c * &factor)));
            file(&mut by_last, collected(row, q));
        }
    }
    by_last.swap_remove(1)
}

/// Of a power `h` of a `g` of the odd prime order `q`, whose square does not divide `p - 1`.
pub fn logarithm(h: &Int, g: &Int, q: &Int, p: &Int) -> Int {
    let base = FactorBase::new(p);
    let (columns, wide) = (base.primes.len() + 3, p.to_u128().expect("the prime is small enough"));
    let stride = integer::sqrt(&(q * q * 2u8)) % q;
    let (factor, root) = (integer::power_mod(g, &stride, p), wide.isqrt());
    let (mut power, mut rows) = (h.clone(), Vec::new());
    let pairs = (-WIDEST_WEIGHT..=WIDEST_WEIGHT).flat_map(|i| (0..=WIDEST_WEIGHT).map(move |j| [i, j]));
    let weights = pairs.filter(|&[i, j]| num_integer::gcd(i, j) == 1 && (j > 0 || i > 0)).collect_vec();
    let mut wanted = columns;
    for count in (1u64..).checked() {
        power = power * &factor % p;
        let [first, second] = as_fractions(power.to_u128().expect("it is below the prime"), wide, root);
        for [i, j] in &weights {
            let term = |side: usize| u64::try_from((i * first[side] + j * second[side]).abs());
            if let (Ok(above @ 1..), Ok(below @ 1..)) = (term(0), term(1))
                && base.splits([above, below])
            {
                let known = vec![(0, Int::one()), (1, &stride * count)];
                rows.push(collected([known, base.entries(above, -1), base.entries(below, 1)].concat(), q));
                budget::progress("relations", rows.len(), wanted);
            }
        }
        if rows.len() >= wanted {
            wanted += wanted / 4;
            let solve = |row: &Row| {
                let [(0, slope), (1, rest)] = &row[..] else { return None };
                Some(integer::modulo(&(-rest * integer::inverse_mod(slope, q).ok()?), q))
            };
            if let Some(found) = without_primes(rows.clone(), columns, q).iter().find_map(solve) {
                return found;
            }
        }
    }
    unreachable!("the powers have no end")
}
