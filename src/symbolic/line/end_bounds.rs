//! A proved bound `c*h^e` on a function of a small positive `h`, which bounds its integral near a singular end.
//!
//! Each part is written as an exact constant, plus a power of `h` times an interval.

use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::integer::{Rational, factorial};
use crate::algebra::ring::power;
use crate::symbolic::decide::{attempt, in_exponentials};
use crate::symbolic::functions::{Absolute, Exponential, Extreme, Logarithm, Radical, Rounding, WholeExponential};
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::function::Call;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// A logarithm is below a multiple of `h` to minus the inverse of this.
const LOGARITHM_ROOT: i64 = 32;
/// The power of `h` that stands for an exponential that decays.
const DECAY: i64 = 16;
const HIGHEST_CONTACT: u64 = 4;

/// `centre + h^exponent*factor`. The centre is 0 unless the exponent is positive.
#[derive(Clone)]
struct Size {
    centre: Expr,
    exponent: Rational,
    factor: Interval,
}

/// For `h` up to `2^-bits`.
struct Bounder {
    h: Symbol,
    bits: i32,
    /// Whether a logarithm counts as a small power, and not as an interval without an end.
    absorbs_logarithms: bool,
}

fn scaled(exponent: Rational, factor: Interval) -> Size {
    Size { centre: Expr::zero(), exponent, factor }
}

fn is_positive(q: &Rational) -> bool {
    !q.is_zero() && !q.is_negative()
}

impl Size {
    fn is_constant(&self) -> bool {
        self.factor == Interval::point(0.0)
    }
}

impl Bounder {
    /// The values of `h^e`.
    fn power(&self, e: &Rational) -> Interval {
        let at_reach = Interval::point(-f64::from(self.bits) * e.to_f64()).rising(f64::exp2);
        match e {
            _ if e.is_zero() => Interval::point(1.0),
            _ if e.is_negative() => Interval { low: at_reach.low * 0.999, high: f64::INFINITY },
            _ => Interval { low: 0.0, high: (at_reach.high * 1.001).max(f64::MIN_POSITIVE) },
        }
    }

    fn values(&self, a: &Size) -> Interval {
        a.centre.interval().add(self.power(&a.exponent).mul(a.factor))
    }

    /// With its centre in its factor.
    fn merged(&self, a: Size) -> Size {
        if a.centre.is_zero() { a } else { scaled(0.into(), self.values(&a)) }
    }

    fn sum(&self, centre: Expr, parts: Vec<(Rational, Interval)>) -> Size {
        let mut parts: Vec<_> = parts.into_iter().filter(|(_, factor)| *factor != Interval::point(0.0)).collect_vec();
        let mut centre = centre.normal();
        if !centre.is_zero() && parts.iter().any(|(e, _)| !is_positive(e)) {
            parts.push((0.into(), std::mem::replace(&mut centre, Expr::zero()).interval()));
        }
        let exponent = parts.iter().map(|(e, _)| e.clone()).min().unwrap_or(1.into());
        let terms = parts.iter().map(|(e, factor)| self.power(&(e - &exponent)).mul(*factor));
        Size { centre, factor: terms.reduce(Interval::add).unwrap_or(Interval::point(0.0)), exponent }
    }

    fn product(&self, a: &Size, b: &Size) -> Size {
        let mixed =
            |a: &Size, b: &Size| (!a.centre.is_zero()).then(|| (b.exponent.clone(), a.centre.interval().mul(b.factor)));
        let both = (!a.is_constant() && !b.is_constant()).then(|| (&a.exponent + &b.exponent, a.factor.mul(b.factor)));
        let parts = [mixed(a, b).filter(|_| !b.is_constant()), mixed(b, a).filter(|_| !a.is_constant()), both];
        self.sum(&a.centre * &b.centre, parts.into_iter().flatten().collect_vec())
    }

    fn inverse(&self, a: Size) -> Option<Size> {
        let whole = self.merged(a.clone());
        let inverse = whole.factor.excludes_zero().then(|| whole.factor.recip())?;
        if a.centre.is_zero() {
            return Some(scaled(-&a.exponent, inverse));
        }
        let centre = a.centre.inverse();
        Some(Size { factor: a.factor.mul(inverse).mul(centre.interval()).neg(), centre, exponent: a.exponent })
    }

