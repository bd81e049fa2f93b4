//! Infinite sums: whether they converge, and their values.
//!
//! The ratio of each hypergeometric term decides its convergence, by the tests of d'Alembert and Gauss. Its value comes
//! from an antidifference or from a known series. Other sums are the limit of their partial sums, if those have a
//! closed form.

use super::binomials;
use super::difference::integer_roots;
use super::first_terms::added_up;
use super::first_terms::{directly, refuse_poles};
use super::hypergeometric::{Term, behaviour, terms, with_waves, without_shifted_pairs};
use super::{Closed, gosper, known_series, rational};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, Reason, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::functions::Zeta;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::shortest;
use std::cmp::Ordering;

fn diverges(why: &str) -> Error {
    error!(Math, "the sum diverges: {why}")
}

fn limit(f: &Expr, k: Symbol) -> Result<Bound> {
    Way { x: k, point: &Bound::Infinite(1), side: Side::Right }.limit(f)
}

struct Series<'a> {
    k: Symbol,
    a: &'a Expr,
    caveats: Vec<String>,
    steps: Steps<'a>,
}

impl Series<'_> {
    /// Requires `small < large`, or notes that as a condition.
    fn require_below(&mut self, small: &Expr, large: &Expr, why: &str) -> Result<()> {
        let signs = (large - small).signs();
        if !signs.positive {
            return Err(diverges(why));
        }
        if !signs.is_strict() {
            self.caveats.push(format!("the sum converges where {small} < {large}"));
        }
        Ok(())
    }

    /// By the tests of d'Alembert and of Gauss.
    fn require_convergence(&mut self, ratio: &Expr) -> Result<()> {
        let (growth, [base, exponent]) = behaviour(ratio, self.k);
        let size = base.absolute().normal();
        show!(self.steps, "ratio", shortest(ratio).1, "of a term to the one before");
        match growth {
            Ordering::Equal if size.is_one() => {
                let power = Form::from(self.k).power(&exponent);
                remark!(
                    self.steps,
                    "Its size tends to 1, which decides nothing. By Gauss's test the terms are of the size of {}.",
                    power
                )
            }
            Ordering::Equal => remark!(self.steps, "Its size tends to {}, which is compared with 1.", &size),
            _ => remark!(self.steps, "Its size tends to {}.", if growth.is_lt() { "0" } else { "inf" }),
        }
        match growth {
            Ordering::Less => Ok(()),
            Ordering::Greater => Err(diverges("its terms grow")),
            _ if size.is_one() => {
                self.require_below(&exponent, &(-i64::from(base.is_one())).into(), "its terms do not fall fast enough")
            }
            _ => self.require_below(&size, &Expr::one(), "its terms grow"),
        }
    }

    fn hypergeometric(&mut self, term: &Term, ratio: &Expr) -> Result<Expr> {
        let (k, a, f, steps) = (self.k, self.a, &term.value(), self.steps);
        let zeros = integer_roots(&term.kernel_ratio(k).unwrap_or_else(Expr::one), k);
        if let Some(last) = zeros.into_iter().filter(|&last| a.as_i64().is_some_and(|a| a <= last)).max()
            && let Ok(Some(value)) =
                catch(|| f.subs(k, &(last + 1).into()).is_zero().then(|| directly(f, k, [a, &last.into()]))?)
        {
            return Ok(value);
        }
        self.require_convergence(ratio)?;
        if term.kernel.is_one() {
            return rational::tail(f, k, a, steps);
        }
        let (growth, [base, _]) = behaviour(ratio, k);
        if let Ok(g) = steps.tentatively(|steps| gosper::of_term(term, k, steps), Result::is_ok) {
            let at_infinity =
                if growth.is_eq() && base.is_one() { limit(&g.value(), k)? } else { Bound::Finite(Expr::zero()) };
            if let (Bound::Finite(end), Ok(start)) = (at_infinity, catch(|| g.value().subs(k, a))) {
                return Ok(end - start);
            }
        }
        let first = a.as_i64().unwrap_or(0);
        let whole = known_series::sum(term, k, first, steps).ok_or_else(|| {
            error!(Unsupported because ConvergentWithoutClosedForm,
                "the sum of {f} converges, but no closed form was found")
        })?;
        if a.as_i64().is_some() {
            Ok(whole)
        } else {
            Ok(whole - super::finite::formally(f, k, [&Expr::zero(), &(a - 1)], steps)?)
        }
    }

    /// For `c*k^-s`, with or without alternating signs.
    fn of_power(&mut self, f: &Expr) -> Option<Result<Expr>> {
        let k = self.k;
        let sign = Expr::from(-1).power(&k.expr());
        let is_alternating = f.atoms().contains(sign.as_atom()?);
        let plain = if is_alternating { f * &sign } else { f.clone() };
        let s = (-plain.derivative(k) / &plain * k.expr()).normal();
        if s.depends_on(k)
            || s.is_zero()
            || f.kernels(k).iter().any(|atom| breaks::is_piecewise(atom) && atom.radicand().is_none())
        {
            return None;
        }
        let head = directly(f, k, [&Expr::one(), &(self.a - 1)]).filter(|_| self.a.as_i64() >= Some(1))?;
        let weight = if is_alternating { Expr::from(2).power(&(-&s + 1)) - 1 } else { Expr::one() };
        let converges = self.require_below(&i64::from(!is_alternating).into(), &s, "its terms do not fall fast enough");
        Some(converges.map(|()| plain.subs(k, &Expr::one()) * weight * Zeta::of(&s) - head))
    }

    fn of_term(&mut self, term: &Term) -> Result<Expr> {
        match term.ratio(self.k) {
            Some(ratio) => self.hypergeometric(term, &ratio),
            None => self
                .of_power(&term.value())
                .unwrap_or_else(|| bail!(Unsupported, "no closed form was found for the sum of {}", term.value())),
        }
    }
}

