//! Sums between finite bounds. Each closed form is compared with the first sums themselves.
//!
//! The summand is split into hypergeometric terms. A rational one goes to Abramov's reduction, a harmonic number is
//! summed by parts, and any other goes to Gosper's algorithm, then to Zeilberger's if it holds the bound.

use super::binomials;
use super::difference::integer_roots;
use super::first_terms::{AGREEING, LONGEST_COMPARED, checked, directly, first_index, refuse_poles};
use super::first_terms::{FARTHEST_COMPARED, added_up};
use super::hypergeometric::{Term, terms, with_waves, without_shifted_pairs};
use super::recurrence::Recurrence;
use super::{Closed, gosper, products, rational, shifted};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Reason, Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::Verdict;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::{Binomial, Harmonic, Logarithm};
use crate::symbolic::scalar::Signs;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};
use std::cmp::Ordering;

/// The terms at an end that may be taken apart, where a certificate has a pole.
const MOST_APART: i64 = 4;

/// The sum of the difference of `g`, which is `f`. Terms at an end where `g` has no value are added one by one.
fn telescoped(g: &Expr, f: &Expr, k: Symbol, [a, b]: [&Expr; 2]) -> Result<Expr> {
    let beyond_poles = a.as_i64().and_then(|a| Some(integer_roots(&g.denominator(), k).into_iter().max()? + 1 - a));
    let first =
        beyond_poles.filter(|_| g.denominator().is_rational_in(k)).unwrap_or(0).clamp(0, LONGEST_COMPARED - MOST_APART);
    let start = (first..first + MOST_APART)
        .find_map(|j| catch(|| Some(directly(f, k, [a, &(a + j - 1)])? - g.subs(k, &(a + j)))).ok()?);
    let end = (0..MOST_APART)
        .find_map(|j| catch(|| Some(directly(f, k, [&(b - j + 1), b])? + g.subs(k, &(b - j + 1)))).ok()?);
    start
        .zip(end)
        .map(|(start, end)| start + end)
        .ok_or_else(|| error!(Unsupported, "the antidifference {g} has no value at a bound"))
}

/// By the recurrence that Zeilberger's algorithm gives, with what the ends of the range leave as its right side.
fn by_recurrence(f: &Expr, k: Symbol, n: Symbol, [a, b]: [&Expr; 2], steps: Steps) -> Result<Expr> {
    let gosper::Telescoper { weights, certificate } = gosper::zeilberger(f, k, n, steps)?;
    let order = weights.len() as i64 - 1;
    let unfit = || error!(Unsupported, "the bounds are not linear in {n:?}");
    let inner = |end: &Expr, side: i64| {
        Some(shifted(end, n, if (shifted(end, n, 1) - end).as_i64()? * side > 0 { order } else { 0 }))
    };
    let (low, high) = inner(a, 1).zip(inner(b, -1)).ok_or_else(unfit)?;
    let combination = Expr::sum(weights.iter().zip(0..).map(|(c, i)| c * shifted(f, n, i)));
    let mut right = telescoped(&(certificate * f), &combination, k, [&low, &high])?;
    for (c, i) in weights.iter().zip(0..) {
        let (term, from, to) = (shifted(f, n, i), shifted(a, n, i), shifted(b, n, i));
        let ends =
            directly(&term, k, [&from, &(&low - 1)]).zip(directly(&term, k, [&(&high + 1), &to])).ok_or_else(unfit)?;
        right = right + c * (ends.0 + ends.1);
    }
    // Outside the range a binomial coefficient is 0, as soon as n is large enough.
    let is_below = |u: &Expr| u.as_linear(n).is_some_and(|[slope, _]| slope.as_i64().is_some_and(|slope| slope < 0));
    let right = right.replace(&mut |atom| {
        let [top, k] = atom.is::<Binomial>().then(|| [&atom.arguments()[0], &atom.arguments()[1]])?;
        let is_count = top.as_i64().is_some_and(|top| top >= 0) || is_below(&-top);
        let is_past_the_top = is_below(&(top - k)) || (top - k).as_i64().is_some_and(|gap| gap < 0);
        (is_below(k) || is_count && is_past_the_top).then(Expr::zero)
    });
    let right = terms(&right, &[n]).map_or(right, |parts| Expr::sum(parts.iter().map(Term::value))).normal();
    let below = right.denominator();
    let singular = [&weights[0], &weights[order as usize], &below]
        .into_iter()
        .filter(|p| p.is_rational_in(n))
        .flat_map(|p| integer_roots(p, n));
    let start = singular.max().map_or(0, |root| root + 1).max(first_index(n, [a, b]).unwrap_or(0));
    let at = |j: i64| {
        let [f, a, b] = catch(|| [f, a, b].map(|part| part.subs(n, &j.into()))).ok()?;
        catch(|| directly(&f, k, [&a, &b])).ok()?
    };
    let recurrence = Recurrence { operator: weights, right, n };
    let holds_at = |j: &i64| {
        let left = (0..=order)
            .map(|i| Some(recurrence.operator[i as usize].subs(n, &(*j).into()) * at(j + i)?))
            .collect_some();
        left.is_some_and(|left| {
            catch(|| (Expr::sum(left) - recurrence.right.subs(n, &(*j).into())).verdict())
                .is_ok_and(|gap| gap == Verdict::Zero)
        })
    };
    let start = (start..start + MOST_APART).find(|j| (*j..j + AGREEING).all(|j| holds_at(&j)));
    let start = start.ok_or_else(|| {
        error!(Unsupported, "the recurrence of the terms fails for their sum: its certificate has poles in the range")
    })?;
    let values: Vec<Expr> = (start..start + order).filter_map(at).collect_vec();
    let hint = format!("the sum solves {}", recurrence.form(Symbol::new("S")).brief());
    let (formula, _) = recurrence.with_values(start, &values, steps).map_err(|error| error.hint(hint))?;
    if start <= FARTHEST_COMPARED {
        return Ok(formula);
    }
    Piecewise::of(vec![(Condition::Compare(n.expr(), Signs::POSITIVE, start.into()), formula)])
}

