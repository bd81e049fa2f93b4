//! Definite integrals of rational functions, from an antiderivative that is continuous along the path.
//!
//! Poles on the path are ruled out first. The change of a complex logarithm is the logarithm of the quotient of its
//! ends, factor by linear factor, because a straight path turns by less than half around a point off it.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::attempt;
use crate::symbolic::integrate::Method;
use crate::symbolic::integrate::risch::field::DifferentialField;
use crate::symbolic::integrate::risch::integrator::Integrator;
use crate::symbolic::integrate::risch::logarithmic::Style;
use crate::symbolic::integrate::risch::piece::Piece;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::{degree, lowest_terms};
use crate::symbolic::scalar::{Expr, Symbol};

/// One term at a bound, without what diverges there. `None` for a logarithm that is not of a real number.
fn value(term: &Piece, x: Symbol, bound: &Bound) -> Result<Option<Expr>> {
    Ok(match term {
        Piece::Plain(f) => Some(if let Bound::Finite(point) = bound { f.subs(x, point) } else { Expr::zero() }),
        Piece::Atan { weight, argument, divisor } => {
            let value = bound.leading(argument, x) / divisor;
            let diverges = matches!(bound, Bound::Infinite(_)) && argument.depends_on(x);
            Some(weight * if diverges { Expr::pi() * value.try_sign()? as i64 / 2 } else { value.normal().atan() })
        }
        Piece::Log { weight, argument } => {
            let value = bound.leading(argument, x);
            value.evident_sign().map(|sign| weight * (value * sign as i64).log())
        }
        Piece::RootSum { .. } => None,
    })
}

/// The change of one term between the bounds. What diverges at infinity cancels between the logarithms.
fn change(term: &Piece, x: Symbol, [a, b]: &[Bound; 2]) -> Result<Expr> {
    let logarithm = |argument: &Expr| match (a, b) {
        // Seen from a point off the path, the path subtends less than a half turn.
        (Bound::Infinite(_), Bound::Infinite(_)) => {
            let middle = argument.subs(x, &Expr::zero());
            (&middle / a.leading(argument, x)).normal().log() - (middle / b.leading(argument, x)).normal().log()
        }
        (_, Bound::Infinite(_)) => -(a.leading(argument, x) / b.leading(argument, x)).normal().log(),
        _ => (b.leading(argument, x) / a.leading(argument, x)).normal().log(),
    };
    match term {
        Piece::Plain(_) | Piece::Atan { .. } => {
            let [lower, upper] = [value(term, x, a)?, value(term, x, b)?].map(|end| end.expect("it is no logarithm"));
            Ok(upper - lower)
        }
        Piece::Log { weight, argument } if degree(argument, x) == 1 || argument.is_evidently_real() => {
            Ok(weight * logarithm(argument))
        }
        Piece::RootSum { polynomial, symbol, weight, argument } => {
            Ok(Expr::root_sum(polynomial, *symbol, &(weight * logarithm(argument))))
        }
        // A complex argument of higher degree may wind around 0, so its factors are taken one by one.
        Piece::Log { weight, argument } => Ok(weight
            * Expr::sum(
                roots::with_multiplicities(argument, x)?.iter().map(|(root, _)| logarithm(&(x.expr() - root))),
            )),
    }
}

pub fn integrate(f: &Expr, x: Symbol, bounds: [Bound; 2], request: Request<Method>) -> Result<Expr> {
    let steps = request.steps;

    let (tower, integrand) = catch(|| DifferentialField::build(f, x, u32::MAX))?;
    let [top, bottom] = lowest_terms(&integrand, x);
    for bound in &bounds {
        match bound {
            Bound::Infinite(_) => ensure!(
                top.is_zero() || degree(&top, x) + 2 <= degree(&bottom, x),
                Math,
                "the integral diverges at infinity"
            ),
            Bound::Finite(point) => ensure!(
                degree(&bottom, x) == 0 || !point.is_nonreal_constant()?,
                Unsupported,
                "the bound {point} is not real"
            ),
        }
    }
    ensure!(
        bottom.monic(x).symbols().iter().all(|&symbol| symbol == x),
        Unsupported,
        "where the poles of {f} lie depends on its parameters"
    );
    for pole in if degree(&bottom, x) > 0 { roots::distinct(&bottom, x, true)? } else { Vec::new() } {
        let sides = [bounds[0].compare(&pole)?, bounds[1].compare(&pole)?];
        ensure!(sides[0] == sides[1] && sides[0].is_ne(), Math, "the integrand has a pole at {pole}, on the path");
    }
    tower.report(&integrand, steps);
    let style = Style { request, is_real: f.is_evidently_real(), needs_linear_sums: true };
    let terms = Integrator { tower: &tower, style, steps }.integrate(&integrand)?;
    let antiderivative = crate::symbolic::integrate::risch::presentation::realise(&tower, terms.clone());
    crate::symbolic::integrate::verify(&crate::symbolic::integrate::values(&antiderivative), f, x)?;
    let terms: Vec<Piece> = terms.iter().map(|term| term.map(Expr::restored)).collect_vec();
    let total = Expr::sum(terms.iter().map(|term| change(term, x, &bounds)).collect_ok()?);
    show!(
        steps,
        "F",
        Form::sum(antiderivative.into_iter().map(|(_, form)| form)),
        "an antiderivative, with no pole on the path"
    );
    if steps.on() {
        show_values(&terms, x, &bounds, &total, steps);
    }
    Ok(total)
}

/// Complex logarithms may differ from their values at the bounds by whole turns, so those are shown only if they fit.
fn show_values(terms: &[Piece], x: Symbol, bounds: &[Bound; 2], total: &Expr, steps: Steps) {
    let value_at = |bound: &Bound| {
        let values = terms.iter().map(|term| value(term, x, bound).ok()?).collect_some()?;
        Some(Expr::sum(values).normal())
    };
    match attempt(|| bounds.each_ref().map(value_at)) {
        Some([Some(lower), Some(upper)]) if (&upper - &lower).equals(total).unwrap_or(false) => {
            if terms.iter().any(|term| matches!(term, Piece::Log { weight, .. } if !weight.is_zero())) {
                remark!(steps, "Each logarithm is taken of the absolute value.");
            }
            row!(steps, "at" = bounds[1].form(), "F" = &upper);
            row!(steps, "at" = bounds[0].form(), "F" = &lower);
            remark!(steps, "The integral is the first value less the second.");
        }
        _ => {
            remark!(steps, "The integral is the change of F along the path, with each logarithm followed continuously.")
        }
    }
}
