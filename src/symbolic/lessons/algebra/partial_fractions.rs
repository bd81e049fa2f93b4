//! Partial fractions by a trial form, whose numerators come from values at the poles and from the coefficients.

use super::factoring::factorise_term;
use super::fractions::above_and_below;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::steps::Steps;
use crate::symbolic::lessons::equations::systems::by_coefficients;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::same;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::division;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

const HIGHEST_DEGREE: usize = 6;

/// Writes the working, and returns the sum of the parts.
pub fn decompose(term: &Term, x: Symbol, page: Page) -> Option<Term> {
    let f = term.value();
    let bottom = f.denominator();
    if !f.is_rational_in(x) || !f.has_only_symbols() || !(1..=HIGHEST_DEGREE).contains(&bottom.degree(x)?) {
        return None;
    }
    let [written_top, written_bottom] = above_and_below(term);
    let is_reduced = !(written_bottom.value() / &bottom).depends_on(x) && written_top.value().is_polynomial();
    let is_improper = f.numerator().degree(x) >= bottom.degree(x);
    if !is_reduced {
        page.equal(term, &f.form(), say!("as one fraction in lowest terms"));
    }
    let steps = if is_improper { page.steps.nested() } else { Steps::OFF };
    let request = Request { named: None, steps, substitute: &Default::default() };
    let [whole, top] = division::of_polynomials(&Modulus::PLAIN, [&f.numerator(), &bottom], x, request);
    if is_improper {
        page.equal(term, &(neat(&whole) + top.form() / &bottom), say!("by that division"));
    }
    let product = factorise_term(&if is_reduced { written_bottom } else { bottom.form() }, page);
    let poles = product?.factors.into_iter().filter(|(factor, _)| factor.depends_on(x)).collect_vec();
    let proper = top.form() / Product::in_order(&bottom).form();
    if let [(factor, count)] = &poles[..]
        && (*count == 1 || top.degree(x) < factor.degree(x))
    {
        return Some(neat(&whole) + proper);
    }
    let mut unknowns = Vec::new();
    let mut parts = Vec::new();
    for (factor, count) in &poles {
        for power in 1..=*count {
            let degree = factor.degree(x)?;
            let names = (0..degree).map(|_| page.fresh("ABCDEFGH")).collect_vec();
            let terms = names.iter().zip((0..degree).rev()).map(|(&c, k)| Form::from(c) * Form::from(x).power(k));
            parts.push([Form::sum(terms), factor.form().power(power)]);
            unknowns.extend(names);
        }
    }
    let trial = Form::sum(parts.iter().map(|[top, bottom]| top / bottom));
    page.set(proper.clone().equals(trial), say!("one term for each power of each factor"));
    let cofactor = |below: &Term| Product::in_order(&(&bottom / below.value())).form();
    let cleared = Form::sum(parts.iter().map(|[top, below]| top * cofactor(below)));
    page.set(top.form().equals(cleared.clone()), say!("multiply by the denominator"));
    let values = numerators(&top, &cleared, &poles, &unknowns, x, page)?;
    let part = |[top, below]: &[Term; 2]| {
        let top = top.value().substitute(&values, &Modulus::PLAIN);
        Factors::of(&(neat(&top.numerator()) / (top.denominator().form() * below))).term()
    };
    let sum = Form::sum(parts.iter().map(part));
    page.equal(&proper, &sum, say!("with those numbers"));
    Some(neat(&whole) + sum)
}

/// The unknowns for which `cleared` is the polynomial `top`.
fn numerators(
    top: &Expr,
    cleared: &Term,
    poles: &[(Expr, i64)],
    unknowns: &[Symbol],
    x: Symbol,
    page: Page,
) -> Option<Vec<(Symbol, Expr)>> {
    let mut values = Vec::new();
    for [slope, intercept] in poles.iter().filter_map(|(factor, _)| factor.as_linear(x)) {
        let pole = -intercept / slope;
        let [left, right] = [top.clone(), cleared.value()].map(|side| side.subs(x, &pole));
        let unknown = *unknowns.iter().find(|&&c| right.depends_on(c))?;
        let value = &left / right.coefficient(unknown, 1);
        let at_pole = left.form().equals(right.single_term_form());
        let found = Form::from(unknown).equals(value.form());
        let claim = same(&left.form(), &right.subs(unknown, &value).form());
        page.line(found, say!("at {} this says {}", Form::from(x).equals(pole.form()), at_pole), claim);
        values.push((unknown, value));
    }
    let open = unknowns.iter().copied().filter(|c| values.iter().all(|(known, _)| known != c)).collect_vec();
    if !open.is_empty() {
        let right = cleared.value().substitute(&values, &Modulus::PLAIN);
        let powers = (0..=right.degree(x)?)
            .rev()
            .map(|k| (Form::from(x).power(k), [right.coefficient(x, k), top.coefficient(x, k)]));
        values.extend(by_coefficients(&powers.collect_vec(), &open, page)?);
    }
    Some(values)
}

/// `shown` is the result as it is printed.
pub fn lesson(term: &Term, x: Symbol, shown: &Term, page: Page) -> Option<()> {
    page.title(say!("The partial fractions of {}", term));
    let start = page.steps.count();
    let sum = decompose(term, x, page)?;
    if page.steps.count() == start {
        page.equal(term, shown, say!("it is a single partial fraction"));
    } else if sum.to_string() != shown.to_string()
        || term.value().numerator().degree(x) >= term.value().denominator().degree(x)
    {
        page.equal(term, shown, say!("all the parts together"));
    }
    Some(())
}
