//! The sign of a scalar, wherever it has a value and the assumptions hold.
//!
//! It is tried on an interval, on each factor, on the roots of a polynomial in one symbol, and on the terms once each
//! bounded symbol is written in a positive one. Whatever these leave open is unknown.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::euclid::sturm;
use crate::algebra::factor::multivariate;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Rationals;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Logarithm;
use crate::symbolic::scalar::facts;
use crate::symbolic::scalar::facts::{End, Facts};
use crate::symbolic::scalar::relations;
use crate::symbolic::scalar::{Atom, Expr, Signs, Symbol};
use std::cmp::Ordering;
use std::sync::Arc;

/// A polynomial beyond one of these bounds is not factored for its sign.
const MOST_TERMS: usize = 100;
const HIGHEST_DEGREE: u32 = 40;

fn of_interval(f: &Expr) -> Signs {
    let interval = f.interval();
    Signs { negative: interval.low < 0.0, zero: !interval.excludes_zero(), positive: interval.high > 0.0 }
}

fn of_atom(atom: &Atom) -> Signs {
    let by_interval = of_interval(&atom.expr());
    let alike = atom.as_call().filter(|_| !by_interval.is_strict()).and_then(|call| call.function.of_same_sign(call));
    alike.map_or(by_interval, |alike| by_interval.and(alike.signs()))
}

/// The symbol in one that is positive, or 0 where the symbol may reach an end; and the signs of that.
fn in_a_positive_symbol(x: Symbol, Facts { lower, upper, .. }: Facts) -> Option<(Expr, Symbol, Signs)> {
    let s = Symbol::new(&format!("#above {}", x.name()));
    let may_reach = [&lower, &upper].into_iter().flatten().any(|end| !end.is_strict);
    let value = match (lower, upper) {
        (Some(End { value: low, .. }), Some(End { value: high, .. })) => (low + high * s.expr()) / (s.expr() + 1),
        (Some(end), None) => end.value + s.expr(),
        (None, end) => end?.value - s.expr(),
    };
    Some((value, s, Signs { zero: may_reach, ..Signs::POSITIVE }))
}

/// The signs of a polynomial in atoms, from those of its terms.
fn by_terms(p: &Expr) -> Signs {
    let bounded: Vec<(Symbol, (Expr, Symbol, Signs))> = p
        .atoms()
        .iter()
        .filter_map(Atom::as_symbol)
        .filter_map(|x| Some((x, in_a_positive_symbol(x, x.facts()?)?)))
        .collect_vec();
    let moved =
        p.replace(&mut |atom| bounded.iter().find(|(x, _)| atom == x).map(|(_, entry)| entry.0.clone())).numerator();
    let sign_of = |atom: &Atom| {
        bounded.iter().find(|(_, entry)| *atom == entry.1).map_or_else(|| of_atom(atom), |(_, entry)| entry.2)
    };
    let term = |[monomial, c]: [Expr; 2]| {
        let factors = monomial.factors().unwrap_or_default();
        factors.iter().fold(c.signs(), |signs, (atom, e)| signs.times(sign_of(atom).power(*e as usize)))
    };
    let signs =
        moved.grouped(|atom| !atom.is_constant()).into_iter().map(term).reduce(Signs::plus).unwrap_or(Signs::ANY);
    let signs = if moved.is_constant() { signs } else { signs.and(by_roots(&moved, !bounded.is_empty())) };
    // The upper one of two ends is where the positive symbol is infinite.
    let misses_an_end = |(x, _): &(Symbol, _)| {
        x.facts().is_some_and(|facts| facts.lower.is_some() && facts.upper.is_some_and(|end| !end.is_strict))
    };
    Signs { zero: signs.zero || bounded.iter().any(misses_an_end), ..signs }
}

