//! The points where a function of a real symbol is not analytic, and its simple form between two of them.
//!
//! A break is a zero of a denominator, of the argument of `abs` or `sign`, of what bounds a function's real domain, or
//! of `sin(pi*u)` for a floor. Between two of them each sign and floor is constant, and takes its value at the
//! midpoint.

use super::zeros::Zeros;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result, catch};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::functions::{Absolute, Conic, Extreme, Gamma, Polygamma, Radical, Rounding};
use crate::symbolic::functions::{Arccotangent, Heaviside};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};
use std::cmp::Ordering;

fn of_call(atom: &Atom, x: Symbol) -> Vec<Expr> {
    let Some(call) = atom.as_call() else { return Vec::new() };
    let u = call.argument();
    let at_integers = || Conic::Circular.sine(&(Expr::pi() * u));
    let of_atom = match atom.call_of::<Rounding>() {
        Some((Rounding::Sign, _)) => vec![u.clone()],
        Some(_) => vec![at_integers()],
        None if atom.is::<Absolute>() || atom.is::<Arccotangent>() => vec![u.clone()],
        None if let Some(switch) = atom.switch() => vec![switch],
        None if atom.is::<Extreme>() => call.function.definition(call).map_or_else(Vec::new, |f| critical(&f, x)),
        None if atom.is::<Gamma>() || atom.is::<Polygamma>() => {
            if u.signs().negative {
                vec![at_integers()]
            } else {
                vec![u.clone()]
            }
        }
        None => call.function.real_domain(call).into_iter().chain(call.function.pole(&call.arguments)).collect_vec(),
    };
    call.arguments.iter().map(Expr::denominator).chain(of_atom).collect_vec()
}

/// The function is analytic wherever none of these is 0, unless a complex argument crosses a branch cut.
pub fn critical(f: &Expr, x: Symbol) -> Vec<Expr> {
    let symbols_of_f = f.symbols();
    let all = f.kernels(x).into_iter().flat_map(|atom| of_call(&atom, x)).chain([f.denominator()]);
    let is_relevant = |g: &Expr| g.depends_on(x) && g.symbols().iter().all(|symbol| symbols_of_f.contains(symbol));
    sorted(all.map(|g| g.numerator().primitive()).filter(is_relevant).collect_vec())
}

/// The sign of `a - b`, from what is assumed.
pub fn compare(a: &Bound, b: &Bound) -> Result<Ordering> {
    match (a, b) {
        (Bound::Finite(a), Bound::Finite(b)) => (a - b).sign(),
        (Bound::Infinite(a), Bound::Infinite(b)) => Ok(a.cmp(b)),
        (Bound::Infinite(sign), _) => Ok(sign.cmp(&0)),
        (_, Bound::Infinite(sign)) => Ok(0.cmp(sign)),
    }
}

/// The same, and an error too if the two may meet in places.
pub fn compare_strictly(a: &Bound, b: &Bound) -> Result<Ordering> {
    if let (Bound::Finite(a), Bound::Finite(b)) = (a, b) { (a - b).strict_sign() } else { compare(a, b) }
}

/// The points in rising order, each once; an error if two cannot be compared.
pub fn in_order(mut points: Vec<Expr>) -> Result<Vec<Expr>> {
    catch(|| {
        points.arrange_by(|a, b| (a - b).sign().or_raise());
        points.dedup_by(|a, b| (&*a - &*b).sign().or_raise().is_eq());
        points
    })
}

/// The interval, cut at every point inside it where one of these may be 0. Its ends rise.
pub fn cut(critical: &[Expr], x: Symbol, [low, high]: [&Bound; 2]) -> Result<Vec<Bound>> {
    let window = low.constant().zip(high.constant()).map(<[Expr; 2]>::from);
    let mut zeros = Zeros::new(x, window.clone(), Steps::OFF);
    let facts = Facts::between(low.constant(), high.constant());
    for g in critical.iter().filter(|g| x.assuming(facts.clone(), || g.signs()).zero) {
        zeros.add(g)?;
    }
    let mut points = zeros.points;
    for family in zeros.families {
        let (Bound::Finite(low), Bound::Finite(high)) = (low, high) else {
            bail!(Unsupported, "the function breaks at infinitely many points, such as {}", family.first)
        };
        let is_countable =
            [low, high].iter().all(|end| ((*end - &family.first) / &family.period).interval().is_bounded());
        ensure!(is_countable, Unsupported, "how often the function breaks on this interval depends on its symbols");
        points.extend(family.around([low, high])?);
    }
    let mut inside = Vec::new();
    for point in points {
        let at = Bound::Finite(point.clone());
        let sides = [compare(&at, low).map(Ordering::is_gt), compare(&at, high).map(Ordering::is_lt)];
        if sides.iter().all(|side| !matches!(side, Ok(false))) {
            sides.into_iter().try_for_each(|side| side.map(drop))?;
            inside.push(point);
        }
    }
    Ok([low.clone()]
        .into_iter()
        .chain(in_order(inside)?.into_iter().map(Bound::Finite))
        .chain([high.clone()])
        .collect_vec())
}