/// By parts, with the harmonic number of highest degree as the factor that gets simpler.
fn by_parts(term: &Term, k: Symbol, bounds: [&Expr; 2], steps: Steps) -> Option<Result<Expr>> {
    let atoms = term.kernel.atoms();
    if !atoms.iter().all(Atom::is::<Harmonic>) || !term.kernel.is_polynomial() {
        return None;
    }
    let [g, h] = rational::reduce(&term.rational, k, Steps::OFF);
    let next = term.kernel.replace(&mut |atom| {
        let [u, order] = &atom.arguments() else { return None };
        let step = (shifted(u, k, 1) - u).as_i64().filter(|step| (1..=MOST_APART).contains(step))?;
        Some(atom.expr() + Expr::sum((1..=step).map(|j| (u + j).pow(-order.as_i64().unwrap_or(1)))))
    });
    let rest = shifted(&g, k, 1) * (next - &term.kernel);
    let is_progress = h.is_zero() && rest.degree_in(atoms) < term.kernel.degree_in(atoms) && !rest.is_zero();
    if !is_progress {
        return None;
    }
    title!(steps, "Summing {} by parts", &term.value());
    show!(steps, "g", &g, "its difference is the factor beside {}", &term.kernel);
    let whole = &g * &term.kernel;
    let ends =
        whole.subs(k, bounds[1]) + term.value().subs(k, bounds[1]) + rest.subs(k, bounds[1]) - whole.subs(k, bounds[0]);
    Some(formally(&rest, k, bounds, steps.nested()).map(|inner| ends - inner))
}

