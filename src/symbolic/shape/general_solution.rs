//! The solution of a recurrence or a differential equation, laid out by its constants `C1`, `C2`, ...

use super::shortest;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::{Expr, Symbol};

/// As one term for each product of functions of `x` in it, if that is not much longer than its shortest form.
fn by_terms(f: &Expr, x: Symbol) -> (Expr, Form) {
    let groups = f.grouped(|atom| atom.is_kernel(x));
    let (value, whole) = shortest(f);
    if groups.len() < 2 || f.denominator().grouped(|atom| atom.is_kernel(x)).len() > 1 {
        return (value, whole);
    }
    let apart = Form::sum(groups.into_iter().map(|[monomial, c]| shortest(&(monomial * (c / f.denominator()))).1));
    (value, if 4 * apart.length() <= 5 * whole.length() { apart } else { whole })
}

/// A general solution: the terms of `C1`, `C2`, ... in their order, then the rest.
pub fn by_constants(f: &Expr, x: Symbol) -> (Expr, Form) {
    let number = |c: &Symbol| c.name().strip_prefix('C')?.parse::<u32>().ok();
    let mut constants: Vec<Symbol> = f.symbols().into_iter().filter(|c| number(c).is_some()).collect_vec();
    constants.arrange_by_key(number);
    let (mut rest, mut terms) = (f.clone(), Vec::new());
    for &c in &constants {
        let Some([multiplier, others]) =
            rest.as_linear(c).filter(|[multiplier, _]| constants.iter().all(|&c| !multiplier.depends_on(c)))
        else {
            return by_terms(f, x);
        };
        terms.push(c.expr().form().times(shortest(&multiplier).1));
        rest = others;
    }
    if terms.is_empty() {
        by_terms(f, x)
    } else {
        (f.clone(), Form::sum(terms.into_iter().chain([by_terms(&rest, x).1])))
    }
}
