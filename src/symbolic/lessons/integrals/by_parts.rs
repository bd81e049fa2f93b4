//! Integration by parts. The factor that is differentiated is the first of: a logarithm, an inverse function, a
//! polynomial, a wave, an exponential.

use super::Search;
use super::integral;
use crate::algebra::sorting::Arrange;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

struct Round {
    /// `u*v`, and `u'*v`.
    product: Term,
    rest: Term,
}

fn priority(power: &Raised, x: Symbol) -> Option<u8> {
    let is_whole = power.whole_exponent().is_some_and(|e| e > 0);
    match power.base.as_call() {
        _ if !power.base.holds(x) => Some(4),
        Some(("log" | "log2" | "log10", _)) if is_whole => Some(0),
        Some((name, _)) if is_whole && name.starts_with('a') && name != "abs" => Some(1),
        Some(("sin" | "cos" | "sinh" | "cosh", _)) if power.exponent.is_one() => Some(3),
        _ => (is_whole && power.base.value().is_polynomial_in(x)).then_some(2),
    }
}

/// Writes the two factors, and the formula with them.
fn round(search: Search, f: &Term, allowed: std::ops::RangeInclusive<u8>, page: Page) -> Option<Round> {
    let x = search.x;
    let [constant, varying] = Factors::of(f).split(x);
    let first =
        varying.powers.iter().filter_map(|power| priority(power, x)).min().filter(|first| allowed.contains(first))?;
    let (mut chosen, mut others): (Vec<Raised>, Vec<Raised>) =
        varying.powers.into_iter().partition(|power| priority(power, x) == Some(first));
    // Of two polynomials, as in `x*(x + 1)^5`, the lower one is differentiated.
    if first == 2 && others.is_empty() && chosen.len() == 2 {
        chosen.arrange_by_key(Raised::whole_exponent);
        others.extend(chosen.pop());
    }
    let is_fraction = f.value().is_rational_in(x) && !f.value().is_polynomial_in(x);
    if first == 2 && (others.is_empty() || is_fraction && search.depth > 1) {
        return None;
    }
    let (u, other) =
        (Factors::of(&(constant.term() * Factors::of_powers(chosen).term())).term(), Factors::of_powers(others).term());
    page.title(say!("By parts: {} is differentiated, and {} is integrated", &u, &other));
    let slope = page.derivative(&u, x, Vec::new());
    let v = Search { is_global: true, ..search }.of(&other, page)?;
    let round = Round { product: (&u * &v).tidied(), rest: (slope * v).tidied() };
    let (is_negative, size) = round.rest.clone().split_sign();
    let formula = &round.product + integral(&size, x).signed(!is_negative);
    let claim = is_derivative(&(f + &round.rest), &round.product, x);
    page.line(
        integral(f, x).equals(formula),
        say!("the product, less the integral of the derivative times the integral"),
        claim,
    );
    Some(round)
}

pub(super) fn once(search: Search, f: &Term, page: Page) -> Option<Term> {
    let Round { product, rest } = round(search, f, 0..=2, page)?;
    let (is_negative, size) = rest.split_sign();
    let found = search.of(&size, page.nested())?;
    search.concludes(f, (product + found.signed(!is_negative)).tidied(), say!("put that in"), page)
}

/// As for `exp(x)*sin(x)`: after two rounds a multiple of the integral itself is left.
pub(super) fn until_it_returns(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    let first = round(search, f, 3..=3, page)?;
    let second = round(search, &first.rest, 3..=3, page)?;
    let multiple = (second.rest.value() / f.value()).normal();
    if multiple.depends_on(x) || multiple.is_one() {
        return None;
    }
    let known = (first.product - second.product).tidied();
    let again = &known + neat(&multiple) * integral(f, x);
    let claim = is_derivative(&(f - neat(&multiple) * f), &known, x);
    page.line(integral(f, x).equals(again), say!("together: the integral has come back"), claim);
    let solved = &known / neat(&(-multiple + 1));
    search.concludes(f, book_form(&solved.value(), &[solved], Polynomials::Expanded), say!("solve for it"), page)
}