    fn polynomial(&self, p: &Expr) -> Option<Size> {
        let mut terms = Vec::new();
        for [monomial, c] in p.grouped(|atom| atom.depends_on(self.h)) {
            let c = c / p.denominator();
            if !c.is_evidently_real() {
                return None;
            }
            let mut term = self.sum(c, Vec::new());
            for (atom, e) in monomial.factors()? {
                let one = || self.sum(Expr::one(), Vec::new());
                term = self.product(&term, &power(&self.atom(atom)?, &e.into(), one, |a, b| self.product(a, b)));
            }
            terms.push(term);
        }
        let centre = Expr::sum(terms.iter().map(|term| term.centre.clone()));
        Some(self.sum(centre, terms.into_iter().map(|term| (term.exponent, term.factor)).collect_vec()))
    }

    /// Both sides of the line are divided by each exponential below it in turn, as one of them is the largest.
    fn scalar(&self, f: &Expr) -> Option<Size> {
        let (top, bottom) = (f.numerator(), f.denominator());
        let groups = bottom.grouped(|atom| atom.is_kernel(self.h) && atom.exponent().is_some());
        let quotients = groups.iter().filter_map(|[monomial, _]| {
            let [top, bottom] =
                [&top, &bottom].map(|side| self.polynomial(&WholeExponential::in_terms(side, monomial)));
            Some(self.product(&top?, &self.inverse(bottom?)?))
        });
        quotients.max_by_key(|size| (size.factor.is_bounded(), size.exponent.clone()))
    }

    /// For `exp(u)` where `u` is below `-m*h^-p`, which makes it at most `(n/m)^n*h^(p*n)` for every `n`.
    fn decay(&self, u: &Size) -> Size {
        let n = Expr::from((&Rational::from(-DECAY) / &u.exponent).floor() + 1).as_i64().unwrap_or(1).min(100);
        let high = Interval::point(n as f64).mul(Interval::point(-u.factor.high).recip()).pow(n as u32).high;
        scaled(&u.exponent * &(-n).into(), Interval { low: 0.0, high })
    }

    fn logarithm(&self, u: &Size) -> Option<Size> {
        let rest = (u.factor.low > 0.0).then(|| u.factor.rising(f64::ln))?;
        let weight = Expr::from(u.exponent.clone()).interval();
        if self.absorbs_logarithms && !u.exponent.is_zero() {
            let most = Interval { low: -(LOGARITHM_ROOT as f64), high: 0.0 };
            let exponent = Rational::ratio(-1, LOGARITHM_ROOT);
            return Some(self.sum(Expr::zero(), vec![(exponent, weight.mul(most)), (0.into(), rest)]));
        }
        let of_h = Interval { low: f64::NEG_INFINITY, high: -0.69 * f64::from(self.bits) };
        Some(scaled(0.into(), if u.exponent.is_zero() { rest } else { weight.mul(of_h).add(rest) }))
    }

    /// The values of a function of `v` for `v` in an interval, if it is real there.
    fn over(&self, range: Interval, function: impl FnOnce(&Expr) -> Expr) -> Option<Interval> {
        let v = Symbol::new("#value");
        let end = |value: f64| {
            num_rational::BigRational::from_float(value).map(|q| Rational::new(q.numer(), q.denom()).into())
        };
        let is_interval = range.low < range.high;
        if !is_interval {
            return None;
        }
        v.assuming(Facts::between(end(range.low), end(range.high)), || {
            let f = function(&v.expr());
            f.is_evidently_real().then(|| f.interval())
        })
    }

    /// By Taylor's formula, to the first derivative that is not 0 at the centre.
    fn near_centre(&self, call: &Call, u: &Size) -> Option<Size> {
        let terms = catch(|| call.taylor_terms(&u.centre, HIGHEST_CONTACT as usize)).ok()?;
        let k = (1..HIGHEST_CONTACT).find(|&k| !terms[k as usize].is_zero()).unwrap_or(HIGHEST_CONTACT);
        let derivative =
            |v: &Expr| (0..k).fold(call.at(v), |f, _| f.derivative(v.symbols()[0])) / Expr::from(factorial(k));
        let range = self.values(u).hull(u.centre.interval());
        let slope = self.over(range, derivative).filter(|slope| slope.is_bounded())?;
        let centre = terms[0].clone();
        if !centre.is_evidently_real() {
            return None;
        }
        Some(Size { centre, exponent: &u.exponent * &k.into(), factor: slope.mul(u.factor.pow(k as u32)) })
    }

