//! Enclosures of scalars, and the exact decisions that rest on them: sign, order and equality of constants.

use super::{Atom, Conic, Expr, Kind, roots};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::error::Result;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use std::cmp::Ordering;

/// Values of symbols.
pub type Point<'a> = &'a [(Atom, Complex)];

/// The precision at which a transcendental constant that still looks like 0 is given up on.
pub(super) const UNDECIDED_BITS: u64 = 1 << 14;

pub(super) fn enclose_polynomial(atoms: &[Atom], a: &Sparse<Int>, precision: u64, point: Point) -> Option<Complex> {
    let values: Vec<Complex> = (0..a.arity)
        .map(|i| if a.degree(i) > 0 { atoms[i].enclose(precision, point) } else { Some(Complex::ZERO) })
        .collect::<Option<_>>()?;
    Some(horner(a, 0..a.len(), 0, &values, precision))
}

/// The terms in `range`, which agree in the variables before `variable`.
fn horner(
    a: &Sparse<Int>,
    range: std::ops::Range<usize>,
    variable: usize,
    values: &[Complex],
    precision: u64,
) -> Complex {
    if range.is_empty() {
        return Complex::ZERO;
    }
    if variable == a.arity {
        return Complex::integer(a.coefficients[range.start].clone(), precision);
    }
    let (mut total, mut start) = (Complex::ZERO, range.start);
    while start < range.end {
        let exponent = a.monomial(start)[variable];
        let end = (start..range.end).find(|&i| a.monomial(i)[variable] != exponent).unwrap_or(range.end);
        total = total.add(&horner(a, start..end, variable + 1, values, precision));
        let gap = exponent - if end < range.end { a.monomial(end)[variable] } else { 0 };
        if gap > 0 {
            total = total.mul(&values[variable].pow(gap));
        }
        start = end;
    }
    total
}

impl Atom {
    fn enclose(self, precision: u64, point: Point) -> Option<Complex> {
        let inner = |u: &Expr| u.enclose(precision, point);
        match self.kind() {
            Kind::Symbol(_) => point.iter().rfind(|(symbol, _)| *symbol == self).map(|(_, value)| value.clone()),
            Kind::Pi => Some(elementary::pi(precision).into()),
            Kind::Root { roots, index } => Some(roots.enclose(*index, precision)),
            Kind::Radical { base, index } => elementary::root(&base.enclose_as_argument(precision, point)?, *index),
            Kind::Exp(u) => elementary::exp(&inner(u)?),
            Kind::Log(u) => elementary::log(&u.enclose_as_argument(precision, point)?),
            Kind::HalfTangent(Conic::Circular, u) => elementary::tan(&inner(&(u / 2))?),
            Kind::HalfTangent(Conic::Hyperbolic, u) => elementary::tanh(&inner(&(u / 2))?),
            Kind::Atan(u) => elementary::atan(&inner(u)?),
            Kind::RootSum { polynomial, symbol, body } => {
                let is_symmetric = [polynomial, body].iter().all(|part| {
                    part.all_atoms().iter().all(|atom| !atom.is_algebraic() || atom.expr().is_evidently_real())
                });
                roots::with_multiplicities(polynomial, *symbol).ok()?.iter().try_fold(
                    Complex::ZERO,
                    |total, (root, multiplicity)| {
                        let root = inner(root)?;
                        let term = body
                            .enclose(precision, &[point, &[(*symbol, root.clone())]].concat())?
                            .mul(&Complex::integer(*multiplicity, precision));
                        // The imaginary parts at conjugate roots cancel.
                        Some(total.add(&if is_symmetric && root.im.excludes_zero() { term.re.into() } else { term }))
                    },
                )
            }
        }
    }

    fn conjugate(self) -> Option<Expr> {
        match self.kind() {
            _ if self.is_imaginary_unit() => Some(-self.expr()),
            Kind::Root { roots, index } => {
                Some(Atom::intern(Kind::Root { roots: roots.clone(), index: roots.conjugate(*index) }).expr())
            }
            // The others are rebuilt on conjugate arguments, which for constants are off the branch cuts.
            _ => None,
        }
    }
}

