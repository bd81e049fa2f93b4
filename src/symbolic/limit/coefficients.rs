//! Coefficients that are not 0 in general, but are so on an interval of a parameter or at an integer. A limit that
//! leads with one has cases.

use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::symbolic::decide::simplify::with_squares_apart;
use crate::symbolic::functions::{Absolute, Extreme, Heaviside, Rounding};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Expr, Symbol};

/// A scalar at one of whose signs `c` is 0 on a whole interval, as `a` is for `abs(a) - a`.
pub fn sign_that_cancels(c: &Expr) -> Option<Expr> {
    if c.is_constant() || c.has_only_symbols() {
        return None;
    }
    let c = c.numerator().rewrite(&mut |atom| atom.radicand().map(|_| with_squares_apart(&atom.expr())));
    c.all_atoms().into_iter().filter(|atom| !atom.is_constant()).find_map(|atom| {
        let u = atom.arguments().first()?;
        let cancels = |value: &Expr| catch(|| c.with(&atom, value).is_provably_zero()).unwrap_or(false);
        if atom.is::<Rounding>() && !atom.is_sign() {
            let name = Symbol::new("#step");
            let [slope, intercept] = c.with(&atom, &name.expr()).numerator().as_linear(name)?;
            let step = Expr::from((-intercept / slope).as_integer()?.clone());
            return [u - &step + 1, u - &step, u - &step - 1].into_iter().find(|gap| gap.known_sign().is_none());
        }
        let (u, values) = match atom.as_call()? {
            _ if atom.is::<Absolute>() => (u.clone(), [-u, u.clone()]),
            _ if atom.is_sign() => (u.clone(), [(-1).into(), Expr::one()]),
            _ if atom.is::<Heaviside>() => (u.clone(), [Expr::zero(), Expr::one()]),
            call if atom.is::<Extreme>() => (u - &call.arguments[1], [u.clone(), call.arguments[1].clone()]),
            _ => return None,
        };
        (u.known_sign().is_none() && values.iter().any(cancels)).then_some(u)
    })
}

/// An integer is never in general position. This is a linear factor of a coefficient that some allowed one makes 0.
pub fn vanishing_integer(f: &Expr, x: Symbol, point: &Bound) -> Option<Expr> {
    let is_whole = |n: &Symbol| *n != x && n.expr().is_evidently_integer();
    f.symbols().iter().find(|n| is_whole(n))?;
    let parts = f.kernels(x).iter().flat_map(|atom| atom.arguments().to_vec()).chain([f.clone()]).collect_vec();
    let sides = parts.iter().flat_map(|part| [part.numerator(), part.denominator()]).collect_vec();
    let at_point = sides.iter().filter_map(|side| catch(|| point.finite().map(|at| side.subs(x, &at))).ok()?);
    let coefficients = sides.iter().flat_map(|side| side.grouped(|atom| atom.depends_on(x))).map(|[_, c]| c);
    let polynomials = coefficients.chain(at_point).filter(|c| c.has_only_symbols() && !c.is_constant());
    let mut factors = polynomials.flat_map(|c| Product::formal(&c, Task::FASTEST).factors).map(|(p, _)| p);
    factors.find(|p| p.is_linear_form() && p.symbols().iter().all(is_whole) && p.signs().zero)
}
