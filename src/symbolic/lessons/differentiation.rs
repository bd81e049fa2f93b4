//! Derivatives by the rules of a first course, from the inside out.

use super::page::Page;
use super::page::are_equal;
use super::page::is_derivative;
use super::page::same;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

/// Whether its derivative is seen at a glance.
fn is_plain(f: &Term, x: Symbol) -> bool {
    let [_, varying] = Factors::of(f).split(x);
    let is_monomial = matches!(&varying.powers[..], [power] if power.base.is_symbol(x) && !power.exponent.holds(x));
    !f.holds(x) || is_monomial && !f.has_groups()
}

fn rule_for(f: &Term, x: Symbol) -> Sentence {
    let varying = f.parts().into_iter().filter(|part| part.holds(x)).count();
    match f {
        _ if is_plain(f, x) => say!("the power rule"),
        Form::Sum(_) => say!("term by term"),
        Form::Product(_) if varying > 1 => say!("the product rule"),
        Form::Quotient(_, bottom) if bottom.holds(x) => say!("the quotient rule"),
        Form::Negative(_) | Form::Product(_) | Form::Quotient(..) => say!("a constant factor stays"),
        Form::Power(_, exponent) if !exponent.holds(x) => say!("the power rule and the chain rule"),
        Form::Power(base, _) if !base.holds(x) => say!("an exponential, and the chain rule"),
        Form::Power(..) => say!("the power times the derivative of its logarithm"),
        _ if f.as_call().is_some_and(|(_, u)| u.is_symbol(x)) => say!("from the table"),
        _ => say!("the chain rule"),
    }
}

/// `done` holds the parts that have had their lines, with their derivatives.
fn derive(f: &Term, x: Symbol, done: &mut Vec<[Term; 2]>, page: Page) -> Term {
    if let Some([_, slope]) = done.iter().find(|[known, _]| known == f) {
        return slope.clone();
    }
    if let Form::Power(base, exponent) = f
        && base.holds(x)
        && exponent.holds(x)
    {
        let logarithm = &**exponent * Form::call("log", &**base);
        let claim = same(f, &Form::call("exp", &logarithm));
        page.line(Form::call("log", f).equals(logarithm), say!("the exponent varies, so take the logarithm"), claim);
    }
    let mut of_part = |part: &Term| match part {
        _ if is_plain(part, x) => part.derivative(x),
        Form::Negative(inner) => -derive(inner, x, done, page),
        _ => derive(part, x, done, page),
    };
    let written = if is_plain(f, x) { f.derivative(x) } else { f.derivative_from(x, &mut of_part) };
    let mut chain = page.chain(&f.clone().primed());
    chain.then_claiming(&written, rule_for(f, x), is_derivative(&written, f, x));
    let tidy = written.tidied();
    if tidy.length() < written.length() {
        chain.then(&tidy, Vec::new());
    }
    done.push([f.clone(), chain.last.clone()]);
    chain.last
}

/// One derivative in each symbol in turn. `shown` is the result as it is printed.
pub fn lesson(f: &Term, symbols: &[Symbol], shown: &Term, page: Page) -> Option<()> {
    let mut f = f.clone();
    for (round, &x) in symbols.iter().enumerate() {
        page.title(say!("The derivative of {} in {}", &f, x));
        let slope = derive(&f, x, &mut Vec::new(), page);
        let is_last = round + 1 == symbols.len();
        f = if is_last {
            shown.clone()
        } else {
            book_form(&slope.value(), std::slice::from_ref(&slope), Polynomials::Expanded)
        };
        if !are_equal(&slope.value(), &f.value()) {
            return None;
        }
        let reason = if f.is_sum() { "multiply out and collect" } else { "simplify, with the common factors outside" };
        page.chain(&slope).under_title().then(&f, say!(reason));
    }
    Some(())
}