/// The ends of the pieces that these points cut the window into, or else the whole line.
pub fn ends(points: impl IntoIterator<Item = Expr>, window: &Option<[Expr; 2]>) -> Result<Vec<Bound>> {
    let cuts = in_order(points.into_iter().chain(window.iter().flatten().cloned()).collect_vec())?;
    let far = |sign: i64| window.is_none().then_some(Bound::Infinite(sign));
    Ok(far(-1).into_iter().chain(cuts.into_iter().map(Bound::Finite)).chain(far(1)).collect_vec())
}

/// A point between two ends that rise.
pub fn between(low: &Bound, high: &Bound) -> Expr {
    match (low, high) {
        (Bound::Finite(low), Bound::Finite(high)) => (low + high) / 2,
        (Bound::Finite(low), _) => low + 1,
        (_, Bound::Finite(high)) => high - 1,
        _ => Expr::zero(),
    }
}

/// Whether its formula changes with the sign or the size of a real argument.
pub fn is_piecewise(atom: &Atom) -> bool {
    let is_odd_root = atom.call_of::<Radical>().is_some_and(|(kind, _)| *kind == Radical::Odd);
    let has_cases = atom.is::<Piecewise>() || atom.is::<Heaviside>();
    has_cases || is_odd_root || atom.is::<Absolute>() || atom.is::<Rounding>() || atom.is::<Extreme>()
}

/// The analytic function that it is on a piece. `constant` gives the value that a sign or a floor has there.
pub fn on_piece(f: &Expr, x: Symbol, constant: &dyn Fn(Rounding, &Expr) -> Option<Expr>) -> Option<Expr> {
    let mut is_settled = true;
    let resolve = |atom: &Atom| {
        let call = atom.as_call()?;
        if atom.is::<Extreme>() {
            return on_piece(&call.function.definition(call)?, x, constant);
        }
        if atom.is::<Piecewise>() {
            let sign = |u: &Expr| constant(Rounding::Sign, &on_piece(u, x, constant)?)?.evident_sign();
            return on_piece(&Piecewise::chosen(call, &sign)?, x, constant);
        }
        let u = on_piece(call.argument(), x, constant)?;
        if atom.is::<Heaviside>() {
            return Some(call.at(&constant(Rounding::Sign, &u)?));
        }
        let Some((&rounding, _)) = atom.call_of::<Rounding>() else {
            let sign = constant(Rounding::Sign, &u)?;
            return Some(if atom.is::<Absolute>() { u * sign } else { (u * &sign).root(call.index) * sign });
        };
        constant(rounding, &u)
    };
    let smooth = f.rewrite(&mut |atom| {
        (atom.is_kernel(x) && is_piecewise(atom)).then(|| {
            let value = resolve(atom);
            is_settled &= value.is_some();
            value.unwrap_or_else(|| atom.expr())
        })
    });
    is_settled.then_some(smooth)
}

/// The same for the piece that holds this point.
pub fn on_piece_at(f: &Expr, x: Symbol, point: &Expr) -> Result<Expr> {
    let constant = |rounding: Rounding, u: &Expr| {
        let u = u.subs(x, point);
        Some(match rounding {
            Rounding::Sign => (u.sign().or_raise() as i64).into(),
            _ => Function::value(&rounding, &[u]),
        })
    };
    catch(|| on_piece(f, x, &constant).expect("each constant is given"))
}

#[cfg(test)]
mod tests {
    use super::{critical, cut, on_piece_at};
    use crate::symbolic::functions::{Conic, Rounding};
    use crate::symbolic::numbers::bound::Bound;
    use crate::symbolic::scalar::Expr;
    use crate::symbolic::testing::symbol;

    /// The breaks of a function of `position` between two integers.
    fn breaks(f: &Expr, ends: [i64; 2]) -> Vec<Expr> {
        let (x, _) = symbol("position");
        let ends = cut(&critical(f, x), x, ends.map(|end| Bound::Finite(end.into())).each_ref()).unwrap();
        ends[1..ends.len() - 1].iter().filter_map(Bound::finite).collect()
    }

    #[test]
    fn poles_corners_jumps_and_edges_are_breaks() {
        let (_, t) = symbol("position");
        let half = Expr::ratio(1, 2);
        assert_eq!(breaks(&(t.square() - 1).inverse(), [-3, 3]), [(-1).into(), 1.into()]);
        assert_eq!(breaks(&((&t - 2).absolute() + (&t + 1).log()), [-3, 3]), [(-1).into(), 2.into()]);
        assert_eq!(breaks(&Rounding::Floor.as_it_stands(&t * 2), [0, 1]), [half]);
        assert_eq!(breaks(&Conic::Circular.tangent(&t), [0, 4]), [Expr::pi() / 2]);
        assert_eq!(breaks(&(t.exp() / (t.square() + 1)), [-3, 3]), []);
    }

    #[test]
    fn a_piece_has_no_corner_or_jump_left() {
        let (x, t) = symbol("x");
        let f = (&t - 2).absolute() * Rounding::Floor.as_it_stands(t.clone());
        assert_eq!(on_piece_at(&f, x, &Expr::ratio(3, 2)).unwrap(), -&t + 2);
        assert_eq!(on_piece_at(&f, x, &Expr::ratio(7, 2)).unwrap(), (&t - 2) * 3);
    }
}
