//! The laws of powers, roots, logarithms and factorials.

use super::factoring::factorise_term;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::decide::simplify::with_squares_apart;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::rules::Rule;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

/// The difference up to which one factorial is written through another.
const WIDEST_GAP: i64 = 6;

fn exponents(term: &Term, _: Page) -> Option<Term> {
    let merged = matches!(term, Form::Product(_) | Form::Power(..)).then(|| Factors::of(term).term())?;
    let has_fractions = term.parts().into_iter().any(|part| matches!(part, Form::Quotient(..)));
    (merged.length() < term.length() && !has_fractions).then_some(merged)
}

fn power_of_power(term: &Term, _: Page) -> Option<Term> {
    let Form::Power(base, outer) = term else { return None };
    let [inner] = &Factors::of(base).powers[..] else { return None };
    let merged = Raised::new(&inner.base, &(inner.exponent.value() * outer.value())).term();
    (merged.value() == term.value()).then_some(merged)
}

fn squares_out_of_root(term: &Term, page: Page) -> Option<Term> {
    let u = term.argument_of("sqrt")?;
    let simpler = with_squares_apart(&term.value());
    let outside = Product::in_order(&simpler).unit;
    if u.as_number().is_some() && !outside.is_one() && simpler.as_rational().is_none() {
        let product = outside.square().form() * &(u.value() / outside.square());
        page.equal(u, &product, say!("with its largest square factor"));
    } else if u.is_sum() && simpler != term.value() {
        factorise_term(u, page)?;
    }
    (simpler.form() != *term && !simpler.has_imaginary_unit()).then(|| neat(&simpler))
}

fn product_of_roots(term: &Term, _: Page) -> Option<Term> {
    let (Form::Product(_) | Form::Quotient(..)) = term else { return None };
    let radicand = |part: &Term| part.argument_of("sqrt").filter(|u| u.as_number().is_some()).cloned();
    let merged = term.with_parts(&mut |part| radicand(part).unwrap_or_else(|| part.clone()));
    term.parts().into_iter().all(|part| radicand(part).is_some()).then(|| Form::call("sqrt", &merged.value()))
}

/// For a sum with a square root in it: the same with the sign of the last such term changed, or of the rest.
pub fn conjugate(sum: &Term) -> Option<Term> {
    let summands = sum.summands();
    let has_root =
        |term: &Term| Factors::of(term).powers.iter().any(|power| power.exponent.value().denominator() == 2.into());
    let first = summands.iter().position(has_root).filter(|_| summands.len() > 1)?;
    let turned = |(i, term): (usize, &Term)| if i == first { term.clone() } else { -term };
    let mut other = summands.iter().enumerate().map(turned).collect_vec();
    if matches!(other[0], Form::Negative(_)) {
        other = other.into_iter().map(Form::negated).collect_vec();
    }
    Some(Form::sum(other))
}

fn rationalised(term: &Term, page: Page) -> Option<Term> {
    let Form::Quotient(top, bottom) = term else { return None };
    let root = || Factors::of(bottom).powers.iter().map(Raised::term).find(|part| part.argument_of("sqrt").is_some());
    let factor = conjugate(bottom).or_else(root)?;
    let product = neat(&(bottom.value() * factor.value()));
    page.equal(&(&**bottom * &factor), &product, say!("so multiply above and below by {}", &factor));
    Some(&**top * factor / product)
}

/// `(c, u, base)` for `c*log(u)`. The base is missing for the natural logarithm.
pub fn as_logarithm(term: &Term) -> Option<(Expr, Term, Option<Term>)> {
    let Factors { coefficient, powers } = Factors::of(term);
    let [power] = &powers[..] else { return None };
    let (u, base) = match &power.base {
        Form::Call("log", arguments) => (&arguments[0], arguments.get(1).cloned()),
        Form::Call("log2", arguments) => (&arguments[0], Some(2.into())),
        Form::Call("log10", arguments) => (&arguments[0], Some(10.into())),
        _ => return None,
    };
    power.exponent.is_one().then(|| (coefficient, u.clone(), base))
}

