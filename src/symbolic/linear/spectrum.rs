//! Eigenvalues, and what rests on them: eigenvectors, Jordan's form, and functions of a matrix.
//!
//! Each eigenvalue is worked on in its own field, so no splitting field is ever built.
//! Source: Gantmacher, The Theory of Matrices, chapters V to VII.

use super::elimination::reduce;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result};
use crate::algebra::factor::Powers;
use crate::algebra::form::Form;
use crate::algebra::matrix::{Matrix, product};
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::modular::{Modulus, modular_roots};
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol};

type Vectors = Vec<Vec<Expr>>;

pub struct Spectrum<'a> {
    field: &'a Modulus,
    a: &'a Matrix<Expr>,
    /// In the order of `roots`. Under a modulus, those in the field.
    pub eigenvalues: Powers<Expr>,
    steps: Steps<'a>,
}

/// The same matrix, with entries on which arithmetic is canonical.
fn lifted(field: &Modulus, a: Matrix<Expr>, steps: Steps) -> Matrix<Expr> {
    let images = field.is_plain().then(|| tower::lifted(&a.entries.iter().collect_vec(), !steps.on())).flatten();
    images.map_or_else(|| a.clone(), |images| a.with_entries(images))
}

fn restored(vectors: Vectors) -> Vectors {
    vectors.iter().map(|vector| vector.iter().map(Expr::restored).collect_vec()).collect_vec()
}

/// The eigenvalues of a constant matrix times a function, such as `t*A`.
fn of_a_multiple(a: &Matrix<Expr>) -> Option<Powers<Expr>> {
    let factor = a.entries.iter().find(|entry| !entry.is_constant())?;
    let constant = a.map(|entry| entry / factor);
    if !constant.entries.iter().all(Expr::is_constant) {
        return None;
    }
    let eigenvalues = Spectrum::new(&Modulus::PLAIN, &constant, Steps::OFF).ok()?.eigenvalues;
    Some(eigenvalues.into_iter().map(|(value, count)| (value * factor, count)).collect_vec())
}

/// The least `k` from which the rank of `a^k` falls no further.
pub fn index(a: &Matrix<Expr>) -> usize {
    let field = &Modulus::PLAIN;
    let a = lifted(field, a.clone(), Steps::OFF);
    let powers = std::iter::successors(Some(a.clone()), |power| Some(product::mul(field, power, &a)));
    let mut rank = a.rows;
    powers
        .map(|power| field.reduced(&power).pivots.len())
        .take_while(|&next| std::mem::replace(&mut rank, next) > next)
        .count()
}

impl<'a> Spectrum<'a> {
    pub fn new(field: &'a Modulus, a: &'a Matrix<Expr>, steps: Steps<'a>) -> Result<Self> {
        let x = Symbol::fresh("λ", &a.entries.iter().collect_vec());
        let f = with_ring!(field, a.entries.iter().all(|entry| entry.as_rational().is_some()), |ring| {
            let coefficients = ring.characteristic_polynomial(&a.map(|entry| ring.element(entry)));
            Expr::polynomial(x, ring.export(coefficients))
        });
        title!(steps, "The eigenvalues are the roots of the characteristic polynomial");
        show!(steps, "p", &f);
        let mut eigenvalues = if field.is_plain() {
            roots::with_multiplicities(&f.normal(), x).or_else(|error| of_a_multiple(a).ok_or(error))?
        } else {
            modular_roots::in_field(field, &f, x, Steps::OFF)?
        };
        if field.is_plain() && eigenvalues.iter().all(|(value, _)| value.is_constant()) {
            eigenvalues.arrange_by(|(a, _), (b, _)| roots::compare(a, b).or_raise());
        }
        eigenvalues.iter().for_each(|(value, count)| row!(steps, "eigenvalue" = value, "multiplicity" = *count));
        Ok(Spectrum { field, a, eigenvalues, steps })
    }

    /// The matrix less `value` times the identity.
    fn shifted(&self, value: &Expr) -> Matrix<Expr> {
        let mut shifted = self.a.clone();
        (0..shifted.rows).for_each(|i| shifted[(i, i)] = self.field.sub(&self.a[(i, i)], value));
        lifted(self.field, shifted, self.steps)
    }

    pub fn eigenvectors(&self, value: &Expr) -> Vectors {
        let (field, steps) = (self.field, self.steps);
        let shifted = self.shifted(value);
        title!(steps, "The eigenvectors of {} are the kernel of {}", value, shifted.form(field));
        let reduced = reduce(field, &shifted, steps.nested());
        restored(reduced.kernel(field))
    }