impl Expr {
    /// `None` if the precision is too low to keep clear of a pole or a branch cut, or a symbol has no value.
    pub fn enclose(&self, precision: u64, point: Point) -> Option<Complex> {
        let fraction = self.fraction();
        let [top, bottom] = [&fraction.numerator, &fraction.denominator]
            .map(|a| enclose_polynomial(&fraction.atoms, a, precision, point));
        top?.div(&bottom?)
    }

    /// Exactly real if it is real, which a branch cut needs to know.
    fn enclose_as_argument(&self, precision: u64, point: Point) -> Option<Complex> {
        let z = self.enclose(precision, point)?;
        Some(if z.im.sign().is_none() && self.is_constant() && self.conjugate() == *self { z.re.into() } else { z })
    }

    /// The complex conjugate of a constant.
    pub fn conjugate(&self) -> Expr {
        self.rewrite(&mut Atom::conjugate)
    }

    /// Raises the precision until `decide` answers. For an algebraic number there is no limit.
    pub fn refine<T>(&self, mut decide: impl FnMut(&Complex) -> Option<T>) -> Result<T> {
        ensure!(self.is_constant(), Type, "{self} is not a number");
        let mut precisions = (6..40)
            .map(|k| 1u64 << k)
            .take_while(|&precision| precision <= UNDECIDED_BITS || self.is_algebraic_number());
        precisions
            .find_map(|precision| decide(&self.enclose(precision, &[])?))
            .ok_or_else(|| error!(Unsupported, "cannot decide whether {self} is 0: it is, to thousands of digits"))
    }

    /// For a constant.
    pub fn is_real(&self) -> Result<bool> {
        if self.as_rational().is_some() {
            return Ok(true);
        }
        let mut is_own_conjugate = None;
        self.refine(|z| {
            z.im.sign()
                .map(Ordering::is_eq)
                .or_else(|| is_own_conjugate.get_or_insert_with(|| self.conjugate() == *self).then_some(true))
        })
    }

    /// An error unless it is a real constant.
    pub fn try_sign(&self) -> Result<Ordering> {
        if let Some(q) = self.as_rational() {
            return Ok(q.cmp(&0.into()));
        }
        ensure!(self.is_real()?, Type, "{self} is not real, so it has no sign or order");
        self.refine(|z| z.re.sign())
    }

    /// Whether its atoms are known to have no relation that would make it vanish.
    fn is_structurally_nonzero(&self) -> bool {
        let is_doubtful = |atom: &&Atom| match atom.kind() {
            Kind::Log(u) => u.as_rational().is_none(),
            Kind::HalfTangent(_, u) => !u.has_only_symbols(),
            Kind::Atan(_) | Kind::RootSum { .. } => true,
            other => matches!(other, Kind::Radical { .. }) && !atom.is_number(),
        };
        !self.all_atoms().iter().any(|atom| is_doubtful(&atom))
    }

    /// Whether it is 0 as a function. Where its atoms may be related, a value that is certainly not 0 must be found.
    pub fn is_certainly_zero(&self) -> Result<bool> {
        if self.is_zero() || self.is_structurally_nonzero() {
            return Ok(self.is_zero());
        }
        if self.is_constant() {
            return self.refine(|z| z.excludes_zero().then_some(false));
        }
        let mut random = fastrand::Rng::with_seed(1);
        let differs = |round: u64| {
            let mut value = || {
                Complex::from(Ball::rational(
                    &Rational::ratio(random.i64(if round < 2 { 1..4000 } else { -9000..9000 }), 1009),
                    128 << (round / 4),
                ))
            };
            let point: Vec<(Atom, Complex)> = self.symbols().into_iter().map(|symbol| (symbol, value())).collect();
            self.enclose(128 << (round / 4), &point).is_some_and(|z| z.excludes_zero())
        };
        ensure!((0..20).any(differs), Unsupported, "cannot decide whether {self} is 0: it is, at every point tried");
        Ok(false)
    }
}