pub fn logarithm(u: Term, base: Option<Term>) -> Term {
    Form::Call("log", [u].into_iter().chain(base).collect_vec())
}

/// A sum of whole multiples of logarithms to one base, as one logarithm.
pub fn one_logarithm(summands: &[Term]) -> Option<Term> {
    let parts = summands.iter().map(as_logarithm).collect_some()?;
    let base = parts.first()?.2.clone();
    let mut sides = [Vec::new(), Vec::new()];
    for (c, u, other) in &parts {
        let count = c.as_i64().filter(|_| *other == base)?;
        sides[usize::from(count < 0)].push(u.clone().power(count.abs()));
    }
    let [top, bottom] = sides.map(Form::product);
    Some(logarithm(top / bottom, base))
}

fn logarithms_gathered(term: &Term, _: Page) -> Option<Term> {
    let Form::Sum(terms) = term else { return None };
    let (logarithms, others): (Vec<Term>, Vec<Term>) =
        terms.iter().cloned().partition(|term| as_logarithm(term).is_some());
    Some(one_logarithm(&logarithms).filter(|_| logarithms.len() > 1)? + Form::sum(others))
}

fn logarithm_opened(term: &Term, _: Page) -> Option<Term> {
    let (_, u, base) = as_logarithm(term).filter(|_| matches!(term, Form::Call(..)))?;
    let Factors { coefficient, powers } = Factors::of(&u);
    let of_power = |power: &Raised| match power.is_exponential() && base.is_none() {
        true => power.exponent.clone(),
        false => &power.exponent * logarithm(power.base.clone(), base.clone()),
    };
    let of_number = (!coefficient.is_one()).then(|| neat(&logarithm(coefficient.form(), base.clone()).value()));
    let opened = Form::sum(of_number.into_iter().chain(powers.iter().map(of_power)));
    are_equal(&opened.value(), &term.value()).then_some(opened)
}

fn inverse_functions(term: &Term, _: Page) -> Option<Term> {
    let (_, u) = term.as_call()?;
    let value = neat(&term.value());
    (u.has_call(&["log", "exp", "asin", "acos", "atan"]) && !value.has_call(&[term.as_call()?.0])).then_some(value)
}

fn constant_value(term: &Term, _: Page) -> Option<Term> {
    let value = matches!(term, Form::Call(..) | Form::Power(..)).then(|| term.value())?;
    let is_special = value.as_rational().is_some() || value.form().length() < term.length();
    let has_constant_parts = term.parts().into_iter().all(|part| part.value().is_constant());
    (has_constant_parts && (is_special || term.has_call(&["sin", "cos", "tan"]))).then(|| value.form())
}

fn factorials(term: &Term, _: Page) -> Option<Term> {
    let (Form::Quotient(..) | Form::Sum(_)) = term else { return None };
    let arguments = term.subterms().into_iter().filter_map(|part| part.argument_of("factorial")).collect_vec();
    let lowered = |part: &Term| {
        let u = part.argument_of("factorial")?.value();
        let gaps = arguments.iter().filter_map(|&other| Some(((&u - other.value()).as_i64()?, other)));
        let (gap, least) = gaps.max_by_key(|(gap, _)| *gap).filter(|(gap, _)| (1..=WIDEST_GAP).contains(gap))?;
        Some(Form::product((0..gap).map(|k| (&u - k).form())) * Form::call("factorial", least))
    };
    Some(term.replaced(&mut { lowered }))
}

pub const RULES: [Rule; 10] = [
    Rule::new("work out the constants", constant_value),
    Rule::new("equal bases: add the exponents", exponents),
    Rule::new("a power of a power: multiply the exponents", power_of_power),
    Rule::new("take the squares out of the root", squares_out_of_root),
    Rule::new("under one root", product_of_roots),
    Rule::new("no root is left below the line", rationalised),
    Rule::new("a sum of logarithms is the logarithm of the product", logarithms_gathered),
    Rule::new("the logarithm of a product, and of a power", logarithm_opened),
    Rule::new("a function undoes its inverse", inverse_functions),
    Rule::new("write the larger factorial through the smaller", factorials),
];
