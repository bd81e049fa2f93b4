//! The quotient by an ideal with finitely many zeros, as a vector space, and the change of order of FGLM.
//!
//! Cost: O(n*D^3) for n variables and dimension D. Source: Faugère, Gianni, Lazard and Mora, Efficient computation of
//! zero-dimensional Gröbner bases by change of ordering, 1993.

use super::order::{Ordered, divides};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The normal form of a monomial.
#[derive(Clone)]
pub enum Coordinates<E> {
    /// It is the monomial of the staircase with this index.
    Unit(usize),
    Dense(Rc<Vec<E>>),
}

pub struct Quotient<'a, R: Ring> {
    field: &'a R,
    leads: Vec<Vec<u32>>,
    /// The monomials that no lead divides, 1 first.
    pub staircase: Vec<Vec<u32>>,
    known: FxHashMap<Vec<u32>, Coordinates<R::E>>,
}

fn times_variable(monomial: &[u32], variable: usize) -> Vec<u32> {
    let mut product = monomial.to_vec();
    product[variable] += 1;
    product
}

/// The length at which the rest of a staircase is counted before it is listed.
const LONG_STAIRCASE: usize = 1 << 12;

/// For leading monomials among which is a power of each variable.
fn staircase(leads: &[Vec<u32>], variables: usize) -> Vec<Vec<u32>> {
    let is_free = |monomial: &Vec<u32>| !leads.iter().any(|lead| divides(lead, monomial));
    let one = vec![0; variables];
    let mut found = if is_free(&one) { vec![one] } else { Vec::new() };
    let mut next = 0;
    while let Some(monomial) = found.get(next).cloned() {
        budget::check();
        if next == LONG_STAIRCASE {
            let length = staircase_length(leads, variables);
            Limit::List.admit(usize::try_from(length).unwrap_or(usize::MAX));
        }
        Limit::List.admit(found.len());
        let last = monomial.iter().rposition(|&e| e > 0).unwrap_or(0);
        found.extend((last..variables).map(|variable| times_variable(&monomial, variable)).filter(is_free));
        next += 1;
    }
    found
}

/// The length of that staircase, without listing it: it is cut into slabs along the last variable.
pub fn staircase_length(leads: &[impl AsRef<[u32]>], variables: usize) -> Int {
    budget::check();
    let Some(last) = variables.checked_sub(1) else { return u8::from(leads.is_empty()).into() };
    let leads = || leads.iter().map(AsRef::as_ref);
    let mut heights: Vec<u32> = leads().map(|lead| lead[last]).chain([0]).collect_vec();
    heights.sort_unstable();
    heights.dedup();
    let slab = |ends: &[u32]| {
        let below: Vec<&[u32]> = leads().filter(|lead| lead[last] <= ends[0]).collect_vec();
        staircase_length(&below, last) * (ends[1] - ends[0])
    };
    heights.windows(2).map(slab).sum()
}

impl<'a, R: Ring> Quotient<'a, R> {
    /// For a reduced basis.
    pub fn new(ordered: &'a Ordered<R>, basis: &[Sparse<R::E>]) -> Self {
        let field = &ordered.ring.base;
        let leads: Vec<Vec<u32>> = basis.iter().map(|g| ordered.lead(g)).collect_vec();
        let staircase = staircase(&leads, ordered.variables);
        Limit::Matrix.admit(staircase.len().saturating_mul(staircase.len()));
        let places: FxHashMap<Vec<u32>, usize> =
            staircase.iter().map(|monomial| ordered.order.key(monomial)).zip(0..).collect();
        let mut known: FxHashMap<_, _> = staircase.iter().cloned().zip((0..).map(Coordinates::Unit)).collect();
        for (g, lead) in basis.iter().zip(&leads) {
            let mut tail = vec![field.zero(); staircase.len()];
            g.terms().skip(1).for_each(|(key, c)| tail[places[key]] = field.neg(c));
            known.insert(lead.clone(), Coordinates::Dense(tail.into()));
        }
        Quotient { field, leads, staircase, known }
    }

    pub fn dimension(&self) -> usize {
        self.staircase.len()
    }

