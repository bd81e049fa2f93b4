//! Sparse polynomials in several variables, numbered from 0.

use super::Poly;
use crate::algebra::budget::{self, Checked, Limit, filled};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::ring::Ring;
use std::cmp::Ordering;

/// Terms in falling lexicographic order, none of them zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Sparse<E> {
    pub arity: usize,
    exponents: Vec<u32>,
    pub coefficients: Vec<E>,
}

impl<E: Clone> Sparse<E> {
    pub fn zero(arity: usize) -> Self {
        Sparse { arity, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub fn term(monomial: &[u32], c: E) -> Self {
        Sparse { arity: monomial.len(), exponents: monomial.to_vec(), coefficients: vec![c] }
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The caller keeps the order, or restores it with `Sparses::normalised`.
    pub fn push(&mut self, monomial: &[u32], c: E) {
        self.exponents.extend_from_slice(monomial);
        self.coefficients.push(c);
    }

    /// Pushes the term with the exponent of one variable replaced.
    pub fn push_with(&mut self, monomial: &[u32], variable: usize, exponent: u32, c: E) {
        self.push(monomial, c);
        let last = self.exponents.len() - self.arity;
        self.exponents[last + variable] = exponent;
    }

    /// For terms that are all lower than its own.
    pub fn followed_by(mut self, mut lower: Self) -> Self {
        self.exponents.append(&mut lower.exponents);
        self.coefficients.append(&mut lower.coefficients);
        self
    }

    /// The monomials, one after another.
    pub(super) fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    /// Converts each coefficient in place, to one that is not zero.
    pub fn converted<T>(self, convert: impl FnMut(E) -> T) -> Sparse<T> {
        let coefficients = self.coefficients.into_iter().map(convert).collect();
        Sparse { arity: self.arity, exponents: self.exponents, coefficients }
    }

    pub fn monomial(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.arity..][..self.arity]
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &E)> + ExactSizeIterator + Clone {
        self.coefficients.iter().enumerate().map(|(index, c)| (self.monomial(index), c))
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.exponents.iter().all(|&e| e == 0)
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.exponents.iter().skip(variable).step_by(self.arity).copied().max().unwrap_or(0)
    }

    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.arity];
        self.terms()
            .for_each(|(monomial, _)| degrees.iter_mut().zip(monomial).for_each(|(most, &e)| *most = e.max(*most)));
        degrees
    }

    pub fn total_degree(&self) -> usize {
        self.terms().map(|(monomial, _)| monomial.iter().map(|&e| e as usize).sum()).max().unwrap_or(0)
    }

