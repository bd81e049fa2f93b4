//! Sums whose partial sums have a formula.

use super::Indices;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::algebra::partial_fractions::decompose;
use crate::symbolic::lessons::limits::Approach;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::limit::Side;
use crate::symbolic::limit::Way;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::summation;
use crate::symbolic::summation::gosper;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;
use crate::symbolic::witness::Fold;

const MOST_WRITTEN_OUT: i64 = 6;
const HIGHEST_DEGREE: usize = 5;

pub(super) fn written_out(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let count = indices.count()?.as_i64().filter(|count| (1..=MOST_WRITTEN_OUT).contains(count))?;
    let terms = (0..count).map(|j| indices.at(f, &(&indices.first + j)));
    indices.concludes(f, Form::Sum(terms.collect_vec()), say!("write the terms out"), page)
}

pub(super) fn arithmetic(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let count = neat(&indices.count()?);
    if !f.holds(indices.k) {
        return indices.concludes(f, &count * f, say!("the same term, {} times", &count), page);
    }
    let [step, _] = f.value().as_linear(indices.k)?;
    page.remark(say!("The terms are arithmetic: each is {} more than the one before.", &step));
    let ends = Form::Sum(vec![indices.at(f, &indices.first), indices.at(f, &indices.last.finite()?)]);
    indices.concludes(f, count * ends / 2, say!("the number of terms times the mean of the first and the last"), page)
}

pub(super) fn by_power_sums(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let (k, p, last) = (indices.k, f.value(), indices.last.finite()?);
    p.degree(k).filter(|&degree| degree <= HIGHEST_DEGREE && p.is_polynomial_in(k))?;
    if f.has_groups() {
        page.chain(f).then(&p.collected_form(k), say!("multiply out"));
    }
    let n = Symbol::new("#last");
    let ends = [&Bound::Finite(Expr::one()), &Bound::Finite(n.expr())];
    let mut parts = Vec::new();
    for (degree, c) in p.collected(k) {
        let power = k.expr().pow(degree.into());
        let formula = summation::over_range(&power, k, ends, Fold::Sum, Steps::OFF).ok()?.value;
        let up_to = |end: &Expr| Product::in_order(&formula).form().with(n, &neat(end)).tidied();
        let before = formula.subs(n, &(&indices.first - 1));
        let value = if degree == 0 { neat(&indices.count()?) } else { up_to(&last) - book(&before) };
        let reason = match degree {
            0 => say!("the number of terms"),
            _ if before.is_zero() => say!("the formula for the sum of the powers"),
            _ => say!("the formula for the sum of the powers, less the terms below {}", &indices.first),
        };
        if p == power {
            return indices.concludes(f, value, reason, page);
        }
        page.equal(&indices.of(&power.form()), &value, reason);
        parts.push(neat(&c) * value);
    }
    indices.concludes(f, Form::sum(parts), say!("each with its coefficient"), page)
}

pub(super) fn geometric(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let ratio = indices.ratio(f).filter(|ratio| !ratio.is_one())?;
    let (first, r) = (indices.at(f, &indices.first), book(&ratio));
    show!(page.steps, "first term", &first);
    show!(page.steps, "ratio", &r, "of each term to the one before, so the terms are geometric");
    let one = Form::from(1);
    let below = Form::Sum(vec![one.clone(), Form::Negative(r.clone().into())]);
    match indices.count() {
        Some(count) => indices.concludes(
            f,
            first * (one - r.power(neat(&count))) / below,
            say!("the geometric sum of {} terms", neat(&count)),
            page,
        ),
        None => {
            let condition = if ratio.is_constant() { "since" } else { "where" };
            let size = Form::call("abs", &r).infix("<", 1.into());
            indices.concludes(
                f,
                first / below,
                say!("the geometric series, which converges {} {}", condition, size),
                page,
            )
        }
    }
}

pub(super) fn binomial(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let (k, n) = (Form::from(indices.k), indices.last.finite()?);
    let choose = |top: &Expr, low: Term| Form::Call("binomial", vec![neat(top), low]);
    let mut rest = Factors::of(f);
    let place = rest.powers.iter().position(|power| power.term() == choose(&n, k.clone()))?;
    rest = rest.without(place);
    if rest.exponent_of(&k).is_one() && (indices.first.is_zero() || indices.first.is_one()) {
        rest.include(&k, -1);
        let lowered = neat(&n) * choose(&(&n - 1), &k - 1);
        page.equal(&(&k * choose(&n, k.clone())), &lowered, say!("cancel {} against the factorial", &k));
        let next =
            Factors::of(&(neat(&n) * choose(&(&n - 1), k.clone()) * indices.at(&rest.term(), &(indices.k.expr() + 1))))
                .term();
        let moved = Indices { first: Expr::zero(), last: Bound::Finite(n - 1), ..indices.clone() };
        page.equal(&indices.of(f), &moved.of(&next), say!("move the index down by 1"));
        return moved.sum(&next, page);
    }
    let ratio = indices.ratio(&rest.term()).filter(|_| indices.first.is_zero() || indices.first.is_one())?;
    let factor = indices.at(&rest.term(), &Expr::zero());
    let whole = &factor * Form::Power(Form::Sum(vec![1.into(), book(&ratio)]).into(), neat(&n).into());
    match indices.first.is_zero() {
        true => indices.concludes(f, whole, say!("the binomial theorem"), page),
        false => indices.concludes(f, whole - factor, say!("the binomial theorem, less its term for 0"), page),
    }
}