fn of_term(term: &Term, k: Symbol, bounds: [&Expr; 2], steps: Steps) -> Result<Expr> {
    let f = &term.value();
    if term.kernel.is_one() {
        return rational::sum(f, k, bounds, steps);
    }
    if let Some(u) =
        term.kernel.as_atom().and_then(Atom::argument_of::<Logarithm>).filter(|_| !term.rational.depends_on(k))
    {
        return Ok(&term.rational * products::finite(u, k, bounds, steps)?.log());
    }
    if let Some(found) = by_parts(term, k, bounds, steps) {
        return found;
    }
    let shared = sorted(bounds.iter().flat_map(|end| end.symbols()).filter(|&n| f.depends_on(n)).collect_vec());
    let by_gosper = |steps: Steps| {
        let g = gosper::of_term(term, k, steps)?;
        // A certificate proves nothing where it has no value. The nearer such places are compared with the terms.
        let poles = shared
            .iter()
            .flat_map(|&n| integer_roots(&g.rational.denominator(), n).into_iter().map(move |root| (n, root)));
        let not_zero = Signs::from(Ordering::Equal).complement();
        let apart = poles
            .filter(|&(_, root)| root > FARTHEST_COMPARED)
            .map(|(n, root)| Condition::Compare(n.expr(), not_zero, root.into()));
        Piecewise::of(vec![(Condition::joined(apart, true), telescoped(&g.value(), f, k, bounds)?)])
    };
    match (steps.tentatively(by_gosper, |found| found.is_ok() || shared.is_empty()), &shared[..]) {
        (Err(_), &[n]) => by_recurrence(f, k, n, bounds, steps),
        (Err(error), [_, ..]) if error.kind == Kind::Nonelementary => {
            bail!(Unsupported, "no closed form was found for the sum of {f}")
        }
        (found, _) => found,
    }
}

/// The sum by its formula, without looking for poles between the bounds or comparing it with the first sums.
pub fn formally(f: &Expr, k: Symbol, [a, b]: [&Expr; 2], steps: Steps) -> Result<Expr> {
    let unfit = || error!(Unsupported, "no closed form was found for the sum of {f}");
    if let Some(period) = super::classes::period(f, k) {
        return super::classes::finite(f, k, [a, b], period, steps);
    }
    let g = f.without_waves(k);
    let mut parts = terms(&g, &[k]).or_else(|| terms(&g.cleared_of_roots(k)?, &[k])).ok_or_else(unfit)?;
    let ends = without_shifted_pairs(&mut parts, k);
    let sums = parts.iter().map(|term| of_term(term, k, [a, b], steps)).collect_ok();
    let total = Expr::sum(sums.map_err(|error| if error.is(Reason::NotHypergeometric) { unfit() } else { error })?);
    Ok(with_waves(total + ends.subs(k, &(b + 1)) - ends.subs(k, a), f))
}

pub fn sum(f: &Expr, k: Symbol, bounds: [&Expr; 2], steps: Steps) -> Result<Closed> {
    refuse_poles(f, k, bounds[0], Some(bounds[1]))?;
    if let Some(value) = directly(f, k, bounds) {
        return Ok(value.into());
    }
    let formula = match catch(|| formally(f, k, bounds, steps)).and_then(|found| found) {
        Err(error) if matches!(error.kind, Kind::Nonelementary | Kind::Unsupported) => {
            return of_few_terms(f, k, bounds, steps).unwrap_or(Err(error)).map(Closed::from);
        }
        // A pole that a method meets on its way need not be one of a term.
        Err(error) if error.kind == Kind::Math && catch(|| f.subs(k, bounds[0]) + f.subs(k, bounds[1])).is_ok() => {
            bail!(Unsupported, "no closed form was found for the sum of {f}")
        }
        formula => formula?,
    };
    checked(formula.normal(), f, k, bounds, |f, bounds| directly(f, k, bounds), steps)
}

/// For a term that is 0 from some index on: a case for each shorter range. `None` for any other term.
fn of_few_terms(f: &Expr, k: Symbol, [a, b]: [&Expr; 2], steps: Steps) -> Option<Result<Expr>> {
    let ends = f
        .grouped(|atom| atom.is_kernel(k))
        .iter()
        .map(|[monomial, _]| binomials::last_index(monomial, k, a)?.as_i64())
        .collect_some()?;
    let (first, last) = (a.as_i64()?, ends.into_iter().max()?);
    remark!(steps, "The terms after {} are 0.", last);
    let case = |end: i64| {
        Ok((Condition::Compare(b.clone(), Signs::POSITIVE.complement(), end.into()), added_up(f, k, [first, end])?))
    };
    let shorter = match last - first {
        ..=FARTHEST_COMPARED => (first..last).map(case).collect_ok(),
        _ if (b - last).signs().negative => {
            Err(error!(Unsupported, "no closed form was found for the sum of {f} up to less than {last}"))
        }
        _ => Ok(Vec::new()),
    };
    Some(
        shorter
            .and_then(|shorter| Piecewise::of([shorter, vec![(true.into(), added_up(f, k, [first, last])?)]].concat())),
    )
}
