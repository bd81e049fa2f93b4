//! Square-free decomposition, by Yun and by Musser, in any characteristic and any number of variables.
//!
//! Cost: O(M(n) log n) by Yun, and up to n times that by Musser. Source: Modern Computer Algebra, 14.6.

use super::Powers;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::field::finite::FiniteField;
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use num_traits::ToPrimitive;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Yun,
    Musser,
}

type Binary<'a, E, T> = &'a dyn Fn(&E, &E) -> T;

/// What the decomposition needs of a ring of polynomials.
pub struct Calculus<'a, R: Ring> {
    pub ring: &'a R,
    pub variables: usize,
    /// In normal form, so that coprime polynomials give exactly 1.
    pub gcd: Binary<'a, R::E, R::E>,
    pub derivative: &'a dyn Fn(&R::E, usize) -> R::E,
    pub quotient: Binary<'a, R::E, Option<R::E>>,
    /// In characteristic p: the p-th root of a polynomial whose derivatives all vanish.
    pub root: &'a dyn Fn(&R::E) -> R::E,
    pub form: &'a dyn Fn(&R::E) -> Form,
}

impl<R: Ring> Calculus<'_, R> {
    fn div(&self, a: &R::E, b: &R::E) -> R::E {
        (self.quotient)(a, b).expect("only divisors are divided by")
    }

    /// In characteristic p it finds the multiplicities modulo p.
    fn yun(&self, f: &R::E, derivative: &R::E, variable: usize, steps: Steps) -> Powers<R::E> {
        let (ring, form) = (self.ring, self.form);
        title!(steps, "Yun's algorithm on F = {}", form(f));
        let g = (self.gcd)(f, derivative);
        show!(steps, "G", form(&g), "gcd(F, F')");
        if ring.is_one(&g) {
            return vec![(f.clone(), 1)];
        }
        let mut u = self.div(f, &g);
        let mut v = self.div(derivative, &g);
        let mut parts = Vec::new();
        for i in 1.. {
            if ring.is_one(&u) {
                break;
            }
            budget::check();
            let w = ring.sub(&v, &(self.derivative)(&u, variable));
            let part = (self.gcd)(&u, &w);
            show!(
                steps,
                format!("P{i}"),
                form(&part),
                "gcd(U, V - U'), with U = {} and V - U' = {}",
                form(&u),
                form(&w)
            );
            (u, v) = (self.div(&u, &part), self.div(&w, &part));
            parts.push((part, i));
        }
        parts
    }

    /// In characteristic p it finds the multiplicities modulo p too.
    fn musser(&self, f: &R::E, derivative: &R::E, variable: usize, steps: Steps) -> Powers<R::E> {
        let (ring, form) = (self.ring, self.form);
        title!(steps, "Musser's algorithm on P = {}", form(f));
        let mut g = (self.gcd)(f, derivative);
        let mut h = self.div(f, &g);
        show!(steps, "G1", form(&g), "gcd(P, P')");
        show!(steps, "H1", form(&h), "P/G1, which has each factor once");
        let mut parts = Vec::new();
        for i in 1.. {
            if ring.is_one(&h) {
                break;
            }
            budget::check();
            let j = i + 1;
            let next_g = (self.gcd)(&g, &(self.derivative)(&g, variable));
            let next_h = self.div(&g, &next_g);
            let part = self.div(&h, &next_h);
            show!(steps, format!("G{j}"), form(&next_g), &format!("gcd(G{i}, G{i}')"));
            show!(steps, format!("H{j}"), form(&next_h), &format!("G{i}/G{j}"));
            show!(steps, format!("P{i}"), form(&part), &format!("H{i}/H{j}, the factors of multiplicity {i}"));
            parts.push((part, i));
            (g, h) = (next_g, next_h);
        }
        parts
    }

    /// Adds a power to a decomposition, splitting the parts that share a factor with it.
    fn include(&self, parts: &mut Powers<R::E>, mut part: R::E, multiplicity: usize) {
        for i in 0..parts.len() {
            let shared = (self.gcd)(&parts[i].0, &part);
            if self.ring.is_one(&shared) {
                continue;
            }
            parts[i].0 = self.div(&parts[i].0, &shared);
            part = self.div(&part, &shared);
            parts.push((shared, parts[i].1 + multiplicity));
        }
        parts.push((part, multiplicity));
    }

    /// For `f` in normal form and without numeric content. The parts come by rising multiplicity.
    pub fn decompose(&self, f: &R::E, method: Method, steps: Steps) -> Powers<R::E> {
        let ring = self.ring;
        let mut rest = f.clone();
        let mut parts = Vec::new();
        for variable in 0..self.variables {
            let derivative = (self.derivative)(&rest, variable);
            if ring.is_zero(&derivative) {
                continue;
            }
            let found = if method == Method::Yun {
                self.yun(&rest, &derivative, variable, steps)
            } else {
                self.musser(&rest, &derivative, variable, steps)
            };
            rest = match &found[..] {
                [(whole, 1)] if *whole == rest => ring.one(),
                _ => self
                    .div(&rest, &ring.product(found.iter().map(|(part, multiplicity)| ring.pow(part, *multiplicity)))),
            };
            parts.extend(found.into_iter().filter(|(part, _)| !ring.is_one(part)));
        }
        if !ring.is_one(&rest) {
            let p = ring.characteristic().to_usize().unwrap_or(0);
            let root = (self.root)(&rest);
            remark!(steps, "What is left has derivative 0: it is {}.", (self.form)(&root).power(p));
            self.decompose(&root, method, steps.nested())
                .into_iter()
                .for_each(|(part, multiplicity)| self.include(&mut parts, part, multiplicity * p));
        }
        parts.retain(|(part, _)| !ring.is_one(part));
        parts.arrange_by_key(|(_, multiplicity)| *multiplicity);
        parts
            .chunk_by(|a, b| a.1 == b.1)
            .map(|run| (ring.product(run.iter().map(|(part, _)| part.clone())), run[0].1))
            .collect_vec()
    }
}

