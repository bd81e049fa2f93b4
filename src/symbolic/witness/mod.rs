//! Numerical checks of closed forms. Each compares an answer with the problem itself, at a few allowed values of the
//! parameters, and has a small fixed budget.
//!
//! A witness is a net and no proof. Where it cannot decide, the answer stands.

mod differential;
mod equations;
mod integrals;
mod limits;
mod samples;
mod sums;
#[cfg(test)]
mod tests;

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Reason, Result, raise};
use crate::algebra::method::if_applicable;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
pub use differential::initial_value_problem;
pub use equations::{equation, inequality};
pub use integrals::{integral, quadrature_agrees};
pub use limits::limit;
pub use sums::{Fold, over_range, recurrence};

const PRECISION: u64 = 128;

/// A value for each parameter.
type Sample = Vec<(Symbol, Expr)>;

/// `None` where it has no value.
fn at(f: &Expr, sample: &[(Symbol, Expr)]) -> Option<Expr> {
    if_applicable(|| Some(f.substitute(sample, &Modulus::PLAIN)))
}

/// A ball of `f` where `x` is a constant. Exact arithmetic steps in where a ball alone meets a jump or a pole.
fn ball_at(f: &Expr, x: Symbol, point: &Expr) -> Option<Complex> {
    let direct = if_applicable(|| f.enclose(PRECISION, &[(x, point.enclose(PRECISION, &[])?)]));
    direct.or_else(|| at(f, &[(x, point.clone())])?.enclose(PRECISION, &[]))
}

/// An error if `refutation` finds, at one of the samples, the values at which the answer fails.
fn unless_refuted(samples: Vec<Sample>, refutation: &dyn Fn(&Sample) -> Option<Sample>) -> Result<()> {
    let Some(place) =
        samples.iter().find_map(|sample| Some([sample.clone(), if_applicable(|| refutation(sample))?].concat()))
    else {
        return Ok(());
    };
    let values = place.iter().map(|(x, value)| format!("{} = {value}", x.name().trim_start_matches('#'))).collect_vec();
    let place = if values.is_empty() { String::new() } else { format!(" at {}", values.join(", ")) };
    let message = format!("a closed form was found, but a numerical check refutes it{place}");
    // The tests of the product run a debug build, in which a method that errs must show.
    if cfg!(all(debug_assertions, not(test))) {
        raise(Error::bug(message))
    }
    Err(error!(Unsupported, "{message}").because(Reason::Refuted))
}
