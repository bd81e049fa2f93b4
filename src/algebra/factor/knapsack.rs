//! Van Hoeij's recombination, in polynomial time.
//!
//! The coefficients of `f*g'/g` add up over the modular factors `g`, and are small for a true factor. So the 0-1
//! vectors of the true factors are short in a lattice built from them. Its long rows are dropped until only those
//! vectors span it.
//!
//! Cost: one lattice reduction in about r dimensions for each coefficient that is fed in. Source: van Hoeij, Factoring
//! polynomials and the knapsack problem, 2002.

use super::hensel::Lifting;
use super::recombination::candidate;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::float_lattice::{Row, drop_long_rows, reduce};
use crate::algebra::poly::integral::{ZX, divide};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Integers};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::{Signed, Zero};

/// Bits of a column that enter at a time, few enough for double precision.
const FEED: u64 = 24;
/// The number of modular factors up to which a working shows the lattice.
const LARGEST_SHOWN: usize = 8;

/// A bound, in bits, on coefficient `j` of the sum of `f/(x - root)` over any roots. For a root within any radius it
/// is bounded through the coefficients above `j`, and for the others through those below.
fn coefficient_bits(sizes: &[f64], j: usize) -> f64 {
    let largest = |indices: std::ops::Range<usize>, radius: f64| {
        indices.map(|i| sizes[i] + radius * (i as f64 - j as f64 - 1.0)).fold(f64::MIN, f64::max)
    };
    let reach = sizes.iter().copied().fold(2.0, f64::max);
    let mut low = -reach;
    let mut high = reach;
    for _ in 0..30 {
        let radius = low.midpoint(high);
        if largest(j + 1..sizes.len(), radius) > largest(0..j + 1, radius) { high = radius } else { low = radius }
    }
    largest(j + 1..sizes.len(), low).max(largest(0..j + 1, low)) + 2.0 * (sizes.len() as f64).log2() + 0.01
}

struct Knapsack {
    /// The number of modular factors, which is also the scale of the 0-1 coordinates.
    count: usize,
    rows: Vec<Row>,
    columns: usize,
}

/// `n/2^shift`, rounded, modulo 2^64.
fn rounded(n: &Int, shift: u64) -> i64 {
    let value: Int = ((n << 1u8 >> shift) + 1) >> 1u8;
    let low = value.iter_u64_digits().next().unwrap_or(0) as i64;
    if value.is_negative() { low.wrapping_neg() } else { low }
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let mut rows = vec![Row::default(); count];
        for (i, row) in rows.iter_mut().enumerate() {
            row.set(count - 1, 0.0);
            row.set(i, count as f64);
        }
        Knapsack { count, rows, columns: 0 }
    }

    /// Adds a column of `values`, which for a true factor sum to less than `2^bits` modulo `modulus`. It is revealed
    /// from the top bits down; the tag of a row counts the moduli added.
    fn feed(&mut self, values: &[Int], modulus: &Int, bits: f64, steps: Steps) {
        let column = self.count + self.columns;
        let scale = self.count as f64;
        let mut wrap = Row::default();
        wrap.tag = 1.0;
        wrap.set(column, 0.0);
        self.rows.iter_mut().for_each(|row| row.tag = 0.0);
        self.rows.insert(0, wrap);
        self.columns += 1;
        // Scaled down this far, a true sum is below `scale`, and the roundings add less than that again.
        let last = (bits - scale.log2()).ceil().max(0.0) as u64;
        let mut shift = modulus.bits() - u64::from(self.count.ilog2());
        let bound = (scale + 4.0 * self.columns as f64) * scale * scale;
        for round in 0.. {
            shift = shift.saturating_sub(FEED).max(last);
            let digits: Vec<i64> = values.iter().map(|value| rounded(value, shift)).collect_vec();
            let whole = rounded(modulus, shift);
            for row in &mut self.rows {
                // The sum is at most 2^FEED times a reduced entry, so arithmetic modulo 2^64 finds it.
                let terms = row
                    .entries()
                    .iter()
                    .zip(&digits)
                    .map(|(&entry, &digit)| ((entry / scale) as i64).wrapping_mul(digit));
                row.set(column, terms.fold((row.tag as i64).wrapping_mul(whole), i64::wrapping_add) as f64);
            }
            let steps = if self.count <= LARGEST_SHOWN { steps } else { Steps::OFF };
            show!(
                steps,
                "lattice",
                self.form(),
                "the last column holds that coefficient and the modulus, over {}",
                Form::from(2).power(shift)
            );
            reduce(&mut self.rows);
            drop_long_rows(&mut self.rows, bound);
            show!(steps, "short rows", self.form(), "after LLL, without the rows that are too long for a true factor");
            budget::progress("lattice rows dropped", self.count.saturating_sub(self.rows.len()), self.count);
            let is_tame = self
                .rows
                .iter()
                .all(|row| row.entries().iter().all(|entry| entry.abs() < (1u64 << (50 - FEED)) as f64));
            if shift == last || !is_tame || round > 2 && self.partition().is_some() {
                break;
            }
        }
    }

    fn form(&self) -> Form {
        let entry = |row: &Row, j: usize| Form::from(row.entries().get(j).map_or(0, |&entry| entry as i64));
        Form::Matrix(
            self.rows
                .iter()
                .map(|row| (0..self.count + self.columns).map(|j| entry(row, j)).collect_vec())
                .collect_vec(),
        )
    }

    /// The classes of modular factors that no row tells apart, if there are no more of them than rows.
    /// Every true factor is a union of classes.
    fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for i in 0..self.count {
            match classes
                .iter_mut()
                .find(|class| self.rows.iter().all(|row| row.entries()[class[0]] == row.entries()[i]))
            {
                Some(class) => class.push(i),
                None => classes.push(vec![i]),
            }
        }
        (classes.len() <= self.rows.len()).then_some(classes)
    }
}