    /// The largest monomial that divides it.
    pub fn valuations(&self) -> Vec<u32> {
        (0..self.arity).map(|i| self.terms().map(|(monomial, _)| monomial[i]).min().unwrap_or(0)).collect()
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.arity).filter(|&i| self.terms().any(|(monomial, _)| monomial[i] > 0)).collect()
    }

    /// Applies `change(variable, exponent)`, which must keep the order of the terms.
    pub fn with_exponents(mut self, change: impl Fn(usize, u32) -> u32) -> Self {
        for monomial in self.exponents.chunks_exact_mut(self.arity.max(1)) {
            monomial.iter_mut().enumerate().for_each(|(variable, e)| *e = change(variable, *e));
        }
        self
    }

    /// The same terms with new coefficients, none of which may be zero.
    pub fn with_coefficients<T>(&self, coefficients: Vec<T>) -> Sparse<T> {
        Sparse { arity: self.arity, exponents: self.exponents.clone(), coefficients }
    }

    /// Renumbers the variables: new variable `i` is old variable `sources[i]`, or one that does not occur.
    pub fn renumbered(&self, sources: &[Option<usize>]) -> Self {
        let exponents = self
            .terms()
            .flat_map(|(monomial, _)| sources.iter().map(|source| source.map_or(0, |i| monomial[i])))
            .collect();
        let moved = Sparse { arity: sources.len(), exponents, coefficients: self.coefficients.clone() };
        if sources.iter().flatten().is_sorted() {
            return moved;
        }
        let mut sorted = Sparse::zero(moved.arity);
        moved.order().into_iter().for_each(|i| sorted.push(moved.monomial(i), moved.coefficients[i].clone()));
        sorted
    }

    /// New variable `i` is old variable `order[i]`.
    pub fn permuted(&self, order: &[usize]) -> Self {
        self.renumbered(&order.iter().copied().map(Some).collect::<Vec<_>>())
    }

    /// Undoes `permuted`, back to `arity` variables.
    pub fn unpermuted(&self, order: &[usize], arity: usize) -> Self {
        self.renumbered(&(0..arity).map(|old| order.iter().position(|&i| i == old)).collect::<Vec<_>>())
    }

    fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by(|&i, &j| self.monomial(j).cmp(self.monomial(i)));
        order
    }

    /// The coefficient of each power of one variable that occurs, highest first.
    pub fn collected(&self, variable: usize) -> Vec<(u32, Self)> {
        let mut groups = std::collections::BTreeMap::new();
        for (monomial, c) in self.terms() {
            groups.entry(monomial[variable]).or_insert_with(|| Sparse::zero(self.arity)).push_with(
                monomial,
                variable,
                0,
                c.clone(),
            );
        }
        groups.into_iter().rev().collect()
    }

    pub fn coefficient(&self, variable: usize, exponent: u32) -> Self {
        let mut found = Sparse::zero(self.arity);
        self.terms()
            .filter(|(monomial, _)| monomial[variable] == exponent)
            .for_each(|(monomial, c)| found.push_with(monomial, variable, 0, c.clone()));
        found
    }

    pub fn leading_coefficient(&self, variable: usize) -> Self {
        self.coefficient(variable, self.degree(variable))
    }

    /// As a dense polynomial in one variable.
    pub fn split(&self, variable: usize) -> Vec<Self> {
        Limit::Degree.admit(self.degree(variable) as usize);
        let mut dense =
            filled(Sparse::zero(self.arity), if self.is_empty() { 0 } else { self.degree(variable) as usize + 1 });
        self.terms()
            .for_each(|(monomial, c)| dense[monomial[variable] as usize].push_with(monomial, variable, 0, c.clone()));
        dense
    }
}

impl Sparse<Rational> {
    /// Times the least common denominator.
    pub fn cleared(&self) -> Sparse<Int> {
        self.with_coefficients(Rational::common_denominator(&self.coefficients).0)
    }
}

/// The ring of polynomials in `arity` variables over `base`.
#[derive(Clone)]
pub struct Sparses<R> {
    pub base: R,
    pub arity: usize,
}

impl<R: Ring> Sparses<R> {
    pub fn new(base: R, arity: usize) -> Self {
        Sparses { base, arity }
    }

    pub fn constant(&self, c: R::E) -> Sparse<R::E> {
        if self.base.is_zero(&c) { self.zero() } else { Sparse::term(&vec![0; self.arity], c) }
    }

    pub fn variable(&self, variable: usize) -> Sparse<R::E> {
        self.one().with_exponents(|i, _| u32::from(i == variable))
    }

    /// Sorts the terms, and adds up like ones.
    pub fn normalised(&self, a: Sparse<R::E>) -> Sparse<R::E> {
        let mut result = self.zero();
        for run in a.order().chunk_by(|&i, &j| a.monomial(i) == a.monomial(j)) {
            let c = run[1..]
                .iter()
                .fold(a.coefficients[run[0]].clone(), |total, &i| self.base.add(&total, &a.coefficients[i]));
            self.push_unless_zero(&mut result, a.monomial(run[0]), c);
        }
        result
    }

    pub fn push_unless_zero(&self, a: &mut Sparse<R::E>, monomial: &[u32], c: R::E) {
        if !self.base.is_zero(&c) {
            a.push(monomial, c);
        }
    }

    pub fn map<T: Clone>(&self, a: &Sparse<T>, convert: impl Fn(&T) -> R::E) -> Sparse<R::E> {
        let coefficients: Vec<R::E> = a.coefficients.iter().map(convert).collect();
        if !coefficients.iter().any(|c| self.base.is_zero(c)) {
            return a.with_coefficients(coefficients);
        }
        let mut result = self.zero();
        coefficients
            .into_iter()
            .enumerate()
            .for_each(|(index, c)| self.push_unless_zero(&mut result, a.monomial(index), c));
        result
    }

