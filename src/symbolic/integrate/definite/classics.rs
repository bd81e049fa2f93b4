//! Definite integrals that have no antiderivative in reach: the change of variable that makes each a known one.
//!
//! The interval is moved to `(0, 1)` or `(0, inf)`, from either end or by halves, where the integrand may be a Mellin
//! transform. Sines are taken by quarter turns, and the whole line may be Gauss's integral.

use super::mellin::{mellin, quarter_turn};
use super::whole_line::gaussian;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Reason, Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::kernels::Angle;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};

const MOST_QUARTERS: usize = 50;

/// For an integrand that is analytic between the ends. An error names a sign on which the answer depends.
pub fn integral(f: &Expr, x: Symbol, ends: [&Bound; 2], steps: Steps) -> Option<Result<Expr>> {
    let t = Symbol::fresh("t", &[f, &x.expr(), &ends[0].as_scalar(), &ends[1].as_scalar()]);
    let from = |start: &Expr, scale: &Expr, is_finite: bool, steps: Steps| {
        let facts = Facts::between(Some(Expr::zero()), is_finite.then(Expr::one));
        let value = start + scale * t.expr();
        title!(steps, "A Mellin transform, with {}", x.expr().form().equals(value.form()));
        t.assuming(facts, || mellin(&f.with(x, &value), t, is_finite, steps))
    };
    let tried = |work: &dyn Fn(Steps) -> Option<Expr>| steps.tentatively(work, Option::is_some);
    let zero = Expr::zero();
    let half_gaussian = |end: &Expr| {
        (f.with(x, &(end * 2 - x.expr())) == *f).then(|| tried(&|steps| Some(gaussian(f, x, steps)? / 2)))?
    };
    let found = catch(|| match ends {
        [Bound::Finite(a), Bound::Finite(b)] => {
            let angle =
                Angle::of(&f.kernels(x), x).map(|angle| [a, b].map(|end| angle.unit.subs(x, end) * 2 / Expr::pi()));
            let by_quarters = |steps: Steps| {
                let [first, last] = angle.clone()?.map(|end| end.as_i64());
                let count = (last? - first?).abs();
                let step = (b - a) / count;
                let quarter = |k: i64| quarter_turn(&f.with(x, &(a + &step * k + x.expr())).revalued(), x, steps);
                Some(Expr::sum(
                    (0..count.min(MOST_QUARTERS as i64))
                        .map(quarter)
                        .collect_some()
                        .filter(|_| count <= MOST_QUARTERS as i64)?,
                ))
            };
            let scaled = |start: &Expr, scale: Expr| tried(&|steps| Some(from(start, &scale, true, steps)? * (b - a)));
            let halves = || {
                let middle = (a + b) / 2;
                let half =
                    |end: &Expr| tried(&|steps| Some(from(&middle, &(end - &middle), true, steps)? * (b - a) / 2));
                Some(half(a)? + half(b)?)
            };
            scaled(a, b - a).or_else(|| scaled(b, a - b)).or_else(halves).or_else(|| tried(&by_quarters))
        }
        [Bound::Finite(a), _] => tried(&|steps| from(a, &1.into(), false, steps)).or_else(|| half_gaussian(a)),
        [_, Bound::Finite(b)] => tried(&|steps| from(b, &(-1).into(), false, steps)).or_else(|| half_gaussian(b)),
        _ => tried(&|steps| gaussian(f, x, steps)).or_else(|| {
            tried(&|steps| Some(from(&zero, &1.into(), false, steps)? + from(&zero, &(-1).into(), false, steps)?))
        }),
    });
    match found {
        Err(error) if !error.is(Reason::UnknownSign) && error.kind != Kind::Limit => None,
        found => found.transpose(),
    }
}
