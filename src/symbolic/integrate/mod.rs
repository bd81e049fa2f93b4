//! Integration in finite terms: rational functions completely, and the transcendental Risch algorithm.

pub mod definite;
mod differential_equation;
pub mod fractions;
pub mod hermite;
mod logarithmic;
mod presentation;
mod risch;
mod tower;

pub use logarithmic::Method;
pub use presentation::short_form;

use crate::algebra::error::{Kind, Result};
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Atom, Expr};
use tower::Tower;

/// One term of an antiderivative, in the variables of the tower.
#[derive(Clone)]
enum Term {
    Plain(Expr),
    Log {
        weight: Expr,
        argument: Expr,
    },
    /// `weight*atan(argument/divisor)`; the divisor is kept apart because its inverse can be much longer.
    Atan {
        weight: Expr,
        argument: Expr,
        divisor: Expr,
    },
    /// The sum of `weight*log(argument)` over the roots `symbol` of `polynomial`.
    RootSum {
        polynomial: Expr,
        symbol: Atom,
        weight: Expr,
        argument: Expr,
    },
}

/// The antiderivative, and its form as a sum of short terms. It has been differentiated back.
pub fn integrate(f: &Expr, x: Atom, method: Method, steps: Steps) -> Result<(Expr, Form)> {
    let (tower, integrand) = Tower::build(f, x)?;
    tower.report(&integrand, steps);
    let style = logarithmic::Style {
        method,
        is_real: !f.all_atoms().iter().any(|atom| atom.is_imaginary_unit()),
        needs_linear_sums: false,
    };
    let terms = risch::Integrator { tower: &tower, style, steps }.integrate(&integrand);
    let terms = terms.map_err(|error| match tower.doubt(&integrand) {
        Some(doubt) if error.kind == Kind::Nonelementary => {
            error!(Unsupported, "no elementary antiderivative was found, but {doubt}, so that is no proof")
        }
        _ => error,
    })?;
    let terms = presentation::realise(&tower, terms);
    verify(&terms, f, x)?;
    let (values, forms): (Vec<Expr>, Vec<Form>) = terms.into_iter().unzip();
    Ok((Expr::sum(values), Form::sum(forms)))
}

fn verify(terms: &[(Expr, Form)], f: &Expr, x: Atom) -> Result<()> {
    let derivative = Expr::sum(terms.iter().map(|(value, _)| value.derivative(x)));
    ensure!(
        derivative == *f,
        Internal,
        "the antiderivative that was found does not differentiate back to the integrand"
    );
    Ok(())
}