    /// The image of a polynomial over Z.
    pub fn image(&self, a: &Sparse<Int>) -> Sparse<R::E> {
        self.map(a, |c| self.base.integer(c))
    }

    pub fn scale(&self, a: &Sparse<R::E>, factor: &R::E) -> Sparse<R::E> {
        self.map(a, |c| self.base.mul(c, factor))
    }

    /// The polynomial that has these coefficients in one variable. It undoes `Sparse::split`.
    pub fn joined(&self, dense: &[Sparse<R::E>], variable: usize) -> Sparse<R::E> {
        self.of_parts(dense.iter().enumerate(), variable)
    }

    /// From the coefficients of some powers of one variable, by rising exponent.
    pub fn of_parts<'a>(
        &self,
        parts: impl DoubleEndedIterator<Item = (usize, &'a Sparse<R::E>)>,
        variable: usize,
    ) -> Sparse<R::E> {
        let mut all = self.zero();
        for (exponent, part) in parts.rev().checked() {
            part.terms().for_each(|(monomial, c)| all.push_with(monomial, variable, exponent as u32, c.clone()));
        }
        if variable == 0 { all } else { self.normalised(all) }
    }

    /// For a polynomial in which no other variable occurs.
    pub fn dense(&self, a: &Sparse<R::E>, variable: usize) -> Poly<R> {
        Limit::Degree.admit(a.degree(variable) as usize);
        let mut dense = filled(self.base.zero(), if a.is_empty() { 0 } else { a.degree(variable) as usize + 1 });
        a.terms().for_each(|(monomial, c)| dense[monomial[variable] as usize] = c.clone());
        dense
    }

    pub fn of_dense(&self, a: &[R::E], variable: usize) -> Sparse<R::E> {
        let mut result = self.zero();
        let one = vec![0; self.arity];
        for (exponent, c) in a.iter().enumerate().rev().filter(|(_, c)| !self.base.is_zero(c)) {
            result.push_with(&one, variable, exponent as u32, c.clone());
        }
        result
    }

    /// From the coefficients of all monomials below these radices, in rising order.
    pub fn of_box(&self, coefficients: Vec<R::E>, radices: &[usize]) -> Sparse<R::E> {
        let mut result = self.zero();
        let mut monomial = vec![0; self.arity];
        for (mut index, c) in coefficients.into_iter().enumerate().rev() {
            for (e, radix) in monomial.iter_mut().zip(radices).rev() {
                (index, *e) = (index / radix, (index % radix) as u32);
            }
            self.push_unless_zero(&mut result, &monomial, c);
        }
        result
    }

    pub fn derivative(&self, a: &Sparse<R::E>, variable: usize) -> Sparse<R::E> {
        let mut result = self.zero();
        for (monomial, c) in a.terms() {
            let c = self.base.mul(c, &self.base.small(monomial[variable].into()));
            if !self.base.is_zero(&c) {
                result.push_with(monomial, variable, monomial[variable] - 1, c);
            }
        }
        result
    }

    /// Gives one variable a value. No sorting is needed when no later variable occurs.
    pub fn evaluate(&self, a: &Sparse<R::E>, variable: usize, value: &R::E) -> Sparse<R::E> {
        budget::check();
        let table = self.base.powers(value, (a.degree(variable) as usize + 1).min(2 * a.len()));
        let mut merged = self.zero();
        merged.exponents.reserve(a.exponents.len());
        let mut is_last = true;
        let mut start = 0;
        while start < a.len() {
            let first = a.monomial(start);
            let mut total = self.base.zero();
            is_last &= first[variable + 1..].iter().all(|&e| e == 0);
            while start < a.len()
                && a.monomial(start).iter().zip(first).enumerate().rev().all(|(i, (e, f))| e == f || i == variable)
            {
                let exponent = a.monomial(start)[variable] as usize;
                let c = &a.coefficients[start];
                match table.get(exponent) {
                    Some(power) => self.base.add_product(&mut total, c, power),
                    None => self.base.add_product(&mut total, c, &self.base.pow(value, exponent)),
                }
                start += 1;
            }
            if !self.base.is_zero(&total) {
                merged.push_with(first, variable, 0, total);
            }
        }
        if is_last { merged } else { self.normalised(merged) }
    }

