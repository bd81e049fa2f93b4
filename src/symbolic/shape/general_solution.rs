//! The solution of a recurrence or a differential equation, laid out by its constants `C1`, `C2`, ...

use super::book::Polynomials;
use super::book::book;
use super::book::book_form;
use super::book::with_last_touches;
use super::polishing::polished;
use super::shortest;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::term::Factors;

/// As one term for each product of functions of `x` in it, if that is not much longer than its shortest form.
fn by_terms(f: &Expr, x: Symbol) -> (Expr, Form) {
    let groups = f.grouped(|atom| atom.is_kernel(x));
    let (value, whole) = shortest(f);
    if groups.len() < 2 || f.denominator().grouped(|atom| atom.is_kernel(x)).len() > 1 {
        return (value, book_form(f, &[whole], Polynomials::Expanded));
    }
    let apart = Form::sum(groups.into_iter().map(|[monomial, c]| shortest(&(monomial * (c / f.denominator()))).1));
    let form = if 4 * apart.length() <= 5 * whole.length() { apart } else { whole };
    (value, with_last_touches(f, form))
}

/// A general solution: the terms of `C1`, `C2`, ... in their order, then the rest, with a common factor outside.
pub fn by_constants(f: &Expr, x: Symbol) -> (Expr, Form) {
    let number = |c: &Symbol| c.name().strip_prefix('C')?.parse::<u32>().ok();
    let mut constants: Vec<Symbol> = f.symbols().into_iter().filter(|c| number(c).is_some()).collect_vec();
    constants.arrange_by_key(number);
    let (mut rest, mut terms) = (f.clone(), Vec::new());
    for &c in &constants {
        let is_linear = |[multiplier, _]: &[Expr; 2]| constants.iter().all(|&c| !multiplier.depends_on(c));
        let Some([multiplier, others]) = rest.as_linear(c).filter(is_linear) else { return by_terms(f, x) };
        let is_single = multiplier.grouped(|atom| atom.is_kernel(x)).len() < 2;
        terms.push(c.expr().form().times(if is_single { book(&multiplier) } else { by_terms(&multiplier, x).1 }));
        rest = others;
    }
    if terms.is_empty() {
        return by_terms(f, x);
    }
    let sum = Form::sum(terms.into_iter().chain([by_terms(&rest, x).1]));
    let shorter = || {
        let tidy = polished(&sum.tidied());
        let mut common = tidy.common_factor();
        common.coefficient = Expr::one();
        let product = Factors::of(&(common.term() * tidy.divided_termwise(&common.term()))).term();
        [tidy, product].into_iter().min_by_key(Form::length).filter(|form| form.value() == *f)
    };
    (f.clone(), if_applicable(shorter).unwrap_or(sum))
}