    fn of_monomial(&mut self, monomial: Vec<u32>) -> Coordinates<R::E> {
        if let Some(known) = self.known.get(&monomial) {
            return known.clone();
        }
        let lower = |variable: usize| {
            let mut lower = monomial.clone();
            lower[variable] = lower[variable].checked_sub(1)?;
            self.leads.iter().any(|lead| divides(lead, &lower)).then_some((variable, lower))
        };
        let (variable, lower) = (0..monomial.len()).rev().find_map(lower).expect("it is a proper multiple of a lead");
        let lower = self.of_monomial(lower);
        let found = Coordinates::Dense(self.times(variable, &self.dense(&lower)).into());
        self.known.insert(monomial, found.clone());
        found
    }

    /// Of a variable times the monomial of the staircase with this index.
    pub fn product(&mut self, variable: usize, index: usize) -> Coordinates<R::E> {
        self.of_monomial(times_variable(&self.staircase[index], variable))
    }

    pub fn add_scaled(&self, total: &mut [R::E], coordinates: &Coordinates<R::E>, factor: &R::E) {
        match coordinates {
            Coordinates::Unit(index) => total[*index] = self.field.add(&total[*index], factor),
            Coordinates::Dense(values) => self.field.add_scaled(total, values, factor),
        }
    }

    pub fn dense(&self, coordinates: &Coordinates<R::E>) -> Vec<R::E> {
        let mut values = vec![self.field.zero(); self.dimension()];
        self.add_scaled(&mut values, coordinates, &self.field.one());
        values
    }

    pub fn times(&mut self, variable: usize, values: &[R::E]) -> Vec<R::E> {
        budget::check();
        let field = self.field;
        let mut total = vec![field.zero(); values.len()];
        for (index, c) in values.iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
            let product = self.product(variable, index);
            self.add_scaled(&mut total, &product, c);
        }
        total
    }

    /// The reduced basis for another order. Each monomial in turn is independent of the earlier ones, or gives an
    /// element.
    pub fn fglm(&mut self, to: &Ordered<R>, steps: Steps) -> Vec<Sparse<R::E>> {
        let (field, size) = (self.field, self.dimension());
        title!(steps, "FGLM: the quotient has dimension {}, and the monomials are taken in rising order", size);
        let mut basis: Vec<Sparse<R::E>> = Vec::new();
        // Each row is a normal form in echelon form, followed by the combination of the kept monomials that it is.
        let mut rows: Vec<(usize, Vec<R::E>)> = Vec::new();
        let mut kept: Vec<(Vec<u32>, Vec<R::E>)> = Vec::new();
        let one = vec![0; to.variables];
        let mut pending = BTreeMap::from([(to.order.key(&one), None::<(usize, usize)>)]);
        while let Some((key, origin)) = pending.pop_first() {
            let monomial = to.order.exponents(&key);
            if basis.iter().any(|g| divides(&to.lead(g), &monomial)) {
                continue;
            }
            budget::progress("monomials", kept.len(), size);
            let form = match origin {
                Some((variable, index)) => self.times(variable, &kept[index].1),
                None => (0..size).map(|i| field.small(i64::from(i == 0))).collect_vec(),
            };
            let mut row = [form.clone(), vec![field.zero(); kept.len()], vec![field.one()]].concat();
            for (pivot, other) in &rows {
                let factor = field.neg(&row[*pivot]);
                if !field.is_zero(&factor) {
                    field.add_scaled(&mut row[..other.len()], other, &factor);
                }
            }
            let Some(pivot) = row[..size].iter().position(|c| !field.is_zero(c)) else {
                basis.push(to.of_terms(
                    kept.iter().map(|entry| entry.0.clone()).chain([monomial.clone()]).zip(row.split_off(size)),
                ));
                row!(steps, "monomial" = to.monomial_form(&monomial), "relation" = to.form(&basis[basis.len() - 1]));
                continue;
            };
            row!(steps, "monomial" = to.monomial_form(&monomial), "relation" = Form::from("none"));
            let inverse = field.inv(&row[pivot]);
            rows.push((pivot, row.iter().map(|c| field.mul(c, &inverse)).collect_vec()));
            for variable in 0..to.variables {
                pending
                    .entry(to.order.key(&times_variable(&monomial, variable)))
                    .or_insert(Some((variable, kept.len())));
            }
            kept.push((monomial, form));
        }
        basis
    }
}
