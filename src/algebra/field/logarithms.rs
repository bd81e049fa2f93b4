//! Small fields GF(p^k) by tables of Zech's logarithms, in which no operation allocates.
//!
//! Cost: a sum of words for a product, and one look into a table for a sum. Source: Huber, Some comments on Zech's
//! logarithms, 1990.

use super::extension::GaloisField;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::ring::{Cutoffs, Ring};
use std::sync::Arc;

const LARGEST: u64 = 1 << 17;

struct Tables {
    field: GaloisField,
    /// The powers of a generator, as numbers in base p; and for each such number, its element.
    powers: Vec<u32>,
    elements: Vec<u32>,
    /// For `k` up to twice the order of the generator `g`, the element `1 + g^k`.
    successors: Vec<u32>,
}

/// The element `k + 1` is the generator to the power `k`, and 0 is 0.
#[derive(Clone)]
pub struct Logarithms {
    tables: Arc<Tables>,
    units: u32,
}

fn number(p: u64, a: &[u64]) -> u32 {
    a.iter().rev().fold(0, |high, digit| high * p + digit) as u32
}

fn digits(p: u64, n: u32) -> Vec<u64> {
    std::iter::successors(Some(u64::from(n)), |rest| Some(rest / p))
        .take_while(|&rest| rest > 0)
        .map(|rest| rest % p)
        .collect_vec()
}

impl Logarithms {
    /// `None` unless it is a field whose tables cost less than `work` of its products.
    pub fn new(field: &GaloisField, work: usize) -> Option<Logarithms> {
        let p = field.polys().base.m;
        let size = p.checked_pow(field.degree() as u32).filter(|&size| size <= LARGEST.min(work as u64 / 4))? as u32;
        let units = size as usize - 1;
        let is_primitive = |g: &Vec<u64>| {
            let is_order = |order: usize| field.is_one(&field.pow(g, order));
            is_order(units) && (2..=units).filter(|d| units.is_multiple_of(*d)).all(|d| !is_order(units / d))
        };
        let generator = (p as u32..size).take(200).map(|n| digits(p, n)).find(is_primitive)?;
        let powers: Vec<u32> = field.powers(&generator, units).iter().map(|element| number(p, element)).collect_vec();
        let mut elements = vec![0; size as usize];
        powers.iter().zip(1..).for_each(|(&n, element)| elements[n as usize] = element);
        let successor = |&n: &u32| elements[(n - n % p as u32 + (n + 1) % p as u32) as usize];
        let successors = powers.iter().chain(&powers).map(successor).collect_vec();
        Some(Logarithms {
            tables: Arc::new(Tables { field: field.clone(), powers, elements, successors }),
            units: units as u32,
        })
    }

    pub fn import(&self, a: &[Vec<u64>]) -> Vec<u32> {
        a.iter().map(|c| self.tables.elements[number(self.tables.field.polys().base.m, c) as usize]).collect_vec()
    }

    pub fn export(&self, a: &[u32]) -> Vec<Vec<u64>> {
        let p = self.tables.field.polys().base.m;
        a.iter()
            .map(|&c| c.checked_sub(1).map_or(Vec::new(), |k| digits(p, self.tables.powers[k as usize])))
            .collect_vec()
    }

    pub fn size(&self) -> u32 {
        self.units + 1
    }
}

impl Ring for Logarithms {
    type E = u32;

    fn zero(&self) -> u32 {
        0
    }
    fn one(&self) -> u32 {
        1
    }
    fn integer(&self, n: &Int) -> u32 {
        self.import(&[self.tables.field.integer(n)])[0]
    }
    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }
    #[inline(always)]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        if *a == 0 || *b == 0 {
            return a | b;
        }
        self.mul(a, &self.tables.successors[b.wrapping_add(self.units).wrapping_sub(*a) as usize])
    }
    fn neg(&self, a: &u32) -> u32 {
        if self.units % 2 == 1 { *a } else { self.mul(a, &(self.units / 2 + 1)) }
    }
    #[inline(always)]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        let exponent = a.wrapping_add(*b).wrapping_sub(2);
        if *a == 0 || *b == 0 { 0 } else { exponent.min(exponent.wrapping_sub(self.units)).wrapping_add(1) }
    }
    fn try_inv(&self, a: &u32) -> Result<u32> {
        if *a == 0 { Err(Error::division_by_zero()) } else { Ok((self.units + 1 - a) % self.units + 1) }
    }
    fn characteristic(&self) -> Int {
        self.tables.field.characteristic()
    }
    fn form(&self, a: &u32) -> Form {
        self.tables.field.form(&self.export(&[*a])[0])
    }
    fn name(&self) -> String {
        self.tables.field.name()
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs { karatsuba: 24, newton: 600, half_gcd: 6000, ..Cutoffs::NEVER }
    }
    fn add_scaled(&self, target: &mut [u32], source: &[u32], factor: &u32) {
        budget::check();
        target.iter_mut().zip(source).for_each(|(target, c)| *target = self.add(target, &self.mul(c, factor)));
    }
    fn poly_product(&self, a: &[u32], b: &[u32]) -> Option<Vec<u32>> {
        let field = &self.tables.field;
        if a.len().min(b.len()) <= 400 * field.degree() {
            return None;
        }
        Some(self.import(&field.poly_product(&self.export(a), &self.export(b))?))
    }
}

impl Gcd for Logarithms {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::Polys;
    use crate::algebra::ring::Word;

    #[test]
    fn tables_agree_with_polynomials_and_refuse_what_is_no_field() {
        let field = |p: u64, m: &[u64]| GaloisField::new(&Polys::new(Word::new(p)), m);
        assert!(Logarithms::new(&field(2, &[1, 0, 1]), 1000).is_none());
        for field in [field(2, &[1, 1, 0, 0, 1]), field(3, &[1, 0, 1]), field(5, &[2, 0, 1])] {
            let tables = Logarithms::new(&field, 1000).unwrap();
            for (a, b) in (0..tables.size()).flat_map(|a| (1..tables.size()).map(move |b| (a, b))) {
                let by_tables = tables.export(&[a, b, tables.sub(&a, &b), tables.div(&a, &b)]);
                assert_eq!(
                    by_tables[2..],
                    [field.sub(&by_tables[0], &by_tables[1]), field.div(&by_tables[0], &by_tables[1])]
                );
            }
        }
    }
}