    fn atom(&self, atom: &Atom) -> Option<Size> {
        let Some(call) = atom.as_call() else { return Some(scaled(1.into(), Interval::point(1.0))) };
        let exponential = atom.exponent().map(|u| Call::new(&Exponential, [u]));
        let is_exponential = exponential.is_some() || atom.is::<WholeExponential>();
        let call = exponential.as_ref().unwrap_or(call);
        if !call.arguments[1..].iter().all(Expr::is_constant) {
            return None;
        }
        let u = self.scalar(call.argument())?;
        if is_exponential && u.exponent.is_negative() && u.factor.excludes_zero() {
            let size = self.decay(&scaled(u.exponent.clone(), u.factor.abs().neg()));
            return Some(if u.factor.high < 0.0 { size } else { scaled(-&size.exponent, size.factor.recip()) });
        }
        if u.centre.is_zero() && atom.is::<Logarithm>() {
            return self.logarithm(&u);
        }
        if u.centre.is_zero() && (atom.is::<Radical>() || atom.is::<Absolute>()) {
            let side = if atom.is::<Absolute>() { Some(u.factor.abs()) } else { None };
            let factor = side.or_else(|| {
                let is_real = u.factor.low >= 0.0 || matches!(atom.call_of(), Some((Radical::Odd, _)));
                is_real.then(|| u.factor.rising(|value| call.function.float(call, &[value])))
            })?;
            return Some(scaled(&u.exponent / &call.index.into(), factor));
        }
        let near = (is_positive(&u.exponent) && !atom.is::<Rounding>() && !atom.is::<Extreme>())
            .then(|| attempt(|| self.near_centre(call, &u)))
            .flatten()
            .flatten();
        near.or_else(|| {
            let is_inside = |bound: &Expr| self.scalar(bound).is_some_and(|size| self.merged(size).factor.low >= 0.0);
            let is_real = call.function.real_domain(call).iter().all(is_inside);
            let anywhere = || is_real.then(|| call.function.interval(call));
            Some(scaled(0.into(), self.over(self.values(&u), |v| call.at(v)).or_else(anywhere)?))
        })
    }
}

/// A `k` for which the integral of the size of `f` from 0 to `2^-k` is below `2^-tolerance`.
pub fn negligible_reach(f: &Expr, h: Symbol, tolerance: i64) -> Option<i64> {
    let tries = [10, 30]
        .into_iter()
        .flat_map(|bits| [true, false].map(|absorbs_logarithms| Bounder { h, bits, absorbs_logarithms }));
    let without_hyperbolics = f.rewrite(&mut |atom| {
        let g = in_exponentials(&atom.expr());
        (g.as_atom() != Some(atom)).then_some(g)
    });
    let forms = [f.clone(), without_hyperbolics];
    let reach = |bounder: Bounder, f: &Expr| {
        let size = bounder.merged(bounder.scalar(f)?);
        let gain = (size.exponent.to_f64() + 1.0) * 0.999;
        let bits = (size.factor.abs().high / gain).log2().max(-1e4) + 1.0;
        (gain > 0.0 && size.factor.is_bounded())
            .then(|| (((tolerance as f64 + bits) / gain).ceil() as i64).max(bounder.bits.into()))
    };
    tries.filter_map(|bounder| forms.iter().find_map(|f| reach(Bounder { ..bounder }, f))).min()
}

/// The sign that `f` has for every positive `h` up to `2^-bits`, if a bound shows one.
pub fn keeps_its_sign(f: &Expr, h: Symbol, bits: i32) -> Option<std::cmp::Ordering> {
    let bounder = Bounder { h, bits, absorbs_logarithms: false };
    let factor = bounder.merged(bounder.scalar(f)?).factor;
    factor.excludes_zero().then(|| factor.high.total_cmp(&0.0))
}