/// By comparison with `1/(k*log(k))`, or because the terms do not tend to 0.
fn divergence(f: &Expr, k: Symbol) -> Option<Error> {
    let stays = |g: &Expr| {
        limit(g, k).is_ok_and(
            |end| !matches!(end, Bound::Finite(value) if !value.is_constant() || value.vanishes().unwrap_or(true)),
        )
    };
    let has_no_limit = limit(f, k).is_err_and(|error| error.kind == Kind::Math) || stays(&f.square());
    let is_slow = || stays(&(f * k.expr() * k.expr().log())).then(|| diverges("its terms do not fall fast enough"));
    has_no_limit.then(|| diverges("its terms do not tend to 0")).or_else(is_slow)
}

/// `None` if the partial sums have no closed form, or its limit is out of reach.
fn by_partial_sums(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Option<Result<Closed>> {
    let n = Symbol::fresh("N", &[f, a]);
    let attempt = |steps: Steps| {
        let partial = super::with_integers(&[n], || super::finite::sum(f, k, [a, &n.expr()], steps.nested())).ok()?;
        show!(steps, "S", &partial.value, "the sum up to {}, of which the limit is taken", n);
        match limit(&partial.value, n).ok()? {
            Bound::Finite(value) => Some(Ok(value.normal().into())),
            Bound::Infinite(_) => Some(Err(diverges("its partial sums grow without bound"))),
        }
    };
    steps.tentatively(|steps| if_applicable(|| attempt(steps)), Option::is_some)
}

/// Whether each is a power of `k` times a geometric sequence, roughly, and no two have the same ratio.
fn have_distinct_bases(parts: &[Term], k: Symbol) -> bool {
    let base = |term: &Term| {
        let (growth, [base, _]) = behaviour(&term.ratio(k)?, k);
        (growth.is_eq() && base.is_constant()).then_some(base)
    };
    let Some(bases) = parts.iter().map(base).collect_some() else { return false };
    bases.iter().enumerate().all(|(i, a)| bases[..i].iter().all(|b| (a - b).verdict() == Verdict::NotZero))
}

pub fn sum(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Result<Closed> {
    refuse_poles(f, k, a, None)?;
    if let Some(period) = super::classes::period(f, k) {
        return super::classes::infinite(f, k, a, period, steps);
    }
    title!(steps, "The sum of {} from {} on", f, a);
    let mut total = Expr::zero();
    let mut endless = Expr::zero();
    for [monomial, c] in f.grouped(|atom| atom.is_kernel(k)) {
        let part = &monomial * c / f.denominator();
        match binomials::last_index(&monomial, k, a) {
            Some(last) => total = total + up_to(&part, k, [a, &last], steps)?,
            None => endless = endless + part,
        }
    }
    let mut first = a.clone();
    if let Some((start, regular)) = a.as_i64().and_then(|a| Some((a, binomials::first_regular_index(&endless, k, a)?)))
    {
        let head = added_up(&endless, k, [start, regular - 1])?;
        show!(
            steps,
            "head",
            &head,
            "the terms before {}, from where the binomials are quotients of factorials",
            regular
        );
        (total, first) = (total + head, regular.into());
    }
    if endless.is_zero() {
        return Ok(total.into());
    }
    match of_endless_term(&endless, k, &first, steps) {
        Ok(Closed { value, caveats }) => Ok(Closed { value: (value + total).normal(), caveats }),
        Err(error) => Err(binomials::undecided_top(f, k).map_or(error, |top| top.unknown_sign())),
    }
}

/// For a term that is 0 after the last index.
fn up_to(f: &Expr, k: Symbol, [a, last]: [&Expr; 2], steps: Steps) -> Result<Expr> {
    remark!(steps, "A binomial coefficient makes {} 0 after the index {}.", f, last);
    if let (Some(a), Some(last)) = (a.as_i64(), last.as_i64()) {
        return added_up(f, k, [a, last]);
    }
    if (last - a + 1).strict_sign()?.is_le() {
        return Ok(Expr::zero());
    }
    let Closed { value, caveats } = super::finite::sum(f, k, [a, last], steps.nested()).map_err(|error| {
        if error.kind == Kind::Nonelementary { Error { kind: Kind::Unsupported, ..error } } else { error }
    })?;
    ensure!(caveats.is_empty(), Unsupported, "no closed form was found that holds for all values of {last}");
    Ok(value)
}

fn of_endless_term(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Result<Closed> {
    let mut series = Series { k, a, caveats: Vec::new(), steps };
    let g = f.without_waves(k);
    let unfit = || error!(Unsupported, "no closed form was found for the sum of {f}");
    let mut parts = terms(&g, &[k])
        .or_else(|| terms(&g.cleared_of_roots(k)?, &[k]))
        .ok_or_else(|| divergence(f, k).unwrap_or_else(unfit))?;
    let ends = without_shifted_pairs(&mut parts, k);
    let (sums, mut failures): (Vec<_>, Vec<_>) = parts.iter().map(|term| series.of_term(term)).partition(Result::is_ok);
    let at_infinity = limit(&ends, k);
    let (Ok(Bound::Finite(end)), true) = (&at_infinity, failures.is_empty()) else {
        // Parts that diverge settle it, unless they may make up for one another.
        let is_divergent = |result: &Result<Expr>| result.as_ref().is_err_and(|error| error.kind == Kind::Math);
        if ends.is_zero() && failures.iter().all(is_divergent) && have_distinct_bases(&parts, k) {
            failures.truncate(1);
        }
        let only = failures.pop().and_then(Result::err).filter(|_| failures.is_empty() && ends.is_zero());
        let is_certain = only
            .as_ref()
            .is_some_and(|error| error.kind == Kind::Math || error.is(Reason::ConvergentWithoutClosedForm));
        let error = if is_certain { only } else { divergence(f, k).or(only) }.unwrap_or_else(unfit);
        let is_open = error.kind == Kind::Unsupported && !is_certain;
        return is_open.then(|| by_partial_sums(f, k, a, steps)).flatten().unwrap_or(Err(error));
    };
    let total = Expr::sum(sums.into_iter().flatten()) + end - ends.subs(k, a);
    series.caveats.dedup();
    Ok(Closed { value: with_waves(total, f).normal(), caveats: series.caveats })
}