    /// Horner's scheme in each variable, for a polynomial over Z.
    pub fn value_at(&self, a: &Sparse<Int>, point: &[R::E]) -> R::E {
        let ring = &self.base;
        // Entry i sums the terms so far that agree with the current one before variable i.
        let mut sums = vec![ring.zero(); a.arity];
        let lowered = |value: R::E, i: usize, gap: u32| match gap {
            0 => value,
            1 => ring.mul(&value, &point[i]),
            _ => ring.mul(&value, &ring.pow(&point[i], gap as usize)),
        };
        for (index, (monomial, c)) in a.terms().enumerate().checked() {
            let next = (index + 1 < a.len()).then(|| a.monomial(index + 1));
            let level = next.map_or(0, |next| monomial.iter().zip(next).take_while(|(e, f)| e == f).count());
            let mut value = ring.integer(c);
            for i in (level..a.arity).rev() {
                let gap = monomial[i] - next.filter(|_| i == level).map_or(0, |next| next[i]);
                value = lowered(ring.add(&std::mem::replace(&mut sums[i], ring.zero()), &value), i, gap);
            }
            sums[level] = value;
        }
        sums.swap_remove(0)
    }

    /// `a` with `variable + shift` in place of the variable.
    pub fn translated(&self, a: &Sparse<R::E>, variable: usize, shift: &R::E) -> Sparse<R::E> {
        if self.base.is_zero(shift) {
            return a.clone();
        }
        let point = self.add(&self.variable(variable), &self.constant(shift.clone()));
        super::Polys::new(self.clone()).evaluate(&a.split(variable), &point)
    }

    pub fn form_in(&self, a: &Sparse<R::E>, names: &[Form]) -> Form {
        Form::sum(a.terms().map(|(monomial, c)| {
            self.base.form(c).times(Form::product(names.iter().zip(monomial).map(|(name, &e)| name.clone().power(e))))
        }))
    }
}

impl<R: Ring> Ring for Sparses<R> {
    type E = Sparse<R::E>;

    fn zero(&self) -> Self::E {
        Sparse::zero(self.arity)
    }
    fn integer(&self, n: &Int) -> Self::E {
        self.constant(self.base.integer(n))
    }
    fn is_zero(&self, a: &Self::E) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::E, b: &Self::E) -> Self::E {
        let mut sum = self.zero();
        let mut i = 0;
        let mut j = 0;
        while i < a.len() || j < b.len() {
            let order = if i == a.len() {
                Ordering::Less
            } else if j == b.len() {
                Ordering::Greater
            } else {
                a.monomial(i).cmp(b.monomial(j))
            };
            match order {
                Ordering::Greater => sum.push(a.monomial(i), a.coefficients[i].clone()),
                Ordering::Less => sum.push(b.monomial(j), b.coefficients[j].clone()),
                Ordering::Equal => self.push_unless_zero(
                    &mut sum,
                    a.monomial(i),
                    self.base.add(&a.coefficients[i], &b.coefficients[j]),
                ),
            }
            (i, j) = (i + usize::from(order.is_ge()), j + usize::from(order.is_le()));
        }
        sum
    }
    fn neg(&self, a: &Self::E) -> Self::E {
        self.map(a, |c| self.base.neg(c))
    }
    fn mul(&self, a: &Self::E, b: &Self::E) -> Self::E {
        self.packed_product(a, b)
    }
    fn try_inv(&self, a: &Self::E) -> Result<Self::E> {
        ensure!(a.is_constant(), Math, "a polynomial has no inverse in {}", self.name());
        Ok(self.constant(self.base.try_inv(a.coefficients.first().unwrap_or(&self.base.zero()))?))
    }
    fn require_regular(&self, a: &Self::E) {
        self.base.require_regular(&a.coefficients[0])
    }
    fn divide(&self, a: &Self::E, b: &Self::E) -> Option<Self::E> {
        self.packed_quotient(a, b)
    }
    fn characteristic(&self) -> Int {
        self.base.characteristic()
    }
    fn form(&self, a: &Self::E) -> Form {
        self.form_in(a, &(1..=self.arity).map(|i| Form::symbol(format!("x{i}"))).collect::<Vec<_>>())
    }
    fn name(&self) -> String {
        format!("{}[x1, ..., x{}]", self.base.name(), self.arity)
    }
}