/// A polynomial times a geometric term: the sum less its multiple by the ratio has a polynomial of lower degree.
pub(super) fn by_shifting(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let k = indices.k;
    let (polynomial, others): (Vec<Raised>, Vec<Raised>) =
        Factors::of(f).powers.into_iter().partition(|power| power.base.holds(k));
    let p = Factors::of_powers(polynomial).term().value();
    p.degree(k).filter(|degree| (1..=2).contains(degree) && p.is_polynomial_in(k))?;
    let geometric = Factors { coefficient: Factors::of(f).coefficient, powers: others }.term();
    let ratio = indices.ratio(&geometric).filter(|ratio| !ratio.is_one())?;
    if indices.last.finite().is_none() {
        page.remark(say!(
            "The ratio of a term to the one before tends to {}, so it converges if that is below 1 in size.",
            &ratio
        ));
    }
    let lower = Factors::of(&(neat(&(&p - summation::shifted(&p, k, -1))) * geometric)).term();
    let later = Indices { first: &indices.first + 1, ..indices.clone() };
    let beyond = indices.last.finite().map(|last| book(&(indices.at(f, &last).value() * &ratio)));
    let ends = indices.at(f, &indices.first) - beyond.unwrap_or_else(|| 0.into());
    let factor = neat(&(-&ratio + 1));
    let reason = say!("subtract {} times the sum: that moves each term on by one place", &ratio);
    page.equal(&(&factor * indices.of(f)), &(&ends + later.of(&lower)), reason);
    let rest = later.sum(&lower, page.nested())?;
    indices.concludes(f, (ends + rest) / &factor, say!("divide by {}", &factor), page)
}

/// `g` with `f(k) = g(k + 1) - g(k)`, where the term is written as such a difference, or its logarithm is.
fn written_difference(f: &Term, k: Symbol) -> Option<Term> {
    let summands = match f.argument_of("log").map(|u| above_and_below(&u.value().form())) {
        Some([top, bottom]) => vec![Form::call("log", top), -Form::call("log", bottom)],
        None => f.summands(),
    };
    let [first, second] = &summands[..] else { return None };
    let is_shift =
        |[later, earlier]: &[&Term; 2]| (summation::shifted(&earlier.value(), k, 1) + later.value()).is_zero();
    [[first, second], [second, first]].into_iter().find(is_shift).map(|[_, earlier]| -earlier)
}

pub(super) fn telescoping(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let k = indices.k;
    let g = match written_difference(f, k) {
        Some(g) => g,
        None => {
            let value = gosper::antidifference(&f.value(), k, Steps::OFF).ok()?;
            if value.is_rational_in(k) {
                decompose(f, k, page)?;
                PartialFractions::new(&value, k, Splitting::Irreducible).form(k)
            } else {
                book(&value)
            }
        }
    };
    let falls = g.summands().iter().all(|term| matches!(term, Form::Negative(_)));
    let g = if falls { Form::sum((-g).summands()) } else { g };
    let at = |index: &Expr| Form::Sum(vec![indices.at(&g, index)]);
    let difference = |later: Term, earlier: Term| {
        let [first, second] = if falls { [earlier, later] } else { [later, earlier] };
        let bare = |term: Term| Form::sum(term.summands());
        bare(first) - bare(second)
    };
    let written = difference(at(&(k.expr() + 1)), at(&k.expr()));
    page.equal(f, &written, say!("a difference of the values of {} at two neighbours", &g));
    let end = match indices.last.finite() {
        Some(last) => at(&(last + 1)),
        None => {
            let approach = Approach { x: k, point: &indices.last, side: None, named: None, depth: 0 };
            let limit = Way { x: k, point: &indices.last, side: Side::Right }.limit(&g.value()).ok()?.finite()?;
            page.equal(&approach.of(&g), &limit.form(), say!("the far end of a partial sum"));
            limit.form()
        }
    };
    indices.concludes(f, difference(end, at(&indices.first)), say!("it telescopes: all but the two ends cancel"), page)
}
