//! A scalar laid out as a product: common factors above the line, and a factored denominator below it.

use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::sparse::Sparse;
use crate::symbolic::functions::{Radical, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// Terms beyond which a denominator is not worth factoring for display.
const LARGEST_FACTORED: usize = 400;

pub fn has_waves(f: &Expr) -> bool {
    f.atoms().iter().any(|atom| atom.is::<Trigonometric>() && !atom.is_number())
}

/// The largest monomial that divides a polynomial, with its content.
fn common_monomial(f: &Expr) -> Expr {
    let fraction = f.fraction();
    Expr::of_sparse(&fraction.atoms, Sparse::term(&fraction.numerator.valuations(), Int::ONE))
        * Expr::from(f.signed_content())
}

/// `f*above/below`, with common factors taken out of its numerator and its denominator factored.
pub fn product_form(f: &Expr, above: Form, below: Form) -> Form {
    let f = &f.restored().printed();
    if f.is_zero() || has_waves(f) || f.is_algebraic_number() && !f.atoms_below().is_empty() {
        return f.form().times(above).over(below);
    }
    // A square root of parameters reads better below the line than above its own square.
    let is_below = |atom: &&Atom| {
        let base = atom.argument_of::<Radical>().filter(|_| atom.index() == 2 && !atom.is_number());
        base.is_some_and(|base| f.coefficient(*atom, 0).is_zero() && (f.denominator() / base).is_polynomial())
    };
    if let Some(root) = f.atoms().iter().find(is_below).filter(|root| !f.atoms_below().contains(root)) {
        return product_form(&(f * root.expr()), above, below.times(root.into()));
    }
    let (top, bottom) = (f.numerator(), f.denominator());
    let (outer, inner) = (common_monomial(&top), common_monomial(&bottom));
    let is_negative = outer.leads_negative();
    let monomial = &outer / &inner;
    let (upper, lower) = match if is_negative { -monomial } else { monomial }.single_term_form() {
        Form::Quotient(upper, lower) => (*upper, *lower),
        whole => (whole, 1.into()),
    };
    let rest = bottom / inner;
    let factored =
        if rest.size() <= LARGEST_FACTORED { Product::formal(&rest, Task::FASTEST).form() } else { rest.form() };
    let sum = (top / outer).form();
    let factors = match upper {
        Form::Product(factors) => factors,
        single => vec![single],
    };
    // A sum goes after numbers and symbols, and before functions.
    let cut = factors
        .iter()
        .position(|factor| {
            matches!(factor, Form::Call(name, _) if *name != "sqrt")
                || matches!(factor, Form::Power(base, _) if matches!(**base, Form::Call(..)))
        })
        .unwrap_or(factors.len());
    let form =
        Form::product(factors[..cut].iter().cloned().chain([sum]).chain(factors[cut..].iter().cloned()).chain([above]))
            .over(Form::product([lower, factored, below]));
    if is_negative { form.negated() } else { form }
}

pub fn short_form(f: &Expr) -> Form {
    product_form(f, 1.into(), 1.into())
}

/// Lays out `numerator/factor^exponent` without multiplying the power out.
pub fn over_power(numerator: &Expr, factor: &Expr, t: Symbol, exponent: i64) -> Form {
    product_form(numerator, 1.into(), factor.collected_form(t).power(exponent))
}