/// The factors, if every class gives one.
fn realise(f: &[Int], classes: &[Vec<usize>], local: &[Vec<Int>], ring: &Polys<BigModulus>) -> Option<Vec<Vec<Int>>> {
    let mut classes = classes.to_vec();
    classes.arrange_by_key(|class| class.iter().map(|&i| degree(&local[i])).sum::<usize>());
    let mut rest = f.to_vec();
    let mut factors = Vec::new();
    for class in &classes[..classes.len() - 1] {
        let factor = candidate(ring, &ZX.lc(&rest), class.iter().map(|&i| &local[i]));
        rest = divide(&rest, &factor)?;
        factors.push(factor);
    }
    factors.push(rest);
    Some(factors)
}

/// The lowest and the highest `count` coefficients of `f*g'/g`, each from its own end.
fn ends(ring: &Polys<BigModulus>, f: &[Vec<Int>; 2], g: &[Int], count: usize) -> [Vec<Int>; 2] {
    let derivative = ring.padded(&ring.derivative(g), degree(g));
    let quotients = [
        ring.series_quotient(&derivative, g, count, Steps::OFF),
        ring.series_quotient(&ring.reversed(&derivative), &ring.reversed(g), count, Steps::OFF),
    ];
    [0, 1].map(|end| ring.base.symmetric(&ring.padded(&ring.mul_low(&f[end], &quotients[end], count), count)))
}

pub fn factor(polys: &Polys<Integers>, f: &[Int], lifting: &mut Lifting, steps: Steps) -> Vec<Vec<Int>> {
    let n = degree(f);
    let count = lifting.factors().len();
    let sizes: Vec<f64> = f.iter().map(|c| if c.is_zero() { f64::MIN } else { integer::log2(c) }).collect_vec();
    let mut knapsack = Knapsack::new(count);
    remark!(steps, "The lattice starts as {} times the identity, with a row for each modular factor g.", count);
    let mut depth = (4 + count / 4).min(n.div_ceil(2));
    let mut precision = coefficient_bits(&sizes, n - 2).min(coefficient_bits(&sizes, 0)) + 2.0 * count as f64 + 40.0;
    loop {
        lifting.reach_bits(precision, steps);
        let ring = Polys::new(BigModulus { m: lifting.modulus.clone() });
        let local = lifting.factors();
        let images = [ring.image(f), ring.reversed(&ring.image(f))];
        let data = parallel::map(count, count * depth * depth * 50, |i| ends(&ring, &images, &local[i], depth));
        // The top coefficient is only the degree.
        let mut columns: Vec<(f64, usize, usize)> = (0..depth)
            .flat_map(|k| [(k, 0, k), (n - 1 - k, 1, k)])
            .filter(|&(j, ..)| j < n - 1)
            .map(|(j, end, k)| (coefficient_bits(&sizes, j), end, k))
            .collect_vec();
        columns.retain(|(bits, ..)| bits + 2.0 * (count as f64).log2() + 8.0 < lifting.modulus.bits() as f64);
        columns.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let mut columns = columns.into_iter();
        let mut refuted = None;
        loop {
            let classes = knapsack.partition();
            if classes != refuted
                && let Some(classes) = classes
            {
                if let Some(factors) = realise(f, &classes, &local, &ring) {
                    for class in &classes {
                        let vector = Form::list((0..count).map(|i| i32::from(class.contains(&i))));
                        show!(steps, "short vector", vector, "its ones mark the modular factors that belong together");
                    }
                    show!(
                        steps,
                        "factors",
                        Form::list(factors.iter().map(|factor| polys.form(factor))),
                        "each short vector gives one, as a division confirms"
                    );
                    return factors;
                }
                refuted = Some(classes);
            }
            let Some((bits, end, k)) = columns.next() else { break };
            let values = data.iter().map(|ends| ends[end][k].clone()).collect_vec();
            let power = Form::symbol(polys.variable).power(if end == 0 { k } else { n - 1 - k });
            show!(
                steps,
                "values",
                Form::list(&values),
                "the coefficient of {} in f*g'/g, for each modular factor g",
                power
            );
            knapsack.feed(&values, &lifting.modulus, bits, steps);
        }
        precision *= 2.0;
        depth = (2 * depth).min(n.div_ceil(2));
    }
}

#[cfg(test)]
mod tests {
    /// Over all the roots the sum is the derivative, and the bound must hold for each root alone too.
    #[test]
    fn the_bound_covers_the_quotient_by_each_root() {
        let roots = [1.0, 1000.0, 3e6, 2e9];
        let product = |skipped: usize| {
            let factors = roots.iter().enumerate().filter(|(i, _)| *i != skipped);
            factors.fold(vec![1.0], |p: Vec<f64>, (_, root)| {
                (0..=p.len()).map(|k| p.get(k).unwrap_or(&0.0) * root + if k > 0 { p[k - 1] } else { 0.0 }).collect()
            })
        };
        let sizes: Vec<f64> = product(roots.len()).into_iter().map(f64::log2).collect();
        for j in 0..roots.len() {
            let largest = (0..roots.len()).map(|i| product(i)[j].log2()).fold(0.0, f64::max);
            let bound = super::coefficient_bits(&sizes, j);
            assert!((largest..largest + 8.0).contains(&bound), "{j}: {bound} for {largest}");
        }
    }
}
