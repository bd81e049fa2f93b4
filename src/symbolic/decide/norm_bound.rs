//! The test for zero of an algebraic number whose field is not built (Burnikel, Funke, Mehlhorn, Schirra and Schmitt,
//! A separation bound for real algebraic expressions, 2001).
//!
//! The number is written as a quotient of algebraic integers. One that is not 0 has a norm of at least 1, so it cannot
//! be closer to 0 than the size of its conjugates allows. The precision needed is that size times the degree.

use super::Verdict;
use super::cyclotomic::order_of;
use super::real::encloser;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int};
use crate::algebra::numbers::arithmetic::totient;
use crate::algebra::poly::sparse::Sparse;
use crate::symbolic::functions::Radical;
use crate::symbolic::scalar::{Atom, Expr, root_relation};
use num_traits::ToPrimitive;

/// The precisions up to which the test is tried before a field is built, and at all.
pub const CHEAP_BITS: f64 = 2e4;
pub const MOST_BITS: f64 = 2e7;

/// No conjugate of the numerator is above `2^above`, and none of the denominator above `2^below`.
#[derive(Clone, Copy)]
struct Size {
    above: f64,
    below: f64,
}

fn atom_size(atom: &Atom) -> Size {
    if let Some((roots, _)) = atom.as_root() {
        let lead = integer::log2(&roots.polynomial[roots.degree()]);
        return Size { above: lead + roots.bits() as f64, below: lead };
    }
    // Twice a sine or cosine is a sum of two roots of unity.
    let Some(base) = atom.argument_of::<Radical>() else { return Size { above: 1.0, below: 1.0 } };
    let Size { above, below } = size(base);
    let n = f64::from(atom.index());
    Size { above: (above + (n - 1.0) * below) / n, below }
}

fn size(a: &Expr) -> Size {
    let fraction = a.fraction();
    let sizes: Vec<Size> = fraction.atoms.iter().map(atom_size).collect_vec();
    let degrees = (0..sizes.len()).map(|i| fraction.numerator.degree(i).max(fraction.denominator.degree(i)));
    let degrees: Vec<u32> = degrees.collect_vec();
    let term = |(monomial, c): (&[u32], &Int)| {
        let factor =
            |i: usize| f64::from(monomial[i]) * sizes[i].above + f64::from(degrees[i] - monomial[i]) * sizes[i].below;
        integer::log2(c) + (0..sizes.len()).map(factor).sum::<f64>()
    };
    let bound = |a: &Sparse<Int>| a.terms().map(term).fold(0.0, f64::max) + (a.len().max(1) as f64).log2() + 0.01;
    Size { above: bound(&fraction.numerator), below: bound(&fraction.denominator) }
}

/// A bound on the degree of the field of its atoms.
fn field_degree(a: &Expr) -> f64 {
    let atoms: Vec<Atom> = a.all_atoms().into_iter().filter(Atom::is_number).collect_vec();
    let order =
        atoms.iter().filter_map(order_of).fold(Int::ONE, |order, order_of_atom| integer::lcm(&order, &order_of_atom));
    let degree = |(i, atom): (usize, &Atom)| match atom.as_root() {
        Some((roots, _)) => (root_relation(&atoms, i, &roots.polynomial).len() - 1) as f64,
        None if atom.is::<Radical>() => atom.index().into(),
        None => 1.0,
    };
    atoms.iter().enumerate().map(degree).product::<f64>()
        * u32::try_from(order).map_or(f64::MAX, |n| totient(&n.into()).to_f64().unwrap_or(f64::MAX))
}

/// For an algebraic number with no generator in it. Unknown if that needs more than `most_bits`.
pub fn verdict(a: &Expr, most_bits: f64) -> Verdict {
    let a = a.numerator();
    let Size { above, below } = size(&a);
    let needed = (field_degree(&a) - 1.0) * above + below + 2.0;
    let mut precision = 128;
    loop {
        match encloser(precision, &[], None).scalar(&a) {
            Some(z) if z.excludes_zero() => return Verdict::NotZero,
            Some(z) if (z.upper_bits() as f64) < -needed => return Verdict::Zero,
            _ if precision > 4000 && needed > most_bits || precision as f64 > 8.0 * most_bits => {
                return Verdict::Unknown;
            }
            Some(_) if precision > 4000 => precision = (2 * precision).max((needed + above) as u64 + 64),
            _ => precision *= 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_bounds_the_value_and_counts_every_power() {
        let root = Expr::from(1009).root(7);
        for k in 1..7 {
            let bits = 1009f64.log2() * f64::from(k) / 7.0;
            let Size { above, below } = size(&root.pow(k.into()));
            assert!((bits..bits + 0.1).contains(&above) && below < 0.1, "{k}: {above}, {below}");
        }
    }
}