/// For a polynomial in one symbol without real roots, or without positive ones if it `is_positive`.
fn by_roots(p: &Expr, is_positive: bool) -> Signs {
    let Some((_, terms)) = p.as_dense().filter(|(_, terms)| terms.len() <= HIGHEST_DEGREE as usize) else {
        return Signs::ANY;
    };
    let (polys, coefficients) = (Polys::new(Rationals), terms.rationals());
    let chain = sturm::sequence(&polys, &coefficients, &polys.derivative(&coefficients), Steps::OFF);
    let changes = |value: &dyn Fn(&[Rational]) -> Ordering| {
        let signs: Vec<Ordering> = chain.iter().map(|g| value(g)).filter(|sign| sign.is_ne()).collect_vec();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    let far_right = |g: &[Rational]| g[g.len() - 1].numer().cmp(&Int::ZERO);
    let left = match is_positive {
        true if terms.is_zero_at(0) => return Signs::ANY,
        true => changes(&|g| g[0].numer().cmp(&Int::ZERO)),
        false => changes(&|g| if g.len() % 2 == 0 { far_right(g).reverse() } else { far_right(g) }),
    };
    if left == changes(&far_right) { far_right(&chain[0]).into() } else { Signs::ANY }
}

/// A combination of real logarithms is the logarithm of a product, and has the sign of that less 1.
fn of_logarithms(p: &Expr) -> Signs {
    let factor = |atom: &Atom| {
        let u = atom.argument_of::<Logarithm>()?;
        Some(u.pow(p.coefficient(atom, 1).as_i64().filter(|weight| weight.abs() <= 8)?))
    };
    let is_combination = p.atoms().len() > 1 && p.size() == p.atoms().len() && p.degree_in(p.atoms()) == 1;
    match is_combination.then(|| p.atoms().iter().map(factor).collect_some()) {
        Some(Some(factors)) if !p.is_constant() => (Expr::product(factors) - 1).signs(),
        _ => Signs::ANY,
    }
}

/// For a rational multiple of a function that is known to be positive.
fn as_proved(f: &Expr) -> Option<Signs> {
    let [x] = (facts::epoch() != 0).then(|| f.symbols())?[..] else { return None };
    let known = x.facts()?.positive.into_iter().find(|known| known.primitive() == f.primitive())?;
    Some(if known.leads_negative() == f.leads_negative() { Signs::POSITIVE } else { Signs::NEGATIVE })
}

fn of_polynomial(p: &Expr) -> Signs {
    let direct = of_interval(p).and(by_terms(p));
    if direct.is_strict() { direct } else { direct.and(relations::signs(p)).and(of_logarithms(p)) }
}

impl Expr {
    /// The signs that it may have under the assumptions. All are allowed unless it is evidently real.
    pub fn signs(&self) -> Signs {
        if self.is_constant() {
            return self.try_sign().map_or(Signs::ANY, Signs::from);
        }
        if let Some(signs) = as_proved(self) {
            return signs;
        }
        if !self.is_evidently_real() {
            return Signs::ANY;
        }
        let by_interval = of_interval(self);
        if by_interval.is_strict() {
            return by_interval;
        }
        let fraction = self.fraction();
        let side = |a: &Sparse<Int>| {
            let whole = Expr::of_sparse(&fraction.atoms, a.clone());
            let direct = of_polynomial(&whole);
            let is_small = a.len() <= MOST_TERMS && a.degrees().iter().all(|&n| n <= HIGHEST_DEGREE);
            if direct.is_strict() || a.len() == 1 || !is_small || a.total_degree() == 1 {
                return direct;
            }
            let unit = if whole.leads_negative() { Signs::NEGATIVE } else { Signs::POSITIVE };
            let factors = multivariate::factor(&whole.primitive().fraction().numerator, &[], Steps::OFF);
            direct.and(factors.into_iter().fold(unit, |signs, (p, e)| {
                let p = Expr::of_sparse(whole.atoms(), p);
                signs.times(of_polynomial(&p).power(e))
            }))
        };
        by_interval.and(side(&fraction.numerator).times(Signs { zero: false, ..side(&fraction.denominator) }))
    }

    /// Its sign wherever it is not 0; `None` if that is unknown.
    pub fn known_sign(&self) -> Option<Ordering> {
        let Signs { negative, positive, .. } = self.signs();
        (!negative || !positive).then(|| positive.cmp(&negative))
    }

    /// The same, with an error that names the assumption which would settle it.
    pub fn sign(&self) -> Result<Ordering> {
        if self.is_constant() { self.try_sign() } else { self.known_sign().ok_or_else(|| self.unknown_sign()) }
    }

    pub fn unknown_sign(&self) -> Error {
        let hint = match threshold(self) {
            Some((x, value)) => format!("assume({x:?} > {value}) or assume({x:?} < {value}) settles it"),
            None => "assume(a > 0), and other bounds on its symbols, may settle it".into(),
        };
        let error = error!(Unsupported because UnknownSign, "the answer depends on the sign of {self}").hint(hint);
        Error { subject: Some(Arc::new(self.clone())), ..error }
    }

    /// The same, and an error too if it may be 0 only in places.
    pub fn strict_sign(&self) -> Result<Ordering> {
        let sign = self.sign()?;
        if sign.is_ne() && self.signs().zero { Err(self.unknown_sign()) } else { Ok(sign) }
    }
}

/// A symbol, and a value of it at which a factor of unknown sign changes that.
fn threshold(f: &Expr) -> Option<(Symbol, Expr)> {
    let whole = (f.numerator() * f.denominator()).primitive();
    let factors =
        (whole.size() <= MOST_TERMS).then(|| multivariate::factor(&whole.fraction().numerator, &[], Steps::OFF))?;
    factors.into_iter().filter(|(_, e)| e % 2 == 1).find_map(|(p, _)| {
        let p = Expr::of_sparse(whole.atoms(), p);
        if p.is_constant() || p.known_sign().is_some() {
            return None;
        }
        match (&p.symbols()[..], p.as_atom().and_then(Atom::as_call)) {
            (_, Some(call)) => threshold(&call.function.of_same_sign(call)?),
            (&[x], _) if p.is_polynomial_in(x) && p.degree(x) == Some(1) => {
                Some((x, -p.coefficient(x, 0) / p.coefficient(x, 1)))
            }
            (&[x, ..], _) if p.is_linear_form() => Some((x, -p.coefficient(x, 0) / p.coefficient(x, 1))),
            _ => None,
        }
    })
}

#[cfg(test)]
mod tests {
    use crate::algebra::error::Reason;
    use crate::symbolic::scalar::facts::Facts;
    use crate::symbolic::scalar::{Expr, Signs};
    use crate::symbolic::testing::{random_polynomial, symbol};

    #[test]
    fn the_signs_hold_that_of_every_value() {
        let (x, t) = symbol("x");
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let [a, b] = [1, 2].map(|degree| random_polynomial(&mut random, &t, degree));
            for f in [&a * &b, a.square() * &b, a.square() + b.square(), b.exp() * a.square(), -b.absolute() - 1] {
                let signs = f.signs();
                for at in -6..=6 {
                    assert!(signs.has(f.subs(x, &Expr::ratio(at, 2)).try_sign().unwrap()), "{f} at {at}/2");
                }
            }
        }
    }

    #[test]
    fn a_polynomial_without_real_roots_has_one_sign() {
        let (_, t) = symbol("x");
        assert_eq!((t.pow(4) - &t + 1).signs(), Signs::POSITIVE);
        assert_eq!((-t.square() + &t * 2 - 1).signs(), Signs::POSITIVE.complement());
        assert_eq!((t.pow(3) + 1).signs(), Signs::ANY);
    }

    #[test]
    fn an_assumption_settles_a_sign_only_while_it_holds() {
        let (a, t) = symbol("bounded");
        let f = &t * (-&t + 1);
        assert_eq!(a.assuming(Facts::between(Some(0.into()), Some(1.into())), || f.signs()), Signs::POSITIVE);
        assert!(f.sign().unwrap_err().is(Reason::UnknownSign));
    }
}