    /// The longest first. Each starts at an eigenvector, and `a - value` takes every other vector to the one before.
    fn chains(&self, value: &Expr, multiplicity: usize) -> Vec<Vectors> {
        let field = self.field;
        let shifted = self.shifted(value);
        let mut kernels: Vec<Vectors> = vec![Vec::new(), field.reduced(&shifted).kernel(field)];
        let mut power = shifted.clone();
        while kernels[kernels.len() - 1].len() < multiplicity && kernels.len() <= multiplicity {
            power = product::mul(field, &power, &shifted);
            kernels.push(field.reduced(&power).kernel(field));
        }
        let dimensions = Form::list(kernels[1..].iter().map(Vec::len));
        remark!(
            self.steps,
            "For {}, the kernels of the powers of the shifted matrix have the dimensions {}.",
            value,
            dimensions
        );
        let mut chains: Vec<Vectors> = Vec::new();
        for pair in kernels.windows(2).rev() {
            chains.iter_mut().for_each(|chain| chain.insert(0, product::apply(field, &shifted, &chain[0])));
            let taken = pair[0].len() + chains.len();
            let columns: Vectors =
                pair[0].iter().chain(chains.iter().map(|chain| &chain[0])).chain(&pair[1]).cloned().collect_vec();
            let independent = field.reduced(&Matrix::of_columns(field, shifted.rows, &columns)).pivots;
            chains.extend(independent.into_iter().filter(|&j| j >= taken).map(|j| vec![columns[j].clone()]));
        }
        chains.into_iter().map(restored).collect_vec()
    }

    /// `[p, j]` with `a*p = p*j`.
    pub fn jordan(&self) -> Result<[Matrix<Expr>; 2]> {
        let n = self.a.rows;
        let found: usize = self.eigenvalues.iter().map(|(_, count)| count).sum();
        ensure!(
            found == n,
            Math,
            "only {found} of the {n} eigenvalues lie in {}, so there is no Jordan form",
            self.field.name()
        );
        let mut form = Matrix::new(n, n, |_, _| Expr::zero());
        let mut columns = Vec::new();
        for (value, multiplicity) in &self.eigenvalues {
            for chain in self.chains(value, *multiplicity) {
                show!(self.steps, "chain", Form::list(chain.iter().map(Form::list)), "a block of size {}", chain.len());
                let block = columns.len()..columns.len() + chain.len();
                block.clone().for_each(|i| form[(i, i)] = value.clone());
                block.skip(1).for_each(|i| form[(i - 1, i)] = Expr::one());
                columns.extend(chain);
            }
        }
        ensure!(columns.len() == n, Unsupported, "cannot tell which of the eigenvalues are equal");
        Ok([Matrix::of_columns(self.field, n, &columns), form])
    }

    /// The matrices `(a - value)^k*e` that are not 0, where `e` projects on the vectors that belong to the value.
    fn components(&self, value: &Expr, multiplicity: usize) -> Vec<Matrix<Expr>> {
        let field = self.field;
        let polys = Polys::new(field.clone());
        let shifted = self.shifted(value);
        let others = field.characteristic_polynomial(&shifted).split_off(multiplicity);
        let projection = polys.mul(&others, &polys.series_inverse(&others, multiplicity));
        let projector = projection.iter().rev().fold(shifted.map(|_| Expr::zero()), |total, c| {
            let mut next = product::mul(field, &total, &shifted);
            (0..next.rows).for_each(|i| next[(i, i)] = field.add(&next[(i, i)], c));
            next
        });
        let all = std::iter::successors(Some(projector), |last| Some(product::mul(field, last, &shifted)));
        let is_nonzero = |part: &Matrix<Expr>| !part.entries.iter().all(|entry| field.is_zero(entry));
        all.take(multiplicity).take_while(is_nonzero).map(|part| part.map(Expr::restored)).collect_vec()
    }

    /// The function whose k-th Taylor coefficient at an eigenvalue is `coefficient(value, k)`.
    fn apply(&self, coefficient: &dyn Fn(&Expr, i64) -> Expr) -> Matrix<Expr> {
        let mut total = self.a.map(|_| Expr::zero());
        for (value, multiplicity) in &self.eigenvalues {
            for (k, component) in (0..).zip(self.components(value, *multiplicity)) {
                let factor = coefficient(value, k);
                total = total.zip_with(&component, |sum, entry| sum + entry * &factor);
            }
        }
        total
    }

    /// That of a real matrix is written in sines and cosines, where the eigenvalues show their parts.
    pub fn exponential(&self) -> Matrix<Expr> {
        let is_real = self.a.entries.iter().all(Expr::is_evidently_real);
        self.apply(&|value, k| {
            let power = if is_real { value.exp().by_euler() } else { value.exp() };
            power / Expr::product((1..=k).map(Expr::from))
        })
    }

    /// For exponents from the `index` of the matrix up.
    pub fn power(&self, n: &Expr) -> Matrix<Expr> {
        self.apply(&|value, k| {
            if value.is_zero() {
                return Expr::zero();
            }
            value.power(n) * Expr::product((0..k).map(|i| (n - i) / (value * (i + 1))))
        })
    }
}