fn dense<R: Gcd>(
    polys: &Polys<R>,
    f: &[R::E],
    root: &dyn Fn(&Poly<R>) -> Poly<R>,
    method: Method,
    steps: Steps,
) -> Powers<Poly<R>> {
    let calculus = Calculus {
        ring: polys,
        variables: 1,
        gcd: &|a, b| polys.gcd(a, b),
        derivative: &|a, _| polys.derivative(a),
        quotient: &|a, b| polys.base.poly_quotient(a, b),
        root,
        form: &|a| polys.form(a),
    };
    calculus.decompose(&polys.monic(f), method, steps)
}

/// Monic parts, over a field of characteristic 0.
pub fn over_field<R: Gcd>(polys: &Polys<R>, f: &[R::E], method: Method, steps: Steps) -> Powers<Poly<R>> {
    dense(polys, f, &Clone::clone, method, steps)
}

pub fn over_finite_field<R: FiniteField>(
    polys: &Polys<R>,
    f: &[R::E],
    method: Method,
    steps: Steps,
) -> Powers<Poly<R>> {
    let p = polys.characteristic().to_usize().unwrap_or(usize::MAX);
    let root = |a: &Poly<R>| a.iter().step_by(p).map(|c| polys.base.frobenius_root(c)).collect_vec();
    dense(polys, f, &root, method, steps)
}

/// Over Z or a prime field, for `f` in normal form and without numeric content.
pub fn sparse<R: Gcd>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    method: Method,
    steps: Steps,
) -> Powers<Sparse<R::E>> {
    sparse_with_roots(ring, f, names, method, &Clone::clone, steps)
}

/// The same over any finite field, where `of_coefficient` takes a root whose index is the characteristic.
pub fn sparse_with_roots<R: Gcd>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    method: Method,
    of_coefficient: &dyn Fn(&R::E) -> R::E,
    steps: Steps,
) -> Powers<Sparse<R::E>> {
    let root = |a: &Sparse<R::E>| {
        let p = ring.characteristic().to_u32().unwrap_or(1);
        ring.map(a, of_coefficient).with_exponents(|_, e| e / p)
    };
    let calculus = Calculus {
        ring,
        variables: ring.arity,
        gcd: &|a, b| ring.gcd(a, b),
        derivative: &|a, i| ring.derivative(a, i),
        quotient: &|a, b| ring.quotient(a, b),
        root: &root,
        form: &|a| ring.form_in(a, names),
    };
    // Powers of variables come off at once: the rounds would count up to them one by one.
    let low = if steps.on() { vec![0; ring.arity] } else { f.valuations() };
    let mut parts = calculus.decompose(&f.clone().with_exponents(|i, e| e - low[i]), method, steps);
    for (variable, &exponent) in low.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
        match parts.binary_search_by_key(&(exponent as usize), |part| part.1) {
            Ok(index) => parts[index].0 = ring.mul(&parts[index].0, &ring.variable(variable)),
            Err(index) => parts.insert(index, (ring.variable(variable), exponent as usize)),
        }
    }
    parts
}

/// Mentions a decomposition that has a repeated part.
pub fn report<E>(parts: &Powers<E>, form: impl Fn(&E) -> Form, steps: Steps) {
    if parts.iter().any(|part| part.1 > 1) {
        remark!(
            steps,
            "The square-free decomposition is {}; each part is factored.",
            Form::product(parts.iter().map(|(part, e)| form(part).power(*e)))
        );
    }
}
