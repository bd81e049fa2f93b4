//! A range of indices, cut where the formula of the term changes: at the joints of its cases, and at the zeros of the
//! arguments of `abs`, `sign` and the roots of a product.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::functions::{Extreme, Radical, Rounding};
use crate::symbolic::line::breaks;
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::witness::Fold;

/// The term has this formula from the first index to the last.
pub struct Stretch {
    pub term: Expr,
    pub first: Expr,
    pub last: Bound,
}

/// A product of roots is the root of the product only while the factors keep their sign.
fn is_root_of_factor(atom: &Atom, k: Symbol, fold: Fold) -> bool {
    fold == Fold::Product && atom.radicand().is_some_and(|u| u.has_only(k))
}

/// The scalars at whose zeros the formula may change.
fn switches(f: &Expr, k: Symbol, fold: Fold) -> Vec<Expr> {
    let of_atom = |atom: &Atom| match atom.arguments() {
        _ if atom.is::<Piecewise>() || atom.is::<Rounding>() && !atom.is_sign() => Vec::new(),
        _ if atom.is::<Extreme>() => breaks::critical(&atom.expr(), k),
        _ if let Some(u) = atom.switch() => vec![u.denominator(), u],
        [u, ..] if breaks::is_piecewise(atom) || is_root_of_factor(atom, k, fold) => vec![u.denominator(), u.clone()],
        _ => Vec::new(),
    };
    f.kernels(k).iter().flat_map(of_atom).collect_vec()
}

/// The formula on the stretch that holds this index.
fn formula(f: &Expr, k: Symbol, index: &Expr, fold: Fold) -> Result<Expr> {
    let sign = |u: &Expr| u.subs(k, index).sign().or_raise();
    let constant = |rounding: Rounding, u: &Expr| {
        Some(if rounding == Rounding::Sign { (sign(u) as i64).into() } else { rounding.value(std::slice::from_ref(u)) })
    };
    catch(|| {
        breaks::on_piece(f, k, &constant).expect("each constant is given").replace(&mut |atom| {
            let u = atom
                .radicand()
                .filter(|u| atom.depends_on(k) && is_root_of_factor(atom, k, fold) && sign(u).is_lt())?;
            Some(
                Radical::Principal.power(&(-1).into(), &Expr::ratio(1, atom.index().into()).as_rational()?.clone())
                    * (-u).root(atom.index()),
            )
        })
    })
}

/// `None` if the term has one formula, or changes it infinitely often. Each index at a change is a stretch by itself.
pub fn cut(f: &Expr, k: Symbol, a: &Expr, b: &Bound, fold: Fold) -> Result<Option<Vec<Stretch>>> {
    let switches = switches(f, k, fold);
    let mut zeros = Zeros::new(k, None, Steps::OFF);
    let are_found = catch(|| k.assuming(Default::default(), || switches.iter().try_for_each(|u| zeros.add(u))));
    if switches.is_empty() || !matches!(are_found, Ok(Ok(()))) || !zeros.families.is_empty() {
        return Ok(None);
    }
    let mut changes = Vec::new();
    for zero in zeros.points {
        let index = Rounding::Floor.value(&[zero]);
        if (&index - a).strict_sign()?.is_ge() {
            changes.push(index);
        }
    }
    let mut stretches = Vec::new();
    let mut first = a.clone();
    for index in breaks::in_order(changes)? {
        // The range is taken not to be empty.
        let at = Bound::Finite(index.clone());
        let room = if index == *a { std::cmp::Ordering::Less } else { breaks::compare_strictly(&at, b)? };
        if room.is_gt() {
            break;
        }
        if (&index - &first + 1).strict_sign()?.is_gt() {
            if index != first {
                stretches.push(Stretch { term: formula(f, k, &first, fold)?, first, last: Bound::Finite(&index - 1) });
            }
            stretches.push(Stretch { term: catch(|| f.subs(k, &index))?, first: index.clone(), last: at });
            first = index + 1;
        }
        if room.is_eq() {
            return Ok(Some(stretches));
        }
    }
    stretches.push(Stretch { term: formula(f, k, &first, fold)?, first, last: b.clone() });
    Ok(Some(stretches))
}
