//! What every method shares: integrals, derivatives, and values at the initial point.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, Result, catch};
use crate::algebra::method::Request;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Conic, Logarithm};
use crate::symbolic::integrate::Caveat;
use crate::symbolic::integrate::{self, Method};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

pub fn unsolved() -> Error {
    error!(Unsupported, "no closed form was found for this equation")
        .hint("ode_series(eq, y, x, n, init = [...]) gives a series")
}

pub fn integral(f: &Expr, x: Symbol) -> Result<Expr> {
    let request = Request::<Method> { named: None, steps: Steps::OFF, substitute: &std::sync::OnceLock::new() };
    let none =
        || Error { message: format!("the solution needs the integral of {f}, which has no closed form"), ..unsolved() };
    let found = integrate::integrate(&f.normal(), x, request, true)
        .map_err(|error| if matches!(error.kind, Kind::Nonelementary | Kind::Unsupported) { none() } else { error })?;
    let has_corners = f.kernels(x).iter().any(super::by_pieces::changes_formula);
    if has_corners && found.caveats.iter().any(|caveat| matches!(caveat, Caveat::MayJump(_))) {
        Err(none())
    } else {
        Ok(found.value)
    }
}

/// The value of `f` at a point, or its limit from the right.
pub fn value_at(f: &Expr, x: Symbol, at: &Expr) -> Result<Expr> {
    catch(|| f.subs(x, at)).or_else(|error| {
        match (Way { x, point: &Bound::Finite(at.clone()), side: Side::Right }).limit(f) {
            Ok(Bound::Finite(value)) => Ok(value),
            _ => Err(error),
        }
    })
}

/// With `log(-u) + I*pi` for each logarithm whose argument is negative at the point, so that the `I` cancels.
pub fn real_near(f: &Expr, x: Symbol, at: &Expr) -> Expr {
    let turned = f.replace(&mut |atom| {
        let u = atom.argument_of::<Logarithm>().filter(|u| u.depends_on(x))?;
        let is_negative = catch(|| u.subs(x, at).known_sign()).ok()??.is_lt();
        is_negative.then(|| (-u).log() + Expr::imaginary_unit() * Expr::pi())
    });
    if turned.atoms().iter().any(Atom::is_imaginary_unit) { f.clone() } else { turned }
}

pub fn derivatives(u: &Expr, x: Symbol, count: usize) -> Vec<Expr> {
    std::iter::successors(Some(u.clone()), |last| Some(last.derivative(x))).take(count).collect_vec()
}

pub fn waves(size: &Expr, angle: &Expr) -> [Expr; 2] {
    [Conic::cosine, Conic::sine].map(|wave| size * wave(Conic::Circular, angle))
}
