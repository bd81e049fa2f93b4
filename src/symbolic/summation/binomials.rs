//! Where the binomial coefficients of a term are 0 from some index on, and where they are no quotients of factorials.

use crate::algebra::collecting::Collect;
use crate::symbolic::functions::{Binomial, Rounding};
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The upper index, the lower one and their difference, if they are integers.
fn lines(atom: &Atom) -> Option<[Expr; 3]> {
    let [top, low] = atom.call_of::<Binomial>()?.1.arguments.clone().try_into().ok()?;
    low.is_evidently_integer().then(|| [top.clone(), low.clone(), top - low])
}

/// The last index at which a falling line is not negative.
fn last_before_negative(line: &Expr, k: Symbol) -> Option<Expr> {
    let [slope, intercept] = line.as_linear(k).filter(|_| line.is_evidently_integer())?;
    slope.as_i64().filter(|&slope| slope < 0).map(|slope| Rounding::Floor.value(&[intercept / -slope]))
}

/// An index beyond which a product of atoms is 0. `first` is where the range starts.
pub fn last_index(monomial: &Expr, k: Symbol, first: &Expr) -> Option<Expr> {
    let of_atom = |[top, low, gap]: [Expr; 3]| {
        last_before_negative(&low, k).or_else(|| {
            let last = last_before_negative(&gap, k)?;
            // Under a negative upper index the coefficients go on.
            let is_count = |index: &Expr| !top.with(k, index).signs().negative;
            (!top.derivative(k).signs().negative && (is_count(first) || is_count(&last))).then_some(last)
        })
    };
    let ends = monomial.atoms().iter().filter_map(lines).filter_map(of_atom).collect_vec();
    ends.into_iter().min_by_key(|last| (!last.is_constant(), last.clone()))
}

/// An integer whose sign decides whether the term ends.
pub fn undecided_top(f: &Expr, k: Symbol) -> Option<Expr> {
    let mut tops = f.atoms().iter().filter_map(lines).map(|[top, ..]| top);
    tops.find(|top| !top.depends_on(k) && top.is_evidently_integer() && top.signs().negative && top.signs().positive)
}

/// The first index from which no line of a moving upper index changes its sign, if one does so after `first`.
pub fn first_regular_index(f: &Expr, k: Symbol, first: i64) -> Option<i64> {
    let moving = f
        .kernels(k)
        .iter()
        .filter_map(lines)
        .filter(|[top, ..]| top.depends_on(k) && top.is_evidently_integer())
        .collect_vec();
    let after_change = |line: &Expr| {
        let last = last_before_negative(line, k).or_else(|| last_before_negative(&(-line - 1), k))?;
        last.as_i64().filter(|&last| last >= first).map(|last| last + 1)
    };
    moving.iter().flatten().filter_map(after_change).max()
}
